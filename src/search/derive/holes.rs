//! Where to split the two sides, for the techniques that factor out contexts.

use super::relation::Relation;
use crate::calculus::Goal;
use crate::search::effort::{Breadth, SPLITS_TRIED, SUBSTC_CHOICES};
use crate::search::unify::group_of;
use crate::term::{Context, Frame, Kind, Pair, Position, Program, Side, Term};
use rustc_hash::FxHashMap;

/// A way to see a side as `F[t]`.
pub struct Split {
    position: Position,
    program: Program,
}

impl Split {
    fn inside(&self) -> &Term {
        &self.program.focus
    }
}

/// Every split of `term` by value, outermost first.
pub fn splits(term: &Term) -> Vec<Split> {
    let mut all = vec![Split { position: Position(0), program: term.clone().into() }];
    let mut next = 0;
    while let Some(Split { position, program }) = all.get(next) {
        let position = *position;
        let Program { context, focus, .. } = program.clone();
        for (index, child) in focus.children().iter().enumerate() {
            if let Some(frame) = Frame::around(&focus, index) {
                let program = Program::new(context.clone().push(frame), child.clone());
                all.push(Split { position: position.child(&focus, index), program });
            }
        }
        next += 1;
    }
    all.retain(|split| !split.inside().names_its_context());
    all
}

/// Pairs of splits, the most promising first.
pub fn choose<'s>(
    goal: &Goal,
    splits: &'s Pair<Vec<Split>>,
    relation: &Relation,
    breadth: Breadth,
) -> Vec<Pair<&'s Split>> {
    let (left, right) = (&splits.left, &splits.right);
    let wide = breadth > Breadth::Narrow;
    let matching = |key: &dyn Fn(&Split) -> Option<u64>| {
        let by_key: FxHashMap<u64, &Split> = right.iter().rev().filter_map(|b| Some((key(b)?, b))).collect();
        left.iter().filter_map(|a| Some(Pair::new(a, *by_key.get(&key(a)?)?))).collect::<Vec<_>>()
    };
    let mut chosen = Vec::new();

    // The same computation in both holes, the largest first.
    let same_inside = matching(&|split| (!split.inside().is_value()).then(|| split.inside().shape()));
    let equal = same_inside.into_iter().take(16).filter(|both| both.left.inside() == both.right.inside());
    chosen.extend(equal.take(if wide { 4 } else { 2 }));
    // The sides of a pair of the relation.
    if wide && !relation.calculus.has_programs() {
        let known = splits.map(|side| {
            side.iter().filter(|split| relation.has_side_of_shape(split.inside().shape())).take(8)
        });
        let both = product(known.left, known.right);
        let inside = |both: &Pair<&Split>| goal.with_sides(both.map(|split| split.inside().clone()));
        chosen.extend(both.filter(|both| relation.find(&inside(both)).is_some()));
    }
    // The two redexes, or the two stuck calls.
    chosen.extend(splits.map(|side| side.iter().rfind(|split| !split.inside().is_value())).transpose());
    // The same context around both holes, the deepest first.
    if wide {
        chosen.extend(matching(&|split| Some(split.program.context.shape())).into_iter().rev().take(4));
    }
    let most = SPLITS_TRIED[breadth as usize];
    if left.len().saturating_mul(right.len()) <= most {
        let all = product(left.iter(), right.iter());
        chosen.extend(
            all.filter(|both| breadth == Breadth::Every || !both.either(|split| split.inside().is_var())),
        );
    }

    // Splitting both sides at the root, or at a variable, only gives the goal back.
    let is_root = |split: &&Split| matches!(split.program.context.innermost(), None | Some(Frame::In(_)));
    let is_idle = |both: &Pair<&Split>| {
        both.both(is_root) && !relation.calculus.has_programs() || both.both(|split| split.inside().is_var())
    };
    let (useful, idle): (Vec<_>, Vec<_>) = chosen.into_iter().partition(|both| !is_idle(both));
    let mut seen = rustc_hash::FxHashSet::default();
    let all = useful.into_iter().chain(idle.into_iter().filter(|_| breadth == Breadth::Every));
    all.filter(|both| seen.insert(positions(both))).collect()
}

fn product<T: Copy>(
    left: impl Iterator<Item = T>,
    right: impl Iterator<Item = T> + Clone,
) -> impl Iterator<Item = Pair<T>> {
    left.flat_map(move |a| right.clone().map(move |b| Pair::new(a, b)))
}

pub fn positions(both: &Pair<&Split>) -> Pair<Position> {
    both.map(|split| split.position)
}

/// The holes of every occurrence of the two contexts: around the sides, and in each `abort`.
pub fn with_captured_copies(goal: &Pair, both: &Pair<&Split>) -> Pair<Vec<Position>> {
    Pair::from_fn(|side: Side| {
        let split = &both[side].program;
        let mut holes = vec![both[side].position];
        let path = split.path();
        let is_copy = |program: &Term| program.split(&path).is_some_and(|copy| copy.context == split.context);
        let mut pending = vec![(&split.focus, both[side].position)];
        while let Some((term, position)) = pending.pop().filter(|_| goal[side].size() < 10_000) {
            if let Kind::Abort(program) = term.kind()
                && is_copy(program)
            {
                let mut inner = program;
                let mut at = position.child(term, 0);
                for child in &path {
                    at = at.child(inner, *child);
                    inner = &inner.children()[*child];
                }
                if !inner.names_its_context() {
                    holes.push(at);
                    pending.push((inner, at));
                    continue;
                }
            }
            pending.extend(
                term.children().iter().enumerate().map(|(i, child)| (child, position.child(term, i))),
            );
        }
        holes.sort_unstable();
        holes
    })
}

/// Every choice of occurrences of one context on each side, wherever they stand, for a written `substc`.
pub fn any_occurrences(goal: &Pair) -> Vec<Pair<Vec<Position>>> {
    let choices = goal.map(|side| {
        let mut groups: Vec<(Context, Vec<Position>)> = Vec::new();
        let mut pending = vec![(side, Position(0), true)];
        while let Some((term, at, is_program)) = pending.pop().filter(|_| side.size() < 2000) {
            for split in if is_program { splits(term) } else { Vec::new() } {
                group_of(&mut groups, split.program.context).push(Position(at.0 + split.position.0));
            }
            let aborts = matches!(term.kind(), Kind::Abort(_));
            pending.extend(
                term.children().iter().enumerate().rev().map(|(i, child)| (child, at.child(term, i), aborts)),
            );
        }
        let subsets = |holes: Vec<Position>| {
            let pick = move |bits: u32, holes: &[Position]| {
                holes.iter().zip(0..32).filter(|(_, i)| bits >> i & 1 == 1).map(|(hole, _)| *hole).collect()
            };
            (1..1_u32 << holes.len().min(5)).map(move |bits| pick(bits, &holes))
        };
        groups
            .into_iter()
            .flat_map(|(_, holes)| subsets(holes))
            .take(SUBSTC_CHOICES)
            .chain([Vec::new()])
            .collect::<Vec<_>>()
    });
    product(choices.left.iter(), choices.right.iter())
        .map(|both| both.map(|holes| (*holes).clone()))
        .collect()
}
