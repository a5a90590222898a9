//! The definitions and data types that terms are printed with.

use super::marks::Marks;
use super::nodes::Form;
use super::{Printed, Printer};
use crate::notation::{Construct, Passing, Pattern, prelude};
use crate::term::{DataType, Kind, Name, Term};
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
    /// What `terms` are printed with, and what that uses in turn. Definitions are in the order of the file.
    pub fn used_in(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Used> {
        let passing = Passing::of(self.calculus);
        let mut pending: Vec<_> = terms.into_iter().map(|term| (term, self.scope.clone())).collect();
        let mut types: Vec<DataType> = Vec::new();
        let mut predefined = BTreeMap::new();
        let mut defined = BTreeMap::new();
        while let Some((term, scope)) = pending.pop() {
            let mut folder = Printer { scope: &scope, abbreviations: None, ..*self }.folder();
            folder.add_root(&term, &Marks::default(), self.room);
            for node in folder.nodes {
                types.extend(self.type_of(node.form).filter(|it| !types.contains(it)));
                let Form::Defined(name) = node.form else { continue };
                let Some((before, heading, body)) = scope.spelled_out(name, passing) else {
                    predefined.entry(name.as_str()).or_insert_with(|| scope.term_named(name, passing));
                    continue;
                };
                if let Entry::Vacant(place) = defined.entry(before.count()) {
                    let printed = Printer { scope: &before, ..*self }.term(&body);
                    place.insert(Used { name, heading, body: printed, origin: Origin::Defined });
                    pending.push((body, before));
                }
            }
        }
        let predefined = predefined.into_iter().filter_map(|(name, body)| {
            let body = self.plain().term(&body?);
            Some(Used { name: Name::new(name), heading: name.into(), body, origin: Origin::Predefined })
        });
        types.iter().map(|it| self.declaration(*it)).chain(predefined).chain(defined.into_values()).collect()
    }

    /// The prelude's own types go without saying.
    fn type_of(&self, form: Form) -> Option<DataType> {
        let constructor = match form {
            Form::Construct(Construct::Data(it)) | Form::Arm(Pattern::Of(it)) => it,
            Form::Maker(name, _) => {
                crate::notation::maker(&self.scope.term_named(name, Passing::of(self.calculus))?)?
            }
            _ => return None,
        };
        let is_known = prelude::has_signs(constructor)
            || [prelude::booleans(), prelude::zero().of()].contains(&constructor.of());
        (!is_known || !self.scope.has_prelude()).then(|| constructor.of())
    }

    fn declaration(&self, of: DataType) -> Used {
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
