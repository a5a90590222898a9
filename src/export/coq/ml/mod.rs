//! The claims of `ml`. One that a context refutes becomes a theorem, which Coq checks by typing and running the context.

mod data;
mod evidence;
mod programs;
mod rules;
mod statement;

pub use data::Data;
pub use rules::Rules;

use super::claims::Claims;
use super::subject::Subject;
use super::terms::Script;
use super::words::comment;
use super::{Development, Omission, Omitted};
use crate::calculus::ML;
use crate::limits::{Budget, MAX_COQ_DEPTH};
use crate::proof::{Report, Session, Verdict};
use evidence::Evidence;

/// What statements are written with, beside the words of every calculus.
pub const VOCABULARY: [&str; 19] = [
    "Construct",
    "Match",
    "Omega",
    "TBool",
    "TData",
    "TInt",
    "TParameter",
    "TRef",
    "TUnit",
    "comparable",
    "declared",
    "equivalent_at",
    "negate",
    "node",
    "not",
    "rec",
    "ref",
    "signature",
    "type",
];

/// Adds the files for those of the claims `wanted` that are in `ml`. Returns whether any has a theorem.
pub fn add(development: &mut Development, session: &Session, wanted: &[usize], budget: &Budget) -> bool {
    let own = || wanted.iter().copied().filter(|index| session.claims()[*index].calculus == ML);
    if own().next().is_none() {
        return false;
    }
    let mut claims = Claims::new(ML, own().map(|index| &*session.claims()[index]));
    let mut script = Script::default();
    script.text += &comment("The evidence for MlClaims.v. Coq checks it, so nobody has to read it.");
    script.text += "\nFrom Diacritic.Ml Require Import Refutation.\n";
    for index in own() {
        let report = session.report(index);
        match evidence_for(report, budget) {
            Ok(evidence) => {
                let statement = statement::of(&mut claims.glossary, &report.claim, &evidence.typing);
                let tactic = format!("claim{index}");
                script.text += &format!("\n{}", comment(report.claim.name.as_str()));
                evidence.write(&mut script, &mut claims.glossary, &tactic);
                claims.add_stated(report, statement, &tactic);
            }
            Err(why) => {
                claims.omit(&report.claim, why);
                development.omitted.push(Omitted { claim: report.claim.name, why });
            }
        }
    }
    let has_theorems = claims.count() > 0;
    if has_theorems {
        development.theorems += claims.count();
        development.files.push(("MlEvidence.v".into(), script.text));
        claims.glossary.close_signature();
    }
    development.files.push(("MlClaims.v".into(), claims.finish()));
    has_theorems
}

fn evidence_for(report: &Report, budget: &Budget) -> Result<Evidence, Omission> {
    let attack = match &report.verdict {
        Verdict::Unproved(status) => return Err(Omission::Undecided(*status)),
        Verdict::Bisimilar(_) => return Err(Omission::ProvedByRules(Rules::of(report.state_proofs()))),
        Verdict::NotBisimilar(_) => return Err(Omission::NoContext),
        Verdict::Distinguished(attack) => attack,
    };
    if let Some(proof) = attack.proof_of_looping() {
        return Err(Omission::LoopsByRules(Rules::of([proof])));
    }
    if Subject::of(&report.claim).depth() > MAX_COQ_DEPTH {
        return Err(Omission::TooDeep);
    }
    Evidence::of(attack.distinction(), budget)
}
