//! The run of one term, in which the user moves both ways.
//! Going back replays from a checkpoint, so a long run holds little memory.

use super::course::Course;
use super::history::{self, History, Past};
use super::walk::Walk;
use crate::calculus::{CalculusRef, Ending, Rule};
use crate::limits::{Budget, Limit, Limits};
use crate::moves::{Cells, Move, Pace};
use crate::syntax::Scope;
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
/// A step on symbolic values looks at the whole term.
const SYMBOLIC_LOOK_AHEAD: u64 = 60;
const SMALL: u64 = 3000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Step(u64),
    /// So many moves further.
    Moves(u64),
    /// The normal form, or the step at which a loop is seen.
    End,
    /// Just before the next step that captures or drops a context.
    Capture,
}

pub struct Timeline {
    calculus: CalculusRef,
    now: Walk,
    ahead: Result<(Rule, Walk), Ending>,
    pub course: Course,
    /// Whether that is known to its end.
    pub is_complete: bool,
    /// Set if the last move was cut short.
    pub stopped: Option<Limit>,
    /// Each with its estimated size.
    checkpoints: BTreeMap<u64, (Walk, u64)>,
    kept: u64,
    since_checkpoint: Duration,
    /// With the step that it was set at.
    destination: Option<(Destination, u64)>,
    history: History,
    /// Whether the history may still have gaps to fill.
    is_recalling: bool,
    /// A second run, from a checkpoint to such a gap.
    replay: Option<Walk>,
    budget: Budget,
}

/// Notes what is coming, as long as the term is small. Returns whether that reaches the end.
fn scout(mut walk: Walk, course: &mut Course, budget: &Budget) -> bool {
    let is_symbolic = matches!(walk, Walk::Symbolic(_));
    let most = if is_symbolic { SYMBOLIC_LOOK_AHEAD } else { LOOK_AHEAD };
    while walk.program().size() < SMALL && !walk.is_looping() {
        match walk.next(budget) {
            Ok(_) if walk.steps() >= most => break,
            Ok((rule, next)) => {
                course.note(walk.steps(), walk.program(), rule);
                walk = next;
            }
            Err(ending) => return matches!(ending, Ending::Normal(_) | Ending::Blocked(_)),
        }
    }
    false
}

/// The nodes that a step has replaced, going by the time that it took.
fn past(program: Program, took: Duration) -> Past {
    Past { nodes: (took.div_duration_f64(NODE) as u64).min(program.size()), program }
}

