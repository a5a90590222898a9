//! Two sides that grow from different values which behave alike, such as `Succ 0` and `1`.

use crate::calculus::{CalculusRef, Goal};
use crate::search::derive::{Relation, is_plainly_true};
use crate::search::effort::{SEED_NODES, SEED_VALUES};
use crate::search::unify::{Occurrences, Subterm, subterms};
use crate::term::{Pair, Position, Term};

/// Each value of the left side with each bisimilar one of the right, around or within what has `grown`.
pub fn seeds<'a>(
    relation: &'a Relation,
    goal: &'a Goal,
    grown: &Occurrences,
) -> impl Iterator<Item = Occurrences> + use<'a> {
    let calculus = relation.calculus;
    let values = Pair::from_fn(|side| values_near(calculus, &goal.sides()[side], &grown[side]));
    let with_each = |left| values.right.iter().map(move |right| Pair::new(left, right));
    let mut all: Vec<(Pair, Occurrences)> = (values.left.iter().flat_map(with_each))
        .map(|both| (both.map(|(value, _)| value.clone()), both.map(|(_, at)| at.clone())))
        .collect();
    all.sort_by_key(|(values, _)| values.size());
    let are_bisimilar = move |values: &Pair| {
        is_plainly_true(relation, &goal.with_sides(calculus.value_test(values.clone(), &mut goal.names())))
    };
    all.into_iter().filter(move |(values, _)| are_bisimilar(values)).map(|(_, occurrences)| occurrences)
}

/// The values of `side` that hold one of `places` or lie in one, each with all its occurrences.
fn values_near(calculus: CalculusRef, side: &Term, places: &[Position]) -> Vec<(Term, Vec<Position>)> {
    let is_value = |it: &Subterm| it.position.0 > 0 && !it.term.is_var() && it.is_replaceable(calculus);
    let found = subterms(side, |_| true).take(SEED_NODES).filter(is_value);
    let values: Vec<(&Term, Position)> = found.map(|it| (it.term, it.position)).collect();
    let holds = |(term, at): (&Term, Position), inner: Position| at <= inner && inner.0 - at.0 < term.size();
    let grown: Vec<_> = values.iter().copied().filter(|(_, at)| places.contains(at)).collect();
    let is_near =
        |value: &(&Term, Position)| grown.iter().any(|it| holds(*it, value.1) || holds(*value, it.1));
    let mut near: Vec<&Term> = values.iter().copied().filter(is_near).map(|(term, _)| term).collect();
    near.sort_by_key(|term| (term.size(), term.shape()));
    near.dedup();
    let occurrences = |value| values.iter().filter(|(term, _)| *term == value).map(|(_, at)| *at).collect();
    near.into_iter().take(SEED_VALUES).map(|value| (value.clone(), occurrences(value))).collect()
}
