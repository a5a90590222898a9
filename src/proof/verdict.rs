//! From a claim and the kernel's evidence to a verdict. This is the only trusted file of `proof`.

use crate::calculus::{CalculusRef, Goal};
use crate::kernel::{Separation, Theorem};
use crate::proof::evidence::{Counterexample, Status};
use crate::syntax::{Claim, Expectation};
use crate::term::Name;
use std::ops::Deref;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Verdict {
    Bisimilar(Theorem),
    NotBisimilar(Arc<Counterexample>),
    /// The proof is at fault, whatever the truth of the claim.
    Unproved(Status),
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Bisimilar(_) => "bisimilar",
            Verdict::NotBisimilar(_) => "not-bisimilar",
            Verdict::Unproved(status) => status.name(),
        }
    }
}

impl Counterexample {
    /// Whether it refutes `pair`, and its context separates the very instance that is refuted.
    pub fn is_about(&self, calculus: CalculusRef, pair: &Goal) -> bool {
        let separates = |separation: &Separation| separation.is_about(calculus, self.refutation.refuted());
        self.refutation.is_about(calculus, pair) && self.separation.as_ref().is_none_or(separates)
    }
}

/// A pair of the relation, and the kernel's refutation of it.
#[derive(Clone, Debug)]
pub struct FalsePair {
    pub name: Name,
    pub counterexample: Arc<Counterexample>,
}

/// A claim and its verdict.
#[derive(Debug)]
pub struct Judgement {
    pub claim: Arc<Claim>,
    pub verdict: Verdict,
}

impl Judgement {
    pub fn holds(&self) -> bool {
        matches!(
            (&self.verdict, self.claim.expectation()),
            (Verdict::Bisimilar(_), Expectation::Bisimilar)
                | (Verdict::NotBisimilar(_), Expectation::NotBisimilar)
        )
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        if let Verdict::NotBisimilar(counterexample) = &self.verdict { Some(counterexample) } else { None }
    }
}

/// A judgement that can be read and not changed. A report needs one, and only [`judge`] makes one.
#[derive(Debug)]
pub struct Sealed(Judgement);

impl Deref for Sealed {
    type Target = Judgement;

    fn deref(&self) -> &Judgement {
        &self.0
    }
}

/// The `proposed` verdict if its evidence is about `claim`, and otherwise `unknown`.
pub fn judge(claim: &Arc<Claim>, proposed: Verdict) -> Sealed {
    let is_about_claim = match &proposed {
        Verdict::Bisimilar(theorem) => theorem.is_about(claim.calculus, claim.goal()),
        // A chain is only ever proved, or found to have a false link.
        Verdict::NotBisimilar(counterexample) => {
            !claim.is_chain() && counterexample.is_about(claim.calculus, claim.goal())
        }
        Verdict::Unproved(_) => true,
    };
    let verdict = if is_about_claim { proposed } else { Verdict::Unproved(Status::Unknown) };
    Sealed(Judgement { claim: claim.clone(), verdict })
}
