//! Concluding that a goal is bisimilar, from a relation in which everything is closed.

use super::{Checked, typed, typing};
use crate::calculus::{CalculusRef, Goal, ML};
use crate::term::Name;
use crate::values::Sequent;
use rustc_hash::FxHashMap;

/// Two terms that are bisimilar, in all their instances. Only [`conclude`], and its like for `ml`, make one.
#[derive(Clone, Debug)]
pub struct Theorem {
    calculus: CalculusRef,
    goal: Goal,
    is_equation: bool,
}

impl Theorem {
    /// For [`super::state`] alone.
    pub(super) fn of_state(goal: &Goal) -> Theorem {
        Theorem { calculus: ML, goal: goal.clone(), is_equation: false }
    }

    pub fn calculus(&self) -> CalculusRef {
        self.calculus
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// Whether its sides were shown to reach the very same value.
    pub fn is_equation(&self) -> bool {
        self.is_equation
    }

    pub fn is_about(&self, calculus: CalculusRef, goal: &Goal) -> bool {
        let is_same =
            if calculus.has_state() { typing::is_same_goal(&self.goal, goal) } else { self.goal == *goal };
        self.calculus == calculus && is_same
    }
}

/// The goal is bisimilar if it and every pair are closed, and rest only on those pairs.
pub fn conclude<'a>(goal: &'a Checked, pairs: impl Iterator<Item = &'a Checked> + Clone) -> Option<Theorem> {
    let relation: FxHashMap<Name, &Checked> =
        pairs.clone().filter_map(|pair| Some((pair.name?, pair))).collect();
    let is_checked = |(name, pair): &(Name, Goal)| relation.get(name).is_some_and(|it| it.goal() == pair);
    // How a pair is read depends on limits and on notes, so the reading that was cited must be the one that was checked.
    let is_read_alike = |(name, sequent): &(Name, Sequent)| {
        relation.get(name).is_some_and(|it| it.reading.as_ref() == Some(sequent))
    };
    let sound = |checked: &Checked| {
        checked.calculus == goal.calculus
            && !checked.calculus.has_state()
            && checked.is_closed()
            && checked.assumes().iter().all(is_checked)
            && checked.assumed_readings().iter().all(is_read_alike)
    };
    let is_equation =
        goal.edges().iter().all(|edge| edge.lines.first().is_some_and(|line| typed::is_equation(&line.goal)));
    let mut all = std::iter::once(goal).chain(pairs);
    all.all(sound).then(|| Theorem { calculus: goal.calculus, goal: goal.goal().clone(), is_equation })
}
