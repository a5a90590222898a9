//! Lemmas that the search has invented. Each gets a free name, and is checked as the claim that it would be saved as.

use super::{Checker, StandIns};
use crate::calculus::Goal;
use crate::kernel::{By, Fault, Theorem};
use crate::proof::report::Report;
use crate::proof::verdict::Verdict;
use crate::search::{Extension, Invented, Lemmas, Proof};
use crate::syntax::Claim;
use crate::term::{Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The earlier claims, and then some invented ones.
struct Widened<'a> {
    earlier: &'a dyn Lemmas,
    invented: &'a [Arc<Report>],
}

impl Widened<'_> {
    fn find(&self, name: Name) -> Option<&Report> {
        self.invented.iter().map(Arc::as_ref).find(|report| report.claim.name == name)
    }
}

impl Lemmas for Widened<'_> {
    fn theorem(&self, name: Name) -> Result<Theorem, Fault> {
        match self.find(name).map(|report| &report.verdict) {
            Some(Verdict::Bisimilar(theorem)) => Ok(theorem.clone()),
            Some(_) => Err(Fault::NotProved(name)),
            None => self.earlier.theorem(name),
        }
    }

    fn statement(&self, name: Name) -> Option<&Goal> {
        self.find(name).map(|report| report.claim.goal()).or_else(|| self.earlier.statement(name))
    }

    fn is_citable(&self, name: Name) -> bool {
        self.earlier.is_citable(name)
    }

    fn definition(&self, name: Name) -> Option<Term> {
        self.earlier.definition(name)
    }

    fn candidates(&self, goal: &Goal) -> Vec<Name> {
        let invented = self.invented.iter().map(|report| report.claim.name);
        self.earlier.candidates(goal).into_iter().chain(invented).collect()
    }
}

impl Checker<'_> {
    /// `CLAIM_1`, `CLAIM_2`, .., but for those that the file or its imports have.
    fn free_names(&self) -> impl Iterator<Item = Name> {
        let numbered = (1..).map(|number| Name::new(&format!("{}_{number}", self.claim.name)));
        numbered.filter(|name| !(self.is_taken)(*name) && self.claim.pairs().all(|(pair, _)| pair != *name))
    }

    /// `proof` with free names for its lemmas, which come after so many `earlier` ones.
    pub(super) fn named(&self, Proof { extension, lemmas }: Proof, earlier: usize) -> Proof {
        if lemmas.is_empty() {
            return Proof { extension, lemmas };
        }
        let names: FxHashMap<Name, Name> =
            lemmas.iter().map(|lemma| lemma.name).zip(self.free_names().skip(earlier)).collect();
        let rename = |name| By::Name(names.get(&name).copied().unwrap_or(name));
        let renamed = |mut extension: Extension| {
            extension.derivations.values_mut().for_each(|it| *it = it.map_names(&rename));
            extension
        };
        let lemma =
            |Invented { name, goal, proof }| Invented { name: names[&name], goal, proof: renamed(proof) };
        Proof { lemmas: lemmas.into_iter().map(lemma).collect(), extension: renamed(extension) }
    }

    /// A lemma that is not proved, as a claim to put above this one.
    pub(super) fn wanted(&self, goal: &Goal) -> Option<Arc<Claim>> {
        Some(Arc::new(self.claim.lemma(self.free_names().next()?, goal.clone())))
    }

    /// The kernel's report on each of the `lemmas`, which may cite those before it.
    pub(super) fn reports_on(&self, lemmas: &[Invented]) -> Vec<Arc<Report>> {
        let mut reports = Vec::new();
        for Invented { name, goal, proof } in lemmas {
            let checker = Checker {
                claim: &Arc::new(self.claim.lemma(*name, goal.clone())),
                lemmas: &Widened { earlier: self.lemmas, invented: &reports },
                using: None,
                previous: None,
                without: &FxHashSet::default(),
                stand_ins: &StandIns::default(),
                ..*self
            };
            let report = checker.verify(proof, false, &self.kernel_budget());
            reports.push(Arc::new(report));
        }
        reports
    }

    /// Lends a checker for which the `invented` lemmas stand above the claim, and on its `using` line.
    pub(super) fn knowing<R>(&self, invented: &[Arc<Report>], act: impl FnOnce(&Checker) -> R) -> R {
        let names = || invented.iter().map(|report| report.claim.name);
        let using: Option<Vec<Name>> = self.using.map(|own| own.iter().copied().chain(names()).collect());
        act(&Checker {
            lemmas: &Widened { earlier: self.lemmas, invented },
            using: using.as_deref(),
            ..*self
        })
    }

    /// Has the kernel check what the search found: the lemmas, and then the claim.
    pub(super) fn verify_proof(&self, proof: Proof) -> Report {
        let Proof { extension, lemmas } = self.named(proof, 0);
        let invented = self.reports_on(&lemmas);
        let mut report =
            self.knowing(&invented, |checker| checker.verify(&extension, true, &self.kernel_budget()));
        report.invented = invented;
        report
    }

    /// Puts `proof` into `report` as what would finish it, unless the kernel rejects a lemma.
    pub(super) fn suggest(&self, report: &mut Report, proof: Proof) {
        let Proof { extension, lemmas } = self.named(proof, 0);
        let suggested = self.reports_on(&lemmas);
        if suggested.iter().all(|lemma| lemma.holds()) {
            report.mend = Some(extension);
            report.suggested = suggested;
        }
    }
}
