//! Everything that is known about one claim.

use super::pruning::involves;
use super::verdict::{Judgement, Sealed, judge};
use super::{
    Cause, FalsePair, Hint, Patch, Problem, ProofGraph, Standing, Status, Verdict, false_pairs, standing,
};
use crate::calculus::Label;
use crate::kernel::{By, Checked, Fault, Owner};
use crate::limits::{Limit, Limits};
use crate::search::{Extension, GaveUp};
use crate::stack::deep;
use crate::syntax::{Claim, Expectation, File, Glossary};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// The goal or a pair, as the kernel checked it.
#[derive(Debug)]
pub struct Entry {
    pub owner: Owner,
    pub checked: Checked,
    /// The `by` lines that it was checked with, whether they are owed or not.
    pub written: Vec<(Label, crate::kernel::Derivation)>,
    pub problems: Vec<Problem>,
}

impl Entry {
    pub fn status(&self) -> Status {
        Status::worst(&self.problems)
    }

    pub fn status_of(&self, label: Label) -> Status {
        Status::worst(self.problems.iter().filter(|problem| problem.label == Some(label)))
    }

    fn is_only_weakly_closable(&self, label: Label) -> bool {
        self.problems
            .iter()
            .any(|problem| problem.label == Some(label) && matches!(problem.cause, Cause::OnlyWeak(_)))
    }

    /// The number of an obligation among those that it owes, or else that of the first.
    pub fn edge_of(&self, label: Option<Label>) -> usize {
        self.checked.edges().iter().position(|edge| Some(edge.obligation.label) == label).unwrap_or(0)
    }

    /// Whether the search, and not a `by` line, gave the derivation.
    pub fn was_searched(&self, label: Label) -> bool {
        self.written.iter().all(|(written, _)| *written != label)
    }
}

/// Its `claim` and its `verdict` are those of its [`Judgement`], and cannot be set apart.
#[derive(Debug)]
pub struct Report {
    judgement: Sealed,
    /// The goal, then the pairs: the claim's own, and after them those that `prove` added.
    pub entries: Vec<Arc<Entry>>,
    /// What would finish the relation.
    pub mend: Option<Extension>,
    pub gave_up: Option<GaveUp>,
    /// What kept growing, if the search gave up.
    pub hint: Option<Hint>,
    pub(super) dropped: Vec<Name>,
    pub(super) false_links: Vec<FalsePair>,
    graph: OnceLock<ProofGraph>,
    glossary: OnceLock<Glossary>,
    /// What the check saw at a glance, and what the thorough search has found since.
    glanced: Diagnosis,
    sought: OnceLock<Diagnosis>,
}

/// The false pairs that are known, and what follows from them for each entry.
#[derive(Debug, Default)]
struct Diagnosis {
    false_pairs: Vec<FalsePair>,
    standings: OnceLock<Vec<Standing>>,
}

impl Diagnosis {
    fn new(false_pairs: Vec<FalsePair>) -> Diagnosis {
        Diagnosis { false_pairs, standings: OnceLock::new() }
    }

    fn standings(&self, entries: &[Arc<Entry>]) -> &[Standing] {
        self.standings.get_or_init(|| standing::standings(entries, &self.false_pairs))
    }
}

impl Deref for Report {
    type Target = Judgement;

    fn deref(&self) -> &Judgement {
        &self.judgement
    }
}

impl Report {
    pub(super) fn new(claim: &Arc<Claim>, proposed: Verdict, entries: Vec<Arc<Entry>>) -> Report {
        Report {
            judgement: judge(claim, proposed),
            entries,
            mend: None,
            gave_up: None,
            hint: None,
            dropped: Vec::new(),
            false_links: Vec::new(),
            graph: OnceLock::new(),
            glossary: OnceLock::new(),
            glanced: Diagnosis::default(),
            sought: OnceLock::new(),
        }
    }

    pub(super) fn propose(&mut self, verdict: Verdict) {
        self.judgement = judge(&self.claim, verdict);
    }

    pub(super) fn set_false_pairs(&mut self, false_pairs: Vec<FalsePair>) {
        self.glanced = Diagnosis::new(false_pairs);
    }

    fn diagnosis(&self) -> &Diagnosis {
        self.sought.get().unwrap_or(&self.glanced)
    }

    /// The pairs that the kernel has refuted so far, the one with the shortest path first. It never waits.
    /// In a report with a proof, they are among the [dropped](Report::dropped) and have no entry.
    pub fn false_pairs(&self) -> &[FalsePair] {
        &self.diagnosis().false_pairs
    }

