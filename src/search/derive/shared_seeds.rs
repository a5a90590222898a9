//! The arguments that two recursive calls share up to `beta`, and that the claim does not depend on.

use super::guess::looks_true;
use super::reducts::Reducer;
use super::relation::Relation;
use crate::calculus::Goal;
use crate::search::effort::{SEED_ARGUMENTS, SEED_LOOK, SEED_SIZE};
use crate::search::unify::{Occurrences, has_part, subst_at};
use crate::term::{Kind, Pair, Position, Term};

/// The first seed in whose place a variable leaves a goal that looks true.
pub fn shared(goal: &Goal, relation: &Relation, reducer: &mut Reducer) -> Option<Occurrences> {
    let seeds = goal.sides().map(|side| {
        let normal = |(at, term): (Position, &Term)| Some((at, term.clone(), reducer.normalise(term)?.term));
        arguments(side).into_iter().filter_map(normal).collect::<Vec<_>>()
    });
    for (_, v, normal) in &seeds.left {
        for (_, w, _) in
            seeds.right.iter().filter(|(_, w, other)| other == normal && !(v.is_var() && w.is_var()))
        {
            let values = Pair::new(v, w);
            let occurrences = Pair::from_fn(|side| {
                seeds[side].iter().filter(|(_, term, _)| term == values[side]).map(|(at, ..)| *at).collect()
            });
            let by = subst_at(occurrences.clone());
            reducer.spend(SEED_LOOK)?;
            let premises = relation.kernel().premises(goal, &by);
            if premises.is_ok_and(|premises| looks_true(relation, &premises[0], &[])) {
                return Some(occurrences);
            }
        }
    }
    None
}

/// The arguments that lie under no binder and make no recursive call, the outer ones first.
fn arguments(side: &Term) -> Vec<(Position, &Term)> {
    let mut found = Vec::new();
    let mut pending = vec![(Position(0), side)];
    while let Some((at, term)) = pending.pop().filter(|_| found.len() < SEED_ARGUMENTS) {
        let Kind::App([function, argument]) = term.kind() else { continue };
        if function == argument {
            continue;
        }
        if argument.size() <= SEED_SIZE && !recurses(argument) {
            found.push((at.child(term, 1), argument));
        }
        pending.extend([(at.child(term, 0), function), (at.child(term, 1), argument)]);
    }
    found
}

fn recurses(term: &Term) -> bool {
    has_part(term, 0, |part| matches!(part.kind(), Kind::App([function, argument]) if function == argument))
}
