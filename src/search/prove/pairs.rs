//! The last resort: a goal becomes a pair of the relation, if a pair can help.

use super::attempt::{Attempt, Failure};
use super::opening::{Opening, Say};
use crate::calculus::{Ending, Goal, Mode, NormalForm, Technique};
use crate::kernel::{Derivation, Facts};
use crate::search::derive::{Run, Runs, reduct};
use crate::search::effort::ENDLESS_STEPS;
use crate::term::{Name, Pair};

/// Ends the attempt where a new pair would be of no use, or one too many.
pub fn give_up(attempt: &mut Attempt, opening: &Opening) -> Say {
    if opening.is_stuck(attempt) {
        let blocked = Failure::Blocked(opening.goal.clone());
        return Some(Err(opening.origin.cloned().map_or(blocked, Failure::BadGuess)));
    }
    let runs = opening.runs(attempt);
    let fuel = attempt.relation.budget.fuel();
    if runs.either(|run| matches!(run.ending, Ending::Stopped(_)) && run.steps() >= fuel) {
        return Some(Err(Failure::OutOfFuel));
    }
    let is_endless = !has_normal_forms(runs) && runs.either(|run| run.steps() > ENDLESS_STEPS);
    (is_endless || attempt.added.len() >= attempt.style.most_pairs).then_some(Err(Failure::Unfinished))
}

pub fn by_new_pair(attempt: &mut Attempt, opening: &Opening) -> Say {
    let (steps, pair) = as_pair(attempt, opening);
    let name = Name::new("p").unique();
    attempt.add(name, pair);
    attempt.queue.push_back((name, opening.origin.cloned()));
    Some(Ok(Derivation::red(steps, Derivation::cite(name))))
}

/// The pair that the goal would become, and the steps to it.
pub fn as_pair(attempt: &Attempt, opening: &Opening) -> (Pair<u64>, Goal) {
    let runs = opening.runs(attempt);
    // Two values owe a passive obligation again, where the unevaluated pair owes an active one.
    let is_value = |run: &Run| {
        matches!(run.ending, Ending::Normal(NormalForm::Value(_) | NormalForm::ContextStuck { .. }))
    };
    let keeps_steps = opening.mode == Mode::Passive
        && attempt.style.guess.is_some()
        && runs.both(|run| is_value(run) && run.steps() > 0);
    let reduces = has_normal_forms(runs) && !keeps_steps && attempt.relation.allows(Technique::Red);
    let steps = runs.map(|run| if reduces { run.steps() } else { 0 });
    (steps, reduct(opening.goal, runs, steps))
}

fn has_normal_forms(runs: &Runs) -> bool {
    runs.both(|run| run.ending.normal_form().is_some())
}
