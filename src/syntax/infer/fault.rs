//! Why inference ends early.

use super::types::{Exploded, Type};
use crate::notation::Operator;
use crate::syntax::tree::{ExprId, Ident, Tokens};

pub enum Stop {
    Slip(Box<Fault>),
    /// There is no type, perhaps on purpose. Lenient inference goes on instead.
    Untyped,
    Exploded,
}

pub enum Fault {
    Clash(Clash),
    /// `f (a, b)` for `f a b`
    Tupled(Call),
    /// `f a b` for `f (a, b)`
    Untupled(Call),
    /// A call whose result is data after so many arguments.
    Surplus {
        call: Call,
        taken: usize,
    },
    /// A type variable of a header, whose values are used as data of the type `ty`.
    Narrowed {
        variable: Ident,
        ty: Type,
    },
    /// `t :: h`
    Swapped {
        left: ExprId,
        right: ExprId,
    },
}

/// The text `at` has the type `found`, where `expected` is needed.
pub struct Clash {
    pub at: Tokens,
    pub found: Type,
    pub expected: Type,
    /// The parts of `found` and of `expected` that differ.
    pub parts: (Type, Type),
    pub demand: Demand,
}

#[derive(Clone)]
pub struct Call {
    pub function: Tokens,
    pub ty: Type,
    pub arguments: std::rc::Rc<[ExprId]>,
}

/// What asks for a type.
#[derive(Clone)]
pub enum Demand {
    Operand(Operator),
    Condition,
    /// The condition of a header.
    Assumption,
    /// The argument with this index.
    Argument(Call, usize),
    /// The first of its kind, which is written here.
    Like(Kin, Tokens),
    /// The patterns that take it apart.
    Subject,
    /// The value that this pattern, or one around it, takes apart.
    Pattern,
    /// The recursive calls of the function whose body it is.
    Recursion,
}

/// Things that must all have one type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kin {
    Branch,
    Element,
    Side,
}

impl From<Exploded> for Stop {
    fn from(_: Exploded) -> Stop {
        Stop::Exploded
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Slip(Box::new(fault))
    }
}
