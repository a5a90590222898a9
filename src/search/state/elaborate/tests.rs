use super::{Effort, Problem, elaborate};
use crate::kernel::state::{Duty, conclude};
use crate::syntax::Expectation;
use crate::testing::{budget, file};

const PROOFS: &str = include_str!("proofs.nfb");

#[test]
fn written_lines_prove_the_true_claims_and_no_false_one() {
    let mut wrong = Vec::new();
    for claim in file(PROOFS).claims() {
        let lines: Vec<_> = claim.assertions().cloned().collect();
        let elaboration = elaborate(claim.goal(), &lines, Effort::REPLAY, &budget());
        let concluded = conclude(claim.goal(), &elaboration.proof, &budget());
        let is_true = claim.expectation() == Expectation::Bisimilar;
        if concluded.is_ok() != is_true || elaboration.gaps.is_empty() != is_true {
            let problems: Vec<_> = elaboration.gaps.iter().map(|gap| &gap.problem).collect();
            wrong.push(format!("{}: {:?}, {:.600}", claim.name, concluded.err(), format!("{problems:?}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_breach_names_its_line() {
    let file = file(PROOFS);
    let claim = file.claims().find(|claim| claim.name.as_str() == "escaped").unwrap();
    let lines: Vec<_> = claim.assertions().cloned().collect();
    let gaps = elaborate(claim.goal(), &lines, Effort::REPLAY, &budget()).gaps;
    assert!(matches!(gaps[0].problem, Problem::Breach { duty: Duty::Invariant(0), .. }));
    assert_eq!(gaps[0].assertion, Some(1));
}
