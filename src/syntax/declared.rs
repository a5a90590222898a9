//! The types that a place in a file can name.

use super::Scope;
use crate::notation::prelude;
use crate::term::{DataType, Name};
use std::sync::Arc;

/// What the name of a `data` means in a header or as a field.
#[derive(Clone, Debug)]
pub enum Declared {
    Typed(DataType),
    /// It is no type. These words follow its name in the error, and say what to write.
    Untyped(Arc<str>),
    /// It has an error. No file that is accepted has such a one.
    Broken,
}

impl Scope {
    pub(super) fn declared(&self, name: Name) -> Option<Declared> {
        // An import leaves out a type whose constructors the file has all defined.
        let of_prelude = || {
            let types = [prelude::booleans(), prelude::zero().of(), prelude::nil().of()];
            types.into_iter().find(|it| it.name() == name && self.has_prelude()).map(Declared::Typed)
        };
        self.constructor_of(name).and_then(|it| it.declared.clone()).or_else(of_prelude)
    }

    /// The type `name`, if all its fields have types.
    pub(super) fn type_named(&self, name: Name) -> Option<DataType> {
        if let Declared::Typed(of) = self.declared(name)? { Some(of) } else { None }
    }
}

/// How many arguments a type takes.
pub fn arity(of: DataType) -> usize {
    of.signature().map_or(0, |signature| signature.parameters)
}

/// `a`, `b`, .., `z`, `a1`, ..
pub fn type_variables() -> impl Iterator<Item = Name> {
    let rounds = (0..).map(|round| if round == 0 { String::new() } else { round.to_string() });
    rounds.flat_map(|suffix| ('a'..='z').map(move |letter| Name::new(&format!("{letter}{suffix}"))))
}
