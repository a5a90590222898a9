//! What the search tries in `lazy` and `head` besides its usual styles.

use super::question::{Question, answer};
use crate::calculus::{Label, Technique};
use crate::kernel::{By, Derivation, Owner};
use crate::search::derive::{Assume, Guess, Memory, UNKNOWNS, can_fold};
use crate::search::effort::{Effort, FOLD_EFFORT};
use crate::search::polish::polished;
use crate::search::prove::{Attempt, Extension, Style, Task, Written};

/// Before the usual styles, which are slow to fail where a relation needs `beta` or `unknowns`.
pub fn folded_first(question: &Question, memory: &Memory, effort: Effort) -> Option<Extension> {
    let has_beta = |task: &Task| task.derivation.steps().any(|by| by.technique() == Some(Technique::Beta));
    let has_parameters = question.goal.unknowns().iter().any(|(_, parameters)| *parameters > Some(0));
    let adds_pairs = |attempt: &Attempt| !attempt.added.is_empty();
    match with_variables(question).filter(|_| has_parameters) {
        Some(written) => folded(&Question { written: &written, ..*question }, memory, effort, adds_pairs),
        None => folded(question, memory, effort, |it| adds_pairs(it) && it.tasks.iter().any(has_beta)),
    }
}

/// What is written, with `unknowns` as the first step of the goal, if that is open and the step applies.
pub fn with_variables(question: &Question) -> Option<Written> {
    let key = (Owner::Goal, Label::Goal);
    let is_open = question.written.get(&key).is_none_or(|written| *written.by() == By::Todo);
    (is_open && question.only.is_none_or(|only| only == key)).then_some(())?;
    question.relation.kernel().premises(question.goal, &UNKNOWNS).ok()?;
    let mut written = question.written.clone();
    written.insert(key, Derivation::new(UNKNOWNS, vec![Derivation::todo()]));
    Some(written)
}

/// A proof by folding alone, if it `is_wanted`.
pub fn folded(
    question: &Question,
    memory: &Memory,
    effort: Effort,
    is_wanted: impl Fn(&Attempt) -> bool,
) -> Option<Extension> {
    (effort <= FOLD_EFFORT && can_fold(question.relation)).then_some(())?;
    let attempt = [Assume::Goals, Assume::GeneralGoals].into_iter().find_map(|assume| {
        let style = Style { folds: Some(assume), ..Style::new(effort, Some(Guess::WhenBlocked), 0) };
        let mut attempt = Attempt::new(question.relation, memory, style, &[]);
        answer(question, &mut attempt).ok()?;
        Some(attempt)
    })?;
    is_wanted(&attempt).then(|| polished(attempt, question.length))
}

#[cfg(test)]
mod tests;
