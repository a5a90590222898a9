//! Which calls of a function a block is about: `calls 2 * f + 1, g'` enters the first call of `f`, and then takes every second.

use crate::term::{Name, Op, Primitive, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pace {
    pub stride: u32,
    pub lead: u32,
}

impl Pace {
    pub const EVEN: Pace = Pace { stride: 1, lead: 0 };

    /// The pace of a term in a heading, and its function.
    pub(super) fn read(term: &Term) -> (Pace, &Term) {
        let count = |term: &Term| term.as_integer().and_then(|it| u32::try_from(it).ok());
        let (mut pace, mut function) = (Pace::EVEN, term);
        if let Some((Op::Primitive(Primitive::Add), [rest, lead])) = function.as_op()
            && let Some(lead) = count(lead)
        {
            (pace.lead, function) = (lead, rest);
        }
        if let Some((Op::Primitive(Primitive::Multiply), [stride, rest])) = function.as_op()
            && let Some(stride) = count(stride)
        {
            (pace.stride, function) = (stride, rest);
        }
        (pace, function)
    }

    pub fn written(self, function: Name) -> Term {
        let mut term = Term::var(function);
        if self.stride != 1 {
            term = Term::primitive(Primitive::Multiply, [Term::integer(self.stride), term]);
        }
        if self.lead != 0 {
            term = Term::primitive(Primitive::Add, [term, Term::integer(self.lead)]);
        }
        term
    }

    /// How many calls are entered before the contract is used, inside its own proof or outside.
    pub(super) fn entered(self, is_inside: bool) -> u32 {
        if is_inside { self.stride.saturating_sub(1) } else { self.lead }
    }
}
