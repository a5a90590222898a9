//! What `subst` might generalise.

use super::sort::{Sort, is_term_at};
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Witness};
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Position, Side, Term};

pub type Occurrences = Pair<Vec<Position>>;

/// Only the latest pairs are tried as patterns, since that takes a scan.
pub const PATTERNS: usize = 128;
/// Nodes that one walk looks at. Terms can be exponentially larger as trees than in memory.
const MOST_NODES: usize = 5_000;

/// What a variable of a pattern stands for, and where.
struct Binding<'t> {
    variable: Name,
    value: &'t Term,
    positions: Vec<Position>,
}

/// Matches `target` against `pattern`, whose free variables may stand for any values.
fn bindings<'t>(calculus: CalculusRef, pattern: &Term, target: &'t Term) -> Option<Vec<Binding<'t>>> {
    if pattern.size() > target.size() || !pattern.is_var() && !alike(pattern, target) {
        return None;
    }
    let mut found: Vec<Binding> = Vec::new();
    let mut pending = vec![(pattern, target, Position(0))];
    for _ in 0..MOST_NODES {
        let Some((pattern, target, position)) = pending.pop() else { return Some(found) };
        match pattern.kind() {
            _ if pattern.names().is_empty() => (pattern == target).then_some(())?,
            Kind::Var(x) if target.loose() == 0 && calculus.substitutes(target) => {
                match found.iter_mut().find(|binding| binding.variable == *x) {
                    Some(binding) if binding.value == target => binding.positions.push(position),
                    Some(_) => return None,
                    None => found.push(Binding { variable: *x, value: target, positions: vec![position] }),
                }
            }
            _ if alike(pattern, target) => {
                let children = pattern.children().iter().zip(target.children()).enumerate().rev();
                pending.extend(children.map(|(i, (p, t))| (p, t, position.child(target, i))));
            }
            _ => return None,
        }
    }
    None
}

fn alike(pattern: &Term, target: &Term) -> bool {
    pattern.same_constructor(target) || pattern.names_its_context() && target.names_its_context()
}

pub fn is_instance(calculus: CalculusRef, pattern: &Term, target: &Term) -> bool {
    bindings(calculus, pattern, target).is_some()
}

/// One generalisation that brings `goal` nearer to being a renaming of `pair`.
pub fn towards(calculus: CalculusRef, pair: &Pair, goal: &Pair) -> Option<Occurrences> {
    let left = bindings(calculus, &pair.left, &goal.left)?;
    let found = Pair::new(left, bindings(calculus, &pair.right, &goal.right)?);
    let all = || found.left.iter().chain(&found.right);
    let is_renamed =
        |a: &Binding| a.value.is_var() && all().all(|b| (a.variable == b.variable) == (a.value == b.value));
    let variable = all().find(|binding| !is_renamed(binding))?.variable;
    Some(found.map(|side| {
        side.iter().filter(|b| b.variable == variable).flat_map(|b| b.positions.clone()).collect()
    }))
}

/// Values that stand in the same place on the two sides and differ, the innermost first.
pub fn differing_values(calculus: CalculusRef, goal: &Pair) -> Vec<Occurrences> {
    let mut groups: Vec<(Pair<&Term>, Occurrences)> = Vec::new();
    let mut pending = vec![(goal.map(|side| side), Pair::<Position>::default())];
    for visited in 0..MOST_NODES {
        let Some((terms, at)) = pending.pop().filter(|_| groups.len() < 64) else { break };
        if terms.left == terms.right {
            continue;
        }
        let are_values = terms.both(|term| term.loose() == 0 && calculus.substitutes(term));
        if visited > 0 && are_values && is_term_at(&goal.left, at.left) {
            let index = groups.iter().position(|(known, _)| *known == terms).unwrap_or_else(|| {
                groups.push((terms, Occurrences::default()));
                groups.len() - 1
            });
            for side in Side::BOTH {
                groups[index].1[side].push(at[side]);
            }
        }
        if terms.left.same_constructor(terms.right) {
            let child = |i| {
                (terms.map(|term| &term.children()[i]), Pair::from_fn(|side| at[side].child(terms[side], i)))
            };
            pending.extend((0..terms.left.children().len()).rev().map(child));
        }
    }
    // The parameters of an unknown can be reached in no other way, so outer values go first there.
    if !goal.has_unknowns() {
        groups.reverse();
    }
    groups.into_iter().map(|(_, occurrences)| occurrences).collect()
}

