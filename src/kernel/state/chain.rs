//! Equivalence is transitive, at one type.

use crate::calculus::{Goal, ML};
use crate::kernel::{Theorem, links, typing};
use crate::term::{Pair, Term};

/// Whether the terms `via` have every type that the ends have. Links that hold only at a narrower type say too little.
pub fn keeps_type(ends: &Goal, via: &[Term]) -> bool {
    let Pair { left, right } = ends.sides().clone();
    let any = via.iter().fold(right, |any, term| Term::conditional(Term::truth(true), any, term.clone()));
    let whole = ends.with_sides(Pair::new(left, any));
    matches!((typing::of_goal(ends), typing::of_goal(&whole)), (Ok(ends), Ok(whole)) if ends == whole)
}

/// The ends of a chain are equivalent if there is a theorem for each of its links.
pub fn chained(ends: &Goal, via: &[Term], theorems: &[Theorem]) -> Option<Theorem> {
    let links = links(ends, via);
    let is_joined = links.len() == theorems.len()
        && links.iter().zip(theorems).all(|(link, theorem)| theorem.is_about(ML, &link.goal));
    (is_joined && (via.is_empty() || keeps_type(ends, via))).then(|| Theorem::of_state(ends))
}
