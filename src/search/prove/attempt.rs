//! One attempt at a proof: how it goes about it, what it has so far, and how it can fail.

use crate::calculus::{Goal, Label, Mode, Obligation};
use crate::kernel::{By, Derivation, Owner};
use crate::search::derive::{Assume, Guess, Memory, Relation, Search};
use crate::search::effort::Effort;
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Derivations that the search must keep, and whose `todo`s it is to fill.
pub type Written = FxHashMap<(Owner, Label), Derivation>;

/// What the search adds to a claim.
#[derive(Clone, Debug, Default)]
pub struct Extension {
    pub pairs: Vec<(Name, Goal)>,
    pub derivations: Written,
}

/// How one attempt goes about it.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub effort: Effort,
    /// `None` uses no technique but `red` and the axioms.
    pub guess: Option<Guess>,
    pub most_pairs: usize,
    /// Whether to take applications apart before running them.
    pub congruence: bool,
    /// If set, goals are closed by folding and in no other way.
    pub folds: Option<Assume>,
}

impl Style {
    /// One that runs the sides.
    pub fn new(effort: Effort, guess: Option<Guess>, most_pairs: usize) -> Style {
        Style { effort, guess, most_pairs, congruence: false, folds: None }
    }
}

#[derive(Debug)]
pub enum Failure {
    /// More pairs, work or fuel might do.
    Unfinished,
    /// A side has used all the fuel that the user allows, and no technique closes its pair.
    OutOfFuel,
    /// This goal is blocked, and nothing was found that gets round it.
    Blocked(Goal),
    /// This guess has led to a pair that cannot be justified.
    BadGuess(Goal),
    /// A pair that the claim itself needs is a mismatch.
    Mismatch,
}

/// An open premise of an obligation, and how the search has closed it.
#[derive(Clone)]
pub struct Task {
    pub owner: Owner,
    pub label: Label,
    /// Its step in the obligation's sketch.
    pub index: usize,
    pub goal: Goal,
    pub derivation: Derivation,
}

impl Task {
    /// The whole of what the added pair `name` owes.
    pub fn of_pair(name: Name, Obligation { label, goal }: Obligation, derivation: Derivation) -> Task {
        Task { owner: Owner::Pair(name), label, index: 0, goal, derivation }
    }

    pub fn cites(&self, name: Name) -> bool {
        self.derivation.names().any(|cited| cited == name)
    }

    pub fn mode(&self) -> Mode {
        self.label.mode()
    }
}

pub struct Attempt<'a> {
    pub relation: Relation<'a>,
    memory: &'a Memory,
    pub style: Style,
    /// The guesses that led earlier attempts astray.
    pub banned: &'a [Goal],
    pub tasks: Vec<Task>,
    /// Under provisional names.
    pub added: Vec<Name>,
    pub sketches: Written,
    /// Each pair still to be justified, with the guess that it comes from.
    pub queue: VecDeque<(Name, Option<Goal>)>,
}

impl<'a> Attempt<'a> {
    pub fn new(relation: &Relation<'a>, memory: &'a Memory, style: Style, banned: &'a [Goal]) -> Self {
        let queue = relation.pairs().map(|(name, _)| (*name, None)).collect();
        let (tasks, added, sketches) = Default::default();
        Attempt { relation: relation.clone(), memory, style, banned, tasks, added, sketches, queue }
    }

    pub fn search(&self) -> Search<'_> {
        Search::new(&self.relation, self.memory)
    }

    pub fn add(&mut self, name: Name, pair: Goal) {
        self.relation.add(name, pair);
        self.added.push(name);
    }

    /// What has been found, with the pairs that are still in use named `p1`, `p2`, ..
    pub fn extension(mut self) -> Extension {
        let mut next = 1;
        let names: FxHashMap<Name, Name> =
            self.added.iter().map(|old| (*old, self.relation.unused_name(&mut next))).collect();
        let rename = |name| *names.get(&name).unwrap_or(&name);
        let mut derivations = Written::default();
        for Task { owner, label, index, derivation, .. } in &self.tasks {
            let sketch = self.sketches.entry((*owner, *label)).or_insert_with(Derivation::todo);
            *sketch = sketch.replace(*index, &derivation.map_names(&|name| By::Name(rename(name))));
            let owner = if let Owner::Pair(name) = owner { Owner::Pair(rename(*name)) } else { *owner };
            derivations.insert((owner, *label), sketch.clone());
        }
        let pairs =
            self.added.iter().filter_map(|name| Some((rename(*name), self.relation.get(*name)?.clone())));
        Extension { pairs: pairs.collect(), derivations }
    }
}
