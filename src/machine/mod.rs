//! The fast evaluator behind `eval`: an environment machine that counts the stepper's steps.
//!
//! It runs as far as it can and is then read back as a term, which the stepper classifies.
//! The kernel does not use it.

mod code;
mod heap;
mod readback;
mod run;

use crate::calculus::{CalculusRef, Ending, Evaluation, Evaluator};
use crate::kernel::diverges;
use crate::limits::{Budget, DEFAULT_FUEL, Limit, Limits};
use crate::term::Term;
use run::Machine;
use std::time::Duration;

/// The machine cannot tell a loop, so the stepper trails it, at one step in this many.
const TRAILING: u64 = 512;
const FIRST_LOOK: u64 = 1 << 20;

pub struct Finished {
    pub evaluation: Evaluation,
    /// Whether the last term was too large to read back whole.
    pub is_cut: bool,
}

pub fn evaluate(calculus: CalculusRef, term: &Term, budget: &Budget) -> Finished {
    let fuel = budget.fuel();
    let mut stepper = Evaluator::new(calculus, term.clone());
    let whole =
        |evaluation| Finished { evaluation: confirmed(calculus, term, evaluation, budget), is_cut: false };
    let Some(mut machine) = Machine::load(calculus.strategy(), term) else {
        return whole(stepper.run(fuel, budget));
    };
    let mut look_for_loop = |steps: u64| {
        let patience = Limits { timeout: Some(Duration::from_secs(2)), ..Limits::default() };
        Some(stepper.run(steps.min(DEFAULT_FUEL), &patience.start()))
            .filter(|run| matches!(run.ending, Ending::Loops(_)))
    };

    let mut until = FIRST_LOOK;
    let limit = loop {
        let paused = machine.run(until.min(fuel), budget);
        let limit = match paused {
            Ok(false) => break None,
            Ok(true) => (until >= fuel).then_some(Limit::Fuel(fuel)),
            Err(limit) => Some(limit),
        };
        if let Some(looping) = look_for_loop(if limit.is_some() { fuel } else { until / TRAILING }) {
            return whole(looping);
        }
        if limit.is_some() {
            break limit;
        }
        until = until.saturating_mul(2);
    };

    let steps = machine.steps();
    let (program, is_cut) = machine.read_back();
    // The stepper takes over at what the machine does not run: an unknown context.
    let rest = if is_cut || limit.is_some() { 0 } else { fuel - steps };
    let mut evaluation = calculus.evaluate(program.clone(), rest, budget);
    match &mut evaluation.ending {
        Ending::Stopped(stopped @ Limit::Fuel(_)) => {
            *stopped = limit.unwrap_or(if is_cut { Limit::Memory } else { Limit::Fuel(fuel) })
        }
        Ending::Loops(_) => evaluation = confirmed(calculus, &program.term(), evaluation, budget),
        _ => {}
    }
    evaluation.steps += steps;
    Finished { evaluation, is_cut }
}

/// `evaluation`, with a loop in it believed only once the kernel has replayed it.
pub fn confirmed(
    calculus: CalculusRef,
    term: &Term,
    mut evaluation: Evaluation,
    budget: &Budget,
) -> Evaluation {
    if let Ending::Loops(certificate) = evaluation.ending {
        match diverges(calculus, term.clone().into(), certificate, budget) {
            Ok(true) => {}
            Ok(false) => evaluation.ending = Ending::Stopped(Limit::Fuel(evaluation.steps)),
            Err(limit) => evaluation.ending = Ending::Stopped(limit),
        }
    }
    evaluation
}

#[cfg(test)]
mod tests;
