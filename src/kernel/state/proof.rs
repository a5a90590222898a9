//! A whole proof, and the theorem that it makes.

use super::flaw::require;
use super::{Exit, Flaw, Premise, Reason, Rule, State};
use crate::calculus::{Goal, ML};
use crate::kernel::{Theorem, typing};
use crate::limits::Budget;
use crate::term::{Pair, Program, Store, Term};

#[derive(Debug, Default)]
pub struct Proof {
    /// For which sides it also covers running alone.
    pub covers_alone: Pair<bool>,
    /// One for each of [`State::starts`].
    pub trees: Vec<Tree>,
}

/// A rule and a tree for each of its premises. With no rule it is still to do.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub rule: Option<Rule>,
    pub premises: Vec<Tree>,
}

impl State {
    /// The states in which the context runs the two terms.
    pub fn starts(goal: &Goal, covers_alone: Pair<bool>) -> Result<Vec<Premise>, Flaw> {
        let typing = typing::of_goal(goal).map_err(|_| Flaw::Misfit("the claim is ill typed"))?;
        let mut state = State { exit: Some(Exit::Context(typing.result)), covers_alone, ..State::default() };
        for (name, of) in &typing.variables {
            require(state.knowledge.declare(*name, of) == *name, "a variable cannot be named")?;
        }
        let condition = goal.header().and_then(|header| header.condition.as_ref());
        state.sides = Pair::from_fn(|side| {
            let term = goal.sides()[side].clone();
            let term =
                condition.map_or(term.clone(), |when| Term::conditional(when.clone(), term, Term::never()));
            Some(ML.split(Program { store: Store::of(side), ..Program::from(term.erased()) }))
        });
        Ok(state.in_each_mode().into_iter().map(|start| start.because(Reason::Next)).collect())
    }
}

/// The sides are contextually equivalent if the states in which they start are safe.
pub fn conclude(goal: &Goal, proof: &Proof, budget: &Budget) -> Result<Theorem, Flaw> {
    let mut pending = Vec::new();
    let mut premises = State::starts(goal, proof.covers_alone)?;
    let mut trees = &proof.trees;
    loop {
        require(premises.len() == trees.len(), "each premise needs one proof")?;
        pending.extend(premises.into_iter().zip(trees));
        let Some((premise, tree)) = pending.pop() else { return Ok(Theorem::of_state(goal)) };
        premises = premise.state.apply(tree.rule.as_ref().ok_or(Flaw::Todo)?, budget)?;
        trees = &tree.premises;
    }
}

impl Drop for Tree {
    /// The derived drop would recurse as deep as the longest play.
    fn drop(&mut self) {
        let mut orphans = std::mem::take(&mut self.premises);
        while let Some(mut orphan) = orphans.pop() {
            orphans.append(&mut orphan.premises);
        }
    }
}
