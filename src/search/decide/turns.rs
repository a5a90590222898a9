//! Taking turns between the refuter and the prover, with more effort in each round.

use super::question::{Finding, GaveUp, Question};
use crate::limits::{Limit, MAX_PAIRS};
use crate::search::derive::guess::Guess;
use crate::search::derive::search::Memory;
use crate::search::effort::Effort;
use crate::search::prove::attempt::{Extension, Failure, Style};
use crate::search::prove::prover::Prover;
use crate::search::refute::opponent::Opponent;
use crate::search::refute::refuter::Progress;

/// Rounds go on until a limit is hit; by this one, only a search with no timeout is still running.
const LAST_ROUND: u32 = 9;

impl Question<'_> {
    pub fn refute(&self) -> Finding {
        self.decide(None)
    }

    /// `doubtful` gives the refuter a head start.
    pub fn prove_or_refute(&self, doubtful: bool) -> Finding {
        self.decide(Some(if doubtful { 3 } else { 0 }))
    }

    /// A quick search for what closes an unfinished relation.
    pub fn mend(&self) -> Option<Extension> {
        if matches!(
            Opponent::new(self.relation.calculus, self.goal, self.relation.budget).round(Effort(0)),
            Progress::Found(_)
        ) {
            return None;
        }
        self.round(&Memory::default(), Effort(0), &mut GaveUp::default()).ok()
    }

    fn decide(&self, head_start: Option<u32>) -> Finding {
        let memory = Memory::default();
        let mut opponent = Opponent::new(self.relation.calculus, self.goal, self.relation.budget);
        let mut state = GaveUp::default();
        let mut refuting = true;
        let mut proving = head_start.is_some();
        let mut next_effort = 0;
        for round in 0..=LAST_ROUND {
            if refuting {
                match opponent.round(Effort(round)) {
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
                state.depth = opponent.depth;
            }
            if proving && (!refuting || head_start <= Some(round)) {
                let mut outcome = self.round(&memory, Effort(next_effort), &mut state);
                if outcome.is_err() && state.exhausted {
                    outcome = self.plainly(&memory, opponent.work).or(outcome);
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

    /// The attempts of one round. Congruence alone comes before all, as running may make the terms huge.
    fn styles(&self, effort: Effort) -> impl Iterator<Item = Style> {
        let most_pairs = effort.scale(10, 3) as usize + self.relation.pairs().count();
        let running = |guess| Style { effort, guess: Some(guess), most_pairs, congruence: false };
        let apart = |guess| Style { congruence: true, ..running(guess) };
        let alone = (effort == Effort(0)).then(|| Style { most_pairs: 0, ..apart(Guess::WhenBlocked) });
        let guesses = [Guess::BesidePairs, Guess::WhenBlocked, Guess::Always];
        alone.into_iter().chain(guesses.map(running)).chain([apart(Guess::BesidePairs)])
    }

    /// Tries each style of guessing at one level of effort.
    pub fn round(&self, memory: &Memory, effort: Effort, state: &mut GaveUp) -> Result<Extension, Failure> {
        if let Some(extension) = self.by_name_first(memory, effort) {
            return Ok(extension);
        }
        let mut failure = Failure::Unfinished;
        for style in self.styles(effort) {
            let mut banned = Vec::new();
            while banned.len() < 4 + 2 * effort.0 as usize {
                let mut prover = Prover::new(self.relation, memory, style, &banned);
                match prover.run(self.goal, self.written, self.only) {
                    Ok(()) => return Ok(prover.polished(self.length)),
                    Err(Failure::Mismatch) => return Err(Failure::Mismatch),
                    Err(Failure::BadGuess(guess)) => banned.push(guess),
                    Err(other) => {
                        // Without guesses, every pair is one that the claim needs.
                        if style.guess == Some(Guess::WhenBlocked) && !style.congruence {
                            failure = other;
                            if effort == Effort(0) {
                                state.partial = prover.extension();
                            }
                        }
                        break;
                    }
                }
            }
        }
        self.by_name_last(memory, effort).ok_or(failure)
    }

    /// The refuter has met every obligation with `work`, so a relation exists and needs no cleverness.
    /// Techniques that follow the normal forms may still make it empty.
    fn plainly(&self, memory: &Memory, work: u64) -> Result<Extension, Failure> {
        let effort =
            Effort((0..LAST_ROUND).find(|level| Effort(*level).scale(500, 6) > work).unwrap_or(LAST_ROUND));
        let attempt = |guess, most_pairs| {
            let mut prover = Prover::new(
                self.relation,
                memory,
                Style { effort, guess, most_pairs, congruence: false },
                &[],
            );
            prover.run(self.goal, self.written, self.only)?;
            Ok(prover.polished(self.length))
        };
        attempt(Some(Guess::WhenBlocked), 0).or_else(|_: Failure| attempt(None, MAX_PAIRS))
    }
}
