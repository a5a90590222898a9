//! A state of the game, and the premises that a rule makes of it.

use super::flaw::require;
use super::{Binding, Condition, Contract, Flaw, Functions, Held, Knowledge, Moment, Moments, Promised};
use crate::arithmetic::Formula;
use crate::calculus::ML;
use crate::term::{Cell, Pair, Program, Side, Store, Term, Type};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct State {
    pub(super) knowledge: Knowledge,
    /// Each is the latest call of its side, with the cells that it may use: those of the islands, and its own.
    /// One side runs *alone* once the two are out of step. With no side, the facts are to be refuted.
    pub(super) sides: Pair<Option<Program>>,
    pub(super) islands: Vec<Held>,
    pub(super) functions: Vec<Arc<Functions>>,
    pub(super) contracts: Vec<Promised>,
    pub(super) exit: Option<Exit>,
    pub(super) regime: Regime,
    /// The sides fell out of step in this very call, so it must see to it that the play never ends.
    pub(super) needs_excuse: bool,
    /// For which sides the whole proof also covers running alone.
    pub(super) covers_alone: Pair<bool>,
}

/// What the sides owe when they return.
#[derive(Clone)]
pub enum Exit {
    /// To the context: values that are related at this type.
    Context(Type),
    /// To the user of a contract: one of its results.
    Contract { contract: Arc<Contract>, binding: Binding, start: Moment, islands: usize },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Regime {
    #[default]
    Open,
    /// The context is not called, and is given nothing.
    Silent,
    /// Silent, and the side must return.
    Total,
}

pub struct Premise {
    pub reason: Reason,
    pub state: State,
}

/// Where a premise comes from. It is only for showing, and for the search.
#[derive(Clone, Debug)]
pub enum Reason {
    /// The play goes on, perhaps in one of several cases.
    Next,
    /// The context calls two functions that it may be given.
    Test,
    /// The calls that a contract is about.
    Body,
    /// The context, or a contract, has returned.
    Resumed,
    /// The facts of the premise deny what is owed.
    Owes(Duty, Option<Arc<Owed>>),
}

/// A condition as the witness wrote it, and what it was read with.
#[derive(Debug)]
pub struct Owed {
    pub condition: Condition,
    pub binding: Binding,
    pub now: Option<Moment>,
    pub old: Option<Moment>,
}

/// Each number is the place of an island, a contract or a pair of functions in the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    SameValues,
    Invariant(usize),
    Guarantee(usize),
    Always(usize),
    /// The guarantee, or with `false` what always holds, is reflexive and transitive.
    Preorder {
        island: usize,
        of_guarantee: bool,
    },
    /// A doomed island stays so, and has a call that waits.
    Doom(usize),
    /// Some island is doomed.
    Excuse,
    Functions(usize),
    Requires(usize),
    Ensures,
    Decreases(usize),
}

impl State {
    pub fn knowledge(&self) -> &Knowledge {
        &self.knowledge
    }

    pub fn program(&self, side: Side) -> Option<&Program> {
        self.sides[side].as_ref()
    }

    pub fn present(&self) -> Pair<bool> {
        self.sides.map(Option::is_some)
    }

    /// The sides that are present.
    pub fn programs(&self) -> impl Iterator<Item = (Side, &Program)> {
        Side::BOTH.into_iter().filter_map(|side| Some((side, self.program(side)?)))
    }

    pub fn content(&self, cell: Cell) -> Option<&Term> {
        self.program(cell.side())?.store.get(cell)
    }

    pub fn islands(&self) -> &[Held] {
        &self.islands
    }

    pub fn functions(&self) -> &[Arc<Functions>] {
        &self.functions
    }

    pub fn contracts(&self) -> &[Promised] {
        &self.contracts
    }

    pub fn exit(&self) -> Option<&Exit> {
        self.exit.as_ref()
    }

    pub fn regime(&self) -> Regime {
        self.regime
    }

    pub fn needs_excuse(&self) -> bool {
        self.needs_excuse
    }

