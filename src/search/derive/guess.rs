//! Which goals are worth leaving open, to become pairs.

use super::relation::Relation;
use crate::calculus::Goal;
use crate::search::effort::{GLANCE_FUEL, PLAIN_WORK};
use crate::search::refute::{Progress, Refuter, is_plainly_false};

/// When a premise that looks true may be left as `todo`, to become a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Guess {
    Never,
    /// Only to get round an unknown, where no pair could help.
    WhenBlocked,
    /// Also beside a premise that a pair of the relation closes.
    BesidePairs,
    Always,
}

/// Whether `goal` is worth a guess: it is not `banned`, and a short look does not refute it.
pub fn looks_true(relation: &Relation, goal: &Goal, banned: &[Goal]) -> bool {
    !banned.iter().any(|banned| banned.stands_for(goal))
        && !is_plainly_false(relation.calculus, goal, relation.budget)
}

/// Whether a short look meets every obligation of `goal`, and no mismatch.
pub fn is_plainly_true(relation: &Relation, goal: &Goal) -> bool {
    !goal.has_unknowns()
        && !goal.is_typed()
        && Refuter::new(relation.calculus, goal).explore(PLAIN_WORK, GLANCE_FUEL, relation.budget)
            == Progress::Exhausted
}
