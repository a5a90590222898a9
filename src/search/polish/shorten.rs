//! Trading a pair for one that is shorter to read: a call, say, for its unfolded body.

use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Owner, debts};
use crate::search::prove::attempt::Task;
use crate::search::prove::prover::Prover;
use crate::term::{Name, Term};

/// A proof with more pairs than this is left as it is.
const MOST_PAIRS: usize = 12;
/// So is a pair with more nodes.
const LARGEST: u64 = 5_000;
/// States of one run that are measured, besides the first.
const MOST_MEASURED: usize = 3;
/// Pairs that are tried in place of one.
const MOST_TRIED: usize = 2;
/// Steps for which a side is followed.
const FUEL: u64 = 2_000;

/// How long a term is as the user would read it.
pub type Length<'a> = &'a dyn Fn(&Term) -> usize;

impl Prover<'_> {
    pub fn shorten_pairs(&mut self, length: Length) {
        if self.added.len() > MOST_PAIRS {
            return;
        }
        for name in self.added.clone() {
            if self.added.contains(&name) {
                self.shorter_pairs(name, length)
                    .into_iter()
                    .any(|pair| self.try_instead(name, pair).is_some());
            }
        }
    }

    /// The pairs that reduce to this one where it is cited, if they are clearly shorter. The shortest first.
    fn shorter_pairs(&self, name: Name, length: Length) -> Vec<Goal> {
        let Some(pair) = self.relation.get(name).filter(|pair| pair.size() <= LARGEST) else {
            return Vec::new();
        };
        let sources = self.sources(name);
        let measure = |pair: &Goal| length(&pair.sides().left) + length(&pair.sides().right);
        let mut candidates: Vec<Goal> = Vec::new();
        for source in sources.iter().take(3) {
            let candidate = source.sides().map(|side| self.shortest_state(side, &sources, length));
            if !candidates.iter().any(|known| known.sides().stands_for(&candidate)) {
                candidates.push(pair.with_sides(candidate));
            }
        }
        let before = measure(pair);
        let mut measured: Vec<(usize, Goal)> =
            candidates.into_iter().map(|pair| (measure(&pair), pair)).collect();
        measured.retain(|(after, _)| after * 5 <= before * 4);
        measured.sort_by_key(|(after, _)| *after);
        measured.into_iter().take(MOST_TRIED).map(|(_, pair)| pair).collect()
    }

    /// The conclusion of each `red(name)`.
    fn sources(&self, name: Name) -> Vec<Goal> {
        let mut sources = Vec::new();
        for task in self.tasks.iter().filter(|task| cites(task, name)) {
            let lines = self.relation.kernel().lines(&task.goal, &task.derivation);
            let steps = lines.iter().zip(lines.iter().skip(1));
            let reductions = steps.filter(|(line, next)| {
                line.by.technique() == Some(Technique::Red) && next.by == By::Name(name)
            });
            sources.extend(reductions.map(|(line, _)| line.goal.clone()));
        }
        sources
    }

    /// Of the states of `side` that a side of every source goes through, the one that prints shortest.
    fn shortest_state(&self, side: &Term, sources: &[Goal], length: Length) -> Term {
        let run = |term: &Term| self.search().run(term, FUEL).0;
        let others: Vec<_> = sources.iter().map(|source| source.sides().map(run)).collect();
        let own = run(side);
        let is_shared = |shape| others.iter().all(|runs| runs.either(|run| run.goes_through(shape)));
        let states = own.early().iter().zip(own.early_terms());
        let mut shared: Vec<&Term> =
            states.filter(|(program, _)| is_shared(program.shape())).map(|(_, term)| term).collect();
        let first = shared.first().copied();
        shared.sort_by_key(|term| term.size());
        shared.truncate(MOST_MEASURED);
        let measured = first.into_iter().chain(shared);
        measured.min_by_key(|term| length(term)).unwrap_or(side).clone()
    }

    /// Puts `pair` in the place of `old`, if the proof then needs no other pair and stays about as large.
    fn try_instead(&mut self, old: Name, pair: Goal) -> Option<()> {
        let new = Name::new("p").unique();
        self.relation.set_hidden(old, true);
        self.relation.add(new, pair.clone());
        let is_affected = |task: &Task| task.owner == Owner::Pair(old) || cites(task, old);
        let before: usize =
            self.tasks.iter().filter(|task| is_affected(task)).map(|task| task.derivation.size()).sum();
        let Some(tasks) = self.tasks_with(old, new, &pair, before + before / 2 + 2) else {
            self.relation.set_hidden(new, true);
            self.relation.set_hidden(old, false);
            return None;
        };
        // Each keeps its place, since the premises of one sketch are filled in order.
        let mut tasks = tasks.into_iter();
        self.tasks.retain(|task| task.owner != Owner::Pair(old));
        for (task, again) in self.tasks.iter_mut().filter(|task| cites(task, old)).zip(&mut tasks) {
            *task = again;
        }
        self.tasks.extend(tasks);
        *self.added.iter_mut().find(|name| **name == old)? = new;
        self.drop_unused();
        Some(())
    }

    /// The tasks that cite `old`, closed again, and then those of `new`: in at most `room` steps.
    fn tasks_with(&self, old: Name, new: Name, pair: &Goal, mut room: usize) -> Option<Vec<Task>> {
        let owed = debts(self.relation.calculus, pair, self.relation.budget);
        if owed.defect.is_some() {
            return None;
        }
        let users = self.tasks.iter().filter(|task| task.owner != Owner::Pair(old) && cites(task, old));
        let own = owed.obligations.into_iter().map(|obligation| Task {
            owner: Owner::Pair(new),
            label: obligation.label,
            index: 0,
            goal: obligation.goal,
            derivation: Derivation::todo(),
        });
        let close = |task: Task| {
            let derivation = self.search().derive_quickly(&task.goal, task.mode())?;
            room = room.checked_sub(derivation.size())?;
            Some(Task { derivation, ..task })
        };
        users.cloned().chain(own).map(close).collect()
    }
}

fn cites(task: &Task, name: Name) -> bool {
    task.derivation.names().any(|cited| cited == name)
}
