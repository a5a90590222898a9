//! Contracts: what a loop or a recursive call does, for all values of some variables.
//!
//! One with no measure is proved by coinduction. It speaks of every side that is present, and says that they
//! diverge alike or return alike. Each has taken a step before it can be used again.
//! One with a measure is proved by induction. It speaks of one side, and says that the call returns.

use super::flaw::require;
use super::islands::Passage;
use super::{
    Binding, Duty, Exit, Fit, Flaw, Knowledge, Moment, Moments, Premise, Reason, Regime, Shape, State,
};
use crate::arithmetic::Formula;
use crate::term::{Cell, Pair, Term};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contract {
    /// The calls, the cells that they use beyond the islands, and what they require.
    pub before: Shape,
    /// The results, the same cells, and what is ensured. They see the variables of `before`. With none, no call returns.
    pub after: Vec<Shape>,
    /// Whether the calls never meet the context. Then they hold no island, and may use an island's cells as their own.
    pub is_silent: bool,
    /// Integers or data, compared from the first to the last.
    pub measure: Option<Vec<Term>>,
}

#[derive(Clone)]
pub struct Promised {
    pub contract: Arc<Contract>,
    /// How many islands its calls hold.
    pub islands: usize,
    /// Inside its own proof by induction: the measure of the call that is being proved.
    pub bound: Option<Vec<Term>>,
}

impl Contract {
    pub fn present(&self) -> Pair<bool> {
        self.before.terms.map(Option::is_some)
    }

    fn regime(&self) -> Regime {
        match self.measure {
            Some(_) => Regime::Total,
            None if self.is_silent => Regime::Silent,
            None => Regime::Open,
        }
    }
}

impl State {
    /// `promise`: a contract holds if its calls keep it, from any values that it allows.
    pub(super) fn promise(&self, contract: &Arc<Contract>) -> Result<Vec<Premise>, Flaw> {
        self.require_contract(contract)?;
        let before = &contract.before;
        let islands = if contract.is_silent { 0 } else { self.islands.len() };
        let mut state = self.clone();
        state.contracts.push(Promised { contract: contract.clone(), islands, bound: None });

        let mut body = state.clone();
        body.regime = contract.regime();
        body.islands.truncate(islands);
        let binding = body.assume_shape(before, Binding::default());
        let cells = body.cells_of(contract, islands);
        body.begin(before.terms.map(|call| call.as_ref().map(|call| body.instance(call, &binding))), &cells);
        let mut premises = Vec::new();
        for mut body in body.pass_all(|_| Passage::ToWaiting)? {
            let start = body.moment(&cells);
            body.assume(&before.conditions, contract.present(), &binding, Moments::at(&start))?;
            body.contracts[self.contracts.len()].bound =
                measured(&mut body.knowledge, contract, &binding, &start)?;
            body.exit =
                Some(Exit::Contract { contract: contract.clone(), binding: binding.clone(), start, islands });
            for (side, _) in self.programs().filter(|(side, _)| contract.present()[*side]) {
                body.step(side).map_err(|_| Flaw::Misfit("a call takes no step"))?;
            }
            premises.push(body.because(Reason::Body));
        }
        premises.push(state.because(Reason::Next));
        Ok(premises)
    }

    fn require_contract(&self, contract: &Contract) -> Result<(), Flaw> {
        self.require_regime(contract)?;
        let Contract { before, after, measure, .. } = contract;
        self.require_shape(before, &[])?;
        for shape in after {
            self.require_shape(shape, &before.names())?;
            require(shape.footprint() == before.footprint(), "the shapes have different cells")?;
            let results = shape.terms.map(|term| term.as_ref().is_some_and(Term::is_value));
            require(results == contract.present(), "each call needs a result")?;
        }
        measure.iter().flatten().try_for_each(|part| self.require_scoped(part, &before.names()))
    }

    /// What both promising and using a contract need.
    fn require_regime(&self, contract: &Contract) -> Result<(), Flaw> {
        let present = contract.present();
        if contract.measure.is_some() {
            let is_one_side = present.left != present.right && self.programs().any(|(side, _)| present[side]);
            require(is_one_side && contract.is_silent, "a measure is for silent calls of one side")?;
        } else {
            require(
                present == self.present() && present.either(|it| *it),
                "the contract is for other sides",
            )?;
            require(self.regime != Regime::Total, "the contract does not say that its calls return")?;
        }
        if !contract.is_silent {
            self.require_interaction()?;
        }
        require(
            contract.before.footprint().iter().all(|cell| self.may_lend(*cell, contract)),
            "a cell cannot be lent",
        )
    }

    fn may_lend(&self, cell: Cell, contract: &Contract) -> bool {
        let is_held = if contract.is_silent { self.content(cell).is_some() } else { self.is_own(cell) };
        contract.present()[cell.side()] && is_held
    }

    /// The cells that a contract's conditions can read.
    fn cells_of(&self, contract: &Contract, islands: usize) -> Vec<Cell> {
        let shared = self.islands.iter().take(islands).flat_map(|held| held.island.cells());
        shared.chain(contract.before.footprint()).collect()
    }

