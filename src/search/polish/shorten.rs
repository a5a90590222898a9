//! Trading a pair for one that is shorter to read: a call, say, for its unfolded body.

use super::minimise::drop_unused;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Owner, debts};
use crate::search::effort::{MEASURED_STATES, SHORTEN_FUEL, SHORTENED_PAIRS, SHORTENED_SIZE, SHORTER_TRIED};
use crate::search::prove::{Attempt, Task};
use crate::term::{Name, Term};

/// How long a term is as the user would read it.
pub type Length<'a> = &'a dyn Fn(&Term) -> usize;

pub fn shorten_pairs(attempt: &mut Attempt, length: Length) {
    if attempt.added.len() > SHORTENED_PAIRS {
        return;
    }
    for name in attempt.added.clone() {
        if attempt.added.contains(&name) {
            shorter_pairs(attempt, name, length)
                .into_iter()
                .any(|pair| try_instead(attempt, name, pair).is_some());
        }
    }
}

/// The pairs that reduce to this one where it is cited, if they are clearly shorter. The shortest first.
fn shorter_pairs(attempt: &Attempt, name: Name, length: Length) -> Vec<Goal> {
    let Some(pair) = attempt.relation.get(name).filter(|pair| pair.size() <= SHORTENED_SIZE) else {
        return Vec::new();
    };
    let sources = sources(attempt, name);
    let measure = |pair: &Goal| length(&pair.sides().left) + length(&pair.sides().right);
    let mut candidates: Vec<Goal> = Vec::new();
    for source in sources.iter().take(3) {
        let candidate =
            pair.with_sides(source.sides().map(|side| shortest_state(attempt, side, &sources, length)));
        if !candidates.iter().any(|known| known.stands_for(&candidate)) {
            candidates.push(candidate);
        }
    }
    let before = measure(pair);
    let mut measured: Vec<(usize, Goal)> =
        candidates.into_iter().map(|pair| (measure(&pair), pair)).collect();
    measured.retain(|(after, _)| after * 5 <= before * 4);
    measured.sort_by_key(|(after, _)| *after);
    measured.into_iter().take(SHORTER_TRIED).map(|(_, pair)| pair).collect()
}

/// The conclusion of each `red(name)`.
fn sources(attempt: &Attempt, name: Name) -> Vec<Goal> {
    let mut sources = Vec::new();
    for task in attempt.tasks.iter().filter(|task| task.cites(name)) {
        let lines = attempt.relation.kernel().lines(&task.goal, &task.derivation);
        let steps = lines.iter().zip(lines.iter().skip(1));
        let reductions = steps
            .filter(|(line, next)| line.by.technique() == Some(Technique::Red) && next.by == By::Name(name));
        sources.extend(reductions.map(|(line, _)| line.goal.clone()));
    }
    sources
}

/// Of the states of `side` that a side of every source goes through, the one that prints shortest.
fn shortest_state(attempt: &Attempt, side: &Term, sources: &[Goal], length: Length) -> Term {
    let others: Vec<_> = sources.iter().map(|source| attempt.search().runs(source, SHORTEN_FUEL)).collect();
    let (own, _) = attempt.search().run(side, SHORTEN_FUEL);
    let is_shared = |shape| others.iter().all(|runs| runs.either(|run| run.goes_through(shape)));
    let states = own.early().iter().zip(own.early_terms());
    let mut shared: Vec<&Term> =
        states.filter(|(program, _)| is_shared(program.shape())).map(|(_, term)| term).collect();
    let first = shared.first().copied();
    shared.sort_by_key(|term| term.size());
    shared.truncate(MEASURED_STATES);
    let measured = first.into_iter().chain(shared);
    measured.min_by_key(|term| length(term)).unwrap_or(side).clone()
}

/// Puts `pair` in the place of `old`, if the proof then needs no other pair and stays about as large.
fn try_instead(attempt: &mut Attempt, old: Name, pair: Goal) -> Option<()> {
    let new = Name::new("p").unique();
    attempt.relation.set_hidden(old, true);
    attempt.relation.add(new, pair.clone());
    let is_affected = |task: &Task| task.owner == Owner::Pair(old) || task.cites(old);
    let before: usize =
        attempt.tasks.iter().filter(|task| is_affected(task)).map(|task| task.derivation.size()).sum();
    let Some(tasks) = tasks_with(attempt, old, new, &pair, before + before / 2 + 2) else {
        attempt.relation.set_hidden(new, true);
        attempt.relation.set_hidden(old, false);
        return None;
    };
    // Each keeps its place, since the premises of one sketch are filled in order.
    let mut tasks = tasks.into_iter();
    attempt.tasks.retain(|task| task.owner != Owner::Pair(old));
    for (task, again) in attempt.tasks.iter_mut().filter(|task| task.cites(old)).zip(&mut tasks) {
        *task = again;
    }
    attempt.tasks.extend(tasks);
    *attempt.added.iter_mut().find(|name| **name == old)? = new;
    drop_unused(attempt);
    Some(())
}

/// The tasks that cite `old`, closed again, and then those of `new`: in at most `room` steps.
fn tasks_with(attempt: &Attempt, old: Name, new: Name, pair: &Goal, mut room: usize) -> Option<Vec<Task>> {
    let owed = debts(attempt.relation.calculus, pair, attempt.relation.budget);
    if owed.defect.is_some() {
        return None;
    }
    let users = attempt.tasks.iter().filter(|task| task.owner != Owner::Pair(old) && task.cites(old));
    let own = owed.obligations.into_iter().map(|owed| Task::of_pair(new, owed, Derivation::todo()));
    let close = |task: Task| {
        let derivation = attempt.search().derive_quickly(&task.goal, task.mode())?;
        room = room.checked_sub(derivation.size())?;
        Some(Task { derivation, ..task })
    };
    users.cloned().chain(own).map(close).collect()
}
