//! The driver of the stepper: it takes a term through its reductions, and shows each one to an observer.
//!
//! The kernel does not use it.

mod normal_order;
mod symbolic;

pub use symbolic::{Symbolic, awaited, written_out};

use crate::calculus::{CalculusRef, Certificate, Ending, Evaluation, Evaluator, HEAD, Rule};
use crate::kernel::diverges;
use crate::limits::{Budget, Limit};
use crate::term::{Cell, Context, Program, Term};

/// A run in progress. A copy of it is a checkpoint.
#[derive(Clone)]
pub struct Driver {
    calculus: CalculusRef,
    /// Whether it goes on in normal order to the full normal form.
    normalizes: bool,
    /// Around the subterm being reduced. All that lies to the left of its hole is normal.
    around: Context,
    /// That subterm, as it was before its first step.
    start: Program,
    subterm: Evaluator,
    /// The steps that came before its first.
    earlier_steps: u64,
    last_change: Option<Change>,
}

/// What a step has done to the store.
#[derive(Clone)]
pub struct Change {
    /// The steps before it.
    pub step: u64,
    pub cell: Cell,
    /// `None` if the step made the cell.
    pub was: Option<Term>,
}

pub struct Reduction {
    pub rule: Rule,
    /// The subterm that was reduced, split at its redex.
    pub before: Program,
}

impl Driver {
    pub fn new(calculus: CalculusRef, start: impl Into<Program>) -> Driver {
        let start = start.into();
        let subterm = Evaluator::new(calculus, start.clone());
        Driver {
            calculus,
            normalizes: false,
            around: Context::default(),
            start,
            subterm,
            earlier_steps: 0,
            last_change: None,
        }
    }

    pub fn in_normal_order(term: Term) -> Driver {
        Driver { normalizes: true, ..Driver::new(HEAD, term) }
    }

    /// As the rest of a run that has taken `earlier_steps`.
    pub fn after(self, earlier_steps: u64) -> Driver {
        Driver { earlier_steps, ..self }
    }

    pub fn earlier_steps(&self) -> u64 {
        self.earlier_steps
    }

    pub fn steps(&self) -> u64 {
        self.earlier_steps + self.subterm.steps()
    }

    /// The subterm being reduced, split at its next redex. Except in normal order, it is the whole term.
    pub fn program(&self) -> &Program {
        self.subterm.program()
    }

    pub fn around(&self) -> &Context {
        &self.around
    }

    pub fn term(&self) -> Term {
        self.around.plug(self.program().term())
    }

    /// An estimate for the whole term, in constant time.
    pub fn size(&self) -> u64 {
        let around = Program::new(self.around.clone(), self.program().focus.clone());
        around.size().max(self.program().size())
    }

    /// Set once the run has been seen to loop.
    pub fn certificate(&self) -> Option<Certificate> {
        self.subterm.certificate()
    }

    /// Takes a step, even in a loop, unless the run has ended or has taken `fuel` steps.
    pub fn step(&mut self, fuel: u64, budget: &Budget) -> Result<Reduction, Ending> {
        loop {
            match self.subterm.step_through_loops(fuel.saturating_sub(self.earlier_steps), budget) {
                Ok((rule, before)) => {
                    self.note_change(rule, &before);
                    return Ok(Reduction { rule, before });
                }
                Err(Ending::Normal(_)) if self.normalizes => self.enter_next_argument(budget)?,
                Err(Ending::Stopped(Limit::Fuel(_))) => return Err(Ending::Stopped(Limit::Fuel(fuel))),
                Err(ending) => return Err(ending),
            }
        }
    }

    fn note_change(&mut self, rule: Rule, before: &Program) {
        let cell = match rule {
            Rule::Ref => self.program().store.iter().next_back().map(|(cell, _)| cell),
            Rule::Write => before.focus.children().first().and_then(Term::as_cell),
            _ => None,
        };
        if let Some(cell) = cell {
            self.last_change =
                Some(Change { step: self.steps() - 1, cell, was: before.store.get(cell).cloned() });
        }
    }

    pub fn last_change(&self) -> Option<&Change> {
        self.last_change.as_ref()
    }

    /// Steps until the run ends, is seen to loop, or has taken `fuel` steps in all.
    /// `observer` sees each reduction with the run after it, and may stop the run by an error.
    pub fn drive<E>(
        &mut self,
        fuel: u64,
        budget: &Budget,
        mut observer: impl FnMut(Reduction, &Driver) -> Result<(), E>,
    ) -> Result<Ending, E> {
        loop {
            if let Some(certificate) = self.certificate() {
                return Ok(Ending::Loops(certificate));
            }
            match self.step(fuel, budget) {
                Ok(reduction) => observer(reduction, self)?,
                Err(ending) => return Ok(ending),
            }
        }
    }

    /// The run so far, which has come to `ending`.
    pub fn finish(&self, ending: Ending, budget: &Budget) -> Evaluation {
        let last = if self.normalizes { self.term().into() } else { self.program().clone() };
        confirmed(self.calculus, self.start.clone(), Evaluation { steps: self.steps(), last, ending }, budget)
    }
}

/// `evaluation`, with a loop in it believed only once the kernel has replayed it from `start`.
pub fn confirmed(
    calculus: CalculusRef,
    start: Program,
    mut evaluation: Evaluation,
    budget: &Budget,
) -> Evaluation {
    if let Ending::Loops(certificate) = evaluation.ending {
        match diverges(calculus, start, certificate, budget) {
            Ok(true) => {}
            Ok(false) => evaluation.ending = Ending::Stopped(Limit::Fuel(evaluation.steps)),
            Err(limit) => evaluation.ending = Ending::Stopped(limit),
        }
    }
    evaluation
}
