//! Refutations of claims about programs, as their author reads them.

mod common;

use common::{BINARY, Pty};
use serde_json::Value;
use std::fs;
use std::process::Command;

const UNTYPED: &str = "data is untyped";

fn source(calculus: &str, claim: &str) -> String {
    format!("calculus {calculus}\nimport \"prelude\"\ndata Tree = Leaf | Node l x r\nclaim c: {claim}\n")
}

/// With no timeout, so that a slow machine gets the same answers.
fn output(arguments: &[&str], source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("claim.nfb");
    fs::write(&file, source).unwrap();
    let ran = Command::new(BINARY).args(arguments).arg(&file).args(["--timeout", "0"]).output().unwrap();
    assert_eq!(ran.status.code(), Some(0), "{source}{}", String::from_utf8_lossy(&ran.stderr));
    String::from_utf8(ran.stdout).unwrap()
}

fn counterexample(calculus: &str, claim: &str) -> Value {
    let answer: Value =
        serde_json::from_str(&output(&["prove", "--json"], &source(calculus, claim))).unwrap();
    answer["claims"][0]["counterexample"].clone()
}

/// On one line, however it was wrapped.
fn told(calculus: &str, claim: &str) -> String {
    output(&["prove"], &source(calculus, claim)).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn results_that_differ_are_shown_with_the_place_of_the_difference() {
    for calculus in ["lambda", "shift", "callcc", "lazy"] {
        let text = told(calculus, "[1, 2, 3] !~ [1, 2, 4]");
        assert!(text.contains("they differ in the third element: `3` against `4`"), "{text}");
        assert!(!text.contains(" 2. "), "{text}");
    }
    let text = told("lambda", "Node Leaf (1, True) Leaf !~ Node Leaf (1, False) Leaf");
    assert!(text.contains("the second component in the second field of `Node`"), "{text}");
}

#[test]
fn a_match_on_a_variable_goes_straight_to_its_branch() {
    for calculus in ["lambda", "lazy"] {
        let text = told(calculus, "if b then 1 else 2 !~ if b then 1 else 3");
        assert!(text.contains("let b choose the branch for `False`"), "{text}");
    }
}

#[test]
fn the_path_in_json_has_every_obligation() {
    let found = counterexample("lambda", "[1, 2, 3] !~ [1, 2, 4]");
    assert!(found["length"].as_u64().unwrap() > 10);
    assert_eq!(found["length"], found["path"].as_array().unwrap().len());
}

#[test]
fn a_context_is_in_the_notation_and_reads_back() {
    let claims =
        [("[1, 2, 3]", "[1, 2, 4]"), ("if b then 1 else 2", "1"), ("n + n", "n * n"), ("reverse xs", "xs")];
    for calculus in ["lambda", "shift", "lazy"] {
        for (left, right) in claims {
            let claim = format!("{left} !~ {right}");
            let found = counterexample(calculus, &claim);
            let text = told(calculus, &claim);
            let (_, ending) = text.split_once("not equivalent: in the context ").unwrap();
            let (context, _) = ending.split_once(" the left ").unwrap();
            assert!(context.contains("if ") || context.contains("match "), "{context}");
            assert_ne!(found["outcomes"][0], found["outcomes"][1]);
            assert_eq!(found["untyped"], Value::Null);
            let hole =
                context.match_indices('_').map(|(at, _)| at).find(|at| !context[*at..].starts_with("_ ->"));
            let (before, after) = context.split_at(hole.unwrap());
            for (index, side) in [left, right].into_iter().enumerate() {
                let program = format!(
                    "calculus {calculus}\nimport \"prelude\"\nterm t: {before}({side}){}",
                    &after[1..]
                );
                let ran: Value = serde_json::from_str(&output(&["eval", "--json"], &program)).unwrap();
                assert_eq!(ran["outcome"], found["outcomes"][index], "{program}");
            }
        }
    }
}

#[test]
fn a_refutation_that_turns_on_untyped_data_says_so_everywhere() {
    let claim = "if b then x else x !~ x";
    for calculus in ["lambda", "shift", "callcc", "lazy"] {
        assert_eq!(told(calculus, claim).matches(UNTYPED).count(), 1, "{calculus}");
        assert!(counterexample(calculus, claim)["untyped"].as_str().unwrap().contains("no boolean"));
    }
    for format in ["dot", "latex", "json"] {
        assert!(
            output(&["export", "--format", format], &source("lambda", claim)).contains(UNTYPED),
            "{format}"
        );
    }
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("claim.nfb"), source("lambda", claim)).unwrap();
    Pty::explorer(home.path(), &["claim.nfb"]).expect("Data is untyped");
}

#[test]
fn no_other_refutation_blames_untyped_data() {
    for claim in ["if b then x else y !~ x", "1 !~ 2", "x !~ y", "n <= 40 !~ True", "n - 1 + 1 !~ n"] {
        assert_eq!(counterexample("lambda", claim)["untyped"], Value::Null, "{claim}");
    }
}
