//! What is shown of a term, as nodes in reading order.

use super::Role;
use super::ml::Notation;
use crate::notation::{Construct, Pattern};
use crate::term::{Constructor, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// By the index of its binder's node.
    Bound(usize),
    Free(Name),
    Lam(Name),
    App,
    Constant(&'static str),
    Numeral(usize),
    /// A definition, with a child for each parameter.
    Defined(Name),
    /// A constructor as a function, with the number of its fields.
    Maker(Name, usize),
    /// With a child for each part. A part's binders are `Lam` nodes above it.
    Construct(Construct),
    /// A construct of `ml`, with its children likewise.
    Ml(Notation),
    /// A branch, above the binders of its pattern.
    Arm(Pattern),
    /// The brackets around a pending operand.
    Pending,
    Abbreviated(Name),
    Reset,
    Abort,
    Do(Name),
    /// With a child for what it handles, and one for each clause.
    Handle,
    /// Above its binders. The `return` clause has no label.
    Clause(Option<Name>),
    In(Name),
    Unknown(Name),
    Plug(Name),
    /// What there was no room for.
    Cut,
}

impl Form {
    /// The constructor that it applies to its children.
    pub fn constructor(self) -> Option<Constructor> {
        match self {
            Form::Construct(Construct::Data(constructor)) | Form::Ml(Notation::Data(constructor)) => {
                Some(constructor)
            }
            _ => None,
        }
    }

    /// Whether its second part is the rest of a list or of a block, which is no deeper to the reader.
    pub fn goes_on(self) -> bool {
        self.constructor() == Some(crate::term::builtin::cons())
            || matches!(self, Form::Construct(Construct::Let(_) | Construct::Sequence))
            || matches!(self, Form::Ml(Notation::Let(_) | Notation::LetTuple | Notation::Sequence))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub form: Form,
    pub role: Role,
    /// The index after its last descendant.
    pub end: usize,
}
