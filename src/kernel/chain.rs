//! What a claim owes: its goal, or each link of its chain.

use crate::calculus::{Label, Obligation};
use crate::term::{Pair, Term};

/// The links from `ends.left` through the terms `via` to `ends.right`. Each starts where the one before it ends.
///
/// Bisimilarity is transitive, so the links give the ends. That is safe only because no derivation can cite a goal.
pub fn links(ends: &Pair, via: &[Term]) -> Vec<Obligation> {
    if via.is_empty() {
        return vec![Obligation { label: Label::Goal, pair: ends.clone() }];
    }
    let lefts = [&ends.left].into_iter().chain(via);
    let rights = via.iter().chain([&ends.right]);
    let pairs = lefts.zip(rights).map(|(left, right)| Pair::new(left.clone(), right.clone()));
    pairs.zip(1..).map(|(pair, number)| Obligation { label: Label::Link(number), pair }).collect()
}
