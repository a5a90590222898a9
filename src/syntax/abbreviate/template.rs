//! A subterm as the body of a definition: whatever a definition may not mention becomes a parameter.

use crate::stack::deep;
use crate::syntax::Scope;
use crate::term::{Kind, Name, Term};

/// A larger subterm that is open is not walked.
const LARGEST: u64 = 200_000;

/// A call with more arguments is no easier to read than what it stands for.
const MOST_PARAMETERS: usize = 64;

fn is_closed(term: &Term) -> bool {
    term.loose() == 0 && term.names().is_empty()
}

/// The nodes that [`generalised`] copies.
pub fn copied(term: &Term) -> u64 {
    if is_closed(term) || term.size() > LARGEST { 0 } else { term.size() }
}

/// The parameters, and the body in which they are free.
pub fn generalised(term: &Term, scope: &Scope) -> Option<(Vec<Name>, Term)> {
    Template { scope, parameters: Vec::new(), takes_calls: false }.of(term)
}

/// As [`generalised`], with a parameter for each call of a free variable too, since it may run in its place.
pub fn around_calls(term: &Term, scope: &Scope) -> Option<(Vec<Name>, Term)> {
    Template { scope, parameters: Vec::new(), takes_calls: true }.of(term)
}

fn calls_a_variable(mut term: &Term) -> bool {
    while let Kind::App([function, _]) = term.kind() {
        term = function;
    }
    term.is_var()
}

struct Template<'a> {
    scope: &'a Scope,
    /// Each with its argument.
    parameters: Vec<(Name, Term)>,
    takes_calls: bool,
}

impl Template<'_> {
    fn of(mut self, term: &Term) -> Option<(Vec<Name>, Term)> {
        if !is_closed(term) && term.size() > LARGEST {
            return None;
        }
        let body = self.children(term, 0).filter(|_| !self.is_overfull())?;
        Some((self.parameters.into_iter().map(|(name, _)| name).collect(), body))
    }

    fn is_overfull(&self) -> bool {
        self.parameters.len() > MOST_PARAMETERS
    }

    /// `None` if it names a context, and only something around it can be an argument.
    fn part(&mut self, term: &Term, binders: u32) -> Option<Term> {
        if term.loose() <= binders && term.names().is_empty() {
            return Some(term.clone());
        }
        if self.is_overfull() {
            return Some(term.clone());
        }
        let known = self.parameters.len();
        let is_taken_whole = self.takes_calls && calls_a_variable(term) && term.lower(binders).is_some();
        let is_variable = matches!(term.kind(), Kind::Var(_) | Kind::Bound(_));
        if !is_variable
            && !is_taken_whole
            && let Some(part) = deep(|| self.children(term, binders))
        {
            return Some(part);
        }
        self.parameters.truncate(known);
        let argument = term.lower(binders).filter(|argument| !argument.names_its_context())?;
        Some(Term::var(self.parameter(argument)))
    }

    fn children(&mut self, term: &Term, binders: u32) -> Option<Term> {
        if term.names_its_context() {
            return None;
        }
        if term.loose() <= binders && term.names().is_empty() {
            return Some(term.clone());
        }
        let inside = binders + u32::from(term.is_lam());
        let children =
            term.children().iter().map(|child| self.part(child, inside)).collect::<Option<Vec<_>>>()?;
        Some(term.map_children(|index, _| children[index].clone()))
    }

    fn parameter(&mut self, argument: Term) -> Name {
        if let Some((name, _)) = self.parameters.iter().find(|(_, known)| *known == argument) {
            return *name;
        }
        let own = match argument.kind() {
            Kind::Var(name) => Name::new(name.as_str()),
            Kind::Bound(_) => Name::new("a"),
            _ => Name::new("k"),
        };
        let letters = ["a", "b", "u", "v", "w"].map(Name::new);
        let numbered = (1..).map(|number| Name::new(&format!("a{number}")));
        let is_free = |name: &Name| {
            let is_word = self.scope.get(*name).is_some() || self.scope.is_conditional_word(*name);
            !is_word && self.parameters.iter().all(|(known, _)| known != name)
        };
        let name = [own].into_iter().chain(letters).chain(numbered).find(is_free).unwrap_or(own);
        self.parameters.push((name, argument));
        name
    }
}