    pub fn covers_alone(&self) -> Pair<bool> {
        self.covers_alone
    }

    pub fn is_together(&self) -> bool {
        self.present().both(|is_present| *is_present)
    }

    /// A side that runs alone may meet the context only if every function of that side is proved for it.
    pub fn may_interact(&self) -> bool {
        let is_covered = self.is_together() || self.programs().any(|(side, _)| self.covers_alone[side]);
        self.regime == Regime::Open && is_covered
    }

    pub(super) fn require_interaction(&self) -> Result<(), Flaw> {
        require(self.may_interact(), "the context cannot be met here")
    }

    pub(super) fn alone(&self, side: Side) -> State {
        let mut state = self.clone();
        state.sides[side.other()] = None;
        state
    }

    /// The state, and what it becomes if the sides fall out of step while the context has the turn.
    pub(super) fn in_each_mode(&self) -> Vec<State> {
        let covered = Side::BOTH.into_iter().filter(|side| self.is_together() && self.covers_alone[*side]);
        std::iter::once(self.clone()).chain(covered.map(|side| self.alone(side))).collect()
    }

    /// Starts a call on each side that has one, with only these cells.
    pub(super) fn begin(&mut self, calls: Pair<Option<Term>>, cells: &[Cell]) {
        self.needs_excuse = false;
        self.sides = Pair::from_fn(|side| {
            let store = self.program(side)?.store.only(cells);
            Some(ML.split(Program { store, ..Program::from(calls[side].clone()?) }))
        });
    }

    pub(super) fn set_focus(&mut self, side: Side, focus: Term) {
        self.sides[side] = self.program(side).map(|program| ML.split(program.with_focus(focus)));
    }

    /// What these cells hold, as far as their sides are present.
    pub fn moment(&self, cells: &[Cell]) -> Moment {
        let mut store = Store::default();
        for cell in cells {
            if let Some(content) = self.content(*cell) {
                store.set(*cell, content.clone());
            }
        }
        Moment { store, depth: None }
    }

    /// Takes those conditions as facts that apply when just these sides are `present`.
    pub(super) fn assume(
        &mut self,
        conditions: &[Condition],
        present: Pair<bool>,
        binding: &Binding,
        moments: Moments,
    ) -> Result<(), Flaw> {
        for condition in conditions.iter().filter(|it| it.applies(present)) {
            let formula = self.knowledge.formula(&binding.apply(&condition.term), moments)?;
            self.knowledge.assume(formula);
        }
        Ok(())
    }

    /// A premise for each condition that applies, unless it is plainly true.
    pub(super) fn owe(
        &self,
        duty: Duty,
        conditions: &[Condition],
        present: Pair<bool>,
        binding: &Binding,
        moments: Moments,
    ) -> Result<Vec<Premise>, Flaw> {
        let mut premises = Vec::new();
        for condition in conditions.iter().filter(|it| it.applies(present)) {
            let Moments { now, old } = moments;
            let owed = Owed {
                condition: condition.clone(),
                binding: binding.clone(),
                now: now.cloned(),
                old: old.cloned(),
            };
            let reason = Reason::Owes(duty, Some(Arc::new(owed)));
            premises
                .extend(self.owe_that(reason, |it| it.formula(&binding.apply(&condition.term), moments))?);
        }
        Ok(premises)
    }

    pub(super) fn owe_that(
        &self,
        reason: Reason,
        owed: impl FnOnce(&mut Knowledge) -> Result<Formula, Flaw>,
    ) -> Result<Option<Premise>, Flaw> {
        let mut knowledge = self.knowledge.clone();
        let owed = owed(&mut knowledge)?;
        if owed.as_truth() == Some(true) {
            return Ok(None);
        }
        knowledge.assume(owed.negated());
        Ok(Some(Premise { reason, state: State { knowledge, ..State::default() } }))
    }

    pub(super) fn because(self, reason: Reason) -> Premise {
        Premise { reason, state: self }
    }
}
