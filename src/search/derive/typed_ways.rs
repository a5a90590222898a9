//! The ways in which a technique might apply to a goal with types.

use super::search::Search;
use super::ways::ways;
use crate::calculus::{Goal, Technique};
use crate::kernel::typed::{Law, Skeleton, hypothesis_name, sequent_of};
use crate::kernel::{By, Usage, Witness};
use crate::search::effort::{
    Breadth, INDUCTION_VARIABLES, NEAR_PAIRS, OPEN_CHOICES, REPLACED_PLACES, TYPED_GRID, TYPED_STEPS,
};
use crate::search::unify::is_instance;
use crate::term::{Kind, Name, Pair, Side, Term, Type};
use crate::values::{Sequent, Substitution, Value};
use rustc_hash::FxHashSet;

/// Best first. Not all of them need apply: that is for the kernel to say.
pub fn typed_ways(search: Search, technique: Technique, goal: &Goal, breadth: Breadth) -> Vec<By> {
    let calculus = search.relation.calculus;
    let Ok(goal) = &sequent_of(calculus, goal) else { return Vec::new() };
    let witnesses = match technique {
        Technique::Cases => splits(goal).into_iter().map(|(at, _)| Witness::Subvalues(at)).collect(),
        Technique::Induction => orders(goal).into_iter().map(Witness::Subvalues).collect(),
        Technique::Rewrite => uses_of_laws(search, goal, |law, usage| rewrites(goal, law, usage)),
        Technique::Replace => uses_of_laws(search, goal, |law, usage| replacements(search, goal, law, usage)),
        _ if !technique.takes_witness() => return vec![By::Technique(technique, None)],
        _ if goal.frame.is_none() => Vec::new(),
        Technique::Red => reductions(search, goal).into_iter().map(Witness::Steps).collect(),
        _ => return ways(search, technique, &Goal::new(Skeleton::of(calculus, goal).sides), breadth),
    };
    witnesses.into_iter().map(|witness| By::Technique(technique, Some(witness))).collect()
}

fn is_data(goal: &Sequent, value: &Value) -> bool {
    goal.type_of(value).is_some_and(|of| matches!(of, Type::Data(..)) && of.is_first_order())
}

/// Each value that can be split, with its witness. What a call waits for comes first, and then the variables.
fn splits(goal: &Sequent) -> Vec<(Pair<Vec<usize>>, Value)> {
    let subvalues: Vec<Value> = goal.subvalues().collect();
    let mut simplifier = goal.simplifier();
    let mut awaited = Vec::new();
    for (number, value) in subvalues.iter().enumerate() {
        let chain = std::iter::successors(simplifier.stuck_on(value), |inner| simplifier.stuck_on(inner));
        let chain: Vec<Value> = chain.take(TYPED_STEPS).collect();
        for (depth, inner) in chain.into_iter().enumerate().rev() {
            let at = match subvalues.iter().position(|other| *other == inner) {
                Some(own) => Pair::new(vec![own], Vec::new()),
                None => Pair::new(vec![number], vec![depth + 1]),
            };
            awaited.push((at, inner));
        }
    }
    let shown = subvalues.into_iter().enumerate().map(|(at, value)| (Pair::new(vec![at], Vec::new()), value));
    let (variables, calls): (Vec<_>, Vec<_>) = shown.partition(|(_, value)| value.as_variable().is_some());
    let mut seen = FxHashSet::default();
    let mut all = [awaited, variables, calls].concat();
    all.retain(|(_, value)| {
        value.constructor().is_none() && seen.insert(value.clone()) && is_data(goal, value)
    });
    all
}

