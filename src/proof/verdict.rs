//! The seal: the kernel's evidence counts only for the claim, the pair or the link that it is about.
//! This is the only trusted file of `proof`.

use crate::calculus::{CalculusRef, Goal, Label};
use crate::kernel::{Separation, Theorem};
use crate::proof::evidence::{Counterexample, Entry, Status};
use crate::search::attack::Attack;
use crate::syntax::{Claim, Expectation};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// It can be read anywhere, and made or changed only in this file.
#[derive(Debug)]
pub struct Sealed<T>(T);

impl<T> Deref for Sealed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Bisimilar(Theorem),
    NotBisimilar(Arc<Counterexample>),
    /// Not bisimilar, in `ml`: a context tells the sides apart.
    Distinguished(Arc<Attack>),
    /// The proof is at fault, whatever the truth of the claim.
    Unproved(Status),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Bisimilar(_) => "bisimilar",
            Verdict::NotBisimilar(_) | Verdict::Distinguished(_) => "not-bisimilar",
            Verdict::Unproved(status) => status.name(),
        }
    }
}

/// A pair or a link, by its name, and what is said to refute it.
#[derive(Clone, Debug)]
pub struct Accusation {
    pub name: Name,
    pub counterexample: Arc<Counterexample>,
}

pub type FalsePair = Sealed<Accusation>;

/// A claim, its verdict, and what in its proof is false.
#[derive(Debug)]
pub struct Judgement {
    pub claim: Arc<Claim>,
    pub verdict: Verdict,
    /// The goal, then the pairs: the claim's own, and after them those that `prove` added.
    pub entries: Vec<Arc<Entry>>,
    false_links: Vec<FalsePair>,
    /// In `ml`, in the place of those.
    attacked_link: Option<(Label, Arc<Attack>)>,
    /// The false pairs that the check saw at a glance, and those that the thorough search has found since.
    glanced: Vec<FalsePair>,
    sought: OnceLock<Vec<FalsePair>>,
}

impl Judgement {
    pub fn holds(&self) -> bool {
        match self.claim.expectation() {
            Expectation::Bisimilar => matches!(self.verdict, Verdict::Bisimilar(_)),
            Expectation::NotBisimilar => self.is_refuted(),
        }
    }

    pub fn is_refuted(&self) -> bool {
        matches!(self.verdict, Verdict::NotBisimilar(_) | Verdict::Distinguished(_))
    }

    /// What refutes a claim in `ml`.
    pub fn attack(&self) -> Option<&Attack> {
        if let Verdict::Distinguished(attack) = &self.verdict { Some(attack) } else { None }
    }

    /// A link of a chain in `ml` that the kernel has refuted.
    pub fn false_link(&self) -> Option<(Label, &Attack)> {
        self.attacked_link.as_ref().map(|(link, attack)| (*link, &**attack))
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Verdict::NotBisimilar(counterexample) = &self.verdict { Some(counterexample) } else { None }
    }

    /// The links of the chain that the kernel has refuted, in order, each named by its label.
    pub fn false_links(&self) -> &[FalsePair] {
        &self.false_links
    }

    /// The pairs that the kernel has refuted so far, the one with the shortest path first. It never waits.
    /// A proof has done without them, so there they have no entry.
    pub fn false_pairs(&self) -> &[FalsePair] {
        self.sought.get().unwrap_or(&self.glanced)
    }

    pub fn has_been_searched(&self) -> bool {
        self.sought.get().is_some()
    }

    /// Those of `proposed` that refute the pair of their name: the claim's, or else the one that was added.
    fn upheld(&self, proposed: Vec<Accusation>) -> Vec<FalsePair> {
        if proposed.is_empty() {
            return Vec::new();
        }
        let checked = self.entries.iter().filter_map(|entry| entry.as_pair());
        let pairs: FxHashMap<Name, &Goal> = checked.chain(self.claim.pairs()).collect();
        let is_upheld = |Accusation { name, counterexample }: &Accusation| {
            pairs.get(name).is_some_and(|pair| refutes(counterexample, self.claim.calculus, pair))
        };
        proposed.into_iter().filter(is_upheld).map(Sealed).collect()
    }
}

