//! An answer is true, agrees with itself, and is in the user's notation.

use crate::export::json;
use crate::limits::{Limit, Limits};
use crate::proof::{Report, Task, completed};
use crate::testing::{file, limits, reports, verdict};
use std::sync::Arc;

fn answer(source: &str, task: Task) -> (Arc<Report>, String) {
    let report = reports(source, task, limits(2_000)).pop().unwrap();
    let text = super::report(&report, None, task);
    (report, text)
}

fn written_by_prove(source: &str) -> String {
    let file = file(source);
    let session = crate::proof::Session::new(&file, Task::Prove, limits(2_000));
    completed(&file, [session.report(0)].into_iter()).unwrap().text()
}

#[test]
fn a_stale_derivation_is_repaired_and_written() {
    for (proof, stale) in [
        ("by goal: red[1, 0](refl)", "red[1, 0](refl)"),
        ("by goal: red[9, 0](refl)", "red[9, 0](refl)"),
        ("by goal: gone", "gone"),
        ("by goal: lam(refl)", "lam(refl)"),
        ("by goal: p\npair p: f a ~ a\nby step: refl", "refl"),
        ("by goal: red[2, 0](refl)\npair p: I a ~ a\nby context: refl", "refl"),
    ] {
        let source = format!("def f x = I x\nclaim c: f a ~ a -- mine\n{proof}\n");
        assert_eq!(verdict(&source, Task::Check), "open", "{source}");
        let (report, text) = answer(&source, Task::Prove);
        assert!(report.holds() && text.contains("repaired"), "{text}");
        assert_eq!(json::claim(&report)["repaired"][0]["stale"], stale);
        let written = written_by_prove(&source);
        assert_eq!(verdict(&written, Task::Replay), "bisimilar", "{written}");
        assert!(written.contains("-- mine") && answer(&written, Task::Prove).0.repairs().is_empty());
    }
}

#[test]
fn a_repair_keeps_the_steps_that_were_chosen() {
    let written =
        written_by_prove("def f x = I x\nclaim c: g (f a) ~ g a\nby goal: app(refl, red[1, 0](refl))");
    assert!(written.contains("by goal: app(refl, red[2, 0](refl))"), "{written}");
}

#[test]
fn what_cannot_be_repaired_stays_as_it_is_written() {
    for claim in ["claim c: I a ~ b", "calculus callcc\nclaim c: callcc I (callcc I) ~ Omega"] {
        let source = format!("{claim}\n  by goal: red[1, 0](refl)\n");
        assert_eq!(written_by_prove(&source), source);
    }
    assert!(answer("claim c: I a ~ a by goal: red(refl)", Task::Prove).0.repairs().is_empty());
}

#[test]
fn the_search_of_a_chain_ends_with_its_time() {
    let terms: Vec<String> = (0..2_000).map(|index| format!(r"(\y. x) a{index}")).collect();
    let source = format!("claim c: {}", terms.join(" ~ "));
    assert_eq!(verdict(&source, Task::Prove), "bisimilar");
    let limits = Limits { timeout: Some(std::time::Duration::from_nanos(1)), ..limits(100) };
    let report = &reports(&source, Task::Prove, limits)[0];
    assert!(matches!(report.limit(), Some(Limit::Timeout(_))) && !report.holds());
}

#[test]
fn with_control_a_list_tells_two_maps_from_one() {
    let fusion = |calculus| {
        format!("calculus {calculus}\nimport \"prelude\"\nclaim c: map f (map g xs) !~ map (\\x. f (g x)) xs")
    };
    for calculus in ["shift", "callcc", "handlers"] {
        let (_, text) = answer(&fusion(calculus), Task::Check);
        let list = text.split_once("let xs = [").and_then(|(_, rest)| rest.split_once(']'));
        assert_eq!(list.expect(&text).0.matches(", ").count(), 1, "{text}");
        assert!(!text.contains("no real data"), "{text}");
    }
    assert!(answer(&fusion("lambda"), Task::Check).1.contains("no real data"));
}

