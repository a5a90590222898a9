//! Everything that is known about one claim.

mod glossary;
mod graph;
mod hint;
mod standing;

pub use graph::{Link, ProofGraph, Vertex};
pub use hint::Hint;
pub use standing::{Dependents, Standing};

use crate::kernel::By;
use crate::limits::Limit;
use crate::proof::evidence::{Entry, Problem};
use crate::proof::verdict::{FalsePair, Judgement, Sealed, Verdict, judge};
use crate::search::{Extension, GaveUp};
use crate::syntax::{Claim, Expectation, Glossary};
use crate::term::Name;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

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
    pub(in crate::proof) dropped: Vec<Name>,
    pub(in crate::proof) false_links: Vec<FalsePair>,
    graph: OnceLock<ProofGraph>,
    glossary: OnceLock<Glossary>,
    /// What the check saw at a glance, and what the thorough search has found since.
    glanced: Diagnosis,
    pub(in crate::proof) sought: OnceLock<Diagnosis>,
}

/// The false pairs that are known, and what follows from them for each entry.
#[derive(Debug, Default)]
pub struct Diagnosis {
    false_pairs: Vec<FalsePair>,
    standings: OnceLock<Vec<Standing>>,
}

impl Diagnosis {
    pub fn new(false_pairs: Vec<FalsePair>) -> Diagnosis {
        Diagnosis { false_pairs, standings: OnceLock::new() }
    }

    pub fn standings(&self, entries: &[Arc<Entry>]) -> &[Standing] {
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
    pub(in crate::proof) fn new(claim: &Arc<Claim>, proposed: Verdict, entries: Vec<Arc<Entry>>) -> Report {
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

    pub(in crate::proof) fn propose(&mut self, verdict: Verdict) {
        self.judgement = judge(&self.claim, verdict);
    }

    pub(in crate::proof) fn set_false_pairs(&mut self, false_pairs: Vec<FalsePair>) {
        self.glanced = Diagnosis::new(false_pairs);
    }

    fn diagnosis(&self) -> &Diagnosis {
        self.sought.get().unwrap_or(&self.glanced)
    }

    /// The links of the chain that the kernel has refuted, in order, each named by its label.
    pub fn false_links(&self) -> &[FalsePair] {
        &self.false_links
    }

    /// The first false link, or else the likeliest false pair.
    pub fn culprit(&self) -> Option<&FalsePair> {
        self.false_links.first().or(self.false_pairs().first())
    }

    /// The pairs that the kernel has refuted so far, the one with the shortest path first. It never waits.
    /// In a report with a proof, they are among the [dropped](Report::dropped) and have no entry.
    pub fn false_pairs(&self) -> &[FalsePair] {
        &self.diagnosis().false_pairs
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
        self.glossary.get_or_init(|| glossary::of_report(self))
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
}
