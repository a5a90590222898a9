//! Lemmas from a goal that is stuck: the same equation with less context, fewer facts and more variables.

use super::Inductor;
use super::bounds::{LARGEST_LEMMA, OCCURRENCES_APART};
use super::conjecture::{Equation, distinct, is_condition, size};
use super::trial::Trial;
use crate::term::Pair;
use crate::values::{Head, Sequent, Value};
use std::cmp::Reverse;

/// A tested conjecture, and those that are needed to apply it.
#[derive(PartialEq)]
pub struct Plan {
    pub lemma: Sequent,
    pub bridges: Vec<Sequent>,
}

impl Inductor<'_> {
    /// Plans that would each give `sides` under the facts of `goal`, the most general first.
    pub(super) fn generalisations(&mut self, goal: &Sequent, sides: &Pair<Value>) -> Vec<Plan> {
        let facts: Vec<_> = goal.facts.iter().filter(|fact| is_condition(fact)).cloned().collect();
        let mut plans = Vec::new();
        for equation in cores(sides).into_iter().rev().map(|sides| Equation { facts: facts.clone(), sides }) {
            if plans.len() < 2 && self.passes(&equation) {
                let widenings = self.widenings(&equation);
                if let Some(widest) = widenings.first() {
                    plans.extend(self.with_condition(widest, goal));
                    plans.extend(self.bridged(widest));
                }
                let lemmas = widenings.iter().filter_map(Equation::conjecture);
                plans.extend(lemmas.map(|lemma| Plan { lemma, bridges: Vec::new() }));
            }
        }
        distinct(plans.into_iter().filter(|plan| size(&plan.lemma) <= LARGEST_LEMMA))
    }

    /// `rev xs` can be no variable beside `length xs`, until that is seen as `length (rev xs)`.
    pub(super) fn bridged(&mut self, equation: &Equation) -> Option<Plan> {
        let mut wider = equation.clone();
        let mut bridges = Vec::new();
        let is_call = |part: &&Value| matches!(part.head(), Head::Function(_)) && is_data(part);
        for call in distinct(equation.parts().filter(is_call)) {
            let Some(variable) = call.arguments().last().filter(|it| it.as_variable().is_some()) else {
                continue;
            };
            let fresh = wider.fresh_variable();
            let rest = wider.replacing(call, &fresh, |_| true);
            let merged = rest.replacing(variable, &fresh, |_| true);
            let views = rest.parts().filter(|part| part.arguments().contains(variable));
            let through = |view: &Value| {
                view.map_arguments(|it| if it == variable { call.clone() } else { it.clone() })
            };
            let bridge =
                |view: &Value| Equation { facts: Vec::new(), sides: Pair::new(through(view), view.clone()) };
            let needed = distinct(views.map(bridge));
            let is_idle =
                rest.roots().any(|root| root == variable) || merged.sides.left == merged.sides.right;
            if !is_idle && !needed.is_empty() && needed.iter().chain([&merged]).all(|it| self.passes(it)) {
                bridges.extend(needed.iter().filter_map(Equation::conjecture));
                wider = merged;
            }
        }
        (!bridges.is_empty()).then_some(())?;
        Some(Plan { lemma: self.widenings(&wider).first()?.conjecture()?, bridges })
    }

    /// Tested conjectures, each of which says that some facts of `goal` rule out another.
    pub(super) fn contradictions(&mut self, goal: &Sequent) -> Vec<Sequent> {
        let mut facts: Vec<_> = goal.facts.iter().filter(|fact| is_condition(fact)).cloned().collect();
        // The large ones go first, and what is left is needed.
        facts.sort_by_key(|fact| Reverse(fact.left.size()));
        for fact in facts.clone() {
            let fewer: Vec<_> = facts.iter().filter(|other| **other != fact).cloned().collect();
            if denial(&fewer, 0).is_some_and(|denial| self.tried(&denial) != Trial::Refuted) {
                facts = fewer;
            }
        }
        let mut denials: Vec<Equation> = (0..facts.len()).filter_map(|index| denial(&facts, index)).collect();
        denials.sort_by_key(|it| it.sides.right.constructor().map(|answer| answer.index()));
        denials.retain(|denial| self.passes(denial));
        let widened: Vec<Equation> = denials.iter().take(2).flat_map(|it| self.widenings(it)).collect();
        let mut conjectures = distinct(widened.iter().filter_map(Equation::conjecture));
        conjectures.retain(|conjecture| size(conjecture) <= LARGEST_LEMMA);
        conjectures.sort_by_key(size);
        conjectures
    }

    pub(super) fn widenings(&mut self, equation: &Equation) -> Vec<Equation> {
        // A fact that is always true may be needed once a call in it is a variable, so calls go first.
        let with_facts = self.with_variables(equation.clone(), true);
        let shared = self.with_fewer_facts(with_facts.clone());
        let plain = self.with_fewer_facts(equation.clone());
        let mut widest = Vec::new();
        for start in distinct([shared.clone(), with_facts]) {
            let wider = self.with_variables(start, false);
            let wider = self.apart(wider);
            widest.push(self.with_fewer_facts(wider));
        }
        distinct(widest.into_iter().chain([shared, plain]))
    }

    fn with_fewer_facts(&mut self, mut equation: Equation) -> Equation {
        for index in (0..equation.facts.len()).rev() {
            let mut fewer = equation.clone();
            fewer.facts.remove(index);
            if self.passes(&fewer) {
                equation = fewer;
            }
        }
        equation
    }

    /// With a variable for each subvalue that can do with one, or only for `shared_calls`. The large go first.
    fn with_variables(&mut self, mut equation: Equation, shared_calls: bool) -> Equation {
        let mut tried: Vec<Value> = Vec::new();
        loop {
            let is_candidate = |part: &&Value| {
                let is_shared = || equation.parts().filter(|other| other == part).count() > 1;
                part.as_variable().is_none()
                    && is_data(part)
                    && !tried.contains(part)
                    && equation.facts.iter().all(|fact| fact.left != **part)
                    && (!shared_calls || part.constructor().is_none() && is_shared())
            };
            let largest = equation.parts().filter(is_candidate).min_by_key(|part| Reverse(part.size()));
            let Some(part) = largest.cloned() else { return equation };
            let wider = equation.replacing(&part, &equation.fresh_variable(), |_| true);
            if self.passes(&wider) {
                equation = wider;
            }
            tried.push(part);
        }
    }

    /// With a new variable for some occurrences of a variable or a subvalue, wherever that holds.
    fn apart(&mut self, mut equation: Equation) -> Equation {
        for part in distinct(equation.parts().filter(|part| is_data(part)).cloned()) {
            let count = equation.parts().filter(|other| **other == part).count();
            if !(2..=OCCURRENCES_APART).contains(&count) {
                continue;
            }
            // Of a variable, a set of occurrences and the rest come to the same.
            let sets = if part.as_variable().is_some() { 1 << (count - 1) } else { (1 << count) - 1 };
            let fresh = equation.fresh_variable();
            let mut choices = (1..sets).map(|set| equation.replacing(&part, &fresh, |it| set >> it & 1 == 1));
            if let Some(wider) = choices.find(|wider| self.passes(wider)) {
                equation = wider;
            }
        }
        equation
    }
}