    /// The thorough search for false pairs. If it is interrupted, the report stays as it was.
    pub fn seek_false_pairs(&self, limits: &Limits) {
        if self.sought.get().is_some() || self.pairs().iter().all(|entry| entry.problems.is_empty()) {
            return;
        }
        let found =
            deep(|| false_pairs::seek(&self.claim, &self.entries, self.false_pairs(), &limits.start()));
        if !limits.is_stopped() {
            let diagnosis = Diagnosis::new(found);
            // Worked out here, so that no reader has to.
            diagnosis.standings(&self.entries);
            self.sought.get_or_init(|| diagnosis);
        }
    }

    /// How one of the `entries` stands. It takes constant time once [`Report::graph`] has been called.
    pub fn standing(&self, entry: usize) -> Standing {
        match self.verdict {
            Verdict::NotBisimilar(_) if entry == 0 => Standing::False,
            _ => self.diagnosis().standings(&self.entries)[entry],
        }
    }

    pub fn pairs(&self) -> &[Arc<Entry>] {
        &self.entries[1..]
    }

    /// The claim's pairs that the proof does without: the false ones, and unfinished ones that only they need.
    pub fn dropped(&self) -> &[Name] {
        &self.dropped
    }

    /// How many pairs the search added.
    pub fn added(&self) -> usize {
        self.pairs().len() + self.dropped.len() - self.claim.pairs().count()
    }

    /// What is wrong with the proof. A refuted claim, or one that asks for no proof, has nothing.
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        let is_proof = self.counterexample().is_none()
            && (self.claim.expectation() == Expectation::Bisimilar || self.entries.len() > 1);
        self.entries.iter().filter(move |_| is_proof).flat_map(|entry| &entry.problems)
    }

    pub fn limit(&self) -> Option<Limit> {
        self.gave_up
            .as_ref()
            .and_then(|gave_up| gave_up.limit)
            .or_else(|| self.problems().find_map(Problem::limit))
    }

    pub fn graph(&self) -> &ProofGraph {
        self.diagnosis().standings(&self.entries);
        self.graph.get_or_init(|| ProofGraph::new(&self.entries))
    }

    /// The printer for this report, and the `where` list that goes with it. It abbreviates what the search
    /// found or suggests, and the refutation. What is written in the file is left as it is.
    pub fn glossary(&self) -> &Glossary {
        self.glossary.get_or_init(|| super::abbreviations::of_report(self))
    }

    /// The earlier claims that the proof rests on.
    pub fn lemmas(&self) -> Vec<Name> {
        let mut lemmas = Vec::new();
        for checked in self.entries.iter().map(|entry| &entry.checked) {
            let accepted =
                checked.edges().iter().flat_map(|edge| &edge.lines).filter(|line| line.fault.is_none());
            let cited =
                accepted.filter_map(|line| if let By::Name(name) = line.by { Some(name) } else { None });
            let mut pairs = checked.assumes().iter().map(|(name, _)| name).peekable();
            for name in cited.filter(|name| pairs.next_if_eq(&name).is_none()) {
                if !lemmas.contains(&name) {
                    lemmas.push(name);
                }
            }
        }
        lemmas
    }

    /// The edit that writes down what the search found: pairs, derivations and witnesses.
    /// The dropped pairs become comments.
    pub fn completion(&self) -> Patch {
        let mut patch = Patch::default();
        let own: FxHashSet<_> = self.claim.pairs().map(|(name, _)| name).collect();
        let written: FxHashMap<_, _> = self.claim.derivations().collect();
        let dropped = self.dropped.iter().copied().collect();
        for name in &self.dropped {
            patch.comment_out(*name);
        }
        for (key, derivation) in self.claim.derivations() {
            if involves(&dropped, key.0, derivation) {
                patch.justify(key, None);
            }
        }
        for entry in &self.entries {
            if let Owner::Pair(name) = entry.owner
                && !own.contains(&name)
            {
                patch.add_pair(name, entry.checked.goal().clone());
            }
            for edge in entry.checked.edges() {
                let key = (entry.owner, edge.obligation.label);
                let is_worth_writing = match written.get(&key) {
                    Some(written) => {
                        **written != edge.derivation && edge.faults().all(|(_, fault)| *fault == Fault::Todo)
                    }
                    // Left unwritten, it would be a violation to `check`, which searches.
                    None => edge.is_closed() || entry.is_only_weakly_closable(key.1),
                };
                if is_worth_writing {
                    patch.justify(key, Some(edge.derivation.clone()));
                }
            }
        }
        patch
    }
}

/// `file` with everything that the `reports` found written into it.
pub fn completed<'a>(file: &File, reports: impl Iterator<Item = &'a Arc<Report>>) -> Result<File, String> {
    let patches = reports.map(|report| (report, report.completion())).filter(|(_, patch)| !patch.is_empty());
    let patches: Vec<_> = patches.map(|(report, patch)| (&*report.claim, patch)).collect();
    Ok(super::abbreviations::patched(file, patches)?.file)
}
