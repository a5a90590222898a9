//! The machine cannot tell a loop, so the stepper trails it through the subterm that it is reducing.

use super::rebind::Variables;
use super::run::Machine;
use crate::calculus::{CalculusRef, Ending};
use crate::driver::Driver;
use crate::limits::{Budget, DEFAULT_FUEL, DEFAULT_TIMEOUT, Limits};
use crate::term::Program;
use std::convert::Infallible;
use std::time::Duration;

/// While the machine runs, the stepper takes one step in this many.
const TRAILING: u64 = 512;
const PATIENCE: Duration = Duration::from_secs(2);
/// With handlers, the nanoseconds that a glance may take for each step of the machine.
/// The stepper copies what an operation captures, so its steps are no measure of its time.
const GLANCE_NANOS: u64 = 1;
/// The steps in which a loop that the machine is already in must show.
const PROBE: u64 = 1 << 13;

/// The stepper's own run of the machine's subterm.
pub struct Chase {
    /// Its steps count from the start of the whole run.
    pub stepper: Driver,
    pub ending: Ending,
}

pub struct Trail {
    calculus: CalculusRef,
    follower: Option<Driver>,
    pub variables: Variables,
}

impl Trail {
    pub fn new(calculus: CalculusRef) -> Trail {
        Trail { calculus, follower: None, variables: Variables::default() }
    }

    /// A look that costs little beside the machine's own work.
    pub fn glance(&mut self, machine: &Machine) -> Option<Chase> {
        let steps = (machine.steps - machine.subterm.earlier_steps) / TRAILING;
        let mut time = PATIENCE;
        if self.calculus.has_handlers() {
            time = time.min(Duration::from_nanos(machine.steps.saturating_mul(GLANCE_NANOS)));
        }
        self.follow(machine, steps.min(DEFAULT_FUEL), time).filter(Chase::loops)
    }

    /// The look before giving up.
    pub fn search(&mut self, machine: &Machine, fuel: u64) -> Option<Chase> {
        let steps = fuel - machine.subterm.earlier_steps;
        self.follow(machine, steps.min(DEFAULT_FUEL), PATIENCE).filter(Chase::loops)
    }

    /// Whether the stepper is still short of `steps`, and a loop shows soon after `last`, which is the program then.
    pub fn has_missed_loop(&self, last: &Program, steps: u64) -> bool {
        let is_behind = |follower: &Driver| follower.steps() < steps;
        let probe = || self.calculus.evaluate(last.clone(), PROBE, &within(PATIENCE));
        self.follower.as_ref().is_some_and(is_behind) && matches!(probe().ending, Ending::Loops(_))
    }

    /// Follows to the end a subterm that is known to loop, to end on the very step that the stepper does.
    pub fn catch_up(&mut self, machine: &Machine, fuel: u64) -> Option<Chase> {
        let chase = self.follow(machine, fuel - machine.subterm.earlier_steps, DEFAULT_TIMEOUT);
        chase.filter(|chase| chase.loops() || chase.stepper.steps() == fuel)
    }

    /// Takes the stepper up to `steps` into the subterm.
    fn follow(&mut self, machine: &Machine, steps: u64, time: Duration) -> Option<Chase> {
        if steps == 0 || machine.inside.normal.is_some() {
            return None;
        }
        let earlier_steps = machine.subterm.earlier_steps;
        self.follower.take_if(|follower| follower.earlier_steps() != earlier_steps);
        if self.follower.is_none() {
            let start = machine.read_start(&mut self.variables)?;
            self.follower = Some(Driver::new(self.calculus, start).after(earlier_steps));
        }
        let follower = self.follower.as_mut()?;
        let Ok(ending) = follower.drive::<Infallible>(earlier_steps + steps, &within(time), |_, _| Ok(()));
        Some(Chase { stepper: follower.clone(), ending })
    }
}

impl Chase {
    fn loops(&self) -> bool {
        matches!(self.ending, Ending::Loops(_))
    }
}

fn within(time: Duration) -> Budget {
    Limits { timeout: Some(time), ..Limits::default() }.start()
}