    /// `use`: the calls of a contract give way to its results. Cells that it does not name stay as they are.
    pub(super) fn use_contract(&self, index: usize, values: &[Term]) -> Result<Vec<Premise>, Flaw> {
        let promised = self.contracts.get(index).ok_or(Flaw::Misfit("there is no such contract"))?;
        let Promised { contract, islands, bound } = promised;
        self.require_regime(contract)?;
        let before = &contract.before;
        let binding = self.meet_shape(before, values, Binding::default())?;
        for (side, program) in self.programs() {
            let is_call = |call: &Term| program.focus == self.instance(call, &binding);
            require(before.terms[side].as_ref().is_none_or(is_call), "a side is at another call")?;
        }
        let cells = self.cells_of(contract, *islands);
        let start = self.moment(&cells);
        let mut premises = self.owe(
            Duty::Requires(index),
            &before.conditions,
            contract.present(),
            &binding,
            Moments::at(&start),
        )?;
        if let Some(bound) = bound {
            premises.extend(self.owe_that(Reason::Owes(Duty::Decreases(index), None), |knowledge| {
                let measure = measured(knowledge, contract, &binding, &start)?.unwrap_or_default();
                Ok(is_smaller(knowledge, &measure, bound))
            })?);
        }
        for returned in self.after_calls(promised)? {
            for shape in &contract.after {
                let mut state = returned.clone();
                let binding = state.assume_shape(shape, binding.clone());
                let present = Pair::from_fn(|side| contract.present()[side] && state.present()[side]);
                let end = state.moment(&cells);
                state.assume(&shape.conditions, present, &binding, Moments::between(&start, &end))?;
                for (side, _) in self.programs() {
                    if let Some(result) = &shape.terms[side] {
                        state.set_focus(side, state.instance(result, &binding));
                    }
                }
                premises.push(state.because(Reason::Resumed));
            }
        }
        Ok(premises)
    }

    /// What the islands may have become. To one that the calls do not hold, they are like a call of the context.
    fn after_calls(&self, promised: &Promised) -> Result<Vec<State>, Flaw> {
        if promised.contract.is_silent {
            return Ok(vec![self.clone()]);
        }
        self.require_settled(|_| true)?;
        let passage = |index| if index < promised.islands { Passage::Continued } else { Passage::Completed };
        let modes: Result<Vec<_>, _> =
            self.in_each_mode().iter().map(|mode| mode.pass_all(passage)).collect();
        Ok(modes?.concat())
    }

    /// `fulfil`: the calls of a contract return as one of its shapes says.
    pub(super) fn fulfil(&self, fit: &Fit) -> Result<Vec<Premise>, Flaw> {
        let Some(Exit::Contract { contract, binding, start, .. }) = &self.exit else {
            return Err(Flaw::Misfit("no contract is being proved"));
        };
        let islands = self.islands_of_caller();
        if !contract.is_silent {
            self.require_interaction()?;
            self.require_settled(|index| index < islands)?;
        }
        let shape = contract.after.get(fit.shape).ok_or(Flaw::Misfit("there is no such shape"))?;
        let is_given_back = |cell: &Cell| self.program(cell.side()).is_none() || self.is_own(*cell);
        require(shape.footprint().iter().all(is_given_back), "a cell that was lent has been shared")?;
        let binding = self.meet_shape(shape, &fit.values, binding.clone())?;
        let results = self.results()?;
        for (side, _) in self.programs() {
            let promised = shape.terms[side].as_ref().map(|result| self.instance(result, &binding));
            require(results[side] == promised, "a side returns something else")?;
        }
        let end = self.moment(&self.cells_of(contract, islands));
        let mut premises = self.owe(
            Duty::Ensures,
            &shape.conditions,
            self.present(),
            &binding,
            Moments::between(start, &end),
        )?;
        premises.extend(self.owe_excuse()?);
        Ok(premises)
    }

    /// Inside a contract: how many of the islands are older than its calls. For those a call still waits when they return.
    pub fn islands_of_caller(&self) -> usize {
        if let Some(Exit::Contract { islands, .. }) = &self.exit { *islands } else { 0 }
    }
}

fn measured(
    knowledge: &mut Knowledge,
    contract: &Contract,
    binding: &Binding,
    at: &Moment,
) -> Result<Option<Vec<Term>>, Flaw> {
    let mut value = |part: &Term| knowledge.evaluate(&binding.apply(part), Moments::at(at));
    contract.measure.as_ref().map(|parts| parts.iter().map(&mut value).collect()).transpose()
}

/// Some part is smaller, and none before it is larger. An integer may fall only from a natural, and data only to a part of it.
fn is_smaller(knowledge: &Knowledge, new: &[Term], old: &[Term]) -> Formula {
    let mut smaller = Formula::truth(false);
    for (new, old) in new.iter().zip(old).rev() {
        let old = knowledge.resolve(old);
        let (falls, does_not_rise) = match knowledge.number(new).zip(knowledge.number(&old)) {
            Some((m, n)) => {
                (Formula::all([Formula::less(&m, &n), Formula::natural(n.clone())]), Formula::at_most(&m, &n))
            }
            None => (Formula::truth(is_part(new, &old)), Formula::truth(*new == old)),
        };
        smaller = Formula::any([falls, Formula::all([does_not_rise, smaller])]);
    }
    smaller
}

fn is_part(part: &Term, whole: &Term) -> bool {
    let mut is_found = false;
    whole.visit(|data| {
        is_found |= data.as_construction().is_some_and(|(_, fields)| fields.contains(part));
        data.as_construction().is_some()
    });
    is_found
}
