//! What a typed goal says and what it assumes, as phrases.

use super::meaning::{measure, sizes};
use super::phrase::{Phrase, words};
use super::reading::Reading;
use crate::calculus::{CalculusRef, Goal};
use crate::kernel::typed::{is_equation, shown_sides};
use crate::notation::prelude;
use crate::term::{Pair, Term};
use crate::values::{Sequent, Value};

/// The two sides of `goal`.
pub fn conclusion(calculus: CalculusRef, goal: &Goal) -> Phrase {
    stated(calculus, goal.sides(), is_equation(goal))
}

fn stated(calculus: CalculusRef, sides: &Pair, is_equation: bool) -> Phrase {
    match calculus.terms_of(sides).filter(|_| is_equation) {
        Some(terms) => Phrase::Equation(terms),
        None => Phrase::Related(sides.clone()),
    }
}

/// `x <= y and f x = []`, or nothing.
pub fn facts(calculus: CalculusRef, goal: &Goal) -> Vec<Phrase> {
    goal.sequent().map(|sequent| facts_of(calculus, sequent)).unwrap_or_default()
}

fn facts_of(calculus: CalculusRef, sequent: &Sequent) -> Vec<Phrase> {
    let reading = Reading::of(calculus, sequent);
    let fact = |fact: &Pair<Value>| match fact.right.constructor() {
        Some(truth) if truth == prelude::booleans().constructor(0) => Phrase::Term(reading.shown(&fact.left)),
        _ => Phrase::Equation(fact.map(|value| reading.shown(value))),
    };
    Phrase::list(sequent.facts.iter().map(fact))
}

/// `append xs [] = xs, for xs smaller than x :: xs'`, or nothing.
pub fn hypothesis(calculus: CalculusRef, goal: &Goal) -> Vec<Phrase> {
    let Some(hypothesis) = goal.sequent().and_then(|sequent| sequent.hypothesis.as_ref()) else {
        return Vec::new();
    };
    let law = &hypothesis.law;
    let mut phrases = vec![stated(calculus, &shown_sides(calculus, law), law.equation().is_some())];
    if !law.facts.is_empty() {
        phrases.push(words(" when "));
        phrases.extend(facts_of(calculus, law));
    }
    phrases.push(words(", for "));
    phrases.extend(measure(&hypothesis.order));
    phrases.push(words(" smaller than "));
    phrases.extend(sizes(&bound(calculus, goal)));
    phrases
}

/// What the variables of the induction are in the case at hand.
pub(super) fn bound(calculus: CalculusRef, goal: &Goal) -> Vec<Vec<Term>> {
    let Some(sequent) = goal.sequent() else { return Vec::new() };
    let reading = Reading::of(calculus, sequent);
    let sums = sequent.hypothesis.iter().flat_map(|hypothesis| &hypothesis.bound);
    sums.map(|sum| sum.iter().map(|value| reading.shown(value)).collect()).collect()
}

/// A clause for the facts and one for the hypothesis, as far as there are any.
pub fn clauses(calculus: CalculusRef, goal: &Goal) -> Vec<Vec<Phrase>> {
    let both =
        [("it is known that ", facts(calculus, goal)), ("the hypothesis is ", hypothesis(calculus, goal))];
    let said = both.into_iter().filter(|(_, phrases)| !phrases.is_empty());
    said.map(|(opening, phrases)| [vec![words(opening)], phrases].concat()).collect()
}
