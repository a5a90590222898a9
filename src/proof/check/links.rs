//! The links of a chain: searching them one by one with one relation, and refuting the false ones.

use super::{Checker, Key, false_pairs};
use crate::calculus::{Label, Obligation};
use crate::kernel::Owner;
use crate::limits::{Budget, Limit, Limits};
use crate::proof::evidence::{Counterexample, refutation};
use crate::proof::report::Report;
use crate::search::{Extension, Finding, GaveUp, Proof, Question, Sight, Written};
use crate::term::Instance;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The search knows one goal at a time, under this key.
const GOAL: Key = (Owner::Goal, Label::Goal);

/// So many false links get a separating context.
const MOST_SEPARATED: usize = 4;

/// After a timeout, the look for false links gets only one part in so many of the time anew.
const LATE_SHARE: u32 = 4;

/// What the search has for a chain so far.
struct Progress<'w> {
    written: &'w Written,
    found: Proof,
    /// The reports on its lemmas.
    invented: Vec<Arc<Report>>,
    /// The derivations of pairs, written or found. No link needs that of another.
    of_pairs: Written,
}

impl<'w> Progress<'w> {
    fn new(written: &'w Written) -> Progress<'w> {
        let of_pairs = written.iter().filter(|((owner, _), _)| *owner != Owner::Goal);
        let of_pairs = of_pairs.map(|(key, derivation)| (*key, derivation.clone())).collect();
        Progress { written, found: Proof::default(), invented: Vec::new(), of_pairs }
    }

    /// What can be checked of a chain that is not finished, for which no lemma is saved.
    fn without_lemmas(self) -> Extension {
        let mut found = self.found.extension;
        let is_invented = |name| self.invented.iter().any(|lemma| lemma.claim.name == name);
        found.derivations.retain(|_, derivation| !derivation.names().any(is_invented));
        found
    }

    /// Takes in what the search found for one link.
    fn extend(&mut self, checker: &Checker, more: Proof, link: Label) {
        let Proof { extension: more, lemmas } = checker.named(more, self.invented.len());
        let reports = checker.knowing(&self.invented, |checker| checker.reports_on(&lemmas));
        self.invented.extend(reports);
        self.found.lemmas.extend(lemmas);
        let found = &mut self.found.extension;
        found.pairs.extend(more.pairs);
        for (key, derivation) in more.derivations {
            if key != GOAL {
                self.of_pairs.insert(key, derivation.clone());
            }
            found.derivations.insert(if key == GOAL { (Owner::Goal, link) } else { key }, derivation);
        }
    }
}

impl Checker<'_> {
    /// The easy links go first, so that a hard one cannot take their time.
    pub(super) fn find_for_chain(&self, written: &Written, only: Option<Key>, budget: &Budget) -> Finding {
        let mut progress = Progress::new(written);
        let hard = self.close_easy_links(&mut progress, only, budget);
        if let Some((instance, path)) = hard.iter().find_map(|link| self.mismatch_in(link, budget)) {
            return Finding::Counterexample(instance, path);
        }
        let mut gave_up = None;
        for link in &hard {
            match self.ask_about(link, &progress, only, budget, |asked| asked.prove_or_refute(false)) {
                Finding::Proof(more) => progress.extend(self, more, link.label),
                Finding::Nothing(state) => gave_up = gave_up.or(Some(state)),
                refuted @ Finding::Counterexample(..) => return refuted,
            }
            if let Err(limit) = budget.check() {
                gave_up = gave_up.or(Some(GaveUp { limit: Some(limit), ..GaveUp::default() }));
                break;
            }
        }
        match gave_up {
            Some(state) => Finding::Nothing(GaveUp { partial: progress.without_lemmas(), ..state }),
            None => Finding::Proof(progress.found),
        }
    }

    pub(super) fn mend_chain(&self, written: &Written, budget: &Budget) -> Option<Proof> {
        let mut progress = Progress::new(written);
        self.close_easy_links(&mut progress, None, budget).is_empty().then_some(progress.found)
    }

    /// Returns the links that a quick search leaves.
    fn close_easy_links(
        &self,
        progress: &mut Progress,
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
            let mend = || self.ask_about(&link, progress, only, budget, |asked| asked.mend());
            match budget.check().is_ok().then(mend).flatten() {
                Some(more) => progress.extend(self, more, link.label),
                None => hard.push(link),
            }
        }
        hard
    }

    /// Puts `link` to the search as its goal, with the pairs and the lemmas that have been found for the other links.
    fn ask_about<R>(
        &self,
        link: &Obligation,
        progress: &Progress,
        only: Option<Key>,
        budget: &Budget,
        ask: impl FnOnce(&Question) -> R,
    ) -> R {
        let own = (Owner::Goal, link.label);
        let mut written = progress.of_pairs.clone();
        if let Some(sketch) = progress.written.get(&own) {
            written.insert(GOAL, sketch.clone());
        }
        let only = only.map(|key| if key == own { GOAL } else { key });
        self.knowing(&progress.invented, |checker| {
            let mut relation = checker.relation(budget);
            for (name, pair) in &progress.found.extension.pairs {
                relation.add(*name, pair.clone());
            }
            checker.ask_in(&relation, &link.goal, &written, only, ask)
        })
    }

    /// What looks of bounded length find.
    fn mismatch_in(&self, link: &Obligation, budget: &Budget) -> Option<(Instance, Vec<Label>)> {
        for look in false_pairs::looks() {
            budget.check().ok()?;
            match look.at(self.claim.calculus, &link.goal, budget).0 {
                Sight::Mismatch(instance, path) => return Some((instance, path)),
                Sight::Clear => break,
                _ => {}
            }
        }
        None
    }

    /// `report` with the links that the kernel refutes, by a `lead` from the search or after a look.
    pub(super) fn with_false_links(&self, mut report: Report, lead: Option<(Instance, &[Label])>) -> Report {
        let is_late =
            lead.is_none() && matches!(report.limit(), Some(Limit::Timeout(_) | Limit::Interrupted));
        let timeout = self.limits.timeout.map(|time| if is_late { time / LATE_SHARE } else { time });
        let budget = Limits { timeout, ..self.limits.detached() }.start();
        let separating = self.limits.start();
        let mut refuted = FxHashMap::default();
        for (index, link) in self.claim.links().iter().enumerate() {
            if budget.check().is_err() {
                break;
            }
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
                budget.excusing(|| counterexample.separate(self.claim, &separating));
            } else {
                counterexample.follow_recipe(self.claim, &budget);
            }
            refuted.insert(link.label, counterexample);
        }
        report.accuse_links(refuted);
        let turn_on_types = report.false_links().iter().all(|link| link.counterexample.needs_non_data());
        let first = report.false_links().first().filter(|_| turn_on_types);
        report.typed = first.and_then(|link| self.with_header(&link.counterexample));
        report
    }
}

#[cfg(test)]
mod tests;
