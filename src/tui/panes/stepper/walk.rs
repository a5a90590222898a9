//! What a timeline moves along: the run of a term, or that of one side of a typed goal.

use crate::calculus::{CalculusRef, Ending, Goal, Rule};
use crate::driver::{Driver, Symbolic};
use crate::kernel::typed::sequent_of;
use crate::limits::Budget;
use crate::term::{Program, Side};

#[derive(Clone)]
pub enum Walk {
    Plain(Driver),
    Symbolic(Symbolic),
}

impl Walk {
    pub fn plain(calculus: CalculusRef, program: Program) -> Walk {
        Walk::Plain(Driver::new(calculus, program))
    }

    /// One for each of `programs`. If they show a `typed` goal, it is that which is stepped, except in `ml`.
    pub fn all(calculus: CalculusRef, programs: Vec<Program>, typed: Option<&Goal>) -> Vec<Walk> {
        match typed.filter(|_| !calculus.has_state()).and_then(|goal| sequent_of(calculus, goal).ok()) {
            Some(goal) => Side::BOTH.map(|side| Walk::Symbolic(Symbolic::new(calculus, &goal, side))).into(),
            None => programs.into_iter().map(|program| Walk::plain(calculus, program)).collect(),
        }
    }

    pub fn steps(&self) -> u64 {
        match self {
            Walk::Plain(run) => run.steps(),
            Walk::Symbolic(run) => run.steps(),
        }
    }

    /// What is reduced.
    pub fn program(&self) -> &Program {
        match self {
            Walk::Plain(run) => run.program(),
            Walk::Symbolic(run) => run.skeleton(),
        }
    }

    pub fn shown(&self) -> &Program {
        match self {
            Walk::Plain(run) => run.program(),
            Walk::Symbolic(run) => run.shown(),
        }
    }

    pub fn is_looping(&self) -> bool {
        match self {
            Walk::Plain(run) => run.certificate().is_some(),
            Walk::Symbolic(run) => run.certificate().is_some(),
        }
    }

    /// The rule of the next step and the walk after it, or why there is none.
    pub fn next(&self, budget: &Budget) -> Result<(Rule, Walk), Ending> {
        match self {
            Walk::Plain(run) => {
                let mut next = run.clone();
                next.step(u64::MAX, budget).map(|reduction| (reduction.rule, Walk::Plain(next)))
            }
            Walk::Symbolic(run) => run.next().map(|(rule, next)| (rule, Walk::Symbolic(next))),
        }
    }
}
