//! Why a rule does not apply.

use crate::limits::Limit;
use crate::term::{Cell, Name, Term};

#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    /// The state or the witness is not of the form that the rule needs. The words say which part.
    Misfit(&'static str),
    Undeclared(Name),
    /// A condition reads a cell that it may not.
    Hidden(Cell),
    /// A condition matches on a variable, whose constructor is not known.
    Waits(Name),
    /// A part of a condition that has an effect, or whose operands are of the wrong type.
    NoCondition(Term),
    /// A recursive function in a condition that is not a closed, structural recursion to integers.
    NoMeasure(Term),
    TooLarge,
    /// A premise has no proof.
    Todo,
    Limit(Limit),
}

impl From<Limit> for Flaw {
    fn from(limit: Limit) -> Flaw {
        Flaw::Limit(limit)
    }
}

pub(super) fn require(holds: bool, otherwise: &'static str) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Misfit(otherwise)) }
}
