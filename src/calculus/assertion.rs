//! The lines of a proof in `ml`: what stays true of the stores, and what a loop does.
//! They are advice. `search` turns them into a proof, and the kernel checks that.

use crate::term::{Name, Side, Term, Type};

/// `WORD [left | right] [(x : T) .. :] t, .., t`. The terms name cells, functions and variables as free variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Assertion {
    pub word: Word,
    /// The side that it is about, and holds of even when that side runs alone.
    pub alone: Option<Side>,
    pub variables: Vec<(Name, Type)>,
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    /// Cells that the context can reach. The next five words are about the last island.
    Island,
    /// One way in which cells may hold functions or data.
    Holds,
    Invariant,
    Guarantee,
    Always,
    Doomed,
    /// Calls of a loop or a recursion. The last three words are about the last of these, or of `functions`.
    Calls,
    /// Functions that are handed over again and again.
    Functions,
    Requires,
    Ensures,
    Decreases,
}

impl Word {
    pub const ALL: [Word; 11] = {
        use Word::*;
        [Island, Holds, Invariant, Guarantee, Always, Doomed, Calls, Functions, Requires, Ensures, Decreases]
    };

    pub fn name(self) -> &'static str {
        match self {
            Word::Island => "island",
            Word::Holds => "holds",
            Word::Invariant => "invariant",
            Word::Guarantee => "guarantee",
            Word::Always => "always",
            Word::Doomed => "doomed",
            Word::Calls => "calls",
            Word::Functions => "functions",
            Word::Requires => "requires",
            Word::Ensures => "ensures",
            Word::Decreases => "decreases",
        }
    }

    /// Whether the lines after it belong to it.
    pub fn is_heading(self) -> bool {
        matches!(self, Word::Island | Word::Calls | Word::Functions)
    }
}
