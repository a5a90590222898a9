//! The definitions and data types that terms are printed with.

use super::abbreviations::Written;
use super::marks::Marks;
use super::nodes::Form;
use super::{Printed, Printer};
use crate::calculus::LAMBDA;
use crate::notation::{Passing, Pattern, prelude};
use crate::syntax::{Claim, Scope};
use crate::term::{Constructor, DataType, Kind, Name, Pair, Term, Type};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

pub struct Used {
    pub name: Name,
    /// `fix(v)`, or `data Tree`.
    pub heading: String,
    pub body: Printed,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Data,
    /// `I` and `Omega`.
    Predefined,
    Defined,
}

impl Printer<'_> {
    /// The terms of a claim, each with the definitions that it was written with and no others.
    /// In `callcc`, they are without a context variable that is fresh anyway.
    pub fn stated(&self, claim: &Claim) -> Vec<Printed> {
        let scope = claim.scope_of_goal();
        let chain = self.in_scope(&scope).writable(claim.chain());
        let (calculus, chain) = match chain.in_fresh_context() {
            Some(terms) => (LAMBDA, terms),
            None => (self.calculus, chain),
        };
        let typed = chain.header.variables.iter().map(|(name, _)| *name);
        let variables = chain.joined().variables().into_iter().chain(typed).collect();
        let printer = Printer { calculus, ..*self }.in_scope(&scope).keeping(&variables);
        let text = claim.text.flat();
        let mut texts = text.split(['~', '≈', '≉']);
        let side = |term: &Term| {
            let written = Written::new(texts.next().unwrap_or(&text));
            printer.abbreviating(&written).side(term)
        };
        chain.terms().map(side).collect()
    }

    fn side(&self, term: &Term) -> Printed {
        self.sides(&Pair::new(term.clone(), Term::identity())).left
    }

    /// As [`Printer::used_in`], together with what [`Printer::stated`] prints `claim` with.
    pub fn used_by(&self, claim: &Claim, terms: Vec<Term>) -> Vec<Used> {
        let written = Written::new(&claim.text.flat());
        let statement = self.abbreviating(&written).names_in(&claim.chain().joined());
        let typed = claim.all_pairs().filter_map(|pair| pair.header().cloned());
        let types = typed.flat_map(|header| header.variables).flat_map(|(_, of)| data_in(&of));
        self.used(statement, types.collect(), terms)
    }

    /// About how many steps it takes to print `term`.
    pub(in crate::syntax) fn work(&self, term: &Term) -> u64 {
        let mut folder = self.folder();
        folder.add_root(term, &Marks::default(), self.room);
        folder.work()
    }

    /// What `terms` are printed with, and what that uses in turn. Definitions are in the order of the file.
    pub fn used_in(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Used> {
        self.used(Vec::new(), Vec::new(), terms)
    }

    fn used(
        &self,
        names: Vec<Name>,
        of_headers: Vec<DataType>,
        terms: impl IntoIterator<Item = Term>,
    ) -> Vec<Used> {
        let passing = Passing::of(self.calculus);
        let forms_in = |term: &Term, scope: &Scope| -> Vec<Form> {
            let mut folder = Printer { scope, abbreviations: None, ..*self }.folder();
            folder.add_root(term, &Marks::default(), self.room);
            folder.nodes.iter().map(|node| node.form).collect()
        };
        let mut pending = vec![(names.into_iter().map(Form::Defined).collect(), self.scope.clone())];
        pending.extend(terms.into_iter().map(|term| (forms_in(&term, self.scope), self.scope.clone())));
        let mut types: Vec<DataType> = Vec::new();
        for of in of_headers.into_iter().filter(|of| !self.goes_without_saying(of.constructor(0))) {
            types.extend((!types.contains(&of)).then_some(of));
        }
        let mut predefined = BTreeMap::new();
        let mut defined = BTreeMap::new();
        let mut seen = FxHashSet::default();
        while let Some((forms, scope)) = pending.pop() {
            for form in forms.into_iter().flat_map(by_constructor) {
                types.extend(self.type_of(form).filter(|it| !types.contains(it)));
                let Form::Defined(name) = form else { continue };
                if !seen.insert((name, scope.count())) {
                    continue;
                }
                let Some((before, heading, body)) = scope.spelled_out(name, passing) else {
                    predefined.entry(name.as_str()).or_insert_with(|| scope.term_named(name, passing));
                    continue;
                };
                if let Entry::Vacant(place) = defined.entry(before.count()) {
                    let printed = Printer { scope: &before, ..*self }.term(&body);
                    place.insert(Used { name, heading, body: printed, origin: Origin::Defined });
                    pending.push((forms_in(&body, &before), before));
                }
            }
        }
        let predefined = predefined.into_iter().filter_map(|(name, body)| {
            let body = self.plain().term(&body?);
            Some(Used { name: Name::new(name), heading: name.into(), body, origin: Origin::Predefined })
        });
        types.iter().map(|it| self.declaration(*it)).chain(predefined).chain(defined.into_values()).collect()
    }

    fn type_of(&self, form: Form) -> Option<DataType> {
        let constructor = match form {
            Form::Arm(Pattern::Of(it)) => it,
            Form::Maker(name, _) => {
                crate::notation::maker(&self.scope.term_named(name, Passing::of(self.calculus))?)?
            }
            _ => form.constructor()?,
        };
        (!self.goes_without_saying(constructor)).then(|| constructor.of())
    }

    /// The prelude's own types do.
    fn goes_without_saying(&self, constructor: Constructor) -> bool {
        let is_known = prelude::has_signs(constructor)
            || [prelude::booleans(), prelude::zero().of()].contains(&constructor.of());
        is_known && self.has_notation()
    }

    fn declaration(&self, of: DataType) -> Used {
        if let Some((heading, text)) = super::header::typed_declaration(of) {
            let body = Printed { text, ..Printed::default() };
            return Used { name: of.name(), heading, body, origin: Origin::Data };
        }
        let alternatives = of.constructors().map(|constructor| {
            let mut words = vec![constructor.name().as_str()];
            let mut function = self.scope.term_named(constructor.name(), Passing::ByName);
            for _ in 0..constructor.fields() {
                let binder = function.as_ref().and_then(|term| match term.kind() {
                    Kind::Lam(hint, body) => Some((hint.as_str(), body.clone())),
                    _ => None,
                });
                words.push(binder.as_ref().map_or("_", |(field, _)| field));
                function = binder.map(|(_, body)| body);
            }
            words.join(" ")
        });
        let body = Printed { text: alternatives.collect::<Vec<_>>().join(" | "), ..Printed::default() };
        Used { name: of.name(), heading: format!("data {}", of.name()), body, origin: Origin::Data }
    }
}

