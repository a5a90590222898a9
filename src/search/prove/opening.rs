//! An open goal as a tactic meets it, and what a tactic can say of it.

use super::attempt::{Attempt, Failure};
use crate::calculus::{Ending, Goal, Mode};
use crate::kernel::Derivation;
use crate::search::derive::Runs;
use crate::search::effort::PROVE_FUEL;
use std::cell::OnceCell;

/// One way to close a goal. It may add pairs to the attempt, but only if it has a say.
pub type Tactic = fn(&mut Attempt, &Opening) -> Say;

/// `None` leaves the goal to the next tactic, and a failure ends the attempt.
/// Each `todo` of a derivation is a guess, which the prover goes on with.
pub type Say = Option<Result<Derivation, Failure>>;

pub struct Opening<'a> {
    pub goal: &'a Goal,
    pub mode: Mode,
    /// The guesses between the obligation and this goal.
    pub level: u32,
    /// The guess that is to blame if the goal is false.
    pub origin: Option<&'a Goal>,
    runs: OnceCell<Runs>,
}

impl<'a> Opening<'a> {
    pub fn new(goal: &'a Goal, mode: Mode, level: u32, origin: Option<&'a Goal>) -> Self {
        Opening { goal, mode, level, origin, runs: OnceCell::new() }
    }

    pub fn runs(&self, attempt: &Attempt) -> &Runs {
        self.runs.get_or_init(|| attempt.search().runs(self.goal, attempt.style.effort.scale(PROVE_FUEL)))
    }

    pub fn is_blocked(&self, attempt: &Attempt) -> bool {
        self.runs(attempt).either(|run| matches!(run.ending, Ending::Blocked(_)))
    }

    /// Whether no pair could help. A passive goal with a step to take does better as one: that step is active.
    pub fn is_stuck(&self, attempt: &Attempt) -> bool {
        let has_no_step = self.runs(attempt).either(|run| run.steps() == 0);
        self.is_blocked(attempt) && (self.mode == Mode::Active || has_no_step)
    }
}