#[test]
fn the_sample_on_fusion_needs_control_for_a_context() {
    let is_separated = |calculus| {
        let claim = r"claim c: map f (map g [a, b]) !~ map (\x. f (g x)) [a, b]";
        let (report, _) = answer(&format!("calculus {calculus}\nimport \"prelude\"\n{claim}"), Task::Check);
        report.counterexample().unwrap().separation.is_some()
    };
    assert!(!is_separated("lambda") && is_separated("shift"));
}

#[test]
fn a_false_pair_gets_no_advice_to_add_another_and_no_axiom_is_blamed() {
    for by in ["", "by value: app(p, refl)", "by value: red[0, 0](app(p, refl))"] {
        let (report, text) =
            answer(&format!("claim c: I ~ \\x. Omega pair p: I ~ \\x. Omega {by}"), Task::Check);
        assert!(text.contains("p is false, so no further pair") && !text.contains("add "), "{text}");
        let graph = report.graph();
        let links = graph.supports(1.into());
        let marked = links.iter().filter(|(link, _)| link.violation.is_some());
        assert_eq!(marked.map(|(_, to)| graph.0[*to].name()).collect::<Vec<_>>(), ["p"]);
    }
}

#[test]
fn an_open_obligation_shows_no_encoding() {
    for calculus in ["lambda", "shift", "handlers", "lazy"] {
        for (pair, by, shown) in [
            ("f l ~ g l", "todo", "match l with { [] -> 0 | _ :: t -> f t } ~ match l with"),
            ("f l ~ g l", "p", "match l with { [] -> 0 | _ :: t -> f t } ~ match l with"),
            ("match [a] with { [] -> b | h :: t -> k h } ~ k a", "todo", "k a ~ k a"),
            ("if True then k a else b ~ k a", "todo", "k a ~ k a"),
        ] {
            let source = format!(
                "calculus {calculus}\nimport \"prelude\"\n\
                 def rec f l = match l with {{ [] -> 0 | _ :: t -> f t }}\n\
                 def rec g l = match l with {{ [] -> 1 | _ :: t -> g t }}\n\
                 claim c: {pair}\npair p: {pair}\nby step: {by}"
            );
            let (_, text) = answer(&source, Task::Check);
            assert!(text.contains(shown) && text.contains("(shown after red["), "{text}");
            assert!(!text.contains("z z x"), "{text}");
        }
    }
}

#[test]
fn a_hint_shows_no_state_inside_an_encoding() {
    let (_, text) = answer(r"claim c: (rec l n. I (l (\u. n))) I ~ Omega using refl", Task::Prove);
    assert!(text.contains("keeps growing") && !text.contains("z z x"), "{text}");
}

#[test]
fn a_generalisation_that_is_refuted_is_not_offered() {
    let source = r#"import "prelude"
        def rec listed l = (\x. listed (x :: l), \u. match l with { [] -> () | h :: t -> (h, listed t) })
        def rec closed pop = (\x. closed (\u. (x, closed pop)), pop)
        claim c: listed [] ~ closed (\u. ())"#;
    let claim = file(source).claims().next().unwrap().clone();
    let hint = crate::proof::Hint::seek(&claim, crate::term::Name::new("p1"), &limits(20_000)).unwrap();
    assert!(hint.growth.is_too_general);
    let mut report = Arc::into_inner(reports(source, Task::Replay, limits(100)).remove(0)).unwrap();
    report.hint = Some(hint);
    let text = super::report(&report, None, Task::Prove);
    assert!(text.contains("{#") && !text.contains("[[") && !text.contains("pair p1"), "{text}");
    assert!(crate::proof::edit::Edit::generalising(&report).is_none());
    let later = &json::claim(&report)["growth"]["later"];
    let [marked, shown] = ["marked", "shown"].map(|key| later[key].as_str().unwrap());
    assert_eq!(shown.replace("{#", "[[").replace("#}", "]]"), marked);
    assert!(crate::syntax::parse_file("claim c: {#x#} ~ x").is_err());
}
