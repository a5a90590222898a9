//! One attempt at a proof: how it goes about it, what it has so far, and how it can fail.

use crate::calculus::{Goal, Label, Mode};
use crate::kernel::{Derivation, Owner};
use crate::search::derive::guess::Guess;
use crate::search::effort::Effort;
use crate::term::Name;
use rustc_hash::FxHashMap;

/// Derivations that the search must keep, and whose `todo`s it is to fill.
pub type Written = FxHashMap<(Owner, Label), Derivation>;

/// What the search adds to a claim.
#[derive(Clone, Debug, Default)]
pub struct Extension {
    pub pairs: Vec<(Name, Goal)>,
    pub derivations: Written,
}

/// How one attempt goes about it.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub effort: Effort,
    /// `None` uses no technique but `red` and the axioms.
    pub guess: Option<Guess>,
    pub most_pairs: usize,
    /// Whether to take applications apart before running them.
    pub congruence: bool,
}

#[derive(Debug)]
pub enum Failure {
    /// More pairs, work or fuel might do.
    Unfinished,
    /// A side has used all the fuel that the user allows, and no technique closes its pair.
    OutOfFuel,
    /// This goal is blocked, and nothing was found that gets round it.
    Blocked(Goal),
    /// This guess has led to a pair that cannot be justified.
    BadGuess(Goal),
    /// A pair that the claim itself needs is a mismatch.
    Mismatch,
}

/// An open premise of an obligation, and how the search has closed it.
#[derive(Clone)]
pub struct Task {
    pub owner: Owner,
    pub label: Label,
    /// Its step in the obligation's sketch.
    pub index: usize,
    pub goal: Goal,
    pub derivation: Derivation,
}

impl Task {
    pub fn mode(&self) -> Mode {
        self.label.mode()
    }
}
