//! What only `ml` can write.

use super::{ExprId, Header, TypeExpr};
use crate::calculus::Word;
use crate::term::{Integer, Side};

#[derive(Debug)]
pub enum MlExpr {
    /// A numeral that 64 bits cannot hold.
    Integer(Integer),
    /// `!t`
    Read(ExprId),
    /// `-t`
    Negate(ExprId),
    Infix(MlOperator, [ExprId; 2]),
    /// `(/)`
    Section(MlOperator),
    /// `if c then t`, with no `else`.
    When([ExprId; 2]),
    /// The `t : T` of `(t : T)`.
    Typed(ExprId, Box<TypeExpr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MlOperator {
    Divide,
    Remainder,
    Write,
}

/// `requires left (n : Int): 0 <= n`
#[derive(Debug)]
pub struct Line {
    pub word: Word,
    pub alone: Option<Side>,
    pub header: Header,
    pub terms: Vec<ExprId>,
}

impl MlExpr {
    /// In reading order.
    pub fn parts(&self) -> &[ExprId] {
        match self {
            MlExpr::Integer(_) | MlExpr::Section(_) => &[],
            MlExpr::Read(part) | MlExpr::Negate(part) | MlExpr::Typed(part, _) => std::slice::from_ref(part),
            MlExpr::Infix(_, parts) | MlExpr::When(parts) => parts,
        }
    }
}

impl MlOperator {
    pub fn sign(self) -> &'static str {
        match self {
            MlOperator::Divide => "/",
            MlOperator::Remainder => "%",
            MlOperator::Write => ":=",
        }
    }
}
