//! How one statement uses its names, which is what slips are told by.

use crate::syntax::read::grammar::{Head, Tokens};
use crate::term::Name;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Usage {
    /// Each occurrence of a free variable, with its token.
    pub free: Vec<(Name, usize)>,
    /// Inner ones first.
    pub binders: Vec<Binding>,
    pub definitions: FxHashSet<Name>,
    /// Where a function of a `let` has its own name free in its body.
    pub calls_without_rec: Vec<usize>,
    /// The label of each `do`, with its token.
    pub raised: Vec<(Name, usize)>,
    /// The label of each clause.
    pub handled: Vec<Name>,
}

impl Usage {
    /// The token of the `if`, where `if`, `then` and `else` are all free.
    pub fn conditional(&self) -> Option<usize> {
        let token_of =
            |word| self.free.iter().find(|(name, _)| name.as_str() == word).map(|(_, token)| *token);
        token_of("if").filter(|_| token_of("then").is_some() && token_of("else").is_some())
    }

    /// For a function whose body has just been read.
    pub fn note_call_without_rec(&mut self, head: &Head) {
        const MOST_SEARCHED: usize = 1000;
        let (name, tokens) = &head.name;
        let in_body =
            self.free.iter().rev().take(MOST_SEARCHED).take_while(|(_, token)| *token > tokens.start);
        let call = in_body.filter(|(free, _)| free == name).last();
        if let Some((_, token)) = call.filter(|_| !head.parameters.is_empty()) {
            self.calls_without_rec.push(*token);
        }
    }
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