impl Timeline {
    pub fn new(calculus: CalculusRef, scope: &Scope, now: Walk, fuel: u64) -> Timeline {
        let budget = Limits { fuel, timeout: None, ..Limits::default() }.start();
        let mut course = Course::new(calculus, scope);
        let is_complete = scout(now.clone(), &mut course, &budget);
        let ahead = now.next(&budget);
        if let Ok((rule, _)) = &ahead {
            course.note(0, now.program(), *rule);
        }
        Timeline {
            calculus,
            ahead,
            checkpoints: [(0, (now.clone(), 0))].into(),
            now,
            course,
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

    /// As it is shown.
    pub fn program(&self) -> &Program {
        self.now.shown()
    }

    /// The value whose constructor would let a side of a typed goal go on.
    pub fn awaited(&self) -> Option<Term> {
        if let Walk::Symbolic(run) = &self.now { run.awaited() } else { None }
    }

    /// The store, with what the last move did to it. Only `ml` has one.
    pub fn cells(&self) -> Option<Cells> {
        let Walk::Plain(run) = &self.now else { return None };
        let last_move = self.course.before(self.position()).next().map_or(0, |(step, _)| step);
        self.calculus.has_state().then(|| Cells::since(last_move, run))
    }

    pub fn position(&self) -> u64 {
        self.now.steps()
    }

    /// The rule of the next step, or why there is none.
    pub fn next(&self) -> Result<Rule, &Ending> {
        self.ahead.as_ref().map(|(rule, _)| *rule)
    }

    pub fn is_looping(&self) -> bool {
        self.now.is_looping()
    }

    pub fn is_moving(&self) -> bool {
        self.destination.is_some()
    }

    /// Whether [`Timeline::advance`] has anything to do.
    pub fn is_busy(&self) -> bool {
        self.is_moving() || self.is_recalling
    }

    /// The moves just taken, the latest first.
    pub fn past(&self) -> impl Iterator<Item = (u64, Move, &Past)> {
        self.history.recalled().filter(|_| !self.is_moving())
    }

    pub fn last_move(&self) -> Option<Move> {
        self.history.latest().filter(|_| !self.is_moving())
    }

    pub fn moves_taken(&self) -> usize {
        self.course.starts(0..self.position()).count()
    }

    pub fn set_pace(&mut self, pace: Pace) {
        if std::mem::replace(&mut self.course.pace, pace) != pace {
            self.recall();
        }
    }

    fn recall(&mut self) {
        self.history.follow(self.course.before(self.now.steps()));
        self.is_recalling = true;
    }

    pub fn go(&mut self, destination: Destination) {
        self.destination = Some(match (self.destination, destination) {
            // A key that is pressed during a long move is not lost.
            (Some((Destination::Moves(left), from)), Destination::Moves(more)) => {
                (Destination::Moves(left + more), from)
            }
            _ => (destination, self.position()),
        });
        self.stopped = None;
        self.is_recalling = true;
        self.replay = None;
        let Destination::Step(target) = destination else { return };
        let nearest = self.checkpoints.range(..=target).next_back().map(|(_, (walk, _))| walk);
        if let Some(nearest) =
            nearest.filter(|nearest| target < self.position() || nearest.steps() > self.position())
        {
            self.now = nearest.clone();
            self.ahead = self.now.next(&self.budget);
            self.since_checkpoint = Duration::ZERO;
        }
    }

    pub fn halt(&mut self) {
        // A run that is stopped on its way still shows how it got there.
        self.is_recalling = false;
        if self.destination.take().is_some() {
            self.recall();
        }
    }

    /// Moves towards the destination and then fills in the history, until about `deadline`.
    /// `captured` is told each continuation, with the step that first has it.
    pub fn advance(&mut self, deadline: Instant, captured: impl FnMut(u64, &Term)) {
        self.travel(deadline, captured);
        while self.is_recalling && !self.is_moving() {
            let Some(missing) = self.history.missing() else {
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
        let replay = match self.replay.take() {
            Some(replay) if replay.steps() <= missing => replay,
            _ => self.checkpoints.range(..=missing).next_back()?.1.0.clone(),
        };
        let step = replay.steps();
        let start = Instant::now();
        let (_, next) = replay.next(&self.budget).ok()?;
        if self.history.wants(step) {
            self.history.record(step, past(replay.shown().clone(), start.elapsed()));
        }
        self.replay = Some(next);
        Some(())
    }

    fn travel(&mut self, deadline: Instant, mut captured: impl FnMut(u64, &Term)) {
        let mut last = Instant::now();
        while let Some((destination, from)) = self.destination {
            let (position, is_first) = (self.position(), self.position() == from);
            let has_arrived = match (destination, self.next()) {
                (_, Err(_)) => true,
                (Destination::Step(target), _) => position >= target,
                (Destination::Moves(left), _) => left == 0,
                (Destination::Capture, Ok(rule)) if rule.takes_context() && !is_first => true,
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
            let is_near = match destination {
                Destination::Step(target) => target - position <= history::MOST_MOVES as u64,
                Destination::Moves(_) => true,
                Destination::End | Destination::Capture => false,
            };
            let left = (is_near && self.course.begun_at(position).is_some()).then(|| self.program().clone());
            self.forward(&mut captured);
            let now = Instant::now();
            if let Some(program) = left {
                self.history.record(position, past(program, now - last));
            }
            if let Some((Destination::Moves(left), _)) = &mut self.destination
                && self.course.begun_at(position + 1).is_some()
            {
                *left -= 1;
            }
            self.since_checkpoint += now - std::mem::replace(&mut last, now);
            if self.since_checkpoint > SPACING {
                self.checkpoint();
            }
        }
    }

    fn forward(&mut self, captured: &mut impl FnMut(u64, &Term)) {
        let Ok((rule, next)) = &self.ahead else { return };
        if rule.takes_context()
            && let Some(continuation) = self.calculus.continuation(self.now.shown())
        {
            captured(next.steps(), &continuation);
        }
        self.now = next.clone();
        self.ahead = self.now.next(&self.budget);
        if let Ok((rule, _)) = &self.ahead {
            self.course.note(self.now.steps(), self.now.program(), *rule);
        }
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
        let mut timeline =
            Timeline::new(calculus, &Scope::default(), Walk::plain(calculus, start.clone().into()), 100_000);
        for step in [8000, 7999, 1, 4000, 0] {
            timeline.go(Destination::Step(step));
            timeline.advance(Instant::now() + Duration::from_secs(3600), |_, _| ());
            assert_eq!(timeline.past().count() as u64, step.min(history::MOST_MOVES as u64));
            for (earlier, _, past) in timeline.past().step_by(63) {
                assert_eq!(Ok(Ok(past.program.clone())), calculus.advance(start.clone(), earlier, &budget()));
            }
            assert_eq!(Ok(Ok(timeline.program().clone())), calculus.advance(start.clone(), step, &budget()));
        }
    }

    #[test]
    fn moves_are_those_of_a_trace_however_they_are_reached() {
        let file = crate::testing::file("import \"prelude\"");
        let (calculus, scope) = (calculus("lambda"), &file.scope);
        let term =
            crate::syntax::parse_term("sum (map (\\n. n * 9) [4, 5, 6])", calculus, scope).ok().unwrap();
        let mut timeline =
            Timeline::new(calculus, scope, Walk::plain(calculus, term.clone().into()), 100_000);
        let run = crate::run::Run::new(calculus, scope, term);
        let trace = run.trace(Pace::Moves, &budget());
        let go = |timeline: &mut Timeline, destination| {
            timeline.go(destination);
            timeline.advance(Instant::now() + Duration::from_secs(3600), |_, _| ());
        };
        for (taken, term) in &trace.steps {
            go(&mut timeline, Destination::Moves(1));
            assert_eq!((timeline.last_move(), &timeline.program().term()), (Some(*taken), term));
        }
        go(&mut timeline, Destination::Step(0));
        go(&mut timeline, Destination::End);
        assert!(
            timeline.past().map(|(_, taken, _)| taken).eq(trace.steps.iter().rev().map(|(taken, _)| *taken))
        );
        timeline.set_pace(Pace::Reductions);
        assert_eq!(timeline.moves_taken() as u64, trace.finished.evaluation.steps);
    }
}
