//! The syntax tree: a statement as it was written, with the place of each part and the meaning of each name.
//!
//! Places count from the start of the statement, so a tree stays true when the statements around it change.

mod expr;
mod ml;
mod pattern;
mod statement;
mod types;

pub use expr::{Arm, Case, Clause, Control, Expr, Function, Group};
pub use ml::{Line, MlExpr, MlOperator};
pub use pattern::{Pattern, Shape, variables};
pub use statement::{Def, Head, Sides, Sign, Statement, Step, Witness};
pub use types::{Annotation, Header, TypeExpr, TypeForm, Variant};

use super::diagnostic::Span;
use super::scope::DefinitionId;
use crate::term::Name;
use std::ops::{Index, Range};

/// A run of tokens, counted from the start of their statement. [`Tree::span`] gives its bytes.
pub type Tokens = Range<usize>;

/// A name where it is written.
#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub tokens: Tokens,
}

#[derive(Debug)]
pub struct Tree {
    pub statement: Statement,
    pub exprs: Exprs,
    /// The bytes of each token.
    spans: Vec<Range<u32>>,
}

impl Tree {
    /// `spans` are those of the statement's tokens in any text.
    pub fn new(statement: Statement, mut exprs: Exprs, spans: &[Span]) -> Tree {
        let start = spans.first().map_or(0, |span| span.start);
        let within = |span: &Span| (span.start - start) as u32..(span.end - start) as u32;
        exprs.nodes.shrink_to_fit();
        Tree { statement, exprs, spans: spans.iter().map(within).collect() }
    }

    /// The bytes of a node or a name, from the start of the statement.
    pub fn span(&self, tokens: &Tokens) -> Span {
        self.spans[tokens.start].start as usize..self.spans[tokens.end - 1].end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExprId(u32);

impl ExprId {
    /// The body of a branch while the parser is inside it. No finished tree has it.
    pub const UNREAD: ExprId = ExprId(u32::MAX);
}

#[derive(Debug)]
pub struct Node {
    pub expr: Expr,
    pub tokens: Tokens,
}

/// What a name or an operator refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The binder that is written at this token.
    Bound(u32),
    /// The variable of a header that is written at this token. It is free in the terms.
    Typed(u32),
    /// A definition in the scope of the statement's own file.
    Defined(DefinitionId),
    /// What `ml` has with no definition: `ref`, `not`, `true`, `Some` and so on.
    Builtin,
    Free,
}

/// The expressions of one statement. They lie side by side, so no depth can overflow the stack as they are dropped.
#[derive(Debug)]
pub struct Exprs {
    nodes: Vec<Node>,
    /// For each token that uses a name, once names are resolved.
    meanings: Vec<Option<Meaning>>,
}

impl Exprs {
    /// For a statement of so many tokens.
    pub fn new(tokens: usize) -> Exprs {
        Exprs { nodes: Vec::new(), meanings: vec![None; tokens] }
    }

    pub fn add(&mut self, expr: Expr, tokens: Tokens) -> ExprId {
        self.nodes.push(Node { expr, tokens });
        ExprId(self.nodes.len() as u32 - 1)
    }

    /// Each node after its parts, and those in reading order.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Whether every part could be read.
    pub fn is_whole(&self) -> bool {
        !self.nodes.iter().any(|node| matches!(node.expr, Expr::Error))
    }

    pub fn meaning(&self, token: usize) -> Option<Meaning> {
        self.meanings[token]
    }

    /// Token by token.
    pub fn meanings(&self) -> &[Option<Meaning>] {
        &self.meanings
    }

    /// Records what each token means. `resolve` is given the nodes, and a place for each token's meaning.
    pub fn resolve(&mut self, resolve: impl FnOnce(&Exprs, &mut [Option<Meaning>])) {
        let mut meanings = std::mem::take(&mut self.meanings);
        resolve(self, &mut meanings);
        self.meanings = meanings;
    }

    /// What stands inside all the brackets around `id`.
    pub fn unbracketed(&self, mut id: ExprId) -> ExprId {
        while let Expr::Bracketed(inner) = self[id].expr {
            id = inner;
        }
        id
    }
}

impl Index<ExprId> for Exprs {
    type Output = Node;

    fn index(&self, id: ExprId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}