impl Sealed<Judgement> {
    /// Nothing is decided yet.
    pub fn new(claim: &Arc<Claim>, entries: Vec<Arc<Entry>>) -> Self {
        Sealed(Judgement {
            claim: claim.clone(),
            verdict: Verdict::Unproved(Status::Unknown),
            entries,
            false_links: Vec::new(),
            attacked_link: None,
            glanced: Vec::new(),
            sought: OnceLock::new(),
        })
    }

    /// Takes the `proposed` verdict if its evidence is about the claim, and otherwise `unknown`.
    pub fn judge(&mut self, proposed: Verdict) {
        let claim = &self.claim;
        let is_about_claim = match &proposed {
            Verdict::Bisimilar(theorem) => theorem.is_about(claim.calculus, claim.goal()),
            // A chain is only ever proved, or found to have a false link.
            Verdict::NotBisimilar(counterexample) => {
                !claim.is_chain() && refutes(counterexample, claim.calculus, claim.goal())
            }
            Verdict::Distinguished(attack) => {
                !claim.is_chain() && attack.distinction().is_about(claim.calculus, claim.goal())
            }
            Verdict::Unproved(_) => true,
        };
        self.0.verdict = if is_about_claim { proposed } else { Verdict::Unproved(Status::Unknown) };
    }

    pub fn judge_glanced(&mut self, proposed: Vec<Accusation>) {
        self.0.glanced = self.upheld(proposed);
    }

    /// Only the first call counts.
    pub fn judge_sought(&self, proposed: Vec<Accusation>) {
        self.sought.get_or_init(|| self.upheld(proposed));
    }

    /// The ends of a chain with a false link may be bisimilar even so, and the verdict is only `mismatch`.
    pub fn judge_links(&mut self, mut proposed: FxHashMap<Label, Counterexample>) {
        let mut blamed = FxHashSet::default();
        for link in self.claim.links() {
            if let Some(counterexample) = proposed.remove(&link.label)
                && self.claim.is_chain()
                && refutes(&counterexample, self.claim.calculus, &link.goal)
            {
                let name = Name::new(&link.label.to_string());
                self.0
                    .false_links
                    .push(Sealed(Accusation { name, counterexample: Arc::new(counterexample) }));
                self.0.verdict = Verdict::Unproved(Status::Mismatch);
                blamed.insert(link.label);
            }
        }
        if !blamed.is_empty() {
            Entry::blame_links(&mut self.0.entries[0], &blamed);
        }
    }

    /// As [`Self::judge_links`], in `ml`.
    pub fn judge_link(&mut self, label: Label, attack: Arc<Attack>) {
        let is_refuted = |goal: &Goal| attack.distinction().is_about(self.claim.calculus, goal);
        if self.claim.is_chain()
            && self.claim.links().iter().any(|it| it.label == label && is_refuted(&it.goal))
        {
            self.0.attacked_link = Some((label, attack));
            self.0.verdict = Verdict::Unproved(Status::Mismatch);
            Entry::blame_links(&mut self.0.entries[0], &FxHashSet::from_iter([label]));
        }
    }
}

/// Whether it refutes `goal`, and its context separates the very instance that is refuted.
pub fn refutes(counterexample: &Counterexample, calculus: CalculusRef, goal: &Goal) -> bool {
    let Counterexample { refutation, separation, .. } = counterexample;
    let separates = |separation: &Separation| separation.is_about(calculus, refutation.refuted());
    // With state, only a context that has been run refutes anything.
    refutation.is_about(calculus, goal) && separation.as_ref().is_none_or(separates)
}

#[cfg(test)]
mod tests;
