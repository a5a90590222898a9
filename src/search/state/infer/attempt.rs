//! One attempt at a proof: every unknown starts as `false`, and is weakened at each breach until none is left.
//!
//! So the lines are never weaker than the best that the strategy can say, and any other gap ends the attempt.

use super::draft::{Block, Draft, Line, Slot, assertions};
use super::learn::{Learner, Observation};
use super::loops::Contracts;
use super::shapes::{Shapes, has_shapes};
use super::strategy::{Strategy, Words};
use super::survey::{Notes, Survey, View};
use super::{Task, vocabulary};
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Duty, Rule};
use crate::search::state::elaborate::{Elaboration, Gap, Problem, Role, Sighting};
use crate::term::{Side, Term};

const MOST_ROUNDS: usize = 80;

pub struct Attempt<'a> {
    task: &'a Task<'a>,
    strategy: Strategy,
    survey: &'a mut Survey,
    draft: Draft,
    /// The islands that it has met.
    headings: Vec<Assertion>,
    contracts: Option<&'a mut Contracts>,
}

/// Lines that make a whole proof.
pub struct Found {
    pub lines: Vec<Line>,
    /// Those of them that are likely to be enough.
    pub wanted: Vec<Line>,
    /// How many rules the proof has, and the most rounds on one of its paths.
    pub rules: usize,
    pub rounds: u32,
}

