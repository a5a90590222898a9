//! Going down the two sides together, where running them would hide what they share or make them grow.

use super::guess::looks_true;
use super::runs::{Runs, reduct};
use super::search::Search;
use super::ways::{grid, ways};
use crate::calculus::Goal;
use crate::calculus::Technique::{self, Abort, App, Ectx, Handle, Lam, Pctx, Red, Reset, Subst};
use crate::kernel::{By, Derivation, Facts};
use crate::search::effort::{APART_STEPS, Breadth, REWRITE_VISITS};
use crate::stack::deep;
use crate::term::{Pair, Term};

/// The one of `techniques` that fits the roots of both sides, and the parts that it leaves.
fn parts(search: Search, goal: &Goal, techniques: &[Technique]) -> Option<(By, Vec<Goal>)> {
    techniques.iter().find_map(|technique| applied(search, goal, By::Technique(*technique, None)))
}

fn applied(search: Search, goal: &Goal, by: By) -> Option<(By, Vec<Goal>)> {
    let premises = search.kernel().premises(goal, &by).ok()?;
    Some((by, premises))
}

/// `app`, `lam` or `handle`, perhaps after a few steps, with premises that look true left as `todo`.
pub fn taken_apart(search: Search, goal: &Goal, runs: &Runs, banned: &[Goal]) -> Option<Derivation> {
    let points = if search.relation.allows(Red) { grid(runs, APART_STEPS) } else { vec![Pair::default()] };
    let is_early = |steps: &Pair<u64>| steps.both(|steps| *steps < APART_STEPS);
    points.into_iter().filter(is_early).find_map(|steps| {
        let (by, parts) = parts(search, &reduct(goal, runs, steps), &[App, Lam, Handle])?;
        let holds = parts.iter().all(|part| looks_true(search.relation, part, banned));
        holds.then(|| Derivation::red(steps, Derivation::new(by, vec![Derivation::todo(); parts.len()])))
    })
}

/// A derivation of an active goal that takes no step, and cites a lemma where the sides differ.
pub fn rewrite(search: Search, goal: &Goal) -> Option<Derivation> {
    let derivation = descend(search, goal, &mut { REWRITE_VISITS })?;
    let cites_lemma = derivation.names().any(|name| search.relation.get(name).is_none());
    cites_lemma.then_some(derivation)
}

fn descend(search: Search, goal: &Goal, visits: &mut usize) -> Option<Derivation> {
    *visits = visits.checked_sub(1)?;
    if let Some(leaf) = search.leaf(goal) {
        return Some(leaf);
    }
    let mut steps = Vec::from_iter(parts(search, goal, &[Lam, App, Reset, Abort, Handle]));
    // No plain technique enters `?E{t}` or `?t[v]`.
    if steps.is_empty() && goal.sides().both(Term::has_unknowns) {
        let around = [Ectx, Pctx, Subst].map(|technique| ways(search, technique, goal, Breadth::Wide));
        steps.extend(around.into_iter().flatten().filter_map(|by| applied(search, goal, by)));
        let is_nearer = |part: &Goal| part.sides().left == part.sides().right || part.size() < goal.size();
        steps.retain(|(_, parts)| parts.iter().all(is_nearer));
    }
    steps.into_iter().find_map(|(by, parts)| {
        let found = parts.iter().map(|part| deep(|| descend(search, part, visits)));
        Some(Derivation::new(by, found.collect::<Option<_>>()?))
    })
}
