//! Taking turns between the refuter and the prover, with more effort in each round.

use super::question::{Finding, GaveUp, Proof, Question};
use super::rounds::{plainly, round};
use super::typed::TypedProver;
use crate::calculus::Label;
use crate::limits::Limit;
use crate::notation::has_data;
use crate::search::derive::Memory;
use crate::search::effort::{Effort, HEAD_START, LAST_ROUND, MEND_EFFORT, UNTYPED_EFFORT, UNTYPED_ROUNDS};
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
    pub fn mend(&self) -> Option<Proof> {
        let mut opponent = Opponent::new(self.relation.calculus, self.goal, self.relation.budget);
        if matches!(opponent.round(Effort(0)), Progress::Found(_)) {
            return None;
        }
        let last = match self.has_types() {
            true => MEND_EFFORT,
            false => match round(self, &Memory::default(), Effort(0), &mut GaveUp::default()) {
                Ok(extension) => return Some(extension.into()),
                Err(Failure::Mismatch) => return None,
                Err(_) => self.has_data().then_some(Effort(0))?,
            },
        };
        let mut prover = TypedProver::new(self);
        (0..=last.0).find_map(|level| prover.round(Effort(level)))
    }

    /// The untyped prover would misread such a question, so it gets no turn.
    fn has_types(&self) -> bool {
        self.goal.is_typed() || self.relation.has_types()
    }

    fn has_data(&self) -> bool {
        has_data(&self.goal.sides().joined())
    }

    fn decide(&self, head_start: Option<u32>) -> Finding {
        let mut turns = Turns::new(self, head_start.is_some());
        for turn in 0..=LAST_ROUND {
            if let Some(path) = turns.refute(Effort(turn)) {
                return Finding::Counterexample(turns.opponent.instance, path);
            }
            if (!turns.is_refuting || head_start <= Some(turn))
                && let Some(proof) = turns.prove().map(Proof::from).or_else(|| turns.prove_with_types())
            {
                return Finding::Proof(proof);
            }
            if let Err(limit) = self.relation.budget.check() {
                turns.state.limit = Some(limit);
                break;
            }
            if !turns.is_refuting && turns.untyped.is_none() && turns.typed.is_none() {
                break;
            }
        }
        Finding::Nothing(turns.given_up())
    }
}

struct Turns<'a> {
    question: &'a Question<'a>,
    memory: Memory,
    opponent: Opponent<'a>,
    is_refuting: bool,
    /// The next level of effort for each prover, while it has one.
    untyped: Option<u32>,
    typed: Option<u32>,
    /// It is made for its first turn, which most untyped claims never come to.
    typed_prover: Option<TypedProver<'a>>,
    state: GaveUp,
}

impl<'a> Turns<'a> {
    fn new(question: &'a Question<'a>, is_proving: bool) -> Turns<'a> {
        let Question { relation, goal, .. } = *question;
        Turns {
            question,
            memory: Memory::default(),
            opponent: Opponent::new(relation.calculus, goal, relation.budget)
                .with_numbers(question.has_numbers),
            is_refuting: true,
            untyped: (is_proving && !question.has_types()).then_some(0),
            typed: is_proving.then_some(0),
            typed_prover: None,
            state: GaveUp::default(),
        }
    }

    fn refute(&mut self, effort: Effort) -> Option<Vec<Label>> {
        self.is_refuting.then_some(())?;
        let goal = self.question.goal;
        match self.opponent.round(effort) {
            Progress::Found(path) => return Some(path),
            Progress::Paused => {}
            Progress::Exhausted => {
                self.is_refuting = false;
                self.state.exhausted = !goal.has_unknowns() && !goal.is_typed();
            }
            Progress::Stopped(limit) => {
                self.is_refuting = false;
                self.state.limit = Some(limit);
            }
        }
        self.state.pairs = self.opponent.pairs;
        self.state.depth = self.opponent.refuter.depth_reached;
        None
    }

    fn prove(&mut self) -> Option<Extension> {
        let level = self.untyped?;
        let Turns { question, memory, state, .. } = self;
        let mut outcome = round(question, memory, Effort(level), state);
        if outcome.is_err() && state.exhausted {
            outcome = plainly(question, memory, self.opponent.refuter.work_done).or(outcome);
        }
        let next = level + 1;
        let goes_on = match outcome {
            Ok(extension) => return Some(extension),
            Err(Failure::Mismatch) => {
                self.typed = None;
                false
            }
            Err(Failure::Blocked(pair)) => {
                state.blocked = Some(pair);
                next < 3
            }
            Err(Failure::OutOfFuel) => {
                state.limit = Some(Limit::Fuel(question.relation.budget.fuel()));
                next < 2
            }
            // With the refuter out of fuel, the prover is too, once its runs are as long.
            Err(_) => next < 3 || !matches!(state.limit, Some(Limit::Fuel(_))),
        };
        self.untyped = goes_on.then_some(next);
        None
    }

    fn prove_with_types(&mut self) -> Option<Proof> {
        let question = self.question;
        let effort = Effort(self.typed?);
        if self.untyped.is_some_and(|level| level < UNTYPED_ROUNDS) {
            return None;
        }
        if !question.has_types() && (effort > UNTYPED_EFFORT || !question.has_data()) {
            self.typed = None;
            return None;
        }
        self.typed = Some(effort.0 + 1);
        self.typed_prover.get_or_insert_with(|| TypedProver::new(question)).round(effort)
    }

    fn given_up(mut self) -> GaveUp {
        if self.state.limit != Some(Limit::Interrupted) {
            self.state.partial = Extension::default();
        }
        self.state.stuck = self.typed_prover.and_then(|prover| prover.stuck()).map(Box::new);
        self.state
    }
}
