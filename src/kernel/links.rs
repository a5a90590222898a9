//! What a claim owes: its goal, or each link of its chain.

use crate::calculus::{Goal, Label, Obligation};
use crate::term::{Pair, Term};

/// The links from `ends.left` through the terms `via` to `ends.right`. Each starts where the one before it ends.
///
/// Bisimilarity is transitive, so the links give the ends. That is safe only because no derivation can cite a goal.
pub fn links(ends: &Goal, via: &[Term]) -> Vec<Obligation> {
    if via.is_empty() {
        return vec![Obligation { label: Label::Goal, goal: ends.clone() }];
    }
    let lefts = [&ends.sides().left].into_iter().chain(via);
    let rights = via.iter().chain([&ends.sides().right]);
    let pairs = lefts.zip(rights).map(|(left, right)| Pair::new(left.clone(), right.clone()));
    let link = |(sides, number)| Obligation { label: Label::Link(number), goal: ends.with_sides(sides) };
    pairs.zip(1..).map(link).collect()
}
