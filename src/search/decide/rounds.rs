//! One turn of the prover: an attempt in each style.

use super::by_name;
use super::question::{GaveUp, Question, answer};
use crate::limits::MAX_PAIRS;
use crate::search::derive::{Guess, Memory, Relation};
use crate::search::effort::{BANS, Effort, FOLD_EFFORT, LAST_ROUND, NEW_PAIRS, PLAIN_COVER};
use crate::search::polish::polished;
use crate::search::prove::{Attempt, Extension, Failure, Style};

/// The attempts of one round. Congruence alone comes before all, as running may make the terms huge.
fn styles(relation: &Relation, effort: Effort) -> impl Iterator<Item = Style> {
    let most_pairs = effort.scale(NEW_PAIRS) as usize + relation.pairs().count();
    let running = |guess| Style::new(effort, Some(guess), most_pairs);
    let apart = |guess| Style { congruence: true, ..running(guess) };
    let alone = (effort == Effort(0)).then(|| Style { most_pairs: 0, ..apart(Guess::WhenBlocked) });
    let guesses = [Guess::BesidePairs, Guess::WhenBlocked, Guess::Always];
    alone.into_iter().chain(guesses.map(running)).chain([apart(Guess::BesidePairs)])
}

/// Tries each style of guessing at one level of effort.
pub fn round(
    question: &Question,
    memory: &Memory,
    effort: Effort,
    state: &mut GaveUp,
) -> Result<Extension, Failure> {
    if let Some(extension) = by_name::folded_first(question, memory, effort) {
        return Ok(extension);
    }
    let mut failure = Failure::Unfinished;
    for style in styles(question.relation, effort) {
        let mut banned = Vec::new();
        while banned.len() < BANS + 2 * effort.0 as usize {
            let mut attempt = Attempt::new(question.relation, memory, style, &banned);
            match answer(question, &mut attempt) {
                Ok(()) => return Ok(polished(attempt, question.length)),
                Err(Failure::Mismatch) => return Err(Failure::Mismatch),
                Err(Failure::BadGuess(guess)) => banned.push(guess),
                Err(other) => {
                    // Without guesses, every pair is one that the claim needs.
                    if style.guess == Some(Guess::WhenBlocked) && !style.congruence {
                        failure = other;
                        if effort == Effort(0) {
                            state.partial = attempt.extension();
                        }
                    }
                    break;
                }
            }
        }
    }
    // By name, only a proof with variables says anything of a law.
    let last = match by_name::with_variables(question).filter(|_| effort <= FOLD_EFFORT) {
        Some(written) => {
            round(&Question { written: &written, ..*question }, memory, effort, &mut GaveUp::default()).ok()
        }
        None => by_name::folded(question, memory, effort, |_| true),
    };
    last.ok_or(failure)
}

/// The refuter has met every obligation with `work`, so a relation exists and needs no cleverness.
/// Techniques that follow the normal forms may still make it empty.
pub fn plainly(question: &Question, memory: &Memory, work: u64) -> Result<Extension, Failure> {
    let suffices = |level: &u32| Effort(*level).scale(PLAIN_COVER) > work;
    let effort = Effort((0..LAST_ROUND).find(suffices).unwrap_or(LAST_ROUND));
    let attempt = |guess, most_pairs| {
        let mut attempt = Attempt::new(question.relation, memory, Style::new(effort, guess, most_pairs), &[]);
        answer(question, &mut attempt)?;
        Ok(polished(attempt, question.length))
    };
    attempt(Some(Guess::WhenBlocked), 0).or_else(|_: Failure| attempt(None, MAX_PAIRS))
}
