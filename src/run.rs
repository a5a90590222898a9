//! The steps of one term, as `trace`, `eval` and the exports show them.

use crate::calculus::{CalculusRef, Ending, Evaluation, Evaluator, Outcome, Rule};
use crate::driver::Normalizer;
use crate::limits::{Budget, MAX_TERM_SIZE, PRELUDE_FUEL_FACTOR};
use crate::machine::{self, Finished};
use crate::moves::{self, Deed, Move, Pace, Watcher};
use crate::syntax::{Marks, NamedTerm, Printer, Role, Scope, counted};
use crate::term::{Frame, Program, Term};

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

    /// The fuel where the user gave none, and other terms get `usual`.
    pub fn default_fuel(&self, usual: u64) -> u64 {
        if self.scope.has_prelude() { usual * PRELUDE_FUEL_FACTOR } else { usual }
    }

    /// Calls `show` with each move and, until `room` nodes have been given,
    /// with where it acts in the term before it and with the term after it.
    pub fn each_move<E>(
        &self,
        pace: Pace,
        mut room: u64,
        budget: &Budget,
        mut show: impl FnMut(Move, Marks, Option<Term>) -> Result<(), E>,
    ) -> Result<Finished, E> {
        let mut reducer = Reducer::new(self);
        let mut watcher = Watcher::new(self.calculus, &self.scope, pace);
        let mut show = |(taken, marks): (Move, Marks), reducer: &Reducer, room: &mut u64| {
            *room = room.saturating_sub(reducer.size().min(MAX_TERM_SIZE / 2));
            show(taken, marks, (*room > 0).then(|| reducer.term()))
        };
        let mut under_way: Option<(Move, Marks)> = None;
        let ending = loop {
            let (rule, before) = match reducer.step(budget) {
                Ok(reduction) => reduction,
                Err(ending) => break ending,
            };
            let deed = watcher.watch(&before).unwrap_or(Deed::Plain);
            let (taken, _) = under_way.get_or_insert_with(|| {
                let taken = Move { rule, deed, reductions: 0 };
                if room == 0 {
                    return (taken, Marks::default());
                }
                let reach = if deed == Deed::Plain { 0 } else { watcher.reach(&before) };
                (taken, reducer.marks(&before, moves::roles(self.calculus, &before, rule, reach)))
            });
            taken.reductions += 1;
            if let Some(whole) = under_way.take_if(|_| !watcher.goes_on(reducer.program())) {
                watcher.end_move();
                show(whole, &reducer, &mut room)?;
            }
        };
        if let Some(cut_short) = under_way {
            show(cut_short, &reducer, &mut room)?;
        }
        Ok(Finished { evaluation: reducer.confirmed(self, ending, budget), is_cut: false })
    }

    /// The run with as many of its moves as a picture or a page can hold.
    pub fn trace(self, pace: Pace, budget: &Budget) -> Trace {
        let mut steps = Vec::new();
        let mut marks = Vec::new();
        let Ok(finished) =
            self.each_move::<std::convert::Infallible>(pace, 1_000_000, budget, |taken, places, term| {
                if let Some(term) = term.filter(|_| steps.len() < 200) {
                    steps.push((taken, term));
                    marks.push(places);
                }
                Ok(())
            });
        Trace { run: self, steps, marks, finished }
    }
}

impl Trace {
    /// The first term and the term after each step, each with where the next step acts in it.
    /// [`Printer::located`] prints the two together.
    pub fn marked_terms(&self) -> impl Iterator<Item = (&Term, Marks)> {
        let terms = std::iter::once(&self.run.term).chain(self.steps.iter().map(|(_, term)| term));
        terms.zip(self.marks.iter().cloned().chain([Marks::default()]))
    }

    /// The reductions after the moves that are listed.
    pub fn left_out(&self) -> u64 {
        self.finished.evaluation.steps - self.steps.iter().map(|(taken, _)| taken.reductions).sum::<u64>()
    }
}

/// The two ways to run a term a reduction at a time.
enum Reducer {
    Evaluating(Evaluator),
    Normalizing(Normalizer),
}

impl Reducer {
    fn new(run: &Run) -> Reducer {
        if run.normalize {
            Reducer::Normalizing(Normalizer::new(run.term.clone()))
        } else {
            Reducer::Evaluating(Evaluator::new(run.calculus, run.term.clone()))
        }
    }

    /// Reduces, and gives the program that was reduced.
    fn step(&mut self, budget: &Budget) -> Result<(Rule, Program), Ending> {
        match self {
            Reducer::Evaluating(evaluator) => {
                let before = evaluator.program().clone();
                Ok((evaluator.step(budget.fuel(), budget)?, before))
            }
            Reducer::Normalizing(normalizer) => normalizer.step(budget.fuel(), budget),
        }
    }

    fn program(&self) -> &Program {
        match self {
            Reducer::Evaluating(evaluator) => evaluator.program(),
            Reducer::Normalizing(normalizer) => normalizer.program(),
        }
    }

    /// The `roles` of the program that was last reduced, as marks in the whole term.
    fn marks(&self, reduced: &Program, mut roles: Vec<(usize, Role)>) -> Marks {
        let mut path: Vec<usize> = match self {
            Reducer::Evaluating(_) => Vec::new(),
            Reducer::Normalizing(normalizer) => normalizer.around().frames().map(Frame::hole).collect(),
        };
        path.reverse();
        for (depth, _) in roles.iter_mut().filter(|(_, role)| *role != Role::Context) {
            *depth += path.len();
        }
        path.extend(reduced.path());
        Marks { path, roles }
    }

    fn size(&self) -> u64 {
        match self {
            Reducer::Evaluating(evaluator) => evaluator.program().size(),
            Reducer::Normalizing(normalizer) => normalizer.size(),
        }
    }

    fn term(&self) -> Term {
        match self {
            Reducer::Evaluating(evaluator) => evaluator.program().term(),
            Reducer::Normalizing(normalizer) => normalizer.term(),
        }
    }

    fn confirmed(&self, run: &Run, ending: Ending, budget: &Budget) -> Evaluation {
        match self {
            Reducer::Evaluating(evaluator) => {
                let evaluation =
                    Evaluation { steps: evaluator.steps(), last: evaluator.program().clone(), ending };
                machine::confirmed(run.calculus, &run.term, evaluation, budget)
            }
            Reducer::Normalizing(normalizer) => {
                let evaluation =
                    Evaluation { steps: normalizer.steps(), last: normalizer.term().into(), ending };
                machine::confirmed(crate::calculus::HEAD, normalizer.subterm(), evaluation, budget)
            }
        }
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
