//! The links of a chain: searching them one by one with one relation, and refuting the false ones.

use super::{Checker, Key, false_pairs};
use crate::calculus::{Label, Obligation};
use crate::kernel::Owner;
use crate::limits::Budget;
use crate::proof::evidence::{Counterexample, refutation};
use crate::proof::report::Report;
use crate::search::{Extension, Finding, GaveUp, Question, Sight, Written};
use crate::term::Instance;
use rustc_hash::FxHashMap;

/// The search knows one goal at a time, under this key.
const GOAL: Key = (Owner::Goal, Label::Goal);

/// So many false links get a separating context.
const MOST_SEPARATED: usize = 4;

impl Checker<'_> {
    /// The easy links go first, so that a hard one cannot take their time.
    pub(super) fn find_for_chain(&self, written: &Written, only: Option<Key>, budget: &Budget) -> Finding {
        let mut found = Extension::default();
        let hard = self.close_easy_links(&mut found, written, only, budget);
        if let Some((instance, path)) = hard.iter().find_map(|link| self.mismatch_in(link, budget)) {
            return Finding::Counterexample(instance, path);
        }
        let mut gave_up = None;
        for link in &hard {
            match self.ask_about(link, &found, written, only, budget, |asked| asked.prove_or_refute(false)) {
                Finding::Proof(more) => extend(&mut found, more, link.label),
                Finding::Nothing(state) => gave_up = gave_up.or(Some(state)),
                refuted @ Finding::Counterexample(..) => return refuted,
            }
        }
        match gave_up {
            Some(state) => Finding::Nothing(GaveUp { partial: found, ..state }),
            None => Finding::Proof(found),
        }
    }

    pub(super) fn mend_chain(&self, written: &Written, budget: &Budget) -> Option<Extension> {
        let mut found = Extension::default();
        self.close_easy_links(&mut found, written, None, budget).is_empty().then_some(found)
    }

    /// Returns the links that a quick search leaves.
    fn close_easy_links(
        &self,
        found: &mut Extension,
        written: &Written,
        only: Option<Key>,
        budget: &Budget,
    ) -> Vec<Obligation> {
        let mut links = self.claim.links();
        match only {
            Some((Owner::Goal, label)) => links.retain(|link| link.label == label),
            // Any one search closes an obligation of a pair.
            Some(_) => links.truncate(1),
            None => {}
        }
        let mut hard = Vec::new();
        for link in links {
            match self.ask_about(&link, found, written, only, budget, |asked| asked.mend()) {
                Some(more) => extend(found, more, link.label),
                None => hard.push(link),
            }
        }
        hard
    }

    /// Puts `link` to the search as its goal, with what has been `found` for the other links.
    fn ask_about<R>(
        &self,
        link: &Obligation,
        found: &Extension,
        written: &Written,
        only: Option<Key>,
        budget: &Budget,
        ask: impl FnOnce(&Question) -> R,
    ) -> R {
        let own = (Owner::Goal, link.label);
        let mut relation = self.relation(budget);
        for (name, pair) in &found.pairs {
            relation.add(*name, pair.clone());
        }
        let mut written = written.clone();
        written.extend(found.derivations.clone());
        written.remove(&GOAL);
        if let Some(sketch) = written.remove(&own) {
            written.insert(GOAL, sketch);
        }
        let only = only.map(|key| if key == own { GOAL } else { key });
        self.ask_in(&relation, &link.goal, &written, only, ask)
    }

    /// What looks of bounded length find.
    fn mismatch_in(&self, link: &Obligation, budget: &Budget) -> Option<(Instance, Vec<Label>)> {
        for look in false_pairs::looks() {
            match look.at(self.claim.calculus, link.goal.sides(), budget).0 {
                Sight::Mismatch(instance, path) => return Some((instance, path)),
                Sight::Clear => break,
                _ => {}
            }
        }
        None
    }

    /// `report` with the links that the kernel refutes, by a `lead` from the search or after a look.
    pub(super) fn with_false_links(&self, mut report: Report, lead: Option<(Instance, &[Label])>) -> Report {
        let budget = self.kernel_budget();
        let mut refuted = FxHashMap::default();
        for (index, link) in self.claim.links().iter().enumerate() {
            let goal = &report.entries[0].checked;
            if goal.edges()[index].is_closed() && goal.assumes().is_empty() {
                continue;
            }
            let refute =
                |instance, path: &[Label]| refutation(self.claim, &link.goal, instance, path, &budget).ok();
            let seen = self.mismatch_in(link, &budget).and_then(|(instance, path)| refute(instance, &path));
            let led = || lead.clone().and_then(|(instance, path)| refute(instance, path));
            let Some(refutation) = seen.or_else(led) else { continue };
            let mut counterexample = Counterexample::new(self.claim, refutation, &budget);
            if refuted.len() < MOST_SEPARATED {
                counterexample.separate(self.claim, &self.limits.start());
            } else {
                counterexample.follow_recipe(self.claim, &budget);
            }
            refuted.insert(link.label, counterexample);
        }
        report.accuse_links(refuted);
        report
    }
}

/// Takes in what the search found for one link.
fn extend(found: &mut Extension, more: Extension, link: Label) {
    found.pairs.extend(more.pairs);
    for (key, derivation) in more.derivations {
        found.derivations.insert(if key == GOAL { (Owner::Goal, link) } else { key }, derivation);
    }
}

#[cfg(test)]
mod tests;