/// One variable, two in either order, and then sums.
fn orders(goal: &Sequent) -> Vec<Pair<Vec<usize>>> {
    let variables =
        splits(goal).into_iter().filter(|(at, value)| at.right.is_empty() && value.as_variable().is_some());
    let all: Vec<usize> = variables.map(|(at, _)| at.left[0]).collect();
    let few = &all[..all.len().min(INDUCTION_VARIABLES)];
    let twos = || few.iter().flat_map(|a| few.iter().filter(move |b| *b != a).map(move |b| vec![*a, *b]));
    let in_order = all.iter().map(|one| vec![*one]).chain(twos()).map(|it| Pair::new(it, Vec::new()));
    let sums = twos().filter(|two| two[0] < two[1]).chain((few.len() > 2).then(|| few.to_vec()));
    in_order.chain(sums.map(|sum| Pair::new(Vec::new(), sum))).collect()
}

/// The hypothesis and then the lemmas, each with its name.
fn laws(search: Search, goal: &Sequent) -> Vec<(Name, Sequent)> {
    let relation = search.relation;
    let assumed =
        goal.hypothesis.iter().map(|hypothesis| (hypothesis_name(), Sequent::clone(&hypothesis.law)));
    let shown = Goal::new(Skeleton::of(relation.calculus, goal).sides);
    let stated = |name| Some((name, sequent_of(relation.calculus, relation.statement(name)?).ok()?));
    assumed.chain(relation.lemma_names(&shown).into_iter().rev().filter_map(stated)).collect()
}

/// `places` completes a usage that has only its law and its direction.
fn uses_of_laws(
    search: Search,
    goal: &Sequent,
    places: impl Fn(&Sequent, Usage) -> Vec<Usage>,
) -> Vec<Witness> {
    let laws = laws(search, goal);
    let mut all = Vec::new();
    for (name, law) in &laws {
        for is_backwards in [false, true] {
            all.extend(places(law, Usage { law: *name, is_backwards, at: Vec::new(), open: Vec::new() }));
        }
    }
    all.sort_by_key(|usage| (usage.is_backwards, usage.open.len()));
    all.into_iter().map(Witness::Law).collect()
}

fn oriented<T: Clone>(sides: Pair<T>, usage: &Usage) -> Pair<T> {
    if usage.is_backwards { sides.mirror() } else { sides }
}

/// All the occurrences of a value that the law fits, and then each alone.
fn rewrites(goal: &Sequent, law: &Sequent, usage: Usage) -> Vec<Usage> {
    let Some(sides) = law.equation() else { return Vec::new() };
    let from = oriented(sides, &usage).left;
    let subvalues: Vec<&Value> = goal.roots().flat_map(Value::subvalues).collect();
    let mut seen = FxHashSet::default();
    let mut usages = Vec::new();
    for value in subvalues.iter().filter(|value| seen.insert(**value)) {
        let mut found = Substitution::default();
        if !from.fit(value, &mut found) {
            continue;
        }
        let all: Vec<usize> = (0..subvalues.len()).filter(|number| subvalues[*number] == *value).collect();
        let alone = all.iter().filter(|_| all.len() > 1).map(|one| vec![*one]);
        let open = Law::Proved(law).variables().iter().filter(|name| !found.contains_key(name)).count();
        for at in std::iter::once(all.clone()).chain(alone) {
            usages.extend(fillings(goal, open).into_iter().map(|open| Usage {
                at: at.clone(),
                open,
                ..usage
            }));
        }
    }
    usages
}

/// No values, so that each open variable stands for itself, and then some choices of `count` subvalues.
fn fillings(goal: &Sequent, count: usize) -> Vec<Vec<usize>> {
    let mut seen = FxHashSet::default();
    let distinct: Vec<usize> = (goal.subvalues().enumerate())
        .filter_map(|(number, value)| seen.insert(value).then_some(number))
        .collect();
    let mut choices = vec![Vec::new()];
    for _ in 0..count {
        let longer =
            choices.iter().flat_map(|start| distinct.iter().map(move |last| [&start[..], &[*last]].concat()));
        choices = longer.take(OPEN_CHOICES).collect();
    }
    (count > 0).then(Vec::new).into_iter().chain(choices).collect()
}

