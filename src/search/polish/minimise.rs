//! Making a finished proof small: fewer pairs first, then shorter derivations.

use crate::kernel::{Derivation, Owner};
use crate::search::effort::{Effort, POLISHED_PAIRS};
use crate::search::prove::{Attempt, Task};
use crate::term::Name;
use rustc_hash::FxHashSet;

pub fn minimise(attempt: &mut Attempt) {
    if attempt.added.len() > POLISHED_PAIRS || attempt.added.is_empty() {
        return;
    }
    for name in attempt.added.clone().into_iter().rev() {
        if attempt.added.contains(&name) {
            try_without(attempt, name);
        }
    }
    for index in 0..attempt.tasks.len() {
        let task = &attempt.tasks[index];
        let is_shorter = |new: &Derivation| new.size() < task.derivation.size();
        if let Some(shorter) =
            (task.derivation.size() > 2).then(|| derive_again(attempt, task)).flatten().filter(is_shorter)
        {
            attempt.tasks[index].derivation = shorter;
        }
    }
    drop_unused(attempt);
}

fn derive_again(attempt: &Attempt, task: &Task) -> Option<Derivation> {
    attempt.search().derive(&task.goal, task.mode(), attempt.style.effort.min(Effort(1)))
}

fn try_without(attempt: &mut Attempt, name: Name) {
    attempt.relation.set_hidden(name, true);
    let rests_on_it = |task: &Task| task.owner != Owner::Pair(name) && task.cites(name);
    let users = attempt.tasks.iter().enumerate().filter(|(_, task)| rests_on_it(task));
    match users.map(|(index, task)| Some((index, derive_again(attempt, task)?))).collect::<Option<Vec<_>>>() {
        Some(derivations) => {
            for (index, derivation) in derivations {
                attempt.tasks[index].derivation = derivation;
            }
            drop_unused(attempt);
        }
        None => attempt.relation.set_hidden(name, false),
    }
}

/// Keeps the added pairs that the goal or one of the user's pairs rests on.
pub fn drop_unused(attempt: &mut Attempt) {
    let mut used = FxHashSet::<Name>::default();
    let is_live = |task: &Task, used: &FxHashSet<Name>| match task.owner {
        Owner::Pair(name) => !name.is_unique() || used.contains(&name),
        Owner::Goal => true,
    };
    loop {
        let live = attempt.tasks.iter().filter(|task| is_live(task, &used));
        let cited: FxHashSet<Name> = live.flat_map(|task| task.derivation.names()).collect();
        if std::mem::replace(&mut used, cited).len() == used.len() {
            break;
        }
    }
    attempt.tasks.retain(|task| is_live(task, &used));
    for name in attempt.added.extract_if(.., |name| !used.contains(name)) {
        attempt.relation.set_hidden(name, true);
    }
}