impl<'a> Attempt<'a> {
    pub fn new(task: &'a Task, strategy: Strategy, survey: &'a mut Survey) -> Attempt<'a> {
        let mut draft = Draft::new(task.written);
        let headings = if strategy.is_merging { survey.merged() } else { survey.first.clone() };
        for heading in &headings {
            draft.block(heading);
        }
        Attempt { task, strategy, survey, draft, headings, contracts: None }
    }

    /// It also learns the lines of these `calls` and `functions` blocks.
    pub fn with(mut self, contracts: &'a mut Contracts) -> Attempt<'a> {
        contracts.open(&mut self.draft);
        Attempt { contracts: Some(contracts), ..self }
    }

    /// If it fails, the survey keeps what it has seen.
    pub fn run(mut self) -> Option<Found> {
        self.open_islands();
        for _ in 0..MOST_ROUNDS {
            let lines = self.draft.lines(Learner::conditions);
            let elaboration = self.task.elaborate(&assertions(&lines), self.strategy.alone)?;
            if elaboration.gaps.is_empty() {
                let wanted = self.draft.lines(Learner::wanted_conditions);
                return Some(Found { lines, wanted, rules: elaboration.rules, rounds: elaboration.rounds });
            }
            self.survey.meet(&elaboration);
            self.headings.extend(elaboration.subjects.iter().map(|subject| subject.heading.clone()));
            // An island that had no lines may have been in any state, so the gaps say nothing.
            if !self.open_islands() && !self.tend_contracts(&elaboration) && !self.mend(&elaboration) {
                self.survey.mine(&elaboration);
                return None;
            }
        }
        None
    }

    fn tend_contracts(&mut self, elaboration: &Elaboration) -> bool {
        let Attempt { contracts, draft, survey, task, .. } = self;
        contracts.as_mut().is_some_and(|contracts| contracts.tend(elaboration, draft, survey, task))
    }

    /// Gives each island that it has met its unknowns. The answer is whether one had none.
    fn open_islands(&mut self) -> bool {
        let mut is_any_new = false;
        for (index, notes) in self.survey.islands.iter().enumerate() {
            let heading = &notes.subject.heading;
            if !self.headings.contains(heading) {
                continue;
            }
            let has_loose_shapes = self.draft.has_loose_shapes();
            let block = self.draft.block(heading);
            if std::mem::replace(&mut block.is_open, true) {
                continue;
            }
            is_any_new = true;
            let has_cells =
                notes.subject.quantities.iter().any(|it| it.role != Role::Outer && has_shapes(&it.of));
            if let Some(closures) = self.strategy.closures
                && has_cells
                && !has_loose_shapes
                && block.holds_lines().is_empty()
            {
                let mut shapes = Shapes::new(closures, self.strategy.words < Words::All, &notes.subject);
                block.shapes = shapes.admit(&notes.subject, &notes.birth).map(|_| shapes);
            }
            ask(block, notes, &self.strategy);
            for side in Side::BOTH
                .into_iter()
                .filter(|it| self.strategy.alone[*it] && self.strategy.doomed == Some(index))
            {
                block.ask(Slot { word: Word::Doomed, alone: Some(side), holds: None });
            }
        }
        is_any_new
    }

    /// Weakens the lines at each gap. The answer is whether that is worth another round.
    fn mend(&mut self, elaboration: &Elaboration) -> bool {
        let can_mend = |gap: &Gap| match &gap.problem {
            Problem::Breach { duty: Duty::Excuse, .. } => self.strategy.doomed.is_some(),
            Problem::NoShape { .. } => self.strategy.closures.is_some(),
            _ => Slot::of(gap).is_some(),
        };
        if !elaboration.gaps.iter().all(can_mend) {
            return false;
        }
        let mut has_changed = false;
        for gap in &elaboration.gaps {
            has_changed |= self.learn_from(gap).unwrap_or(false);
        }
        for sighting in
            elaboration.sightings.iter().filter(|it| it.state.needs_excuse() && it.rule == Rule::Return)
        {
            has_changed |= self.learn_doom(sighting).unwrap_or(false);
        }
        // Last, since the breaches speak of the shapes as they were.
        for gap in &elaboration.gaps {
            has_changed |= self.admit_shape(gap).unwrap_or(false);
        }
        has_changed
    }

    fn learn_from(&mut self, gap: &Gap) -> Option<bool> {
        let (heading, slot) = Slot::of(gap)?;
        let budget = self.task.budget;
        let learner = self.learner(heading, slot)?;
        let read = |knowledge: &mut _, term: &Term| gap.value_of(term, knowledge);
        let observation = Observation::new(learner.vocabulary(), gap.state.knowledge(), read);
        let is_undecided = gap.model.is_none() && !gap.state.knowledge().facts().is_empty();
        Some(
            learner.cover(&observation, budget)
                || is_undecided && learner.abandon(|it| it.as_truth().is_none() && gap.breaches(it)),
        )
    }

    /// A side that has returned out of step leaves its island doomed.
    fn learn_doom(&mut self, sighting: &Sighting) -> Option<bool> {
        let Sighting { state, islands, .. } = sighting;
        let (side, _) = state.programs().next()?;
        let slot = Slot { word: Word::Doomed, alone: Some(side), holds: None };
        let (subject, held) = islands
            .iter()
            .zip(state.islands())
            .rfind(|(it, _)| self.draft.unknown(&it.heading, slot).is_some())?;
        let view = View { subject, state, moment: &held.last };
        let budget = self.task.budget;
        let learner = self.learner(&subject.heading, slot)?;
        let observation =
            Observation::new(learner.vocabulary(), state.knowledge(), |it, term| view.read(it, term));
        Some(learner.cover(&observation, budget))
    }

    fn admit_shape(&mut self, gap: &Gap) -> Option<bool> {
        let Problem::NoShape { subject } = &gap.problem else { return None };
        let notes = self.survey.notes(&subject.heading)?;
        let block = self.draft.block(&subject.heading);
        let changed = block.shapes.as_mut()?.admit(subject, &gap.state)?;
        block.unknowns.retain(|unknown| unknown.slot.holds != Some(changed));
        ask(block, notes, &self.strategy);
        Some(true)
    }

    /// The learner of an unknown, which is made when it is first needed.
    fn learner(&mut self, heading: &Assertion, slot: Slot) -> Option<&mut Learner> {
        if self.draft.unknown(heading, slot)?.learner.is_none() {
            let holds_lines = self.draft.block(heading).holds_lines();
            let holds = slot.holds.and_then(|index| holds_lines.get(index));
            let vocabulary =
                vocabulary::of_island(self.survey, self.survey.notes(heading)?, slot, holds, &self.strategy);
            self.draft.unknown(heading, slot)?.learner = Some(Learner::new(vocabulary, self.strategy.domain));
        }
        self.draft.unknown(heading, slot)?.learner.as_mut()
    }
}

/// Adds the unknowns that an island lacks.
fn ask(block: &mut Block, notes: &Notes, strategy: &Strategy) {
    let shapes = block.holds_lines().len();
    let sides = Side::BOTH.into_iter().filter(|side| strategy.alone[*side]);
    for alone in sides.map(Some).chain([None]) {
        for index in 0..shapes.max(1) {
            block.ask(Slot { word: Word::Invariant, alone, holds: (shapes > 0).then_some(index) });
        }
        for (word, is_of_use) in [(Word::Guarantee, notes.is_waited_on), (Word::Always, notes.is_seen_later)]
        {
            if strategy.has_changes && is_of_use {
                block.ask(Slot { word, alone, holds: None });
            }
        }
    }
}