fn data_in(of: &Type) -> Vec<DataType> {
    let own = if let Type::Data(own, _) = of { Some(*own) } else { None };
    of.parts().into_iter().flat_map(data_in).chain(own).collect()
}

/// A nested pattern counts as a flat one for each constructor in it.
fn by_constructor(form: Form) -> Vec<Form> {
    match form {
        Form::Arm(pattern) => {
            pattern.constructors().into_iter().map(|it| Form::Arm(Pattern::Of(it))).collect()
        }
        _ => vec![form],
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::Printer;
    use crate::testing::file;

    #[test]
    fn a_claim_is_stated_as_it_was_written() {
        let definitions = r#"import "prelude"
            def z = I  def y = z  def k = \a b. a  def n = 3  def e = []  def twice(f, x) = \u. f (f x)"#;
        for written in [
            "z ~ I",
            "I ~ y ~ z",
            r"z I y (\x. x) ~ I",
            r"k ~ \p q. p",
            "n e ~ 3 []",
            r"twice(g, a) ~ \u. g (g a)",
        ] {
            let file = file(&format!("{definitions}\nclaim c: {written}"));
            let claim = file.claims().next().unwrap();
            let terms: Vec<String> = Printer::of(claim).stated(claim).into_iter().map(|it| it.text).collect();
            assert_eq!(terms.join(" ~ "), written);
        }
    }
}
