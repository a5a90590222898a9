//! Patterns, which take data apart in a branch, in a `let` and as parameters.

use super::{Ident, Tokens, TypeExpr};
use crate::term::Integer;

/// The parser limits its depth, so plain recursion on it is safe.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub shape: Shape,
    /// The patterns inside it, in reading order.
    pub parts: Vec<Pattern>,
    /// With any brackets around it.
    pub tokens: Tokens,
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// `x` or `_`
    Variable(Ident),
    /// `Node l x r`. The token of the name means the constructor's definition.
    Named(Ident),
    Numeral(u64),
    /// `[a, b]` or `[]`
    List,
    /// `h :: t`
    Cons,
    /// `(a, b)` or `()`
    Tuple,
    /// In `ml`, any numeral.
    Integer(Integer),
    /// `(p : T)`, in `ml`.
    Typed(Box<TypeExpr>),
}

impl Pattern {
    pub fn variable(name: Ident) -> Pattern {
        Pattern { tokens: name.tokens.clone(), shape: Shape::Variable(name), parts: Vec::new() }
    }

    pub fn as_variable(&self) -> Option<&Ident> {
        if let Shape::Variable(name) = &self.shape { Some(name) } else { None }
    }

    /// Itself and all the patterns inside it, in reading order.
    pub fn all(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = Vec::new();
        std::iter::successors(Some(self), move |pattern| {
            pending.extend(pattern.parts.iter().rev());
            pending.pop()
        })
    }

    /// In reading order, each `_` included.
    pub fn variables(&self) -> impl Iterator<Item = &Ident> {
        self.all().filter_map(Pattern::as_variable)
    }
}

/// What a row of parameters binds.
pub fn variables(parameters: &[Pattern]) -> impl Iterator<Item = &Ident> {
    parameters.iter().flat_map(Pattern::variables)
}
