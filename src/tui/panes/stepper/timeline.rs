//! The run of one term, in which the user moves both ways.
//! Going back replays from a checkpoint, so a long run holds little memory.

use super::history::{self, History, Past};
use crate::calculus::{CalculusRef, Ending, Evaluator, Rule};
use crate::limits::{Budget, Limit, Limits};
use crate::term::{Program, Term};
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// Replaying from the last checkpoint should take about this long.
const SPACING: Duration = Duration::from_micros(500);
/// About the time in which a step makes one node, by which a checkpoint's memory is estimated.
const NODE: Duration = Duration::from_nanos(60);
/// Nodes that all the checkpoints may keep alive.
const MOST_KEPT: u64 = 400_000;
/// A small term is run this far ahead, so that the user sees what is coming.
const LOOK_AHEAD: u64 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Step(u64),
    /// The normal form, or the step at which a loop is seen.
    End,
    /// Just before the next `shift`, `callcc` or `abort`.
    Capture,
}

pub struct Timeline {
    now: Evaluator,
    ahead: Result<(Rule, Evaluator), Ending>,
    /// The rule of each step, as far as the run has been.
    pub rules: Vec<Rule>,
    /// Whether that is to its end.
    pub is_complete: bool,
    /// Set if the last move was cut short.
    pub stopped: Option<Limit>,
    /// Each with its estimated size.
    checkpoints: BTreeMap<u64, (Evaluator, u64)>,
    kept: u64,
    since_checkpoint: Duration,
    /// With the step that it was set at.
    destination: Option<(Destination, u64)>,
    history: History,
    /// Whether the history may still have gaps to fill.
    is_recalling: bool,
    /// A second run, from a checkpoint to such a gap.
    replay: Option<Evaluator>,
    budget: Budget,
}

fn step(from: &Evaluator, budget: &Budget) -> Result<(Rule, Evaluator), Ending> {
    let mut next = from.clone();
    next.step_through_loops(u64::MAX, budget).map(|rule| (rule, next))
}

/// The nodes that a step has replaced, going by the time that it took.
fn past(program: Program, rule: Rule, took: Duration) -> Past {
    Past { nodes: (took.div_duration_f64(NODE) as u64).min(program.size()), program, rule }
}

impl Timeline {
    pub fn new(calculus: CalculusRef, program: Program, fuel: u64) -> Timeline {
        let (now, budget) =
            (Evaluator::new(calculus, program), Limits { fuel, timeout: None, ..Limits::default() }.start());
        let (mut scout, mut rules) = (now.clone(), Vec::new());
        let mut is_complete = false;
        while scout.program().size() < 3000 {
            match scout.step(LOOK_AHEAD, &budget) {
                Ok(rule) => rules.push(rule),
                Err(ending) => {
                    is_complete = matches!(ending, Ending::Normal(_) | Ending::Blocked(_));
                    break;
                }
            }
        }
        Timeline {
            ahead: step(&now, &budget),
            checkpoints: [(0, (now.clone(), 0))].into(),
            now,
            rules,
            is_complete,
            stopped: None,
            kept: 0,
            since_checkpoint: Duration::ZERO,
            destination: None,
            history: History::default(),
            is_recalling: false,
            replay: None,
            budget,
        }
    }

    pub fn program(&self) -> &Program {
        self.now.program()
    }

    pub fn position(&self) -> u64 {
        self.now.steps()
    }

    /// The rule of the next step, or why there is none.
    pub fn next(&self) -> Result<Rule, &Ending> {
        self.ahead.as_ref().map(|(rule, _)| *rule)
    }

    pub fn is_looping(&self) -> bool {
        self.now.certificate().is_some()
    }

    pub fn is_moving(&self) -> bool {
        self.destination.is_some()
    }

    /// Whether [`Timeline::advance`] has anything to do.
    pub fn is_busy(&self) -> bool {
        self.is_moving() || self.is_recalling
    }

    /// The steps just taken, the latest first.
    pub fn past(&self) -> impl Iterator<Item = (u64, &Past)> {
        self.history.before(self.position())
    }

    pub fn go(&mut self, destination: Destination) {
        self.destination = Some((destination, self.position()));
        self.stopped = None;
        self.is_recalling = true;
        self.replay = None;
        let Destination::Step(target) = destination else { return };
        let nearest = self.checkpoints.range(..=target).next_back().map(|(_, (evaluator, _))| evaluator);
        if let Some(nearest) =
            nearest.filter(|nearest| target < self.position() || nearest.steps() > self.position())
        {
            self.now = nearest.clone();
            self.ahead = step(&self.now, &self.budget);
            self.since_checkpoint = Duration::ZERO;
        }
    }

    pub fn halt(&mut self) {
        // A run that is stopped on its way still shows how it got there.
        self.is_recalling = self.destination.take().is_some();
    }

