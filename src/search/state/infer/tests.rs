use super::{LEVELS, prove};
use crate::calculus::Assertion;
use crate::kernel::state::conclude;
use crate::search::state::{Effort, elaborate};
use crate::syntax::{Claim, Printer};
use crate::testing::{budget, file};

const CLAIMS: &str = include_str!("claims.nfb");

/// The printed lines that some level finds.
fn found(claim: &Claim, levels: u32) -> Option<Vec<String>> {
    let written: Vec<Assertion> = claim.assertions().cloned().collect();
    let lines = (0..levels).find_map(|level| prove(claim.goal(), &written, level, &budget()))?;
    let printer = Printer::new(claim.calculus, &claim.scope);
    Some(lines.iter().map(|line| printer.assertion(line)).collect())
}

fn found_for(claim: &str) -> Option<Vec<String>> {
    found(file(&format!("calculus ml\nclaim it: {claim}")).claims().next().unwrap(), 2)
}

#[test]
fn what_is_found_reads_back_as_a_proof() {
    let heading = &CLAIMS[..CLAIMS.find("\nclaim ").unwrap()];
    for claim in file(CLAIMS).claims() {
        let lines = found(claim, LEVELS).unwrap_or_else(|| panic!("no proof of {}", claim.name));
        let saved = file(&format!("{heading}\n{}\n  {}\n", claim.text().trim(), lines.join("\n  ")));
        let saved = saved.claims().next().unwrap();
        let lines: Vec<Assertion> = saved.assertions().cloned().collect();
        let elaboration = elaborate(saved.goal(), &lines, Effort::REPLAY, &budget());
        assert!(conclude(&elaboration.goal, &elaboration.proof, &budget()).is_ok(), "{}", claim.name);
    }
}

const UP_AND_DOWN: &str = r"let c = ref 0 in \(). c := !c + 1; !c ~ let c = ref 0 in \(). c := !c - 1; -(!c)";

#[test]
fn only_the_lines_that_are_needed_stay() {
    assert_eq!(found_for(UP_AND_DOWN).unwrap(), ["island c, c'", "invariant !c == -!c'"]);
    let grows = r"let c = ref 0 in \f. let was = !c in c := !c + 1; f (); was < !c ~ \f. f (); true";
    assert_eq!(found_for(grows).unwrap(), ["island c", "guarantee old !c <= !c"]);
}

#[test]
fn a_cell_that_is_only_read_needs_no_line() {
    assert_eq!(found_for(r"let c = ref 3 in \(). !c ~ \(). 3").unwrap(), [""; 0]);
}

#[test]
fn written_lines_stay_unless_they_fail() {
    let with = |line| found_for(&format!("{UP_AND_DOWN}\n  island c, c'\n  {line}")).unwrap();
    assert_eq!(with("invariant 0 <= !c"), ["island c, c'", "invariant 0 <= !c", "invariant !c == -!c'"]);
    assert_eq!(with("invariant !c == 0"), ["island c, c'", "invariant !c == -!c'"]);
}

#[test]
fn a_false_claim_gets_no_lines() {
    assert_eq!(found_for(r"let x = ref 0 in \f. x := 0; f (); let y = !x in x := 1; y ~ \f. f (); 0"), None);
    let kept =
        r"\f. let x = ref false in f (\(). x := true); if !x then Omega else () ~ \f. f (\(). Omega; ())";
    assert_eq!(found_for(kept), None);
}
