//! Making a finished proof small: fewer pairs first, then shorter derivations.

use super::shorten::Length;
use crate::kernel::{Derivation, Owner};
use crate::search::effort::Effort;
use crate::search::prove::attempt::{Extension, Task};
use crate::search::prove::prover::Prover;
use crate::term::Name;
use rustc_hash::FxHashSet;

/// A proof with more pairs than this is not one for a paper, and is left as it is.
const MOST_PAIRS: usize = 48;

impl Prover<'_> {
    /// The proof, as small and then as readable as it can quickly be made.
    pub fn polished(mut self, length: Length) -> Extension {
        self.minimise();
        self.shorten_pairs(length);
        if self.added.len() <= MOST_PAIRS {
            for index in 0..self.tasks.len() {
                let Task { goal, derivation, .. } = &self.tasks[index];
                self.tasks[index].derivation = self.search().simplify(goal, derivation);
            }
            self.drop_unused();
        }
        self.extension()
    }

    fn minimise(&mut self) {
        if self.added.len() > MOST_PAIRS || self.added.is_empty() {
            return;
        }
        for name in self.added.clone().into_iter().rev() {
            if self.added.contains(&name) {
                self.try_without(name);
            }
        }
        for index in 0..self.tasks.len() {
            let task = &self.tasks[index];
            let is_shorter = |new: &Derivation| new.size() < task.derivation.size();
            if let Some(shorter) =
                (task.derivation.size() > 2).then(|| self.derive_again(task)).flatten().filter(is_shorter)
            {
                self.tasks[index].derivation = shorter;
            }
        }
        self.drop_unused();
    }

    fn derive_again(&self, task: &Task) -> Option<Derivation> {
        self.search().derive(&task.goal, task.mode(), self.style.effort.min(Effort(1)))
    }

    fn try_without(&mut self, name: Name) {
        self.relation.set_hidden(name, true);
        let rests_on_it = |task: &Task| {
            task.owner != Owner::Pair(name) && task.derivation.names().any(|cited| cited == name)
        };
        let users = self.tasks.iter().enumerate().filter(|(_, task)| rests_on_it(task));
        match users.map(|(index, task)| Some((index, self.derive_again(task)?))).collect::<Option<Vec<_>>>() {
            Some(derivations) => {
                for (index, derivation) in derivations {
                    self.tasks[index].derivation = derivation;
                }
                self.drop_unused();
            }
            None => self.relation.set_hidden(name, false),
        }
    }

    /// Keeps the added pairs that the goal or one of the user's pairs rests on.
    pub fn drop_unused(&mut self) {
        let mut used = FxHashSet::<Name>::default();
        let is_live = |task: &Task, used: &FxHashSet<Name>| match task.owner {
            Owner::Pair(name) => !name.is_unique() || used.contains(&name),
            Owner::Goal => true,
        };
        loop {
            let cited: FxHashSet<Name> = self
                .tasks
                .iter()
                .filter(|task| is_live(task, &used))
                .flat_map(|task| task.derivation.names())
                .collect();
            if std::mem::replace(&mut used, cited).len() == used.len() {
                break;
            }
        }
        self.tasks.retain(|task| is_live(task, &used));
        for name in self.added.extract_if(.., |name| !used.contains(name)) {
            self.relation.set_hidden(name, true);
        }
    }
}
