//! Claims and pairs with types are refuted by values of those types, and by nothing else.

use super::*;
use crate::syntax::Printer;
use crate::testing::{limits, reports};
use std::sync::Arc;

fn report(text: &str, task: Task) -> Arc<Report> {
    reports(&format!("import \"prelude\"\n{text}"), task, limits(100_000)).pop().unwrap()
}

fn values(report: &Report, counterexample: &Counterexample) -> String {
    let refutation = &counterexample.refutation;
    let printer = Printer::of(&report.claim);
    let value = |(name, _): &(_, _)| printer.term(&refutation.instance().variables[name]).text;
    refutation.goal().header().unwrap().variables.iter().map(value).collect::<Vec<_>>().join("; ")
}

/// The values that refute the last claim, which a context must separate.
fn refuting(text: &str) -> String {
    let report = report(text, Task::Replay);
    let counterexample = report.counterexample().unwrap_or_else(|| panic!("not refuted: {text}"));
    assert!(counterexample.separation.is_some(), "no context: {text}");
    values(&report, counterexample)
}

#[test]
fn the_smallest_data_refutes_in_every_calculus() {
    for calculus in crate::calculus::ALL.map(|calculus| calculus.name()) {
        let claim = "claim c (xs ys : List a): append xs ys !~ append ys xs";
        assert_eq!(refuting(&format!("calculus {calculus}\n{claim}")), "[0]; [1]", "{calculus}");
        let claim = "claim c (m n : Nat) when 2 <= n: m - n !~ m";
        assert_eq!(refuting(&format!("calculus {calculus}\n{claim}")), "1; 2", "{calculus}");
    }
}

#[test]
fn large_data_is_reached_and_shrunk() {
    assert_eq!(refuting("claim c (xs : List a): take 9 xs !~ xs"), "[0, 0, 0, 0, 0, 0, 0, 0, 0, 0]");
    assert_eq!(refuting("claim c (m n : Nat) when 30 <= n: m + n !~ 30 + m"), "0; 31");
}

#[test]
fn total_functions_are_closed_terms() {
    assert_eq!(refuting("claim c (f g : total a -> a) (x : a): f (g x) !~ g (f x)"), "\\x. 0; \\x. 1; 0");
    assert_eq!(refuting("claim c (p : total Bool -> Bool): p True !~ p False"), "I");
}

#[test]
fn untyped_variables_and_unknowns_stay_general() {
    assert_eq!(refuting("claim c (xs : List a): length (map f xs) !~ length xs"), "[0]");
    assert_eq!(refuting("claim c (b : Bool): if b then ?d else ?e !~ ?d"), "False");
}

#[test]
fn a_type_variable_has_more_members_than_numbers() {
    assert_eq!(refuting("claim c (x : a): (x I I; 0) !~ 0"), "y");
    let own = "data T a = L | N a (T a)\nclaim c (u v : a): N u L !~ N v L";
    let report = reports(own, Task::Replay, limits(5000)).remove(0);
    assert_eq!(values(&report, report.counterexample().unwrap()), "x; y");
}

#[test]
fn a_claim_that_holds_of_its_types_is_not_refuted() {
    for claim in ["(b : Bool): not (not b) !~ b", "(a b : Bool) when a && b: a !~ b"] {
        assert_eq!(report(&format!("claim c {claim}"), Task::Check).verdict.name(), "unknown");
    }
}

#[test]
fn a_typed_pair_is_false_only_at_its_types() {
    let text = "claim c: x ~ y
        pair good (b : Bool): \\u. not (not b) ~ \\u. b  by value: todo
        pair bad (xs : List a): \\u. reverse xs ~ \\u. xs  by value: todo";
    let report = report(text, Task::Replay);
    report.seek_false_pairs(&limits(100_000));
    let [bad] = report.false_pairs() else { panic!("{} false pairs", report.false_pairs().len()) };
    assert_eq!((bad.name.as_str(), values(&report, &bad.counterexample).as_str()), ("bad", "[0, 1]"));
}

#[test]
fn a_false_link_is_named_with_its_data() {
    let report = report("claim c (m n : Nat): m + n ~ m + n ~ m ~ m", Task::Prove);
    let [link] = report.false_links() else { panic!("{}", report.verdict.name()) };
    assert_eq!((link.name.as_str(), values(&report, &link.counterexample).as_str()), ("goal2", "0; 1"));
}

#[test]
fn a_comparison_keeps_the_header() {
    let file = crate::testing::file("import \"prelude\"\nclaim c (m n : Nat) when 1 <= m: m + n !~ n");
    for (calculus, report) in compare(&file, file.claims().next().unwrap(), &limits(100_000)) {
        let report = report.unwrap();
        assert_eq!(values(&report, report.counterexample().unwrap()), "1; 0", "{calculus:?}");
    }
}
