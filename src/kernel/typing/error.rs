//! Why a term has no type.

use super::naming::Naming;
use super::unify::{Failure, Id, Types};
use crate::term::{Term, Type};
use std::fmt;

/// Its terms are nodes of what was checked, so [`Term::address`] finds their places. They may have loose indices.
#[derive(Clone, Debug)]
pub struct TypeError {
    pub problem: Box<Problem>,
    /// Where it shows.
    pub term: Term,
}

#[derive(Clone, Debug)]
pub enum Problem {
    Mismatch {
        found: Sighting,
        expected: Sighting,
    },
    /// The two are equal only if a type contains itself.
    Infinite {
        found: Type,
        expected: Type,
    },
    /// Values with a function or a cell in them are compared, by the `==` or `!=` that is `comparison`.
    Incomparable {
        found: Type,
        comparison: Term,
    },
    /// `Ref` is in the type of a claim, or of one of its free variables.
    SharedCell(Type),
    FunctionInCondition(Type),
    /// A construct or a type that no program of `ml` has, or data whose fields have no types.
    Foreign,
    TooLarge,
}

/// One of two types that disagree.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub shown: Type,
    /// The subterm that fixed the part in which they differ. For a header's type it is the variable.
    pub origin: Term,
}

impl TypeError {
    pub(super) fn new(problem: Problem, term: &Term) -> TypeError {
        TypeError { problem: Box::new(problem), term: term.clone() }
    }

    /// The second place to show, with words to put beside it.
    pub fn other_place(&self) -> Option<(&Term, String)> {
        let is_elsewhere = |place: &Term| place.address() != self.term.address();
        match &*self.problem {
            Problem::Mismatch { found, expected } => {
                // That the parent wants what it wants is plain to see.
                let is_parent = !expected.origin.children().iter().all(is_elsewhere);
                if is_elsewhere(&found.origin) && (is_parent || !is_elsewhere(&expected.origin)) {
                    return Some((&found.origin, format!("it is `{}` because of this", found.shown)));
                }
                let words = format!("`{}` is expected because of this", expected.shown);
                is_elsewhere(&expected.origin).then_some((&expected.origin, words))
            }
            Problem::Incomparable { comparison, .. } => Some((comparison, "it is compared here".to_owned())),
            _ => None,
        }
    }
}

/// `None` if the types are too large to show.
pub(super) fn explained(types: &Types, failure: Failure, found: Id, expected: Id) -> Option<Problem> {
    let mut naming = Naming::new(types);
    let (found, expected) = (naming.written(found)?, naming.written(expected)?);
    Some(match failure {
        Failure::Clash { found: origin, expected: other } => Problem::Mismatch {
            found: Sighting { shown: found, origin },
            expected: Sighting { shown: expected, origin: other },
        },
        Failure::Infinite => Problem::Infinite { found, expected },
        Failure::Incomparable { comparison } => {
            let found = if found.is_comparable() { expected } else { found };
            Problem::Incomparable { found, comparison }
        }
        Failure::TooLarge => Problem::TooLarge,
    })
}

impl fmt::Display for TypeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &*self.problem {
            Problem::Mismatch { found, expected } => {
                write!(f, "this has type `{}`, but `{}` is expected", found.shown, expected.shown)
            }
            Problem::Infinite { found, expected } => {
                write!(
                    f,
                    "this has type `{found}`, but `{expected}` is expected, and no type contains itself"
                )
            }
            Problem::Incomparable { found, .. } => {
                write!(f, "`==` and `!=` compare no functions or cells, and this has type `{found}`")
            }
            Problem::SharedCell(found) => {
                write!(f, "a claim cannot share a cell with its context, and this has type `{found}`")
            }
            Problem::FunctionInCondition(found) => {
                write!(f, "`when` cannot test a variable with a function in it, and this has type `{found}`")
            }
            Problem::Foreign => f.write_str("this has no type in `ml`"),
            Problem::TooLarge => f.write_str("the types here grow too large to check"),
        }
    }
}

impl std::error::Error for TypeError {}