    /// Moves towards the destination and then fills in the history, until about `deadline`.
    /// `captured` is told each continuation, with the step that first has it.
    pub fn advance(&mut self, deadline: Instant, captured: impl FnMut(u64, &Term)) {
        self.travel(deadline, captured);
        while self.is_recalling && !self.is_moving() {
            let Some(missing) = self.history.missing(self.position()) else {
                self.is_recalling = false;
                self.replay = None;
                return;
            };
            if Instant::now() > deadline {
                return;
            }
            self.is_recalling = self.replay_towards(missing).is_some();
        }
    }

    /// Takes one step of the replay.
    fn replay_towards(&mut self, missing: u64) -> Option<()> {
        let mut replay = match self.replay.take() {
            Some(replay) if replay.steps() <= missing => replay,
            _ => self.checkpoints.range(..=missing).next_back()?.1.0.clone(),
        };
        let step = replay.steps();
        let program = replay.program().clone();
        let start = Instant::now();
        let rule = replay.step_through_loops(u64::MAX, &self.budget).ok()?;
        self.history.record(step, past(program, rule, start.elapsed()), self.position());
        self.replay = Some(replay);
        Some(())
    }

    fn travel(&mut self, deadline: Instant, mut captured: impl FnMut(u64, &Term)) {
        let mut last = Instant::now();
        while let Some((destination, from)) = self.destination {
            let (position, is_first) = (self.position(), self.position() == from);
            let has_arrived = match (destination, self.next()) {
                (_, Err(_)) => true,
                (Destination::Step(target), _) => position >= target,
                (Destination::Capture, Ok(Rule::Shift | Rule::Callcc | Rule::Abort)) if !is_first => true,
                (Destination::Capture, _) => self.is_looping() && position - from > 1000,
                (Destination::End, _) => self.is_looping(),
            };
            let is_starved = position.saturating_sub(from) >= self.budget.fuel().max(1)
                && !matches!(destination, Destination::Step(_));
            if has_arrived || is_starved {
                self.stopped = (!has_arrived).then_some(Limit::Fuel(self.budget.fuel()));
                return self.halt();
            }
            if last > deadline {
                return;
            }
            let is_near =
                matches!(destination, Destination::Step(target) if target - position <= history::MOST_STEPS);
            let left = self.next().ok().filter(|_| is_near).map(|rule| (self.program().clone(), rule));
            self.forward(&mut captured);
            let now = Instant::now();
            if let Some((program, rule)) = left {
                self.history.record(position, past(program, rule, now - last), position + 1);
            }
            self.since_checkpoint += now - std::mem::replace(&mut last, now);
            if self.since_checkpoint > SPACING {
                self.checkpoint();
            }
        }
    }

    fn forward(&mut self, captured: &mut impl FnMut(u64, &Term)) {
        let Ok((rule, next)) = &self.ahead else { return };
        if self.rules.len() as u64 == self.now.steps() {
            self.rules.push(*rule);
        }
        // Both rules leave `v k` in focus.
        if let (Rule::Shift | Rule::Callcc, [_, continuation]) = (rule, next.program().focus.children()) {
            captured(next.steps(), continuation);
        }
        self.now = next.clone();
        self.ahead = step(&self.now, &self.budget);
        self.is_complete |= matches!(self.ahead, Err(Ending::Normal(_) | Ending::Blocked(_)));
    }

    fn checkpoint(&mut self) {
        let made = std::mem::take(&mut self.since_checkpoint).div_duration_f64(NODE) as u64;
        let (here, size) = (self.position(), made.min(self.program().size()).min(MOST_KEPT / 4) + 64);
        self.kept += size;
        self.checkpoints.insert(here, (self.now.clone(), size));
        if self.kept > MOST_KEPT {
            // Every other one goes, so that the far past grows sparse and the near past stays dense.
            let mut stays = false;
            self.checkpoints.retain(|at, _| {
                stays = !stays;
                stays || *at == here
            });
            self.kept = self.checkpoints.values().map(|(_, size)| size).sum();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{budget, calculus, term};

    #[test]
    fn going_back_reaches_the_states_that_going_forward_did() {
        let (calculus, start) = (calculus("lambda"), term("lambda", "12 2 I I"));
        let mut timeline = Timeline::new(calculus, start.clone().into(), 100_000);
        for step in [8000, 7999, 1, 4000, 0] {
            timeline.go(Destination::Step(step));
            timeline.advance(Instant::now() + Duration::from_secs(3600), |_, _| ());
            assert_eq!(timeline.past().count() as u64, step.min(history::MOST_STEPS));
            for (earlier, past) in timeline.past().step_by(63) {
                assert_eq!(Ok(Ok(past.program.clone())), calculus.advance(start.clone(), earlier, &budget()));
            }
            assert_eq!(Ok(Ok(timeline.program().clone())), calculus.advance(start.clone(), step, &budget()));
        }
    }
}
