//! What `subst` might generalise.

use super::walk::{Subterm, Walk, alike, roots, subterms};
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Witness};
use crate::search::effort::{ANY_VALUES, DIFFERING_VALUES, WALK_NODES};
use crate::term::{Kind, Name, Pair, Position, Side, Term};

pub type Occurrences = Pair<Vec<Position>>;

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
    for _ in 0..WALK_NODES {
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
    let mut walk = Differing { calculus, groups: Vec::new(), nodes: WALK_NODES };
    walk.compare(roots(&goal.left, &goal.right));
    // The parameters of an unknown can be reached in no other way, so outer values go first there.
    if !goal.has_unknowns() {
        walk.groups.reverse();
    }
    walk.groups.into_iter().map(|(_, occurrences)| occurrences).collect()
}

struct Differing<'t> {
    calculus: CalculusRef,
    groups: Vec<(Pair<&'t Term>, Occurrences)>,
    nodes: usize,
}

impl<'t> Walk<'t> for Differing<'t> {
    type Found = ();

    fn compare(&mut self, here: Pair<Subterm<'t>>) -> Option<()> {
        self.nodes = self.nodes.checked_sub(1).filter(|_| self.groups.len() < DIFFERING_VALUES)?;
        let terms = here.map(|it| it.term);
        if terms.left == terms.right {
            return Some(());
        }
        if here.left.position > Position(0) && here.both(|it| it.is_replaceable(self.calculus)) {
            let group = group_of(&mut self.groups, terms);
            group.left.push(here.left.position);
            group.right.push(here.right.position);
        }
        if terms.left.same_constructor(terms.right) {
            self.inside(here)?;
        }
        Some(())
    }
}

/// The members that `key` has so far. Groups stay in the order in which they were first met.
pub fn group_of<K: PartialEq, V: Default>(groups: &mut Vec<(K, V)>, key: K) -> &mut V {
    let index = groups.iter().position(|(known, _)| *known == key).unwrap_or(groups.len());
    if index == groups.len() {
        groups.push((key, V::default()));
    }
    &mut groups[index].1
}

/// Any value of one side with any of the other: all their occurrences, and then single ones.
pub fn any_two(calculus: CalculusRef, goal: &Pair) -> Vec<Occurrences> {
    let values = goal.map(|side| {
        let mut values: Vec<(&Term, Vec<Position>)> = Vec::new();
        for value in subterms(side, |_| true).take(WALK_NODES).filter(|it| it.is_replaceable(calculus)) {
            group_of(&mut values, value.term).push(value.position);
            values.truncate(ANY_VALUES);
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
        for Subterm { term, position, .. } in subterms(&goal[side], Term::has_unknowns).take(WALK_NODES) {
            if matches!(term.kind(), Kind::Unknown(..) | Kind::Plug(..)) && term.loose() == 0 {
                group_of(&mut groups, term)[side].push(position);
            }
        }
    }
    groups.into_iter().map(|(_, occurrences)| occurrences).collect()
}

/// Where `later` is `earlier` with larger values in some places, as when a loop builds up an argument:
/// one such value on both sides, and then on each alone.
pub fn growths(calculus: CalculusRef, earlier: &Pair, later: &Pair) -> Vec<Occurrences> {
    let is_small = later.both(|side| side.size() < WALK_NODES as u64);
    let grown = |side| is_small.then(|| Grown(calculus).compare(roots(&earlier[side], &later[side])))?;
    let Some(values) = Pair::from_fn(grown).transpose() else { return Vec::new() };
    let first: Occurrences = values
        .map(|values| values.iter().filter(|it| it.term == values[0].term).map(|it| it.position).collect());
    let alone = [Pair::new(first.left.clone(), Vec::new()), Pair::new(Vec::new(), first.right.clone())];
    let mut all: Vec<Occurrences> =
        [first].into_iter().chain(alone).filter(|it| it.either(|side| !side.is_empty())).collect();
    all.dedup();
    all
}

/// Finds the smallest closed values of the right term that hold all its differences, if each has grown.
struct Grown(CalculusRef);

impl<'t> Walk<'t> for Grown {
    type Found = Vec<Subterm<'t>>;

    fn compare(&mut self, here: Pair<Subterm<'t>>) -> Option<Self::Found> {
        let Pair { left: old, right: new } = here;
        if old.term.shape() == new.term.shape() {
            return Some(Vec::new());
        }
        let is_grown = new.position > Position(0)
            && new.term.size() > old.term.size()
            && here.both(|it| it.is_replaceable(self.0));
        self.inside(here).map(|parts| parts.concat()).or_else(|| is_grown.then(|| vec![new]))
    }
}

/// The step that puts one variable for all the `occurrences`.
pub fn subst_at(occurrences: Occurrences) -> By {
    By::Technique(Technique::Subst, Some(Witness::Occurrences(occurrences)))
}
