//! One claim: handing what is written and what the search finds to the kernel.

mod false_pairs;
mod header;
mod invented;
mod justifier;
mod links;
mod pruning;
mod race;
mod stale;
mod state;

pub use pruning::involves;
pub use stale::StandIns;

use crate::calculus::{Goal, Label};
use crate::kernel::{Derivation, Facts, Fault, Owner, conclude};
use crate::limits::{Budget, Limits};
use crate::proof::evidence::{Counterexample, Entry, Status, refutation};
use crate::proof::report::{Hint, Report};
use crate::proof::verdict::{Accusation, Verdict};
use crate::search::{Extension, Finding, GaveUp, Lemmas, Memory, Question, Relation, Search, Written};
use crate::syntax::{Claim, Expectation, Printer};
use crate::term::{Instance, Name, Term};
use justifier::{Justifier, THOROUGH_FAILURES};
use pruning::dispensable;
use rustc_hash::{FxHashMap, FxHashSet};
use state::StateChecker;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Checks what is written, and searches for nothing but refutations of `!~` claims.
    Replay,
    /// Also searches for missing derivations and witnesses.
    Check,
    /// As `Check`, but it chooses no technique that breaks the passive rule: such an obligation stays open.
    Explore,
    /// Also adds pairs, or refutes. What is written is kept, but for false pairs and stale derivations.
    Prove,
    /// As `Prove`, but replaces violations too. It replaces what fails: all of them, or that of one obligation.
    Repair(Option<Key>),
}

/// An obligation, by who owes it.
type Key = (Owner, Label);

/// Nodes of a term that count when the search compares lengths.
const MEASURED: u64 = 400;

pub struct Checker<'a> {
    pub claim: &'a Arc<Claim>,
    pub lemmas: &'a dyn Lemmas,
    /// The claim's `using` line, with the lemmas that are invented for it.
    pub using: Option<&'a [Name]>,
    /// Whether the file or an import has a claim or a term of this name.
    pub is_taken: &'a dyn Fn(Name) -> bool,
    pub limits: &'a Limits,
    /// The report on an earlier state of the claim, whose sound parts need no second check.
    pub previous: Option<&'a Report>,
    /// Pairs that are left out, with every `by` line that involves them.
    pub without: &'a FxHashSet<Name>,
    /// What is checked in the place of stale `by` lines.
    pub stand_ins: &'a StandIns,
    /// Whether the search may justify a passive obligation by a violation.
    pub may_violate: bool,
}

impl<'a> Checker<'a> {
    pub fn run(&self, task: Task) -> Report {
        if self.claim.calculus.has_state() {
            return StateChecker { claim: self.claim, limits: self.limits, previous: self.previous }
                .run(task);
        }
        let report = self.attempt(task);
        let may_have_false_links =
            self.claim.is_chain() && !report.holds() && report.false_links().is_empty();
        if may_have_false_links { self.with_false_links(report, None) } else { report }
    }

    fn attempt(&self, task: Task) -> Report {
        let budget = self.limits.start();
        match task {
            Task::Replay => self.diagnosed(self.check(false, &budget), self.previous),
            Task::Check | Task::Explore => {
                let mut report = self.diagnosed(self.check(true, &budget), self.previous);
                let is_mendable =
                    matches!(report.verdict, Verdict::Unproved(Status::Open | Status::Violation));
                // The explorer waits for this after each edit, and a search for lemmas is slow.
                let is_quick = task == Task::Check || !self.claim.goal().is_typed();
                if is_mendable
                    && is_quick
                    && report.false_pairs().is_empty()
                    && report.problems().count() <= THOROUGH_FAILURES
                {
                    let kept = self.sound_derivations(&report);
                    let mend = match self.claim.is_chain() {
                        true => self.mend_chain(&kept, &budget),
                        false => self.ask(&kept, None, &budget, |question| question.mend()),
                    };
                    if let Some(proof) = mend {
                        self.suggest(&mut report, proof);
                    }
                }
                report
            }
            Task::Prove => {
                let checked = self.verify(&Extension::default(), false, &budget);
                if matches!(checked.verdict, Verdict::Bisimilar(_)) {
                    return checked;
                }
                self.prove_around_stale_lines(checked, &budget)
            }
            Task::Repair(only) => {
                let checked = self.verify(&Extension::default(), true, &budget);
                let mut kept = self.sound_derivations(&checked);
                // Of the broken derivations, only the chosen one may be replaced.
                kept.extend(
                    self.written().into_iter().filter(|(key, _)| only.is_some_and(|only| only != *key)),
                );
                self.prove_around_false_pairs(checked, kept, only, &budget)
            }
        }
    }

