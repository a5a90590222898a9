//! Where in a proof a goal stands, and so what may be done with it.

use crate::calculus::Mode;
use crate::term::{Name, Pair};

#[derive(Clone, Debug)]
pub struct Place {
    /// Whether a claim owes the goal, and not a pair. Only there may `induction` and `replace` stand.
    pub is_of_claim: bool,
    pub mode: Mode,
    pub depth: u32,
    /// The pairs, lemmas and inductions that are being proved around it.
    pub nesting: u64,
    /// Of recursive data, since the last of those.
    pub splits: u64,
    /// The laws that have been used for `replace`, each with whether it was backwards.
    pub replaced: Vec<(Name, bool)>,
    /// Whether the hypothesis replaces its right side by its left.
    pub is_backwards: bool,
    /// The loops that the branch has entered, by their numbers in the prover.
    pub loops: Vec<usize>,
    /// How many states of each run the goal below has had too, because only a split lies between.
    pub seen: Pair<usize>,
}

impl Place {
    pub fn of_claim(nesting: u64) -> Place {
        Place {
            is_of_claim: true,
            mode: Mode::Active,
            depth: 0,
            nesting,
            splits: 0,
            replaced: Vec::new(),
            is_backwards: false,
            loops: Vec::new(),
            seen: Pair::default(),
        }
    }

    pub fn of_pair(mode: Mode, nesting: u64) -> Place {
        Place { is_of_claim: false, mode, ..Place::of_claim(nesting) }
    }

    /// That of a premise.
    pub fn above(&self) -> Place {
        Place { depth: self.depth + 1, seen: Pair::default(), ..self.clone() }
    }
}