/// The places of the skeleton that hold an instance of the law's side.
fn replacements(search: Search, goal: &Sequent, law: &Sequent, usage: Usage) -> Vec<Usage> {
    let calculus = search.relation.calculus;
    let terms = calculus.terms_of(&Skeleton::of(calculus, law).sides).filter(|_| goal.frame.is_some());
    let Some(Pair { left: from, .. }) = terms.map(|terms| oriented(terms, &usage)) else { return Vec::new() };
    let sides = Skeleton::of(calculus, goal).sides;
    let mut pending = vec![(sides.left.size(), &sides.right), (0, &sides.left)];
    let mut usages = Vec::new();
    for _ in 0..REPLACED_PLACES {
        let Some((position, term)) = pending.pop() else { break };
        if term.loose() == 0 && is_instance(calculus, &from, term) {
            usages.push(Usage { at: vec![position as usize], ..usage.clone() });
        }
        // A closed function is a definition, and no place to look.
        if term.names().is_empty() && matches!(term.kind(), Kind::Lam(..)) {
            continue;
        }
        let mut end = position + term.size();
        for child in term.children().iter().rev() {
            end -= child.size();
            pending.push((end, child));
        }
    }
    usages
}

/// The states of each side, in which a total call takes no step, and whether it has then come to its end.
fn states(search: Search, goal: &Sequent) -> Pair<(Vec<Term>, bool)> {
    let relation = search.relation;
    let mut skeleton = Skeleton::of(relation.calculus, goal);
    Pair::from_fn(|side: Side| {
        let first = skeleton.sides[side].clone();
        let next = |state: &Term| relation.budget.check().ok().and_then(|()| skeleton.step(state).ok());
        let states: Vec<Term> = std::iter::successors(Some(first), next).take(TYPED_STEPS).collect();
        let has_ended = states.len() < TYPED_STEPS;
        (states, has_ended)
    })
}

/// How many steps take each side to where it stops; 0 if none do.
pub fn steps_to_end(search: Search, goal: &Goal) -> Pair<u64> {
    match sequent_of(search.relation.calculus, goal) {
        Ok(goal) if goal.frame.is_some() => states(search, &goal).map(end),
        _ => Pair::default(),
    }
}

fn end((states, has_ended): &(Vec<Term>, bool)) -> u64 {
    if *has_ended { states.len() as u64 - 1 } else { 0 }
}

/// To the ends, to where the sides meet, to where they look like a law or a pair, and then a few steps blindly.
fn reductions(search: Search, goal: &Sequent) -> Vec<Pair<u64>> {
    let calculus = search.relation.calculus;
    let runs = states(search, goal);
    let ends = runs.map(end);
    let mut points = vec![ends];
    let meeting = |(left, m)| Some(Pair::new(m, runs.right.0.iter().position(|right| right == left)? as u64));
    points.extend(runs.left.0.iter().zip(0..).find_map(meeting));

    let pairs =
        search.relation.pairs().rev().take(NEAR_PAIRS).filter_map(|(_, it)| sequent_of(calculus, it).ok());
    let known = pairs.chain(laws(search, goal).into_iter().map(|(_, law)| law).take(NEAR_PAIRS));
    let patterns: Vec<Pair> =
        known.filter(|it| it.frame.is_some()).map(|it| Skeleton::of(calculus, &it).sides).collect();
    let is_like =
        |state: &Term| patterns.iter().any(|sides| sides.either(|side| is_instance(calculus, side, state)));
    let likely = Pair::from_fn(|side| {
        let like = runs[side].0.iter().zip(0..).filter(|(state, _)| is_like(state)).map(|(_, step)| step);
        like.take(TYPED_GRID).chain([ends[side], 0]).collect::<Vec<u64>>()
    });
    let blind = runs.map(|(states, _)| (0..states.len().min(TYPED_GRID) as u64).collect::<Vec<_>>());
    for steps in [likely, blind] {
        points.extend(steps.left.iter().flat_map(|m| steps.right.iter().map(|n| Pair::new(*m, *n))));
    }
    let mut seen = FxHashSet::default();
    points.retain(|point| seen.insert(*point));
    points
}
