//! Claims with types, from the search to the saved file.

use super::edit::{Edit, switches};
use super::*;
use crate::calculus::Technique;
use crate::term::Name;
use crate::testing::{file, limits, reports};
use std::sync::Arc;

const PRELUDE: &str = "import \"prelude\"\n";
const REVERSE: &str = "claim twice (xs : List a): reverse (reverse xs) ~ xs";
const COUNTERS: &str = "def rec right n = (n, \\_. right (n + 1))
def rec succ n = (n, \\_. succ (Succ n))
claim counters: right 0 ~ succ 0";

fn all(text: &str, task: Task) -> Vec<Arc<Report>> {
    reports(&format!("{PRELUDE}{text}"), task, limits(100_000))
}

fn last(text: &str, task: Task) -> Arc<Report> {
    all(text, task).pop().unwrap()
}

fn verdict(text: &str, task: Task) -> &'static str {
    last(text, task).verdict.name()
}

/// The text that `task` saves, which must replay.
fn saved(text: &str, task: Task) -> String {
    let file = file(&format!("{PRELUDE}{text}"));
    let session = Session::new(&file, task, limits(100_000));
    let reports = (0..session.claims().len()).map(|index| session.report(index));
    replayed(completed(&file, reports).unwrap().text())
}

fn replayed(text: String) -> String {
    assert!(reports(&text, Task::Replay, limits(100_000)).iter().all(|report| report.holds()), "{text}");
    text
}

/// The text after the edit that `make` makes of the last claim.
fn edited(text: &str, task: Task, make: impl FnOnce(&Report) -> Option<Edit>) -> String {
    let mut document = Document::new(file(&format!("{PRELUDE}{text}")));
    let session = Session::new(document.file(), task, limits(100_000));
    make(session.report(session.claims().len() - 1)).unwrap().apply(&mut document).unwrap();
    document.file().text()
}

#[test]
fn invented_lemmas_are_saved_above_the_claim_under_free_names() {
    let text = format!("-- why\n{REVERSE}\nclaim twice_1: I ~ I\n");
    let report = &all(&text, Task::Prove)[0];
    let lemma = &report.invented()[0];
    assert_eq!((lemma.claim.name.as_str(), lemma.verdict.name()), ("twice_2", "bisimilar"));
    assert!(report.lemmas().iter().all(|name| report.invented().iter().any(|it| it.claim.name == *name)));
    let text = saved(&text, Task::Prove);
    assert!(text.find("claim twice_2 (").unwrap() < text.find("-- why\nclaim twice (").unwrap(), "{text}");
    assert_eq!(saved(&text[PRELUDE.len()..], Task::Prove), text);
}

#[test]
fn the_explorer_saves_lemmas_too_and_a_using_line_gains_them() {
    let text = format!("{REVERSE}\n  using refl, cases, induction, rewrite");
    let text = replayed(edited(&text, Task::Prove, Edit::completing));
    assert!(text.contains("using refl, cases, induction, rewrite, twice_1"), "{text}");
}

#[test]
fn the_links_of_a_chain_share_their_lemmas() {
    saved(
        "claim c (xs : List a): reverse (reverse xs) ~ xs ~ append xs [] ~ reverse (reverse xs)",
        Task::Prove,
    );
}

#[test]
fn check_finds_derivations_and_only_suggests_lemmas() {
    saved("claim c (xs : List a): append xs [] ~ xs", Task::Check);
    assert_eq!(verdict("claim c (xs : List a): append xs [] ~ xs", Task::Replay), "open");
    replayed(edited(REVERSE, Task::Check, |report| {
        assert_eq!((report.verdict.name(), report.invented().len()), ("open", 0));
        assert!(!report.suggested().is_empty());
        Edit::mending(report)
    }));
}

#[test]
fn check_finds_witnesses() {
    let text = "claim nil (xs : List a): append xs [] ~ xs  by goal: induction(cases(refl, rewrite(refl)))
        claim c (xs : List a): length (append xs []) ~ length xs  by goal: rewrite(refl)
        claim d (b : Bool): if b then f x else f x ~ f x  by goal: cases(red(refl), red(refl))
        claim e (xs : List a): g (if null xs then I else I) ~ g I  by goal: cases(red(refl), red(refl))";
    saved(text, Task::Check);
    assert_eq!(all(text, Task::Check)[1].lemmas(), [Name::new("nil")]);
    assert!(all(text, Task::Replay).iter().all(|report| !report.holds()));
}

