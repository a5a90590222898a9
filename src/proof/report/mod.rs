//! Everything that is known about one claim.

mod cases;
mod chart;
mod glossary;
mod graph;
mod hint;
mod lines;
mod repair;
mod standing;

pub use chart::{Chart, Deed, Expressions, Moment, Phase, Step, Transition};
pub use graph::{Link, ProofGraph, Vertex};
pub use hint::Hint;
pub use lines::{Lines, LinkProof};
pub use repair::Repair;
pub use standing::{Dependents, Standing};

use crate::calculus::{Header, Label};
use crate::kernel::Owner;
use crate::limits::Limit;
use crate::proof::evidence::{Counterexample, Entry, Problem};
use crate::proof::verdict::{Accusation, FalsePair, Judgement, Sealed, Verdict};
use crate::search::attack::Attack;
use crate::search::{Extension, GaveUp, Stuck};
use crate::syntax::{Claim, Expectation, Glossary};
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// Its claim, its verdict and its false pairs are those of its [`Judgement`], and cannot be set apart.
#[derive(Debug)]
pub struct Report {
    judgement: Sealed<Judgement>,
    /// What would finish the relation.
    pub mend: Option<Extension>,
    pub gave_up: Option<GaveUp>,
    /// What kept growing, if the search gave up.
    pub hint: Option<Hint>,
    pub(in crate::proof) dropped: Vec<Name>,
    pub(in crate::proof) repairs: Vec<Repair>,
    pub(in crate::proof) invented: Vec<Arc<Report>>,
    pub(in crate::proof) suggested: Vec<Arc<Report>>,
    pub(in crate::proof) wanted: Option<Arc<Claim>>,
    pub(in crate::proof) typed: Option<Typed>,
    pub(in crate::proof) lines: Lines,
    graph: OnceLock<ProofGraph>,
    chart: OnceLock<Chart>,
    glossary: OnceLock<Glossary>,
    /// Before the thorough search for false pairs, and after it.
    standings: [OnceLock<Vec<Standing>>; 2],
}

/// The header that a claim would need, and its verdict with that header.
#[derive(Clone, Debug)]
pub struct Typed {
    pub header: Header,
    pub verdict: &'static str,
}

impl Deref for Report {
    type Target = Judgement;

    fn deref(&self) -> &Judgement {
        &self.judgement
    }
}

impl Report {
    pub(in crate::proof) fn new(claim: &Arc<Claim>, proposed: Verdict, entries: Vec<Arc<Entry>>) -> Report {
        let mut judgement = Sealed::new(claim, entries);
        judgement.judge(proposed);
        Report {
            judgement,
            mend: None,
            gave_up: None,
            hint: None,
            dropped: Vec::new(),
            repairs: Vec::new(),
            invented: Vec::new(),
            suggested: Vec::new(),
            wanted: None,
            typed: None,
            lines: Lines::default(),
            graph: OnceLock::new(),
            chart: OnceLock::new(),
            glossary: OnceLock::new(),
            standings: Default::default(),
        }
    }

    pub(in crate::proof) fn propose(&mut self, verdict: Verdict) {
        self.judgement.judge(verdict);
    }

    pub(in crate::proof) fn accuse_pairs(&mut self, glanced: Vec<Accusation>) {
        self.judgement.judge_glanced(glanced);
        self.standings = Default::default();
    }

    pub(in crate::proof) fn accuse_after_search(&self, sought: Vec<Accusation>) {
        self.judgement.judge_sought(sought);
        // Worked out here, so that no reader has to.
        self.standings();
    }

    pub(in crate::proof) fn accuse_links(&mut self, links: FxHashMap<Label, Counterexample>) {
        self.judgement.judge_links(links);
        if !self.false_links().is_empty() {
            self.mend = None;
            self.suggested.clear();
            self.gave_up = None;
            self.wanted = None;
        }
    }

    pub(in crate::proof) fn accuse_link(&mut self, link: Label, attack: Arc<Attack>) {
        self.judgement.judge_link(link, attack);
    }

    fn standings(&self) -> &[Standing] {
        let known = &self.standings[usize::from(self.has_been_searched())];
        known.get_or_init(|| standing::standings(&self.entries, self.false_pairs()))
    }

    /// The first false link, or else the likeliest false pair.
    pub fn culprit(&self) -> Option<&FalsePair> {
        self.false_links().first().or(self.false_pairs().first())
    }

    /// How one of the `entries` stands. It takes constant time once [`Report::graph`] has been called.
    pub fn standing(&self, entry: usize) -> Standing {
        if entry == 0 && self.is_refuted() { Standing::False } else { self.standings()[entry] }
    }

    pub fn pairs(&self) -> &[Arc<Entry>] {
        &self.entries[1..]
    }

    /// The claim's pairs that the proof does without: the false ones, and unfinished ones that only they need.
    pub fn dropped(&self) -> &[Name] {
        &self.dropped
    }

    /// The stale derivations that `prove` has replaced, in the order of the file.
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }

    /// Whether the kernel has refuted the goal, or this pair.
    pub fn is_false(&self, owner: Owner) -> bool {
        match owner {
            Owner::Goal => self.is_refuted(),
            Owner::Pair(name) => self.false_pairs().iter().any(|pair| pair.name == name),
        }
    }

    /// How many pairs the search added.
    pub fn added(&self) -> usize {
        self.pairs().len() + self.dropped.len() - self.claim.pairs().count()
    }

    /// What is wrong with the proof. A refuted claim, or one that asks for no proof, has nothing.
    pub fn problems(&self) -> impl Iterator<Item = &Problem> {
        let is_proof = !self.is_refuted()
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
        self.standings();
        self.graph.get_or_init(|| ProofGraph::new(&self.claim, &self.entries))
    }

    /// The printer for this report, and the `where` list that goes with it. It abbreviates what the search
    /// found or suggests, and the refutation. What is written in the file is left as it is.
    pub fn glossary(&self) -> &Glossary {
        self.glossary.get_or_init(|| glossary::of_report(self))
    }

    /// The lemmas that `prove` has invented, in the order in which they are saved above the claim.
    pub fn invented(&self) -> &[Arc<Report>] {
        &self.invented
    }

    /// The invented lemmas that `mend` needs.
    pub fn suggested(&self) -> &[Arc<Report>] {
        &self.suggested
    }

    /// Where the prover for types got no further, if the search gave up.
    pub fn stuck(&self) -> Option<&Stuck> {
        self.gave_up.as_ref()?.stuck.as_deref()
    }

    /// The lemma that would help there, as a claim with a free name and no proof.
    pub fn wanted(&self) -> Option<&Arc<Claim>> {
        self.wanted.as_ref()
    }

    /// The claim with types, if its refutation turns on untyped data.
    pub fn typed(&self) -> Option<&Typed> {
        self.typed.as_ref()
    }

    /// The earlier claims that the proof rests on, invented ones too.
    pub fn lemmas(&self) -> Vec<Name> {
        let mut lemmas = Vec::new();
        for entry in &self.entries {
            let mut pairs = entry.checked.assumes().iter().map(|(name, _)| name).peekable();
            for name in entry.cited().filter(|name| pairs.next_if_eq(&name).is_none()) {
                if !lemmas.contains(&name) {
                    lemmas.push(name);
                }
            }
        }
        lemmas
    }
}
