//! A proof in `ml` as states and transitions. Text, JSON, the explorer and the figures all show this.
//!
//! Its terms are for reading: an integer or a truth is written as the expression that it means.

mod cursor;
mod expressions;
mod views;
mod walk;

pub use expressions::Expressions;

use crate::calculus::{Assertion, Label, Mode};
use crate::proof::evidence::{Problem, Status};
use crate::term::{Cell, Name, Pair, Side, Store, Term};

/// A tree for each link of the claim. Cases that the facts rule out are not in it.
#[derive(Debug, Default)]
pub struct Chart {
    /// Each comes after the one that leads to it, and the first is a start.
    pub states: Vec<Moment>,
    /// In the order of the states that they lead to.
    pub transitions: Vec<Transition>,
}

/// A state of the chart: the context has the turn, or a call begins or ends.
#[derive(Clone, Debug)]
pub struct Moment {
    pub phase: Phase,
    /// The link of the claim that it is in.
    pub link: Label,
    /// What each side has yet to run of this call, or its result. A side that is out of the play has nothing.
    pub programs: Pair<Option<Term>>,
    /// The cells that this call can reach.
    pub stores: Pair<Store>,
    /// Each as its `island` line and the lines under that.
    pub islands: Vec<Vec<Assertion>>,
    /// The call that is under way. At the start of the play there is none.
    pub call: Option<Term>,
    /// The call of the context that this one waits for. Any number of older calls may wait too.
    pub waits_for: Option<Term>,
    pub facts: Vec<Term>,
    /// Once a call has returned, the state from which the context made it, and can make it again.
    pub back: Option<usize>,
    /// Whether transitions from here are left out, since the chart is full.
    pub is_cut: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Start,
    /// A call begins, in any stores that the invariants or the contract allow.
    Entered,
    /// The context has been called, and has the turn.
    Waiting,
    /// The context or a contract has returned, or a side goes on alone.
    Resumed,
    /// The call has returned.
    Returned,
    /// The play never ends from here.
    Endless,
    /// The proof gets no further.
    Stuck,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub from: usize,
    pub to: usize,
    pub step: Step,
    /// The side that is on its own from here, if the sides fell out of step while the context had the turn.
    pub alone: Option<Side>,
    /// What is assumed on the way, if there are several cases.
    pub case: Vec<Term>,
    /// The cells that hold something else at its end.
    pub changed: Vec<Cell>,
    /// With none it is closed.
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// The context calls a function that it has been given.
    Enter(Term),
    /// What each side does next.
    Reply(Pair<Option<Deed>>),
    /// The context returns this.
    Resume(Term),
    /// Any calls that the contract of these functions is about.
    Promise { functions: Vec<Name>, calls: Pair<Option<Term>> },
    /// Calls give way to what their contract says of them. With no results, they never return.
    Use { functions: Vec<Name>, calls: Pair<Option<Term>>, results: Pair<Option<Term>> },
    /// The sides fall out of step, and this one goes on alone.
    Alone(Side),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Deed {
    Returns(Term),
    /// A call of a function of the context.
    Calls(Term),
    Diverges,
    /// It is at this redex, and has more to run.
    Reaches(Term),
}

impl Chart {
    pub fn starts(&self) -> impl Iterator<Item = usize> {
        (0..self.states.len()).filter(|state| self.states[*state].phase == Phase::Start)
    }

    pub fn leaving(&self, state: usize) -> impl Iterator<Item = &Transition> {
        self.transitions.iter().filter(move |transition| transition.from == state)
    }

    /// A start has none.
    pub fn arriving(&self, state: usize) -> Option<&Transition> {
        let place = self.transitions.binary_search_by_key(&state, |transition| transition.to);
        place.ok().map(|place| &self.transitions[place])
    }

    pub fn is_cut(&self) -> bool {
        self.states.iter().any(|state| state.is_cut)
    }
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Phase::Start => "start",
            Phase::Entered => "entered",
            Phase::Waiting => "waiting",
            Phase::Resumed => "resumed",
            Phase::Returned => "returned",
            Phase::Endless => "endless",
            Phase::Stuck => "stuck",
        }
    }
}

impl Transition {
    /// The context's call of a function that was handed over is the passive obligation.
    pub fn mode(&self) -> Mode {
        if matches!(self.step, Step::Enter(_)) { Mode::Passive } else { Mode::Active }
    }

    pub fn status(&self) -> Status {
        Status::worst(&self.problems)
    }
}
