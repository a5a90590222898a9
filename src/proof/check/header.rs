//! A claim that is refuted only because data is untyped: the header that it would need, and whether it then holds.

use super::{Checker, StandIns};
use crate::calculus::{Label, Obligation};
use crate::limits::Limits;
use crate::proof::evidence::{Counterexample, Status, refutation};
use crate::proof::report::Typed;
use crate::proof::verdict::Verdict;
use crate::search::{Finding, Written};
use crate::syntax::Claim;
use crate::term::Instance;
use rustc_hash::FxHashSet;
use std::sync::Arc;
use std::time::Duration;

/// The user has asked about another claim, so this one has little time, and its own.
const PATIENCE: Duration = Duration::from_secs(2);
/// Where the user has set no timeout. Even then the answer must not wait for ever.
const LONG_PATIENCE: Duration = Duration::from_secs(30);

const UNKNOWN: &str = Status::Unknown.name();

impl Checker<'_> {
    /// `None` unless `counterexample` turns on untyped data, and types can be inferred.
    pub(super) fn with_header(&self, counterexample: &Counterexample) -> Option<Typed> {
        counterexample.needs_non_data().then_some(())?;
        let is_same_claim =
            |known: &Claim| self.is_same_goal(known) && known.scope.agrees_with(&self.claim.scope);
        let known =
            self.previous.filter(|report| is_same_claim(&report.claim)).and_then(|report| report.typed());
        if let Some(known) = known.filter(|known| known.verdict != UNKNOWN) {
            return Some(known.clone());
        }
        let header =
            self.claim.inferred_header().filter(|header| Some(header) != self.claim.goal().header())?;
        let timeout = self.limits.timeout.map_or(LONG_PATIENCE, |timeout| timeout.min(PATIENCE));
        let checker = Checker {
            claim: &Arc::new(self.claim.with_parts(Vec::new()).with_header(header.clone())),
            limits: &Limits { timeout: Some(timeout), ..self.limits.clone() },
            using: None,
            previous: None,
            without: &FxHashSet::default(),
            stand_ins: &StandIns::default(),
            ..*self
        };
        Some(Typed { header, verdict: checker.bare_verdict() })
    }

    /// The kernel's word on a claim with no proof. It seeks no context and no hint.
    fn bare_verdict(&self) -> &'static str {
        match self.find(&Written::default(), None, &self.limits.start()) {
            Finding::Proof(proof) => match &self.verify_proof(proof).verdict {
                proved @ Verdict::Bisimilar(_) => proved.name(),
                _ => UNKNOWN,
            },
            Finding::Counterexample(instance, path) => self.refuting_verdict(instance, &path),
            Finding::Nothing(_) => UNKNOWN,
        }
    }

    fn refuting_verdict(&self, instance: Instance, path: &[Label]) -> &'static str {
        let budget = self.kernel_budget();
        let refute =
            |link: &Obligation| refutation(self.claim, &link.goal, instance.clone(), path, &budget).ok();
        match self.claim.links().iter().find_map(refute) {
            Some(_) if self.claim.is_chain() => Status::Mismatch.name(),
            Some(found) => {
                Verdict::NotBisimilar(Arc::new(Counterexample::new(self.claim, found, &budget))).name()
            }
            None => UNKNOWN,
        }
    }
}
