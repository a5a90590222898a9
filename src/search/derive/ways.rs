//! The ways in which a technique might apply to a goal: its candidate witnesses, best first.

use super::holes::{self, Split};
use super::reducts;
use super::relation::Relation;
use super::runs::{Run, Runs, meetings};
use super::search::Search;
use super::typed_ways::typed_ways;
use crate::calculus::{Ending, Goal, Technique};
use crate::kernel::{By, Witness};
use crate::search::effort::{Breadth, NEAR_PAIRS, SUBST_PATTERNS, VALUES_TRIED, WRITTEN_GRID};
use crate::search::unify::{
    Occurrences, any_two, differing_values, is_instance, subst_at, towards, unknowns,
};
use crate::term::{Pair, Program, Term};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// Not all of them need apply: that is for the kernel to say.
pub fn ways(search: Search, technique: Technique, goal: &Goal, breadth: Breadth) -> Vec<By> {
    use Technique::*;
    if goal.is_typed() {
        return typed_ways(search, technique, goal, breadth);
    }
    let witnesses: Vec<Witness> = match technique {
        Refl | Lam | App | Reset | Result | Abort | Handle | Unknowns => {
            return vec![By::Technique(technique, None)];
        }
        Diverge => certificates(&search.full_runs(goal)).into_iter().collect(),
        Cases | Induction | Rewrite | Replace | Arith => Vec::new(),
        Red => reductions(search, goal).into_iter().map(Witness::Steps).collect(),
        Beta => reducts::choose(goal.sides(), search.relation),
        Subst => return occurrences(goal.sides(), search.relation, breadth).map(subst_at).collect(),
        Ectx | Pctx | Pctxrst | Ectxpure | Substc => {
            let splits = goal.sides().map(holes::splits);
            let chosen = holes::choose(goal, &splits, search.relation, breadth);
            let mut witnesses = context_witnesses(technique, goal, &chosen);
            if (technique, breadth) == (Substc, Breadth::Every) {
                witnesses.extend(holes::any_occurrences(goal.sides()).into_iter().map(Witness::Occurrences));
            }
            witnesses
        }
    };
    witnesses.into_iter().map(|witness| By::Technique(technique, Some(witness))).collect()
}

fn reductions(search: Search, goal: &Goal) -> Vec<Pair<u64>> {
    let runs = search.full_runs(goal);
    let end = runs.map(|run| run.end());
    let mut points = vec![end];
    points.extend(meetings(&runs, search.relation));
    points.extend([Pair::new(end.left, 0), Pair::new(0, end.right), Pair::default()]);
    points.extend(near_pairs(search.relation, &runs));
    points.extend(grid(&runs, WRITTEN_GRID));
    let mut seen = FxHashSet::default();
    points.retain(|point| seen.insert(*point));
    points
}

/// The steps after which both sides show a pair of the relation, substituted or in a context.
pub fn near_pairs(relation: &Relation, runs: &Runs) -> Vec<Pair<u64>> {
    let calculus = relation.calculus;
    let showing = |run: &Run, side: &Term| -> Vec<u64> {
        let redex = calculus.split(side.clone()).focus;
        let states = run.early_terms().iter().zip(run.early()).zip(0..);
        let shows = |((term, program), _): &((&Term, &Program), u64)| {
            !redex.is_value() && program.focus.shape() == redex.shape()
                || !side.is_var() && is_instance(calculus, side, term)
        };
        states.filter(shows).map(|(_, step)| step).take(2).collect()
    };
    let mut points = Vec::new();
    for pair in relation.latest(NEAR_PAIRS) {
        let left = showing(&runs.left, &pair.sides().left);
        let right = if left.is_empty() { Vec::new() } else { showing(&runs.right, &pair.sides().right) };
        points.extend(left.iter().flat_map(|m| right.iter().map(|n| Pair::new(*m, *n))));
    }
    points
}

pub fn context_witnesses(technique: Technique, goal: &Goal, chosen: &[Pair<&Split>]) -> Vec<Witness> {
    let mut witnesses = Vec::new();
    for both in chosen {
        let holes = holes::positions(both);
        if technique == Technique::Substc {
            let all = holes::with_captured_copies(goal.sides(), both);
            let one = holes.map(|hole| vec![*hole]);
            witnesses.extend((all != one).then_some(Witness::Occurrences(all)));
            witnesses.push(Witness::Occurrences(one));
        } else {
            witnesses.push(Witness::Holes(holes));
        }
    }
    witnesses
}

pub fn certificates(runs: &Runs) -> Option<Witness> {
    let certificate =
        |run: &Rc<Run>| if let Ending::Loops(certificate) = run.ending { Some(certificate) } else { None };
    runs.map(certificate).transpose().map(Witness::Certificates)
}

/// All the ways to take fewer than `side` steps on each side, or to go to its end. Nearest first.
pub fn grid(runs: &Runs, side: u64) -> Vec<Pair<u64>> {
    let steps = runs.map(|run| (0..side.min(run.steps())).chain([run.steps()]));
    let mut points: Vec<_> =
        steps.left.flat_map(|m| steps.right.clone().map(move |n| Pair::new(m, n))).collect();
    points.sort_by_key(|point| point.left + point.right);
    points
}

/// What `subst` might generalise.
fn occurrences(goal: &Pair, relation: &Relation, breadth: Breadth) -> impl Iterator<Item = Occurrences> {
    let calculus = relation.calculus;
    let mut chosen = Vec::new();
    if breadth > Breadth::Narrow {
        let latest = relation.latest(SUBST_PATTERNS);
        chosen.extend(latest.filter_map(|pair| towards(calculus, pair.sides(), goal)));
    }
    chosen.extend(differing_values(calculus, goal).into_iter().take(VALUES_TRIED[breadth as usize]));
    if breadth == Breadth::Every {
        chosen.extend(unknowns(goal));
        chosen.extend(any_two(calculus, goal));
    }
    chosen.into_iter()
}
