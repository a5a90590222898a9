//! One term, run to its end for `eval`, or move by move for `trace` and the exports.

use crate::calculus::{CalculusRef, Ending, Evaluation, Outcome};
use crate::driver::Driver;
use crate::limits::{Budget, DEFAULT_EVAL_FUEL, DEFAULT_ML_EVAL_FUEL, PRELUDE_FUEL_FACTOR};
use crate::machine::{self, Finished};
use crate::moves::{Cells, Move, Pace, Record, Recorder, Watcher};
use crate::syntax::{Marks, NamedTerm, Printer, Scope, counted};
use crate::term::Term;
use std::convert::Infallible;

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

/// A finished run with its first moves.
pub struct Trace {
    pub run: Run,
    pub steps: Vec<(Move, Term)>,
    /// For each step, where it acts in the term before it.
    marks: Vec<Marks>,
    /// For each step, the store after it.
    cells: Vec<Cells>,
    pub finished: Finished,
}

impl Run {
    pub fn new(calculus: CalculusRef, scope: &Scope, term: Term) -> Run {
        Run { calculus, scope: scope.clone(), term, normalize: false }
    }

    pub fn of(named: &NamedTerm) -> Run {
        Run::new(named.calculus, &named.scope, named.term.clone())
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

    /// The fuel where the user gave none, and other terms get `usual`.
    pub fn default_fuel(&self, usual: u64) -> u64 {
        let counts_in_unary = self.scope.has_prelude() && !self.calculus.has_state();
        if counts_in_unary { usual * PRELUDE_FUEL_FACTOR } else { usual }
    }

    pub fn default_eval_fuel(&self) -> u64 {
        if self.calculus.has_state() { DEFAULT_ML_EVAL_FUEL } else { self.default_fuel(DEFAULT_EVAL_FUEL) }
    }

    /// Calls `show` with each move. Their terms have at most `room` nodes in all.
    pub fn each_move<E>(
        &self,
        pace: Pace,
        room: u64,
        budget: &Budget,
        mut show: impl FnMut(Record) -> Result<(), E>,
    ) -> Result<Finished, E> {
        let term = self.term.clone();
        let mut driver =
            if self.normalize { Driver::in_normal_order(term) } else { Driver::new(self.calculus, term) };
        let mut recorder = Recorder::new(Watcher::new(self.calculus, &self.scope, pace), room);
        let observer = |reduction, run: &Driver| recorder.observe(reduction, run).map_or(Ok(()), &mut show);
        let ending = driver.drive(budget.fuel(), budget, observer)?;
        if let Some(cut_short) = recorder.end_move(&driver) {
            show(cut_short)?;
        }
        Ok(Finished { evaluation: driver.finish(ending, budget), is_cut: false })
    }

    /// The run with as many of its moves as a picture or a page can hold.
    pub fn trace(self, pace: Pace, budget: &Budget) -> Trace {
        let mut steps = Vec::new();
        let mut marks = Vec::new();
        let mut cells = Vec::new();
        let Ok(finished) = self.each_move::<Infallible>(pace, 1_000_000, budget, |record| {
            if let Some(term) = record.term.filter(|_| steps.len() < 200) {
                steps.push((record.taken, term));
                marks.push(record.marks);
                cells.push(record.cells);
            }
            Ok(())
        });
        Trace { run: self, steps, marks, cells, finished }
    }
}

impl Trace {
    /// The first term and the term after each step, each with where the next step acts in it.
    /// [`Printer::located`] prints the two together.
    pub fn marked_terms(&self) -> impl Iterator<Item = (&Term, Marks)> {
        let terms = std::iter::once(&self.run.term).chain(self.steps.iter().map(|(_, term)| term));
        terms.zip(self.marks.iter().cloned().chain([Marks::default()]))
    }

    /// The store that goes with each of the [`Trace::marked_terms`].
    pub fn cells(&self) -> impl Iterator<Item = Cells> {
        std::iter::once(Cells::default()).chain(self.cells.iter().cloned())
    }

    /// The reductions after the moves that are listed.
    pub fn left_out(&self) -> u64 {
        self.finished.evaluation.steps - self.steps.iter().map(|(taken, _)| taken.reductions).sum::<u64>()
    }
}

impl Finished {
    pub fn cells(&self) -> Cells {
        Cells { store: self.evaluation.last.store.clone(), change: None }
    }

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
