//! Naming the large subterms that pairs repeat, as an author would. Each name is a definition.

mod calls;
mod choice;
mod names;
mod template;

use super::scope::Definition;
use super::{Claim, Printer, Scope};
use crate::calculus::{CalculusRef, Goal, HEAD, LAMBDA};
use crate::term::{Name, Term};

#[derive(Clone, Debug)]
pub struct Abbreviation {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// Its free variables are the parameters.
    pub body: Term,
    /// The body under a binder for each parameter.
    closed: Term,
    /// What the body may use.
    scope: Scope,
}

impl Abbreviation {
    fn new(name: Name, parameters: Vec<Name>, body: Term) -> Abbreviation {
        Abbreviation { name, closed: body.close(&parameters), parameters, body, scope: Scope::default() }
    }

    /// `Map'`, or `Map'(f, x)`.
    pub fn heading(&self) -> String {
        Abbreviation::call(self.name, &self.parameters)
    }

    pub(super) fn call(name: Name, parameters: &[Name]) -> String {
        let parameters: Vec<&str> = parameters.iter().map(|name| name.as_str()).collect();
        if parameters.is_empty() { name.to_string() } else { format!("{name}({})", parameters.join(", ")) }
    }

    /// `printer`, made to print the body: it folds only what comes before this abbreviation.
    pub fn printer<'a>(&'a self, printer: Printer<'a>) -> Printer<'a> {
        printer.in_scope(&self.scope)
    }

    /// `heading = body`
    pub fn equation(&self, printer: Printer) -> String {
        format!("{} = {}", self.heading(), self.printer(printer).term(&self.body).text)
    }

    /// As the reader will define it, once it is written under a claim of `calculus`.
    fn definition(&self, calculus: CalculusRef) -> Definition {
        let text = |calculus| Printer::new(calculus, &self.scope).at_most(1000).term(&self.body).text;
        let own = self.closed.clone();
        // Where the other way of passing reads the text as another term, a body that nothing matches stands in.
        let is_neutral = text(LAMBDA) == text(HEAD);
        let other = if is_neutral { own.clone() } else { Term::var(self.name.unique()) };
        let (by_value, by_name) = if calculus.is_by_value() { (own, other) } else { (other, own) };
        Definition::new(self.name, self.parameters.len(), by_value, by_name)
    }
}

/// The abbreviations for some pairs of one claim.
#[derive(Clone, Debug)]
pub struct Glossary {
    calculus: CalculusRef,
    /// With the abbreviations.
    scope: Scope,
    abbreviations: Vec<Abbreviation>,
}

impl Glossary {
    /// Abbreviates `pairs`, with names that are not defined in the file and not `is_taken`.
    pub fn new(claim: &Claim, pairs: &[Goal], is_taken: &dyn Fn(Name) -> bool) -> Glossary {
        choice::choose(claim, pairs, is_taken)
    }

    /// With a name for a running call of each function that `claim` uses. It is for reading, not for a file.
    pub fn with_calls(&self, claim: &Claim) -> Glossary {
        let calls = calls::of(claim, &self.scope);
        Glossary::of(claim, [&self.abbreviations[..], &calls].concat())
    }

    /// A part is smaller than the whole, so in order of size each can use all that it has in it.
    fn of(claim: &Claim, mut abbreviations: Vec<Abbreviation>) -> Glossary {
        abbreviations.sort_by_key(|abbreviation| abbreviation.body.size());
        let mut scope = claim.scope.clone();
        for Abbreviation { name, parameters, closed, .. } in &abbreviations {
            scope.define(Definition::new(*name, parameters.len(), closed.clone(), closed.clone()));
        }
        for (index, abbreviation) in abbreviations.iter_mut().enumerate() {
            abbreviation.scope = scope.first(claim.scope.count() + index);
        }
        Glossary { calculus: claim.calculus, scope, abbreviations }
    }

    /// Folds the abbreviations as it does the definitions. [`Printer::definitions_in`] lists both.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.calculus, &self.scope)
    }

    /// The `where` list. Each uses only those before it.
    pub fn abbreviations(&self) -> &[Abbreviation] {
        &self.abbreviations
    }

    /// As the claims of any calculus will see it once it is written, for [`Glossary::add_to`].
    pub fn once_written(self) -> Glossary {
        let mut scope = self.scope.first(self.scope.count() - self.abbreviations.len());
        for abbreviation in &self.abbreviations {
            scope.define(abbreviation.definition(self.calculus));
        }
        Glossary { scope, ..self }
    }

    /// Adds the abbreviations to the scope of a claim that they will be written before.
    pub fn add_to(&self, scope: &mut Scope) {
        for definition in self.abbreviations.iter().filter_map(|it| self.scope.get(it.name)) {
            scope.define(definition.clone());
        }
    }
}
