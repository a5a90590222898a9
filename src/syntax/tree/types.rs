//! Types as they are written, in a header and as the fields of a constructor.

use super::{ExprId, Ident, Tokens};
use crate::term::Name;

/// The parser limits its depth, so plain recursion on it is safe.
#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub form: TypeForm,
    /// The types inside it, in reading order.
    pub parts: Vec<TypeExpr>,
    /// With any brackets around it.
    pub tokens: Tokens,
}

#[derive(Clone, Debug)]
pub enum TypeForm {
    /// A variable, or a declared type with its arguments.
    Named(Ident),
    /// `(a, b)` or `()`
    Tuple,
    /// `a -> b`, with or without `total`.
    Function { is_total: bool },
    /// What could not be read. An error has been reported for it.
    Error,
}

/// `Node (Tree a) a (Tree a)` or `Node l x r`
#[derive(Debug)]
pub struct Variant {
    pub name: Ident,
    pub fields: Vec<TypeExpr>,
}

/// `(m n : Nat) (xs : List a) when n <= m`. It is empty where none is written.
#[derive(Debug, Default)]
pub struct Header {
    pub annotations: Vec<Annotation>,
    pub condition: Option<ExprId>,
}

/// `(m n : Nat)`
#[derive(Debug)]
pub struct Annotation {
    pub variables: Vec<Ident>,
    pub ty: TypeExpr,
}

impl TypeExpr {
    pub fn named(name: Ident) -> TypeExpr {
        TypeExpr { tokens: name.tokens.clone(), form: TypeForm::Named(name), parts: Vec::new() }
    }

    pub fn error(tokens: Tokens) -> TypeExpr {
        TypeExpr { form: TypeForm::Error, parts: Vec::new(), tokens }
    }

    /// The name that it is, if it is no more than that.
    pub fn as_word(&self) -> Option<Name> {
        match &self.form {
            TypeForm::Named(name) if self.tokens.len() == 1 => Some(name.name),
            _ => None,
        }
    }

    /// Itself and all the types inside it, in reading order.
    pub fn all(&self) -> impl Iterator<Item = &TypeExpr> {
        let mut pending = Vec::new();
        std::iter::successors(Some(self), move |ty| {
            pending.extend(ty.parts.iter().rev());
            pending.pop()
        })
    }
}

impl Header {
    pub fn variables(&self) -> impl Iterator<Item = &Ident> {
        self.annotations.iter().flat_map(|annotation| &annotation.variables)
    }
}
