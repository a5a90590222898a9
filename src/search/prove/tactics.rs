//! The tactics of each calculus, and those that only ask `derive`.

use super::attempt::{Attempt, Failure, Style, Task};
use super::opening::{Opening, Say, Tactic};
use super::{loops, pairs, strengthen};
use crate::calculus::{CalculusRef, Mode};
use crate::kernel::debts;
use crate::search::derive::{Folded, Folder, Guess, is_plainly_true, taken_apart};
use crate::search::effort::{APART_DEPTH, BLOCKED_GUESS_DEPTH, FOLD_DEPTH, GUESS_DEPTH};

/// In the order in which they are tried. A new tactic is a function and a line here.
pub fn tactics(calculus: CalculusRef, style: Style) -> Vec<Tactic> {
    if style.folds.is_some() {
        return vec![by_folding];
    }
    let has_techniques = style.guess.is_some();
    let table: [(Tactic, bool); _] = [
        (by_leaf, true),
        (by_derivation, true),
        (loops::by_loops, has_techniques),
        (by_congruence, style.congruence),
        (strengthen::unknown_as_variable, has_techniques && !calculus.is_by_value()),
        (by_conjecture, has_techniques),
        (pairs::give_up, true),
        (strengthen::growth_as_variable, style.guess > Some(Guess::WhenBlocked)),
        (pairs::by_new_pair, true),
    ];
    table.into_iter().filter(|(_, is_used)| *is_used).map(|(tactic, _)| tactic).collect()
}

fn by_leaf(attempt: &mut Attempt, opening: &Opening) -> Say {
    attempt.search().leaf(opening.goal).map(Ok)
}

/// From the pairs that there are.
fn by_derivation(attempt: &mut Attempt, opening: &Opening) -> Say {
    // These are remembered, and reach further than the deriver's own would.
    opening.runs(attempt);
    let Style { guess, effort, .. } = attempt.style;
    match guess {
        Some(_) => attempt.search().derive(opening.goal, opening.mode, effort).map(Ok),
        None => attempt.search().derive_directly(opening.goal, effort).map(Ok),
    }
}

/// Takes two applications apart, where running them would only make them grow.
fn by_congruence(attempt: &mut Attempt, opening: &Opening) -> Say {
    let Opening { goal, mode, level, .. } = *opening;
    if level >= APART_DEPTH || mode == Mode::Passive || is_plainly_true(&attempt.relation, goal) {
        return None;
    }
    taken_apart(attempt.search(), goal, opening.runs(attempt), attempt.banned).map(Ok)
}

/// A derivation that leaves premises which look true.
fn by_conjecture(attempt: &mut Attempt, opening: &Opening) -> Say {
    let guess = attempt.style.guess.filter(|guess| match opening.is_stuck(attempt) {
        true => opening.level < BLOCKED_GUESS_DEPTH,
        false => opening.level < GUESS_DEPTH && *guess > Guess::WhenBlocked,
    })?;
    attempt
        .search()
        .conjecture(opening.goal, opening.mode, attempt.style.effort, guess, attempt.banned)
        .map(Ok)
}

/// By name, up to `beta`. The pairs that this takes come with their derivations.
fn by_folding(attempt: &mut Attempt, opening: &Opening) -> Say {
    let effort = attempt.style.effort;
    let mut folder = Folder::new(attempt.search(), attempt.style.folds?, effort);
    let derivation = folder.prove(opening.goal, effort.scale(FOLD_DEPTH) as u32)?;
    for Folded { name, pair, derivations } in folder.folded.into_iter().rev() {
        for owed in debts(attempt.relation.calculus, &pair, attempt.relation.budget).obligations {
            let Some((_, found)) = derivations.iter().find(|(label, _)| *label == owed.label) else {
                return Some(Err(Failure::Unfinished));
            };
            attempt.tasks.push(Task::of_pair(name, owed, found.clone()));
        }
        attempt.add(name, pair);
    }
    Some(Ok(derivation))
}
