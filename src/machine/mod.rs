//! The fast evaluator behind `eval`: an environment machine that counts the stepper's steps.
//!
//! It runs as far as it can and is then read back as a term, which the stepper classifies.
//! The kernel does not use it. [`ml`] has a machine of its own.

mod code;
mod handlers;
mod heap;
mod inside;
pub mod ml;
mod readback;
mod rebind;
mod run;
mod shortcuts;
mod trail;

use crate::calculus::{Blocker, CalculusRef, Ending, Evaluation, HEAD, NormalForm};
use crate::driver::confirmed;
use crate::limits::{Budget, Limit};
use crate::term::Term;
use run::{Machine, Order};
use trail::{Chase, Trail};

/// The steps before the first look for a loop. Each later look comes after twice as many.
const FIRST_LOOK: u64 = 1 << 20;

pub struct Finished {
    pub evaluation: Evaluation,
    /// Whether the last term was too large to read back whole.
    pub is_cut: bool,
}

pub fn evaluate(calculus: CalculusRef, term: &Term, budget: &Budget) -> Finished {
    if calculus.has_state() {
        return ml::evaluate(term, budget.fuel(), budget);
    }
    Job::new(calculus, Order::Of(calculus.strategy()), term, budget).run()
}

/// Goes on in normal order to the full normal form.
pub fn normalize(term: &Term, budget: &Budget) -> Finished {
    Job::new(HEAD, Order::Normal, term, budget).run()
}

/// The machine, and the stepper that trails it and takes over from it.
struct Job<'b> {
    calculus: CalculusRef,
    machine: Machine,
    trail: Trail,
    budget: &'b Budget,
}

impl<'b> Job<'b> {
    fn new(calculus: CalculusRef, order: Order, term: &Term, budget: &'b Budget) -> Job<'b> {
        Job { calculus, machine: Machine::load(order, term), trail: Trail::new(calculus), budget }
    }

    fn run(mut self) -> Finished {
        let fuel = self.budget.fuel();
        let mut until = FIRST_LOOK;
        let limit = loop {
            match self.machine.run(until.min(fuel), self.budget) {
                Ok(false) => return self.hand_over(None),
                Ok(true) if until >= fuel => break Limit::Fuel(fuel),
                Ok(true) => until = until.saturating_mul(2),
                Err(limit) => break limit,
            }
            if let Some(chase) = self.trail.glance(&self.machine) {
                return self.end_as(chase);
            }
        };
        match self.trail.search(&self.machine, fuel) {
            Some(chase) => self.end_as(chase),
            None => self.hand_over(Some(limit)),
        }
    }

    /// The stepper classifies the machine's last state, and runs what the machine does not: an unknown context.
    fn hand_over(mut self, limit: Option<Limit>) -> Finished {
        let Job { calculus, budget, .. } = self;
        let fuel = budget.fuel();
        let steps = self.machine.steps;
        let layers = self.machine.inside.layers.len();
        let is_unfinished = self.machine.order == Order::Normal && limit.is_some();
        let mut reader = self.machine.reader(&mut self.trail.variables);
        let program = reader.program();
        let is_cut = reader.is_cut;
        let rest = if is_cut || limit.is_some() { 0 } else { fuel - steps };
        let mut evaluation = calculus.evaluate(program.clone(), rest, budget);
        evaluation.steps += steps;
        let innermost = evaluation.last.clone();
        evaluation.last = reader.surround(evaluation.last, layers);
        let mut finished = Finished { evaluation, is_cut: reader.is_cut };

        let Evaluation { steps, last, ending } = &mut finished.evaluation;
        if is_unfinished || matches!(ending, Ending::Stopped(Limit::Fuel(_))) {
            *ending =
                Ending::Stopped(limit.unwrap_or(if is_cut { Limit::Memory } else { Limit::Fuel(fuel) }));
        }
        let chase = match ending {
            Ending::Normal(form) if layers > 0 => {
                *form = NormalForm::Value(last.term());
                None
            }
            // A term that comes back under a binder and an unknown context loops, though its next step is blocked.
            Ending::Blocked(Blocker::Context(_)) if calculus.reduces_under_binders() => {
                self.trail.search(&self.machine, fuel)
            }
            Ending::Loops(_) => self.trail.catch_up(&self.machine, fuel),
            Ending::Stopped(Limit::Fuel(_)) if limit.is_none() => self.trail.search(&self.machine, fuel),
            Ending::Stopped(Limit::Fuel(_)) if !is_cut && self.trail.has_missed_loop(&innermost, *steps) => {
                self.trail.catch_up(&self.machine, fuel)
            }
            _ => None,
        };
        if let Some(chase) = chase {
            return self.end_as(chase);
        }
        if let Ending::Loops(_) = ending {
            finished.evaluation = confirmed(calculus, program.term().into(), finished.evaluation, budget);
        }
        finished
    }

    /// Ends as the trailing stepper did.
    fn end_as(mut self, Chase { stepper, mut ending }: Chase) -> Finished {
        if let Ending::Stopped(Limit::Fuel(fuel)) = &mut ending {
            *fuel = self.budget.fuel();
        }
        let mut evaluation = stepper.finish(ending, self.budget);
        let layers = self.machine.subterm.layers;
        if layers == 0 {
            return Finished { evaluation, is_cut: false };
        }
        // What the loop has piled up is no part of the result.
        self.machine.rewind();
        let mut reader = self.machine.reader(&mut self.trail.variables);
        evaluation.last = reader.surround(evaluation.last, layers);
        Finished { evaluation, is_cut: reader.is_cut }
    }
}

#[cfg(test)]
mod tests;
