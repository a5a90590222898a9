//! What the rest of the program asks about one obligation, and the order in which the ways are tried.

use super::complete::complete;
use super::congruence::rewrite;
use super::deriver::Deriver;
use super::folding::derive_by_folding;
use super::guess::Guess;
use super::search::Search;
use super::ways::ways;
use crate::calculus::{Goal, Mode, Technique};
use crate::kernel::{By, Derivation};
use crate::search::effort::{Breadth, Effort};

pub const UNKNOWNS: By = By::Technique(Technique::Unknowns, None);

impl Search<'_> {
    /// `sketch` with the witnesses that it leaves out.
    pub fn complete(&self, goal: &Goal, sketch: &Derivation) -> Derivation {
        complete(*self, goal, sketch)
    }

    /// The steps with `technique` that may apply to `goal`, best first.
    pub fn ways(&self, technique: Technique, goal: &Goal, breadth: Breadth) -> Vec<By> {
        ways(*self, technique, goal, breadth)
    }

    /// A leaf, perhaps after `red`, or `diverge`.
    pub fn derive_directly(&self, goal: &Goal, effort: Effort) -> Option<Derivation> {
        if goal.is_typed() {
            return self.leaf(goal);
        }
        Deriver::new(*self, Mode::Passive, effort, goal).within(goal, 0)
    }

    /// A derivation that `mode` permits. The ways in this file know no types, so a typed goal gets only a leaf.
    pub fn derive(&self, goal: &Goal, mode: Mode, effort: Effort) -> Option<Derivation> {
        if goal.is_typed() {
            return self.leaf(goal);
        }
        let mut deriver = Deriver::new(*self, mode, effort, goal);
        deriver
            .deepen(goal, 0..=2)
            .or_else(|| deriver.follow(goal))
            .or_else(|| (mode == Mode::Active).then(|| rewrite(*self, goal))?)
            .or_else(|| deriver.deepen(goal, 3..=9))
    }

    /// As [`Search::derive`], for a derivation that would only be nice to have.
    pub fn derive_quickly(&self, goal: &Goal, mode: Mode) -> Option<Derivation> {
        if goal.is_typed() {
            return self.leaf(goal);
        }
        let mut deriver = Deriver::new(*self, mode, Effort(0), goal);
        deriver.deepen(goal, 0..=2).or_else(|| deriver.follow(goal))
    }

    /// For `check`: tries harder before it gives up, and then tries what would be a violation.
    /// A relation under check may be false, so premises that are plainly false are tried too.
    pub fn justify(&self, goal: &Goal, mode: Mode, effort: Effort) -> Option<Derivation> {
        let leaf = self.leaf(goal);
        if leaf.is_some() || goal.is_typed() {
            return leaf;
        }
        let credulously = |mode| {
            let mut deriver = Deriver::new(*self, mode, Effort(effort.0.min(1)), goal);
            deriver.prunes = false;
            self.relation.pairs().next().and_then(|_| deriver.deepen(goal, 0..=6))
        };
        let thoroughly = |mode| {
            (0..=effort.0)
                .find_map(|level| self.derive(goal, mode, Effort(level)))
                .or_else(|| credulously(mode))
        };
        // With these remembered, no limit on work can hide where the two sides end.
        self.full_runs(goal);
        thoroughly(mode)
            .or_else(|| derive_by_folding(*self, goal))
            .or_else(|| (mode == Mode::Passive).then(|| thoroughly(Mode::Active))?)
    }

    /// A derivation some of whose premises are left as `todo`, none of them `banned`.
    pub fn conjecture(
        &self,
        goal: &Goal,
        mode: Mode,
        effort: Effort,
        guess: Guess,
        banned: &[Goal],
    ) -> Option<Derivation> {
        if goal.is_typed() {
            return self.leaf(goal);
        }
        let mut deriver = Deriver::new(*self, mode, effort, goal);
        deriver.guess = guess;
        deriver.banned = banned;
        deriver.deepen(goal, 1..=3)
    }

    /// For `check`: a derivation of a claim's goal that starts with `unknowns`.
    pub fn justify_with_variables(&self, goal: &Goal) -> Option<Derivation> {
        self.step(goal, UNKNOWNS, |general| self.justify(general, Mode::Active, Effort(0)))
    }
}
