//! What the search tries in `lazy` and `head` besides its usual styles.

use super::question::{GaveUp, Question};
use crate::calculus::{Label, Technique};
use crate::kernel::{By, Derivation, Owner};
use crate::search::derive::folding::Assume;
use crate::search::derive::guess::Guess;
use crate::search::derive::queries::UNKNOWNS;
use crate::search::derive::search::{Memory, Search};
use crate::search::effort::Effort;
use crate::search::prove::attempt::{Extension, Style, Task, Written};
use crate::search::prove::prover::Prover;

/// More work than this does not make a goal fold.
const MOST_EFFORT: Effort = Effort(2);

impl Question<'_> {
    /// Before the usual styles, which are slow to fail where a relation needs `beta` or `unknowns`.
    pub fn by_name_first(&self, memory: &Memory, effort: Effort) -> Option<Extension> {
        let has_beta =
            |task: &Task| task.derivation.steps().any(|by| by.technique() == Some(Technique::Beta));
        let has_parameters = self.goal.unknowns().iter().any(|(_, parameters)| *parameters > Some(0));
        match self.with_variables().filter(|_| has_parameters) {
            Some(written) => Question { written: &written, ..*self }
                .by_folding(memory, effort, |prover| !prover.added.is_empty()),
            None => self.by_folding(memory, effort, |prover| {
                !prover.added.is_empty() && prover.tasks.iter().any(has_beta)
            }),
        }
    }

    /// After the usual styles have failed. Only a proof with variables says anything of a law.
    pub fn by_name_last(&self, memory: &Memory, effort: Effort) -> Option<Extension> {
        match self.with_variables().filter(|_| effort <= MOST_EFFORT) {
            Some(written) => {
                Question { written: &written, ..*self }.round(memory, effort, &mut GaveUp::default()).ok()
            }
            None => self.by_folding(memory, effort, |_| true),
        }
    }

    /// What is written, with `unknowns` as the first step of the goal, if that is open and the step applies.
    fn with_variables(&self) -> Option<Written> {
        let key = (Owner::Goal, Label::Goal);
        let is_open = self.written.get(&key).is_none_or(|written| *written.by() == By::Todo);
        (is_open && self.only.is_none_or(|only| only == key)).then_some(())?;
        self.relation.kernel().premises(self.goal, &UNKNOWNS).ok()?;
        let mut written = self.written.clone();
        written.insert(key, Derivation::new(UNKNOWNS, vec![Derivation::todo()]));
        Some(written)
    }

    fn by_folding(
        &self,
        memory: &Memory,
        effort: Effort,
        is_wanted: impl Fn(&Prover) -> bool,
    ) -> Option<Extension> {
        (effort <= MOST_EFFORT && Search::new(self.relation, memory).can_fold()).then_some(())?;
        let prover = [Assume::Goals, Assume::GeneralGoals].into_iter().find_map(|assume| {
            let style = Style { effort, guess: Some(Guess::WhenBlocked), most_pairs: 0, congruence: false };
            let mut prover = Prover::new(self.relation, memory, style, &[]);
            prover.folds = Some(assume);
            prover.run(self.goal, self.written, self.only).ok()?;
            Some(prover)
        })?;
        is_wanted(&prover).then(|| prover.polished(self.length))
    }
}

#[cfg(test)]
mod tests;
