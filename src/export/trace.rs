//! The steps of one term, as `trace`, `eval` and the exports show them.

use crate::calculus::{CalculusRef, Ending, Evaluation, Evaluator, Normalizer, Outcome, Rule};
use crate::limits::Budget;
use crate::machine::{self, Finished};
use crate::syntax::{NamedTerm, Printer, Scope, counted};
use crate::term::Term;

/// Nodes in all the terms of one trace. Past this, only its rules are listed.
pub const MAX_TRACE_SIZE: u64 = 10_000_000;

/// A term to run.
#[derive(Clone)]
pub struct Run {
    pub calculus: CalculusRef,
    pub scope: Scope,
    pub term: Term,
    /// Whether to go on in normal order to the full normal form.
    pub normalize: bool,
}

/// A finished run with its first steps.
pub struct Trace {
    pub run: Run,
    pub steps: Vec<(Rule, Term)>,
    pub finished: Finished,
}

impl Run {
    pub fn of(named: &NamedTerm) -> Run {
        Run {
            calculus: named.calculus,
            scope: named.scope.clone(),
            term: named.term.clone(),
            normalize: false,
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self.calculus, &self.scope)
    }

    pub fn evaluate(&self, budget: &Budget) -> Finished {
        if self.normalize {
            machine::normalize(&self.term, budget)
        } else {
            machine::evaluate(self.calculus, &self.term, budget)
        }
    }

    /// Calls `step` with each rule, and with the term after it until `room` nodes have been given.
    pub fn each_step<E>(
        &self,
        mut room: u64,
        budget: &Budget,
        mut step: impl FnMut(Rule, Option<Term>) -> Result<(), E>,
    ) -> Result<Finished, E> {
        let mut has_room = |size: u64| {
            room = room.saturating_sub(size.min(crate::limits::MAX_TERM_SIZE / 2));
            room > 0
        };
        let evaluation = if self.normalize {
            let mut normalizer = Normalizer::new(self.term.clone());
            let ending = loop {
                match normalizer.step(budget.fuel(), budget) {
                    Ok(rule) => step(rule, has_room(normalizer.size()).then(|| normalizer.term()))?,
                    Err(ending) => break ending,
                }
            };
            let evaluation = Evaluation { steps: normalizer.steps(), last: normalizer.term().into(), ending };
            machine::confirmed(crate::calculus::HEAD, normalizer.subterm(), evaluation, budget)
        } else {
            let mut evaluator = Evaluator::new(self.calculus, self.term.clone());
            while let Ok(rule) = evaluator.step(budget.fuel(), budget) {
                step(rule, has_room(evaluator.program().size()).then(|| evaluator.program().term()))?;
            }
            machine::confirmed(self.calculus, &self.term, evaluator.run(budget.fuel(), budget), budget)
        };
        Ok(Finished { evaluation, is_cut: false })
    }

    /// The run with as many of its steps as a picture or a page can hold.
    pub fn trace(self, budget: &Budget) -> Trace {
        let mut steps = Vec::new();
        let Ok(finished) = self.each_step::<std::convert::Infallible>(1_000_000, budget, |rule, term| {
            steps.extend(term.filter(|_| steps.len() < 200).map(|term| (rule, term)));
            Ok(())
        });
        Trace { run: self, steps, finished }
    }
}

impl Finished {
    /// `value after 8 steps`, with the cause if it did not get to a normal form.
    pub fn summary(&self) -> String {
        let Evaluation { steps, ending, .. } = &self.evaluation;
        let outcome = ending.outcome();
        let steps = counted(*steps, "step");
        match ending {
            Ending::Blocked(blocker) => format!("blocked after {steps}: it {blocker}"),
            Ending::Stopped(limit) => format!("out-of-fuel: {limit}"),
            _ if outcome == Outcome::Diverges => format!("diverges: a loop was found after {steps}"),
            _ => format!("{} after {steps}", outcome.name()),
        }
    }
}
