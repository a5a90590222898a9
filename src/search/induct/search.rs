//! The order in which things are tried: rewriting, splitting, induction, and last of all lemmas.

use super::Inductor;
use super::bounds::{CONDITION_SPLITS, LARGEST_GOAL, SPLITS_WITH_LEMMAS, VARIABLE_SPLITS, WAITING_SPLIT};
use super::conjecture::size;
use super::rule::chained;
use super::split::{Reason, Waits, has_choice};
use super::steps::{self, Step, by_refl};
use crate::calculus::Technique;
use crate::kernel::typed::hypothesis_name;
use crate::kernel::{Derivation, Facts};
use crate::stack::deep;
use crate::term::Name;
use crate::values::Sequent;

/// What a branch may still do.
#[derive(Clone, Copy)]
pub struct Room {
    /// Of lemmas, and lemmas for those.
    levels: u32,
    conditions: usize,
    variables: usize,
}

impl Room {
    pub fn new(levels: u32) -> Room {
        let variables = if levels == 0 { VARIABLE_SPLITS } else { SPLITS_WITH_LEMMAS };
        Room { levels, conditions: CONDITION_SPLITS, variables }
    }

    fn after(self, reason: Reason) -> Option<Room> {
        match reason {
            Reason::Condition => Some(Room { conditions: self.conditions.checked_sub(1)?, ..self }),
            Reason::Waiting => Some(Room { variables: self.variables.checked_sub(WAITING_SPLIT)?, ..self }),
            Reason::Begun => Some(Room { variables: self.variables.checked_sub(1)?, ..self }),
            // The same lemma is mostly wanted there again, only larger.
            Reason::Deeper => {
                Some(Room { levels: self.levels.saturating_sub(1), ..self.after(Reason::Begun)? })
            }
        }
    }
}

impl Inductor<'_> {
    /// A derivation that may start an induction, and use `levels` of new lemmas.
    pub(super) fn solve(&mut self, goal: &Sequent, levels: u32) -> Option<Derivation> {
        // To split a variable with no hypothesis is to throw an induction away.
        let can_induct = [Technique::Induction, Technique::Cases].iter().all(|it| self.library.allows(*it));
        let room = Room::new(levels);
        let room = if goal.hypothesis.is_none() && can_induct { Room { variables: 0, ..room } } else { room };
        if let Some(derivation) = self.within(self.work_left() / 2, levels, |it| it.finish(goal, room)) {
            return Some(derivation);
        }
        (self.has_work() && size(goal) <= LARGEST_GOAL).then_some(())?;
        let waits = Waits::of(goal);
        if let Some(step) = waits.forced().or_else(|| self.expanded(goal)) {
            return step.derive(|case| deep(|| self.solve(case, levels)));
        }
        let orders = if can_induct { waits.inductions() } else { Vec::new() };
        let by_induction = orders.iter().enumerate().find_map(|(rank, order)| {
            // Something is left for the next.
            let share = if rank + 1 < orders.len() { self.work_left() / 3 * 2 } else { u64::MAX };
            self.within(share, levels, |it| it.induct(goal, order, levels))
        });
        by_induction.or_else(|| self.join_by_guesses(goal, levels.checked_sub(1)?))
    }

    fn induct(&mut self, goal: &Sequent, order: &[Name], levels: u32) -> Option<Derivation> {
        let derivation = steps::induction(goal, order)?.derive(|assumed| {
            self.each_case(&steps::cases_of_variable(assumed, order[0])?, Room::new(levels))
        })?;
        let is_needed = derivation.names().any(|name| name == hypothesis_name());
        if is_needed { Some(derivation) } else { derivation.premises().first().cloned() }
    }

    fn each_case(&mut self, step: &Step, room: Room) -> Option<Derivation> {
        self.library.allows(Technique::Cases).then_some(())?;
        step.derive(|case| deep(|| self.finish(case, room)))
    }

    /// A derivation that starts no induction of its own.
    pub(super) fn finish(&mut self, goal: &Sequent, room: Room) -> Option<Derivation> {
        if let Some(derivation) = by_refl(goal) {
            return Some(derivation);
        }
        (self.has_work() && size(goal) <= LARGEST_GOAL).then_some(())?;
        if room.levels > 0 {
            return self.finish(goal, Room::new(0)).or_else(|| self.finish_with_lemmas(goal, room));
        }
        let tried = (self.library.len(), room.variables);
        if self.unfinished.get(goal).is_some_and(|before| before.0 == tried.0 && before.1 >= tried.1) {
            return None;
        }
        let derivation = self.join(goal).or_else(|| self.by_contradiction(goal)).or_else(|| {
            let (reason, step) = self.split(goal)?;
            self.each_case(&step, room.after(reason)?)
        });
        if derivation.is_none() && self.has_work() {
            self.unfinished.insert(goal.clone(), tried);
        }
        derivation
    }

    fn finish_with_lemmas(&mut self, goal: &Sequent, room: Room) -> Option<Derivation> {
        if let Some(merged) = self.merged(goal, room.levels - 1) {
            let last = match &merged.goal {
                Some(goal) => Some(deep(|| self.finish(goal, room))?),
                None => None,
            };
            return chained(&[merged], last, |condition| self.join(condition));
        }
        let split = self.split(goal).and_then(|(reason, step)| Some((reason, step, room.after(reason)?)));
        let by_cases = |it: &mut Self| split.as_ref().and_then(|(_, step, room)| it.each_case(step, *room));
        match split.as_ref().map(|(reason, ..)| *reason) {
            Some(Reason::Condition) if room.conditions == CONDITION_SPLITS && has_choice(goal) => {
                let by_lemma =
                    self.within(self.work_left() / 2, room.levels, |it| it.by_lemma(goal, room.levels - 1));
                by_lemma.or_else(|| by_cases(self))
            }
            Some(Reason::Condition | Reason::Begun) => {
                by_cases(self).or_else(|| self.by_lemma(goal, room.levels.checked_sub(2)?))
            }
            Some(Reason::Deeper) => self.by_lemma(goal, room.levels - 1).or_else(|| by_cases(self)),
            Some(Reason::Waiting) | None => self.by_lemma(goal, room.levels - 1),
        }
    }

    /// A split loses nothing that is true, so only the best is tried.
    fn split(&mut self, goal: &Sequent) -> Option<(Reason, Step)> {
        self.spend(size(goal) * (3 + goal.facts.len()));
        let waits = Waits::of(goal);
        if let Some(step) = waits.forced().or_else(|| self.expanded(goal)) {
            return Some((Reason::Condition, step));
        }
        let (reason, subject) = waits.best()?;
        Some((reason, steps::cases(goal, subject)?))
    }
}
