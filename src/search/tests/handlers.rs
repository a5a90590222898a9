//! Claims about effect handlers.

use super::{assert_true_of_instances, is_proved};
use crate::proof::{Task, completed};
use crate::syntax::Expectation;
use crate::testing::{file, limits, reports};

fn assert_settled_and_replayed(text: &str) {
    let found = reports(text, Task::Prove, limits(20_000));
    for report in &found {
        assert!(report.holds(), "{}: {}", report.claim.name, report.verdict.name());
        if is_proved(report) {
            assert_true_of_instances(report, 5);
        }
    }
    let written = completed(&file(text), found.iter()).unwrap().text();
    for report in reports(&written, Task::Replay, limits(20_000)) {
        let is_proof = report.claim.expectation() == Expectation::Bisimilar;
        assert!(!is_proof || is_proved(&report), "{}", report.claim.name);
    }
}

#[test]
fn each_claim_about_handlers_is_settled_and_replays() {
    assert_settled_and_replayed(include_str!("../../../tests/cases/handlers.nfb"));
}

#[test]
fn each_law_of_handlers_is_proved_and_replays() {
    assert_settled_and_replayed(include_str!("../../../tests/cases/handler-laws.nfb"));
}

#[test]
fn each_trap_gets_the_verdict_that_ends_its_name() {
    for report in reports(include_str!("../../../tests/cases/handler-traps.nfb"), Task::Check, limits(2000)) {
        let name = report.claim.name.to_string();
        assert_eq!(name.split_once("__").unwrap().1, report.verdict.name(), "{name}");
    }
}