/// Whether it is no function that waits for arguments.
pub fn is_data(value: &Value) -> bool {
    !matches!(value.head(), Head::Function(function) if value.arguments().len() < function.parameters())
}

/// That the other facts give the opposite of number `index`.
fn denial(facts: &[Pair<Value>], index: usize) -> Option<Equation> {
    let mut facts = facts.to_vec();
    let answer = facts.get(index)?.right.constructor()?;
    let opposite = Value::made(answer.of().constructor(1 - answer.index()), Vec::new());
    let sides = Pair::new(facts.remove(index).left, opposite);
    Some(Equation { facts, sides })
}

/// The arguments in which two values with one head differ.
pub fn differences(sides: &Pair<Value>) -> Vec<Pair<Value>> {
    let Pair { left, right } = sides;
    if left.head() != right.head() || left.arguments().len() != right.arguments().len() {
        return Vec::new();
    }
    let pairs = left.arguments().iter().zip(right.arguments());
    pairs.filter(|(a, b)| a != b).map(|(a, b)| Pair::new(a.clone(), b.clone())).collect()
}

/// The sides, and what is left of them as the context that they share is taken away.
fn cores(sides: &Pair<Value>) -> Vec<Pair<Value>> {
    let inner = |sides: &Pair<Value>| <[_; 1]>::try_from(differences(sides)).ok().map(|[only]| only);
    let mut all: Vec<_> = std::iter::successors(Some(sides.clone()), inner).collect();
    // To keep a constructor around both sides says nothing more.
    all.retain(|it| it.left.constructor().is_none() || inner(it).is_none());
    all
}
