//! What the elaborator remembers along one path.

use super::Subject;
use crate::arithmetic::Facts;
use crate::kernel::state::{Duty, Reason, Rule};
use crate::search::solve::Model;
use crate::term::{Name, Pair, Side};
use std::sync::Arc;

#[derive(Clone, Default)]
pub struct Scene {
    /// What the lines say of each island, contract and pair of functions of the state.
    pub islands: Vec<Arc<Subject>>,
    pub contracts: Vec<Arc<Subject>>,
    pub functions: Vec<Arc<Subject>>,
    /// The contract that is being proved.
    pub exit: Option<Arc<Subject>>,
    pub latest: Option<Arc<Subject>>,
    /// The functions and contracts inside whose proofs this is.
    pub nesting: Vec<Arc<Subject>>,
    /// Whether what the sides are about to pass to the context is the same, once that is known.
    pub agreement: Option<bool>,
    /// This side is to enter its next call, whatever the lines say of it.
    pub unfolds: Option<Side>,
    /// How many calls each side has entered to keep the pace of a block.
    pub entered: Pair<u32>,
    /// No call of the contract that is being proved has gone beyond its first step.
    pub is_at_start: bool,
    /// The next split is on the guard of a block, and says nothing of agreement.
    pub is_guarding: bool,
    /// The shape that an island has met last.
    pub shape: usize,
    pub steps: u64,
    /// How often the path has split or met the context.
    pub forks: u32,
    pub visits: Vec<Visits>,
    /// It meets the first so many facts.
    model: Option<Arc<Model>>,
    checked: usize,
}

#[derive(Clone, Copy)]
pub struct Visits {
    pub function: Name,
    pub calls: u64,
    /// The calls that came after a new fork.
    pub rounds: u32,
    forks: u32,
}

impl Scene {
    pub fn model(&self) -> Option<Model> {
        self.model.as_deref().cloned()
    }

    pub fn set_model(&mut self, model: Option<Model>, facts: &Facts) {
        self.model = model.map(Arc::new);
        self.checked = facts.len();
    }

    /// Whether there is no need to ask the solver again.
    pub fn has_model_of(&mut self, facts: &Facts) -> bool {
        let new = facts.get(self.checked..).unwrap_or_default();
        let meets = |model: &Arc<Model>| new.iter().all(|fact| fact.holds_at(&|atom| model.value(atom)));
        self.checked = facts.len();
        new.is_empty() || self.model.as_ref().is_some_and(meets)
    }

    /// Counts a call, and says in how many rounds the function has been called.
    pub fn visit(&mut self, function: Name) -> u32 {
        let forks = self.forks;
        let Some(visits) = self.visits.iter_mut().find(|it| it.function == function) else {
            self.visits.push(Visits { function, calls: 1, rounds: 1, forks });
            return 1;
        };
        visits.calls += 1;
        visits.rounds += u32::from(visits.forks != forks);
        visits.forks = forks;
        visits.rounds
    }

    pub fn subject_of(&self, duty: Duty) -> Option<Arc<Subject>> {
        let subject = match duty {
            Duty::Invariant(island) | Duty::Guarantee(island) | Duty::Always(island) | Duty::Doom(island) => {
                self.islands.get(island)
            }
            Duty::Preorder { island, .. } => self.islands.get(island),
            Duty::Functions(functions) => self.functions.get(functions),
            Duty::Requires(contract) | Duty::Decreases(contract) => self.contracts.get(contract),
            Duty::Ensures => self.exit.as_ref(),
            Duty::SameValues | Duty::Excuse => None,
        };
        subject.cloned()
    }

    /// The scene of a rule's premise.
    pub fn after(&self, rule: &Rule, premise: usize, reason: &Reason) -> Scene {
        let mut scene = self.clone();
        match (rule, reason) {
            (Rule::Split(_), _) if self.is_guarding => scene.is_guarding = false,
            (Rule::Split(_), _) => scene.agreement = Some(premise == 0),
            (Rule::Decide(_) | Rule::Cases { .. }, _) => scene.forks += 1,
            (Rule::Share { fit, .. } | Rule::Settle { fit, .. }, _) => scene.shape = fit.shape,
            (Rule::Apart, _) => scene.agreement = None,
            (_, Reason::Resumed) => {
                scene.agreement = None;
                scene.forks += 1;
            }
            (_, Reason::Test) => scene.enter(self.functions.last()),
            (_, Reason::Body) => {
                scene.enter(self.contracts.last());
                scene.is_at_start = true;
                scene.exit = self.contracts.last().cloned();
            }
            _ => {}
        }
        scene
    }

    fn enter(&mut self, subject: Option<&Arc<Subject>>) {
        self.nesting.extend(subject.cloned());
        self.agreement = None;
        self.exit = None;
        self.entered = Pair::default();
        self.visits.clear();
    }
}
