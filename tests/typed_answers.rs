//! Claims with types, as their author reads the answers.

use serde_json::Value;
use std::process::Command;

const WRITTEN: &str = "tests/told/typed.nfb";
const REVERSE: &str = "(xs : List a): reverse (reverse xs) ~ xs";

/// Both streams. With no timeout, so that a slow machine gets the same answers.
fn output(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let ran =
        command.current_dir(env!("CARGO_MANIFEST_DIR")).args(arguments).args(["--timeout", "0"]).output();
    let ran = ran.unwrap();
    String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap()
}

fn json(arguments: &[&str]) -> Value {
    let answer = output(&[arguments, &["--json"]].concat());
    let answer: Value = serde_json::from_str(answer.lines().next().unwrap()).unwrap();
    answer["claims"][0].clone()
}

#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    let after = |rest, part: &&str| str::split_once(rest, part).map(|(_, rest)| rest);
    assert!(parts.iter().try_fold(text, after).is_some(), "{parts:?} in {text}");
}

#[test]
fn a_proof_is_an_outline_of_its_cases() {
    let lines = [
        "ok   twice (p : total a -> Bool) (xs : List a): filter p (filter p xs) ~ filter p xs  -- bisimilar",
        "     by induction on xs",
        "       case []: by definition",
        "       case x :: xs': by cases on `p x`",
        "         case True: by the hypothesis",
        "         case False: by the hypothesis",
    ];
    assert_eq!(output(&["prove", WRITTEN, "--claim", "twice"]).lines().collect::<Vec<_>>(), lines);
    has_in_order(&output(&["prove", WRITTEN, "--claim", "small"]), &["case Succ n': the facts rule it out"]);
}

#[test]
fn a_fault_is_told_with_what_is_assumed() {
    let told = |claim| output(&["check", WRITTEN, "--no-search", "--claim", claim]);
    has_in_order(
        &told("circular"),
        &["violation in the goal", "`Succ n'` would have to be smaller than `Succ n'`"],
    );
    has_in_order(&told("misplaced"), &["left side of the hypothesis does not match `x :: append xs' []`"]);
    let parts = ["justifies match x :: append xs' ys with", "the hypothesis is", "smaller than `x :: xs'`"];
    has_in_order(&told("unfinished"), &parts);
}

#[test]
fn invented_lemmas_come_first() {
    has_in_order(
        &output(&["prove", "-e", REVERSE]),
        &["new lemma", "\n     lemma ", "\n       by induction"],
    );
    let claim = json(&["prove", "-e", REVERSE]);
    assert_eq!(claim["header"], "(xs : List a)");
    assert_eq!(claim["invented"][0]["verdict"], "bisimilar");
    assert!(claim["invented"][0]["statement"].as_str().unwrap().starts_with("claim "));
    let document = output(&["export", "-e", REVERSE, "--format", "latex"]);
    has_in_order(&document, &[r"\begin{document}", r"\nfblemma{", r"\nfbqed", r"\nfbclaim{", r"\nfbqed"]);
}

#[test]
fn a_counterexample_leads_with_its_data() {
    let call = ["prove", "-e", "(xs ys : List a): append xs ys ~ append ys xs"];
    has_in_order(&output(&call), &["with xs = [0], ys = [1]", "in the context", "1. goal"]);
    assert_eq!(json(&call)["counterexample"]["instance"], serde_json::json!({ "xs": "[0]", "ys": "[1]" }));
}

#[test]
fn an_untyped_law_is_offered_its_header() {
    let call = ["prove", "-e", "append xs [] ~ xs"];
    has_in_order(&output(&call), &["the claim holds", "(xs : List a): append xs [] ~ xs"]);
    assert_eq!(
        json(&call)["typed"],
        serde_json::json!({ "header": "(xs : List a)", "verdict": "bisimilar" })
    );
}

#[test]
fn a_graph_has_the_cases_and_says_what_the_witnesses_mean() {
    let graph = |claim| output(&["export", WRITTEN, "--claim", claim]);
    has_in_order(&graph("twice"), &["by induction on xs", "case xs = []", "label=\"ih\"", "p x = False"]);
    has_in_order(&graph("backwards"), &["by append_nil, from right to left, at `xs`"]);
    has_in_order(&graph("plus_comm"), &["by arithmetic"]);
    has_in_order(&graph("circular"), &["violation: not smaller"]);
}

#[test]
fn an_open_obligation_is_exported_outside_its_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("open.nfb");
    let source = "import \"prelude\"\ndef rec f l = match l with { [] -> 0 | _ :: t -> f t }
        claim c: f l ~ length l by goal: p pair p: f l ~ length l by step: todo";
    std::fs::write(&file, source).unwrap();
    for format in ["dot", "latex"] {
        has_in_order(&output(&["export", file.to_str().unwrap(), "--format", format]), &["after red"]);
    }
}

#[test]
fn coq_gets_no_theorem_whose_proof_rests_on_types() {
    let folder = tempfile::tempdir().unwrap();
    let (file, export) = (folder.path().join("typed.nfb"), folder.path().join("coq"));
    let source = "import \"prelude\"
        claim typed (b : Bool): not (not b) ~ b by goal: cases[2, ](refl, refl)
        claim refuted (b : Bool): not b !~ b
        claim paired: (\\x. 1) 0 ~ 1 by goal: red[1, 0](refl) pair p (n : Nat): n ~ n by value: refl
        claim resting: (\\x. 1) 0 ~ 1 by goal: paired
        claim further: (\\x. 1) 0 ~ 1 by goal: resting
        claim plain: I I ~ I by goal: red[1, 0](refl)";
    std::fs::write(&file, source).unwrap();
    let said = output(&["export", file.to_str().unwrap(), "--format", "coq", "-o", export.to_str().unwrap()]);
    let reasons = [
        "`typed` is not exported: it uses rules for types that are not proved in Coq: `cases`, total calls as values",
        "`paired` is not exported: it uses rules for types",
        "`resting` is not exported: it rests on `paired`",
        "`further` is not exported: it rests on `paired`",
        "Wrote 2 theorems",
    ];
    has_in_order(&said, &reasons);
}
