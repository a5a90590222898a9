//! The blocks of one plan, during an attempt.

use super::body::Body;
use super::rungs::Rung;
use super::ways::Way;
use super::{measures, runs, vocabulary};
use crate::calculus::{Assertion, Word};
use crate::kernel::state::Duty;
use crate::search::state::elaborate::{Elaboration, Gap, Problem, Promise, Role, Subject};
use crate::search::state::infer::Task;
use crate::search::state::infer::draft::{Draft, Slot};
use crate::search::state::infer::learn::{Domain, Learner, Split};
use crate::search::state::infer::survey::Survey;
use crate::term::{Name, Pair, Term};

const REQUIRES: Slot = Slot { word: Word::Requires, alone: None, holds: None };
const ENSURES: Slot = Slot { word: Word::Ensures, alone: None, holds: None };
/// With more guards than this, a summary is split by one at a time.
const MOST_GUARDS: usize = 5;

pub struct Contracts {
    rung: Rung,
    most_quantities: usize,
    entries: Vec<Entry>,
    /// What the latest elaboration has shown the plan to lack.
    pub lacks: Vec<Lack>,
}

pub enum Lack {
    Calls {
        functions: Pair<Option<Name>>,
        is_together: bool,
    },
    Handed(Pair<Option<Name>>),
    /// A function has no measure, and was not seen to return while the guard holds.
    Return {
        function: Name,
        guard: Term,
    },
}

struct Entry {
    way: Way,
    heading: Assertion,
    /// Whether its unknowns have their learners.
    is_met: bool,
    /// Those that are left to try, the next last.
    measures: Vec<Vec<Term>>,
    /// When its runs did not end.
    endless: Option<Term>,
}

impl Contracts {
    pub(super) fn new(plan: &[Way], rung: Rung, most_quantities: usize) -> Contracts {
        let entry = |way: &Way| Entry {
            way: way.clone(),
            heading: way.heading(),
            is_met: false,
            measures: Vec::new(),
            endless: None,
        };
        Contracts { rung, most_quantities, entries: plan.iter().map(entry).collect(), lacks: Vec::new() }
    }

    /// Adds the blocks, each of which requires and ensures `false`.
    pub fn open(&self, draft: &mut Draft) {
        for Entry { way, heading, .. } in &self.entries {
            let block = draft.block(heading);
            block.ask(REQUIRES);
            if heading.word == Word::Calls {
                block.ask(ENSURES);
            }
            match way {
                Way::Summary(_) => block.guessed = vec![line(Word::Decreases, Vec::new())],
                Way::Endless { guard, .. } => block.guessed = vec![line(Word::Requires, vec![guard.clone()])],
                _ => {}
            }
        }
    }

    /// Makes the learners of the blocks that have been met, and drops each measure that fails.
    /// The answer is whether a measure has changed, so that the gaps are out of date.
    pub(in crate::search::state::infer) fn tend(
        &mut self,
        elaboration: &Elaboration,
        draft: &mut Draft,
        survey: &Survey,
        task: &Task,
    ) -> bool {
        self.lacks = elaboration.gaps.iter().filter_map(lack).collect();
        // No further block mends that.
        if elaboration.gaps.iter().any(|gap| matches!(gap.problem, Problem::Mismatch) && gap.model.is_some())
        {
            self.lacks.clear();
        }
        let mut has_changed = false;
        for entry in &mut self.entries {
            let is_own = |subject: &Subject| subject.heading == entry.heading;
            let promise = elaboration.promises.iter().find(|it| is_own(&it.subject));
            let subject = elaboration.subjects.iter().find(|it| is_own(it));
            let mut needs_measure = elaboration.gaps.iter().any(|gap| match &gap.problem {
                Problem::Breach { duty: Duty::Decreases(_), subject: Some(subject), .. } => is_own(subject),
                _ => false,
            });
            if let Some(subject) = subject.filter(|_| !entry.is_met) {
                // With no learner, its breaches end the attempt.
                if vocabulary::leaves(subject, survey, |role| !matches!(role, Role::Result(_))).len()
                    > self.most_quantities
                {
                    self.lacks.clear();
                    return false;
                }
                entry.is_met = true;
                entry.meet(subject, promise, self.rung, draft, survey, task);
                needs_measure = true;
            }
            let (true, Way::Summary(function)) = (needs_measure, &entry.way) else { continue };
            let Some(measure) = entry.measures.pop() else {
                self.lacks = Vec::from_iter(
                    entry.endless.clone().map(|guard| Lack::Return { function: *function, guard }),
                );
                return false;
            };
            draft.block(&entry.heading).guessed = vec![line(Word::Decreases, measure)];
            has_changed = true;
        }
        has_changed
    }
}

impl Entry {
    fn meet(
        &mut self,
        subject: &Subject,
        promise: Option<&Promise>,
        rung: Rung,
        draft: &mut Draft,
        survey: &Survey,
        task: &Task,
    ) {
        let body = promise.and_then(|promise| Body::of(promise, task));
        let entry = vocabulary::at_entry(subject, body.as_ref(), survey, rung);
        let exit = vocabulary::at_exit(subject, &entry, survey);
        let mut ensures = Learner::new(exit.clone(), rung.relation);
        if let (Way::Summary(_), Some(body)) = (&self.way, &body) {
            let guards = exit.tests.len() + exit.quantities.iter().filter(|it| it.is_truth).count();
            let split = if guards > MOST_GUARDS { Split::Each } else { rung.summary.split };
            let Some(runs) = runs::sample(body, &entry, &exit, rung) else { return };
            self.measures = measures::candidates(subject, &entry);
            self.measures.reverse();
            self.endless = runs.endless(&entry);
            ensures = Learner::new(exit, Domain { split, ..rung.summary });
            if rung.runs_from.is_some() {
                ensures.add(runs.returned);
            }
        }
        for (slot, learner) in [(REQUIRES, Learner::new(entry, rung.requires)), (ENSURES, ensures)] {
            if let Some(unknown) = draft.unknown(&self.heading, slot) {
                unknown.learner = Some(learner);
            }
        }
    }
}

fn lack(gap: &Gap) -> Option<Lack> {
    let Problem::Unbounded { functions, is_handed_over } = gap.problem else { return None };
    let is_together = gap.state.is_together();
    Some(if is_handed_over { Lack::Handed(functions) } else { Lack::Calls { functions, is_together } })
}

fn line(word: Word, terms: Vec<Term>) -> Assertion {
    Assertion { word, alone: None, variables: Vec::new(), terms }
}
