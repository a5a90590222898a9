use crate::calculus::{Assertion, Word};
use crate::kernel::state::conclude;
use crate::search::state::{Effort, LEVELS, elaborate, prove};
use crate::syntax::{Claim, Expectation};
use crate::testing::{budget, file};

const CLAIMS: &str = include_str!("claims.nfb");

fn lines_for(claim: &Claim, levels: u32) -> Option<Vec<Assertion>> {
    (0..levels).find_map(|level| prove(claim.goal(), &[], level, &budget()))
}

#[test]
fn the_lines_found_for_each_true_claim_replay() {
    let file = file(CLAIMS);
    let replays = |claim: &Claim| {
        lines_for(claim, LEVELS).is_some_and(|lines| {
            let elaboration = elaborate(claim.goal(), &lines, Effort::REPLAY, &budget());
            conclude(claim.goal(), &elaboration.proof, &budget()).is_ok()
        })
    };
    let claims = file.claims().filter(|claim| claim.expectation() == Expectation::Bisimilar);
    let unproved: Vec<_> = claims.filter(|claim| !replays(claim)).map(|claim| claim.name).collect();
    assert!(unproved.is_empty(), "{unproved:?}");
}

#[test]
fn no_lines_are_found_for_a_false_claim() {
    for claim in file(CLAIMS).claims().filter(|claim| claim.expectation() != Expectation::Bisimilar) {
        assert_eq!(lines_for(claim, 1), None, "{}", claim.name);
    }
}

#[test]
fn a_bounded_loop_is_unrolled() {
    let file = file(
        "calculus ml\nclaim c: \\f. let rec go i = if i < 20 then f i + go (i + 1) else 0 in go 0 \
         ~ \\f. let rec go i s = if i < 20 then go (i + 1) (s + f i) else s in go 0 0",
    );
    let lines = lines_for(file.claims().next().unwrap(), LEVELS).unwrap();
    assert!(lines.iter().all(|line| line.word != Word::Calls));
}
