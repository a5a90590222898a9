//! Statements, declarations and derivations.

use super::{ExprId, Group, Header, Ident, Line, Tokens, Variant};
use crate::term::{Name, Pair};

#[derive(Debug)]
pub enum Statement {
    Calculus(Ident),
    Import(Ident),
    Def(Def),
    /// `data Tree a = Leaf | Node (Tree a) a (Tree a)`
    Data {
        head: Head,
        constructors: Vec<Variant>,
    },
    Claim {
        name: Ident,
        sides: Sides,
    },
    Term {
        name: Ident,
        body: ExprId,
    },
    Using(Vec<Ident>),
    Pair {
        name: Ident,
        sides: Sides,
    },
    /// Each step of the derivation comes after its premises. A broken one has no steps.
    By {
        label: Ident,
        derivation: Vec<Step>,
    },
    /// A line of a proof in `ml`.
    Assertion(Line),
    /// What could not be read, with the names that it seems meant to give.
    Error(Vec<Ident>),
}

#[derive(Debug)]
pub struct Def {
    /// The parameters of `def f(x, y)`, for which terms are put as the file is read.
    pub template: Vec<Ident>,
    pub group: Group,
}

/// `Tree a`
#[derive(Clone, Debug)]
pub struct Head {
    pub name: Ident,
    pub parameters: Vec<Ident>,
}

/// `t ~ s`, or the chain `t ~ u ~ s`, under a header.
#[derive(Debug)]
pub struct Sides {
    pub header: Header,
    /// Two or more.
    pub terms: Vec<ExprId>,
    pub signs: Vec<Sign>,
}

/// `~` or `!~`
#[derive(Clone, Debug)]
pub struct Sign {
    pub is_negated: bool,
    pub tokens: Tokens,
}

/// `red[2, 5](..)`, `todo`, or the name of a pair or a claim.
#[derive(Clone, Debug)]
pub struct Step {
    pub name: Ident,
    pub witness: Option<Witness>,
    /// How many of the derivations that end right before it are its premises.
    pub premises: usize,
    /// From its name to the `(` of its premises.
    pub tokens: Tokens,
}

/// `[2, 5]` or `[back name 3 7, 2]`
#[derive(Clone, Debug)]
pub struct Witness {
    pub words: Vec<Name>,
    pub numbers: Pair<Vec<u64>>,
}

impl Sides {
    /// Where the first `!~` is.
    pub fn negation(&self) -> Option<Tokens> {
        self.signs.iter().find(|sign| sign.is_negated).map(|sign| sign.tokens.clone())
    }
}
