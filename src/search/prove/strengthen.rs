//! Proving more than is asked: putting a variable for a part of a goal, which `subst` then puts back.

use super::attempt::Attempt;
use super::opening::{Opening, Say};
use super::pairs::as_pair;
use super::seeds::seeds;
use crate::calculus::{Goal, Technique};
use crate::kernel::{Derivation, Facts};
use crate::search::derive::{looks_true, reduct};
use crate::search::effort::{BLOCKED_GUESS_DEPTH, STRENGTHENINGS};
use crate::search::unify::{Occurrences, growths, subst_at, unknowns};
use crate::term::{Name, Pair};

/// By name, nothing is blocked on a variable, and a variable stands for any term.
pub fn unknown_as_variable(attempt: &mut Attempt, opening: &Opening) -> Say {
    if opening.level >= BLOCKED_GUESS_DEPTH || !opening.is_blocked(attempt) {
        return None;
    }
    let runs = opening.runs(attempt);
    let ends = runs.map(|run| if attempt.relation.allows(Technique::Red) { run.end() } else { 0 });
    [Pair::default(), ends].into_iter().find_map(|steps| {
        let goal = reduct(opening.goal, runs, steps);
        let sketch = by_subst(attempt, &goal, unknowns(goal.sides()).into_iter())?;
        Some(Ok(Derivation::red(steps, sketch)))
    })
}

/// A pair that is an earlier one with a larger value in it would go on growing.
pub fn growth_as_variable(attempt: &mut Attempt, opening: &Opening) -> Say {
    if opening.level >= BLOCKED_GUESS_DEPTH {
        return None;
    }
    let (steps, goal) = as_pair(attempt, opening);
    let relation = &attempt.relation;
    let growths = |(_, pair): &(Name, Goal)| growths(relation.calculus, pair.sides(), goal.sides());
    let grown: Vec<Occurrences> = relation.pairs().rev().take(STRENGTHENINGS).flat_map(growths).collect();
    let sketch = by_subst(attempt, &goal, grown.iter().cloned()).or_else(|| {
        let on_both_sides = grown.iter().find(|places| places.both(|side| !side.is_empty()))?;
        by_subst(attempt, &goal, seeds(relation, &goal, on_both_sides))
    })?;
    Some(Ok(Derivation::red(steps, sketch)))
}

/// The first `subst` whose premises all look true, with `todo` for those that are not leaves.
fn by_subst(attempt: &Attempt, goal: &Goal, tried: impl Iterator<Item = Occurrences>) -> Option<Derivation> {
    let search = attempt.search();
    let guess = |premise: &Goal| looks_true(search.relation, premise, attempt.banned).then(Derivation::todo);
    let close = |premise: &Goal| search.leaf(premise).or_else(|| guess(premise));
    tried.take(STRENGTHENINGS).find_map(|occurrences| search.step(goal, subst_at(occurrences), close))
}
