//! What is to be proved or refuted: `t ~ s`.

use crate::term::{Name, Names, Pair, Term};

/// What a claim states, a pair of a relation says, an obligation owes, or a step of a derivation concludes.
///
/// It is passed around whole. Its [sides](Goal::sides) are for printing and running, and a goal that
/// follows from another is made [from that one](Goal::with_sides), never from terms alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    sides: Pair,
}

impl Goal {
    /// A goal that assumes nothing of its variables.
    pub fn new(sides: Pair) -> Goal {
        Goal { sides }
    }

    pub fn sides(&self) -> &Pair {
        &self.sides
    }

    /// The goal that relates `sides` wherever this one is owed.
    pub fn with_sides(&self, sides: Pair) -> Goal {
        Goal { sides }
    }

    pub fn mirror(&self) -> Goal {
        self.with_sides(self.sides.mirror())
    }

    /// Whether `other` is an injective renaming of this goal or of its mirror image.
    pub fn stands_for(&self, other: &Goal) -> bool {
        self.sides.stands_for(&other.sides)
    }

    /// Whether the two are copies of one goal. It takes constant time.
    pub fn is_copy_of(&self, other: &Goal) -> bool {
        self.sides.map(Term::address) == other.sides.map(Term::address)
    }

    /// Every name that a fresh variable must avoid.
    pub fn names(&self) -> Names {
        self.sides.names()
    }

    pub fn size(&self) -> u64 {
        self.sides.size()
    }

    pub fn has_unknowns(&self) -> bool {
        self.sides.has_unknowns()
    }

    pub fn unknowns(&self) -> Vec<(Name, Option<usize>)> {
        self.sides.unknowns()
    }

    /// A hash shared by all the goals that this one stands for, in constant time.
    pub fn shape(&self) -> u64 {
        self.sides.shape()
    }
}
