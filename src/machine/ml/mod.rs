//! The fast evaluator of `ml`: a register machine with flat closures, which counts the stepper's steps.
//!
//! Where it stops, it is read back as a program, and the stepper says why that cannot go on.

mod builder;
mod code;
mod compile;
mod heap;
mod operate;
mod readback;
mod run;
mod special;
#[cfg(test)]
mod tests;

use super::Finished;
use super::readback::left_out;
use crate::calculus::{Ending, Evaluation, ML};
use crate::driver::confirmed;
use crate::limits::{Budget, Limit};
use crate::memory;
use crate::term::{Frame, Program, Term};
use code::Code;
use readback::Reader;
use run::{Halt, Machine};

/// The steps before the first look for a loop. Each later look comes after four times as many.
const FIRST_LOOK: u64 = 1 << 12;
/// A look has one step of the stepper for so many that the machine has taken, which keeps its cost to a few percent.
const STEPS_PER_LOOK: u64 = 1 << 15;
const SHORTEST_LOOK: u64 = 128;
/// The look before giving up.
const LAST_LOOK: u64 = 1 << 12;
/// A loop that the stepper finds within so many steps is reported as the stepper does.
const RETRACED: u64 = 1 << 15;
/// The objects and the waiting calls that are read back. More could not be printed.
const MOST_OBJECTS: usize = 2_000_000;
const MOST_CALLERS: usize = 100_000;
/// Of more calls than that, so many are read.
const EXCERPT: usize = 64;

/// Runs a term of `ml` from the empty store for at most `fuel` steps.
/// Of the cells that the last program cannot reach, its store has only those among the first thousand.
pub fn evaluate(term: &Term, fuel: u64, budget: &Budget) -> Finished {
    let (code, machine) = Machine::load(compile::compile(term));
    Job { term, code, machine, fuel, budget }.run()
}

struct Job<'a> {
    term: &'a Term,
    code: Code,
    machine: Machine,
    fuel: u64,
    budget: &'a Budget,
}

impl Job<'_> {
    fn run(mut self) -> Finished {
        let mut until = FIRST_LOOK;
        loop {
            let halt = self.machine.run(&self.code, until.min(self.fuel), self.budget);
            if halt != Halt::Paused {
                return self.hand_over(halt);
            }
            let is_last = until >= self.fuel;
            let least = if is_last { LAST_LOOK.min(self.fuel) } else { SHORTEST_LOOK };
            if let Some(ending) = self.look(least.max(self.machine.steps / STEPS_PER_LOOK)) {
                return self.retrace().unwrap_or_else(|| self.end_with(halt, ending));
            }
            if is_last {
                return self.hand_over(halt);
            }
            until = until.saturating_mul(4);
        }
    }

    /// Has the stepper run the innermost calls alone for some `steps`. If they never return, the program never ends.
    fn look(&self, steps: u64) -> Option<Ending> {
        let mut reader = Reader::new(&self.code, &self.machine, 4 * steps as usize);
        // What there is no room for becomes a variable, so a loop that is found does not depend on it.
        let program = reader.program(Halt::Paused, EXCERPT, &[]);
        let ending = self.step(program, steps).ending;
        matches!(ending, Ending::Loops(_)).then_some(ending)
    }

    fn retrace(&self) -> Option<Finished> {
        let evaluation = self.step(self.term.clone().into(), self.fuel.min(RETRACED));
        let is_final = self.fuel <= RETRACED || matches!(evaluation.ending, Ending::Loops(_));
        is_final.then_some(Finished { evaluation, is_cut: false })
    }

    fn step(&self, program: Program, fuel: u64) -> Evaluation {
        let evaluation = ML.evaluate(program.clone(), fuel, self.budget);
        confirmed(ML, program, evaluation, self.budget)
    }

    /// The program, and whether parts of it are left out.
    fn read(&self, halt: Halt) -> (Program, bool) {
        let is_deep = self.machine.callers.len() > memory::scaled(MOST_CALLERS);
        let is_short_of_memory = halt == Halt::Stopped(Limit::Memory);
        let room = if is_short_of_memory { 4 * EXCERPT } else { memory::scaled(MOST_OBJECTS) };
        let mut reader = Reader::new(&self.code, &self.machine, room);
        let callers = if is_deep { EXCERPT } else { usize::MAX };
        let mut program = reader.program(halt, callers, &self.machine.kept_cells);
        if is_deep {
            let frames: Vec<Frame> =
                program.context.frames().cloned().chain([Frame::ArgumentOf(left_out())]).collect();
            program.context = frames.into_iter().rev().collect();
        }
        (program, is_deep || reader.is_cut)
    }

    fn end_with(&self, halt: Halt, ending: Ending) -> Finished {
        let (last, is_cut) = self.read(halt);
        Finished { evaluation: Evaluation { steps: self.machine.steps, last, ending }, is_cut }
    }

    /// The stepper takes the steps that are left of the instruction at which the machine has stopped.
    fn hand_over(&self, halt: Halt) -> Finished {
        if let Halt::Stopped(limit) = halt {
            return self.end_with(halt, Ending::Stopped(limit));
        }
        let (program, is_cut) = self.read(halt);
        let mut evaluation = self.step(program, self.fuel - self.machine.steps);
        evaluation.steps += self.machine.steps;
        if is_cut && halt == Halt::Paused || matches!(evaluation.ending, Ending::Stopped(Limit::Fuel(_))) {
            evaluation.ending = Ending::Stopped(Limit::Fuel(self.fuel));
        }
        Finished { evaluation, is_cut }
    }
}