#[test]
fn a_hypothesis_at_nothing_smaller_is_a_violation_that_stays() {
    let text = "claim c (xs : List a): append xs [] ~ xs  by goal: induction(rewrite(refl))";
    for task in [Task::Check, Task::Prove] {
        let report = last(text, task);
        assert_eq!((report.verdict.name(), report.repairs().len()), ("violation", 0));
        let graph = &report.graph().0;
        let link = graph.edge_indices().find(|edge| graph[*edge].violation == Some(Technique::Induction));
        assert!(matches!(graph[graph.edge_endpoints(link.unwrap()).unwrap().1], Vertex::Hypothesis));
    }
    assert_eq!(verdict(text, Task::Repair(None)), "bisimilar");
}

#[test]
fn a_stale_witness_is_repaired() {
    let text = "claim c (xs : List a): append xs [] ~ xs
        by goal: induction[1, ](cases[1, ](refl, rewrite[ih 99, ](refl)))";
    assert_eq!(last(text, Task::Prove).repairs().len(), 1);
    saved(text, Task::Prove);
}

#[test]
fn cases_and_laws_are_edges() {
    let text = "claim c (xs : List a): append xs [] ~ xs  by goal: induction(cases(refl, rewrite(refl)))";
    let report = last(text, Task::Check);
    let graph = report.graph();
    let edge = |(link, target): (&Link, petgraph::graph::NodeIndex)| {
        format!("{} -> {}", link.case.as_ref().unwrap(), graph.0[target].name())
    };
    let edges: Vec<String> = graph.supports(0.into()).into_iter().map(edge).collect();
    assert_eq!(edges, ["xs = [] -> refl", "xs = x :: xs' -> ih", "xs = x :: xs' -> refl"]);
    assert!(report.lemmas().is_empty());
    assert!(switches(&report).iter().any(|it| it.technique == Technique::Cases && it.uses == 1));
}

#[test]
fn a_rewrite_falls_with_its_lemma() {
    let text = |law| {
        let uses =
            "claim c (xs : List a): length (append xs []) ~ length xs  by goal: rewrite[nil 1, ](refl)";
        file(&format!("{PRELUDE}claim nil (xs : List a): {law}\n{uses}"))
    };
    let mut document = Document::new(text("append xs [] ~ xs"));
    let before = Session::new(document.file(), Task::Check, limits(100_000));
    assert!(before.report(1).holds());
    document.replace(text("xs ~ xs"), "an edit");
    assert!(!Session::new(document.file(), Task::Check, limits(100_000)).after(&before).report(1).holds());
}

#[test]
fn an_untyped_claim_may_get_typed_pairs_and_cite_typed_lemmas() {
    assert!(saved(COUNTERS, Task::Prove).contains(" : Nat)"));
    let text = "claim same (b : Bool): if b then f x else f x ~ f x
        claim c: if True then g y else g y ~ g y  using same";
    assert_eq!(last(text, Task::Check).lemmas(), [Name::new("same")]);
    let untyped = "claim nil (xs : List a): append xs [] ~ xs\nclaim c: append ys [] ~ ys";
    assert_eq!(verdict(untyped, Task::Prove), "not-bisimilar");
}

#[test]
fn a_law_that_only_non_data_refutes_offers_its_header() {
    for (law, header) in [
        ("not (not b) ~ b", "(b : Bool)"),
        ("append xs [] ~ xs", "(xs : List a)"),
        ("m + n ~ n + m", "(m n : Nat)"),
        ("not (not b) ~ b ~ b", "(b : Bool)"),
    ] {
        let claim = format!("claim c: {law} -- why");
        let text = edited(&claim, Task::Prove, |report| {
            assert_eq!(report.typed().map(|typed| typed.verdict), Some("bisimilar"), "{law}");
            Edit::adding_header(report)
        });
        assert_eq!(text, format!("{PRELUDE}claim c {header}: {law} -- why"));
    }
    assert!(last("claim c: append xs ys ~ append ys xs", Task::Prove).typed().is_none());
    assert!(last("claim c: x ~ y", Task::Prove).typed().is_none());
}

#[test]
fn a_header_ends_the_refutation_that_was_known() {
    let mut document = Document::new(file(&format!("{PRELUDE}claim c: not (not b) ~ b")));
    let before = Session::new(document.file(), Task::Prove, limits(100_000));
    Edit::adding_header(before.report(0)).unwrap().apply(&mut document).unwrap();
    assert!(Session::new(document.file(), Task::Explore, limits(100_000)).after(&before).report(0).holds());
}
