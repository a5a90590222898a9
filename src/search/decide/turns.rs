//! Taking turns between the refuter and the prover, with more effort in each round.

use super::question::{Finding, GaveUp, Question};
use super::rounds::{plainly, round};
use crate::limits::Limit;
use crate::search::derive::Memory;
use crate::search::effort::{Effort, HEAD_START, LAST_ROUND};
use crate::search::prove::{Extension, Failure};
use crate::search::refute::{Opponent, Progress};

impl Question<'_> {
    pub fn refute(&self) -> Finding {
        self.decide(None)
    }

    /// `doubtful` gives the refuter a head start.
    pub fn prove_or_refute(&self, doubtful: bool) -> Finding {
        self.decide(Some(if doubtful { HEAD_START } else { 0 }))
    }

    /// A quick search for what closes an unfinished relation.
    pub fn mend(&self) -> Option<Extension> {
        let mut opponent = Opponent::new(self.relation.calculus, self.goal, self.relation.budget);
        if matches!(opponent.round(Effort(0)), Progress::Found(_)) {
            return None;
        }
        round(self, &Memory::default(), Effort(0), &mut GaveUp::default()).ok()
    }

    fn decide(&self, head_start: Option<u32>) -> Finding {
        let memory = Memory::default();
        let mut opponent = Opponent::new(self.relation.calculus, self.goal, self.relation.budget);
        let mut state = GaveUp::default();
        let mut refuting = true;
        let mut proving = head_start.is_some();
        let mut next_effort = 0;
        for turn in 0..=LAST_ROUND {
            if refuting {
                match opponent.round(Effort(turn)) {
                    Progress::Found(path) => return Finding::Counterexample(opponent.instance, path),
                    Progress::Paused => {}
                    Progress::Exhausted => {
                        refuting = false;
                        state.exhausted = !self.goal.has_unknowns();
                    }
                    Progress::Stopped(limit) => {
                        refuting = false;
                        state.limit = Some(limit);
                    }
                }
                state.pairs = opponent.pairs;
                state.depth = opponent.refuter.depth_reached;
            }
            if proving && (!refuting || head_start <= Some(turn)) {
                let mut outcome = round(self, &memory, Effort(next_effort), &mut state);
                if outcome.is_err() && state.exhausted {
                    outcome = plainly(self, &memory, opponent.refuter.work_done).or(outcome);
                }
                next_effort += 1;
                match outcome {
                    Ok(extension) => return Finding::Proof(extension),
                    Err(Failure::Mismatch) => proving = false,
                    Err(Failure::Blocked(pair)) => {
                        proving = next_effort < 3;
                        state.blocked = Some(pair);
                    }
                    Err(Failure::OutOfFuel) => {
                        proving = next_effort < 2;
                        state.limit = Some(Limit::Fuel(self.relation.budget.fuel()));
                    }
                    // With the refuter out of fuel, the prover is too, once its runs are as long.
                    Err(_) => proving = next_effort < 3 || !matches!(state.limit, Some(Limit::Fuel(_))),
                }
            }
            if let Err(limit) = self.relation.budget.check() {
                state.limit = Some(limit);
                break;
            }
            if !refuting && !proving {
                break;
            }
        }
        if state.limit != Some(Limit::Interrupted) {
            state.partial = Extension::default();
        }
        Finding::Nothing(state)
    }
}
