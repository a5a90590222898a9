//! How one statement uses its names, which is what slips are told by.

use super::grammar::Tokens;
use crate::term::Name;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Usage {
    /// Each occurrence of a free variable, with its token.
    pub free: Vec<(Name, usize)>,
    /// Inner ones first.
    pub binders: Vec<Binding>,
    pub definitions: FxHashSet<Name>,
}

pub struct Binding {
    pub name: Name,
    pub token: usize,
    /// The tokens in which it binds.
    pub reach: Tokens,
    pub is_used: bool,
    /// Whether it follows a `\`, a `shift` or a `callcc`, and not a `let`.
    pub is_parameter: bool,
}