    /// `report` with the false pairs that the `earlier` report knows, or that a glance finds.
    fn diagnosed(&self, mut report: Report, earlier: Option<&Report>) -> Report {
        if !matches!(report.verdict, Verdict::Bisimilar(_)) {
            let known = earlier.map_or(&[][..], |report| report.false_pairs());
            report.accuse_pairs(false_pairs::glance(&report, known, self.limits));
        }
        report
    }

    pub fn relation<'b>(&self, budget: &'b Budget) -> Relation<'b>
    where
        'a: 'b,
    {
        let mut relation = Relation::new(self.claim.calculus, self.using, self.lemmas, budget);
        for (name, pair) in self.claim.pairs() {
            relation.add(name, pair.clone());
        }
        for name in self.without {
            relation.set_hidden(*name, true);
        }
        relation
    }

    /// The claim's `by` lines, or what stands in for them.
    fn derivations(&self) -> impl Iterator<Item = (Key, &Derivation)> {
        self.claim.derivations().filter_map(|(key, own)| match self.stand_ins.get(&key) {
            Some(stand_in) => Some((key, stand_in.as_ref()?)),
            None => Some((key, own)),
        })
    }

    fn written(&self) -> Written {
        self.derivations().map(|(key, derivation)| (key, derivation.clone())).collect()
    }

    /// The derivations in `report` with nothing wrong but open premises.
    fn sound_derivations(&self, report: &Report) -> Written {
        let edges = report
            .entries
            .iter()
            .flat_map(|entry| entry.checked.edges().iter().map(|edge| (entry.owner, edge)));
        let sound = edges.filter(|(_, edge)| {
            edge.violation.is_none() && edge.faults().all(|(_, fault)| *fault == Fault::Todo)
        });
        sound.map(|(owner, edge)| ((owner, edge.obligation.label), edge.derivation.clone())).collect()
    }

    fn ask<R>(
        &self,
        written: &Written,
        only: Option<Key>,
        budget: &Budget,
        ask: impl FnOnce(&Question) -> R,
    ) -> R {
        self.ask_in(&self.relation(budget), self.claim.goal(), written, only, ask)
    }

    pub(super) fn ask_in<R>(
        &self,
        relation: &Relation,
        goal: &Goal,
        written: &Written,
        only: Option<Key>,
        ask: impl FnOnce(&Question) -> R,
    ) -> R {
        let printer = Printer::of(self.claim).at_most(MEASURED);
        let length = &|term: &Term| printer.term(term).text.len();
        let has_numbers = self.claim.scope.has_prelude();
        ask(&Question { has_numbers, name: self.claim.name, relation, goal, written, only, length })
    }

    fn is_same_goal(&self, other: &Claim) -> bool {
        (other.calculus, other.goal(), other.via())
            == (self.claim.calculus, self.claim.goal(), self.claim.via())
    }

    fn check(&self, searches: bool, budget: &Budget) -> Report {
        let is_same_goal = |report: &&Report| self.is_same_goal(&report.claim);
        if let Some(Verdict::NotBisimilar(known)) =
            self.previous.filter(is_same_goal).map(|report| &report.verdict)
        {
            return self.refuted(known.clone(), budget);
        }
        if self.claim.expectation() == Expectation::Bisimilar {
            return self.verify(&Extension::default(), searches, budget);
        }
        // A `!~` claim that has a proof written under it is false, and no search could refute it.
        let mut report = self.verify(&Extension::default(), false, budget);
        if matches!(report.verdict, Verdict::Bisimilar(_)) {
            return report;
        }
        match self.ask(&Written::default(), None, budget, |question| question.refute()) {
            Finding::Counterexample(instance, path) => return self.confirm(instance, &path),
            Finding::Nothing(gave_up) => report.gave_up = Some(gave_up),
            Finding::Proof(_) => {}
        }
        report.propose(Verdict::Unproved(Status::Unknown));
        report
    }

    /// No proof can have a false pair in it, so the search leaves out those of the relation as `checked`.
    fn prove_around_false_pairs(
        &self,
        mut checked: Report,
        written: Written,
        only: Option<Key>,
        budget: &Budget,
    ) -> Report {
        let known = self.previous.map_or(&[][..], |report| report.false_pairs());
        checked.accuse_pairs(false_pairs::seek(&checked, known, budget));
        let report = self
            .prove_without_false_pairs(&checked, &written, only, budget)
            .unwrap_or_else(|| self.report_on(self.find(&written, only, budget)));
        self.diagnosed(report, Some(&checked))
    }

    /// `None` if leaving them out is of no use. Pairs are dropped only by a report that has a proof.
    fn prove_without_false_pairs(
        &self,
        checked: &Report,
        written: &Written,
        only: Option<Key>,
        budget: &Budget,
    ) -> Option<Report> {
        if checked.false_pairs().is_empty() {
            return None;
        }
        let dropped = dispensable(checked);
        let without = dropped.iter().copied().collect();
        let mut kept = written.clone();
        if let Some((owner, label)) = only {
            // An obligation that involves a false pair cannot be closed alone, so the whole claim is taken on.
            let entry = checked.entries.iter().find(|entry| entry.owner == owner)?;
            let edge = entry.checked.edges().get(entry.edge_of(Some(label)))?;
            if !involves(&without, owner, &edge.derivation) {
                return None;
            }
            kept = self.sound_derivations(checked);
        }
        kept.retain(|(owner, _), derivation| !involves(&without, *owner, derivation));
        let pruned = Checker { without: &without, previous: None, ..*self };
        match pruned.find(&kept, None, budget) {
            Finding::Proof(proof) => {
                let mut report = pruned.verify_proof(proof);
                report
                    .accuse_pairs(checked.false_pairs().iter().map(|pair| Accusation::clone(pair)).collect());
                report.dropped = dropped;
                matches!(report.verdict, Verdict::Bisimilar(_)).then_some(report)
            }
            Finding::Nothing(gave_up) => {
                Some(self.given_up(GaveUp { partial: Extension::default(), ..gave_up }))
            }
            refuted @ Finding::Counterexample(..) => Some(self.report_on(refuted)),
        }
    }

    fn find(&self, written: &Written, only: Option<Key>, budget: &Budget) -> Finding {
        if self.claim.is_chain() {
            return self.find_for_chain(written, only, budget);
        }
        let doubtful = self.claim.expectation() == Expectation::NotBisimilar;
        self.ask(written, only, budget, |question| question.prove_or_refute(doubtful))
    }

    fn report_on(&self, finding: Finding) -> Report {
        match finding {
            Finding::Proof(proof) => self.verify_proof(proof),
            Finding::Counterexample(instance, path) => self.confirm(instance, &path),
            Finding::Nothing(gave_up) => self.given_up(gave_up),
        }
    }

    /// The kernel gets a clock of its own, so that a search that ends late or is stopped loses nothing.
    pub(super) fn kernel_budget(&self) -> Budget {
        self.limits.detached().start()
    }

    fn given_up(&self, gave_up: GaveUp) -> Report {
        let mut report = self.verify(&gave_up.partial, false, &self.kernel_budget());
        if let Verdict::Unproved(status) = report.verdict {
            report.propose(Verdict::Unproved(Status::Unknown.max(status)));
            let lemma = gave_up.stuck.as_ref().and_then(|stuck| stuck.lemma.as_ref());
            report.wanted = lemma.and_then(|goal| self.wanted(goal));
            report.gave_up = Some(gave_up);
            let name =
                self.relation(&self.kernel_budget()).unused_name(&mut (self.claim.pairs().count() + 1));
            report.hint = Hint::seek(self.claim, name, self.limits);
        }
        report
    }

    fn confirm(&self, instance: Instance, path: &[Label]) -> Report {
        let budget = self.kernel_budget();
        if self.claim.is_chain() {
            let report = self.verify(&Extension::default(), true, &budget);
            return self.with_false_links(report, Some((instance, path)));
        }
        match refutation(self.claim, self.claim.goal(), instance, path, &budget) {
            Ok(refutation) => {
                let separating = self.limits.start();
                let mut counterexample = Counterexample::new(self.claim, refutation, &budget);
                counterexample.separate(self.claim, &separating);
                let counterexample = counterexample.or_another_with_context(self.claim, &separating);
                self.refuted(Arc::new(counterexample), &budget)
            }
            Err(fault) => {
                let limit = if let Fault::Stopped(limit) = fault { Some(limit) } else { None };
                self.given_up(GaveUp { limit, ..GaveUp::default() })
            }
        }
    }

    fn refuted(&self, counterexample: Arc<Counterexample>, budget: &Budget) -> Report {
        let has_proof_attempt =
            self.claim.pairs().next().is_some() || self.claim.derivations().next().is_some();
        let mut report = self.verify(&Extension::default(), has_proof_attempt, budget);
        report.typed = self.with_header(&counterexample);
        report.propose(Verdict::NotBisimilar(counterexample));
        report
    }

    /// Has the kernel check the claim's relation with `extension`.
    fn verify(&self, extension: &Extension, searches: bool, budget: &Budget) -> Report {
        let mut relation = self.relation(budget);
        for (name, pair) in &extension.pairs {
            relation.add(*name, pair.clone());
        }
        let mut written = FxHashMap::<Owner, Vec<(Label, Derivation)>>::default();
        let own = self.derivations().filter(|(key, derivation)| {
            !extension.derivations.contains_key(key) && !involves(self.without, key.0, derivation)
        });
        let found = extension.derivations.iter().map(|(key, new)| (*key, new));
        for ((owner, label), derivation) in own.chain(found) {
            written.entry(owner).or_default().push((label, derivation.clone()));
        }
        let reusable = self.previous.filter(|report| report.claim.calculus == self.claim.calculus);
        let previous: FxHashMap<Owner, &Arc<Entry>> =
            reusable.iter().flat_map(|report| &report.entries).map(|entry| (entry.owner, entry)).collect();

        let memory = Memory::default();
        let mut justifier = Justifier::new(Search::new(&relation, &memory), searches, self.may_violate);
        let pairs = relation.pairs().map(|(name, pair)| (Owner::Pair(*name), pair));
        let entry = |(owner, pair): (Owner, &Goal)| {
            let written = written.remove(&owner).unwrap_or_default();
            // The same ends may be joined by other links.
            let has_links = |entry: &Entry| {
                owner == Owner::Goal && (self.claim.is_chain() || entry.checked.edges().len() > 1)
            };
            match previous
                .get(&owner)
                .filter(|entry| !has_links(entry) && still_stands(entry, pair, &written, &relation))
            {
                Some(entry) => Arc::clone(entry),
                None => Arc::new(justifier.entry(owner, pair, self.claim.via(), written)),
            }
        };
        let entries: Vec<_> =
            [(Owner::Goal, self.claim.goal())].into_iter().chain(pairs).map(entry).collect();

        let worst = Status::worst(entries.iter().flat_map(|entry| &entry.problems));
        let theorem = conclude(&entries[0].checked, entries[1..].iter().map(|entry| &entry.checked));
        let verdict = match theorem.filter(|_| worst == Status::Closed) {
            Some(theorem) => Verdict::Bisimilar(theorem),
            None => Verdict::Unproved(worst.max(Status::Open)),
        };
        Report::new(self.claim, verdict, entries)
    }
}

/// Whether a closed entry is untouched by the edits since. A lemma may have changed unseen.
fn still_stands(entry: &Entry, pair: &Goal, written: &[(Label, Derivation)], relation: &Relation) -> bool {
    let assumes = entry.checked.assumes();
    let lines = || entry.checked.edges().iter().flat_map(|edge| &edge.lines);
    entry.problems.is_empty()
        && entry.checked.goal().is_copy_of(pair)
        && entry.written == written
        && assumes.iter().all(|(name, pair)| relation.get(*name).is_some_and(|now| now.is_copy_of(pair)))
        && entry.cited().count() == assumes.len()
        && lines().filter_map(|line| line.by.technique()).all(|technique| relation.allows(technique))
}