/// Any value of one side with any of the other: all their occurrences, and then single ones.
pub fn any_two(calculus: CalculusRef, goal: &Pair) -> Vec<Occurrences> {
    let values = goal.map(|side| {
        let mut values: Vec<(&Term, Vec<Position>)> = Vec::new();
        let mut pending = vec![(side, Position(0))];
        for _ in 0..MOST_NODES {
            let Some((term, position)) = pending.pop() else { break };
            if term.loose() == 0 && calculus.substitutes(term) && is_term_at(side, position) {
                match values.iter().position(|(known, _)| *known == term) {
                    Some(index) => values[index].1.push(position),
                    None if values.len() < 12 => values.push((term, vec![position])),
                    None => {}
                }
            }
            pending.extend(
                term.children().iter().enumerate().rev().map(|(i, child)| (child, position.child(term, i))),
            );
        }
        values
    });
    let mut all = Vec::new();
    for (v, left) in &values.left {
        for (w, right) in &values.right {
            all.push((v != w, Pair::new(left.clone(), right.clone())));
            if left.len() * right.len() > 1 && left.len() * right.len() <= 9 {
                all.extend(
                    left.iter().flat_map(|a| right.iter().map(|b| (true, Pair::new(vec![*a], vec![*b])))),
                );
            }
        }
    }
    all.extend(values.left.iter().map(|(_, left)| (true, Pair::new(left.clone(), Vec::new()))));
    all.extend(values.right.iter().map(|(_, right)| (true, Pair::new(Vec::new(), right.clone()))));
    all.sort_by_key(|(later, _)| *later);
    all.into_iter().map(|(_, occurrences)| occurrences).collect()
}

/// Every occurrence of each unknown that uses no bound variable. By name, a variable can take its place.
pub fn unknowns(goal: &Pair) -> Vec<Occurrences> {
    let mut groups: Vec<(&Term, Occurrences)> = Vec::new();
    for side in Side::BOTH {
        let mut pending = vec![(&goal[side], Position(0))];
        for _ in 0..MOST_NODES {
            let Some((term, position)) = pending.pop() else { break };
            if matches!(term.kind(), Kind::Unknown(..) | Kind::Plug(..)) && term.loose() == 0 {
                let index = groups.iter().position(|(known, _)| *known == term).unwrap_or(groups.len());
                groups.resize(groups.len().max(index + 1), (term, Occurrences::default()));
                groups[index].1[side].push(position);
            }
            let children = term.children().iter().enumerate().rev().filter(|(_, child)| child.has_unknowns());
            pending.extend(children.map(|(i, child)| (child, position.child(term, i))));
        }
    }
    groups.into_iter().map(|(_, occurrences)| occurrences).collect()
}

/// Where `later` is `earlier` with larger values in some places, as when a loop builds up an argument:
/// one such value on both sides, and then on each alone.
pub fn growths(calculus: CalculusRef, earlier: &Pair, later: &Pair) -> Vec<Occurrences> {
    let Some(places) = Pair::from_fn(|side| grown_values(calculus, &earlier[side], &later[side])).transpose()
    else {
        return Vec::new();
    };
    let first = places.map(|places| {
        places.iter().filter(|(_, value)| *value == places[0].1).map(|(at, _)| *at).collect::<Vec<_>>()
    });
    let alone = [Pair::new(first.left.clone(), Vec::new()), Pair::new(Vec::new(), first.right.clone())];
    let mut all: Vec<Occurrences> =
        [first].into_iter().chain(alone).filter(|it| it.either(|side| !side.is_empty())).collect();
    all.dedup();
    all
}

/// The smallest closed values of `later` that hold all its differences from `earlier`, if each has grown.
fn grown_values<'t>(
    calculus: CalculusRef,
    earlier: &Term,
    later: &'t Term,
) -> Option<Vec<(Position, &'t Term)>> {
    fn inside<'t>(
        calculus: CalculusRef,
        old: &Term,
        new: &'t Term,
        at: Position,
        sort: Sort,
    ) -> Option<Vec<(Position, &'t Term)>> {
        if old.shape() == new.shape() {
            return Some(Vec::new());
        }
        let children = old.children().iter().zip(new.children()).enumerate();
        let parts = children.map(|(i, (old, child))| {
            deep(|| inside(calculus, old, child, at.child(new, i), sort.child(new, i)))
        });
        let deeper = alike(old, new).then(|| parts.collect::<Option<Vec<_>>>()).flatten();
        let is_grown = at.0 > 0
            && sort == Sort::Term
            && new.size() > old.size()
            && [old, new].iter().all(|it| it.loose() == 0 && calculus.substitutes(it));
        deeper.map(|parts| parts.concat()).or_else(|| is_grown.then(|| vec![(at, new)]))
    }
    (later.size() < MOST_NODES as u64).then(|| inside(calculus, earlier, later, Position(0), Sort::Term))?
}

/// The step that puts one variable for all the `occurrences`.
pub fn subst_at(occurrences: Occurrences) -> By {
    By::Technique(Technique::Subst, Some(Witness::Occurrences(occurrences)))
}
