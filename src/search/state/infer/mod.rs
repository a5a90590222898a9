//! Finds the lines of a proof, by learning each condition from below.
//!
//! A `survey` notes what each island holds. An `attempt` follows one `strategy`: it keeps a `draft` of the lines,
//! in which `learn` weakens a condition at each breach and `shapes` widens the `holds` lines. `minimise` comes last.

mod attempt;
mod draft;
mod learn;
mod loops;
mod minimise;
mod mining;
mod quantities;
mod shapes;
mod strategy;
mod survey;
mod vocabulary;

pub use strategy::LEVELS;

use super::elaborate::{Effort, Elaboration, Sites, elaborate, elaborate_covering};
use crate::calculus::{Assertion, Goal, Word};
use crate::limits::Budget;
use crate::term::{Pair, Side};
use attempt::Attempt;
use quantities::Stock;
use strategy::{Strategy, Words};
use survey::Survey;

const FIRST_ROUNDS: u32 = 3;

struct Task<'a> {
    goal: &'a Goal,
    sites: Sites,
    written: &'a [Assertion],
    effort: Effort,
    budget: &'a Budget,
}

/// All the lines of a whole proof. Each level below [`LEVELS`] tries other ways, and a higher one costs more.
///
/// It adds to the `written` lines. A level later it does without those that fail, and then without any.
pub fn prove(goal: &Goal, written: &[Assertion], level: u32, budget: &Budget) -> Option<Vec<Assertion>> {
    let extended = extend(goal, written, level, budget);
    if extended.is_some() || written.is_empty() {
        return extended;
    }
    let mut choices = vec![without_failing(goal, written, strategy::effort(level), budget), Vec::new()];
    choices.dedup();
    choices.retain(|kept| kept != written);
    let mut levels = (0..LEVELS).filter(|earlier| (earlier + 1).min(LEVELS - 1) == level);
    levels.find_map(|level| choices.iter().find_map(|kept| extend(goal, kept, level, budget)))
}

fn without_failing(goal: &Goal, written: &[Assertion], effort: Effort, budget: &Budget) -> Vec<Assertion> {
    let mut kept = written.to_vec();
    while let Some(line) = elaborate(goal, &kept, effort, budget).gaps.iter().find_map(|gap| gap.assertion) {
        kept.remove(line);
    }
    kept
}

fn extend(goal: &Goal, written: &[Assertion], level: u32, budget: &Budget) -> Option<Vec<Assertion>> {
    let task = Task { goal, sites: Sites::of(goal), written, effort: strategy::effort(level), budget };
    let first = task.first_look()?;
    if first.gaps.is_empty() || first.wants_alone.either(|it| *it) && task.replays(written) {
        return Some(written.to_vec());
    }
    let mut survey = Survey::new(Stock::of(goal));
    survey.meet(&first);
    survey.mine(&first);
    if survey.strays.either(|it| *it) {
        // A side that is out of step shares its cells only where it is followed alone.
        let alone = task.elaborate(written, survey.strays)?;
        survey.meet(&alone);
        survey.mine(&alone);
    }
    survey.first = survey.islands.iter().map(|notes| notes.subject.heading.clone()).collect();
    by_islands(&task, level, &mut survey).or_else(|| loops::prove(&task, level, &mut survey))
}

fn by_islands(task: &Task, level: u32, survey: &mut Survey) -> Option<Vec<Assertion>> {
    if survey.islands.is_empty() {
        return None;
    }
    let mut tried: Vec<Strategy> = Vec::new();
    while let Some(strategy) = strategy::strategies(level, survey).into_iter().find(|it| !tried.contains(it))
    {
        tried.push(strategy);
        // An attempt may come upon the very words that it lacks.
        for _ in 0..3 {
            let known = survey.extent();
            let found = Attempt::new(task, strategy, survey).run();
            if let Some(lines) = found.and_then(|found| {
                task.finish(minimise::minimise(task, found, strategy.alone), strategy.alone)
            }) {
                return Some(lines);
            }
            task.budget.check().ok()?;
            if survey.extent() == known || strategy.words == Words::Plain {
                break;
            }
        }
    }
    None
}

impl Task<'_> {
    /// The written lines alone. An island with none may hold anything, so a loop over it is not followed far.
    fn first_look(&self) -> Option<Elaboration> {
        let effort = Effort { rounds: FIRST_ROUNDS, ..self.effort };
        let brief = self.elaborate_with(self.written, Pair::default(), effort)?;
        let is_enough = brief.gaps.is_empty() || !brief.sightings.is_empty();
        if is_enough { Some(brief) } else { self.elaborate(self.written, Pair::default()) }
    }

    /// `None` once the budget is spent. A side is also covered alone if a written line says so.
    fn elaborate(&self, lines: &[Assertion], alone: Pair<bool>) -> Option<Elaboration> {
        self.elaborate_with(lines, alone, self.effort)
    }

    fn elaborate_with(&self, lines: &[Assertion], alone: Pair<bool>, effort: Effort) -> Option<Elaboration> {
        let is_written =
            |side| self.written.iter().any(|line| line.alone == Some(side) && line.word != Word::Calls);
        let alone = Pair::from_fn(|side| alone[side] || is_written(side));
        let elaboration = elaborate_covering(&self.sites, lines, alone, effort, self.budget);
        self.budget.check().ok().map(|()| elaboration)
    }

    /// Whether the lines make a proof as saved lines must, with no word of which sides run alone.
    fn replays(&self, lines: &[Assertion]) -> bool {
        elaborate(self.goal, lines, Effort { gaps: 1, ..self.effort }, self.budget).gaps.is_empty()
    }

    /// The first of the candidates that replays, if need be with a line that only says that a side runs `alone`.
    fn finish(&self, candidates: Vec<Vec<Assertion>>, alone: Pair<bool>) -> Option<Vec<Assertion>> {
        let marker = |side| Assertion {
            word: Word::Invariant,
            alone: Some(side),
            variables: Vec::new(),
            terms: Vec::new(),
        };
        let markers: Vec<Assertion> =
            Side::BOTH.into_iter().filter(|side| alone[*side]).map(marker).collect();
        let marked =
            candidates.last().filter(|_| !markers.is_empty()).map(|lines| [&markers[..], lines].concat());
        let plainest = marked.clone().or(candidates.last().cloned());
        let best = candidates.into_iter().chain(marked).find(|lines| self.replays(lines));
        // A proof is not lost because the time ran out in tidying it.
        best.or(plainest.filter(|_| self.budget.check().is_err()))
    }
}

#[cfg(test)]
mod tests;
