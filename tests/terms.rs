//! Files of `term` statements, as the commands run them.

use serde_json::{Value, json};
use std::process::Command;

const TWO: &str =
    "def K = \\x y. x\nterm first: K a b\nclaim c: x ~ x\ncalculus lazy\nterm second: \\x. I x\n";

/// The status, standard output and standard error of a command on a file with this text.
fn run(text: &str, arguments: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.nfb"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let output = command.args(arguments).arg("a.nfb").current_dir(folder.path()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json(text: &str, arguments: &[&str]) -> Value {
    let (_, out, errors) = run(text, &[arguments, &["--json"]].concat());
    assert!(out.ends_with("}\n") && out.lines().count() == 1, "{out}{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn one_term_is_answered_as_it_is_after_e() {
    for command in [&["eval"][..], &["trace"], &["export", "--trace"]] {
        let mut expected = json(TWO, &[command, &["--calculus", "lambda", "-e", "K a b"]].concat());
        expected["name"] = json!("first");
        assert_eq!(json(TWO, &[command, &["--claim", "first"]].concat()), expected);
    }
    assert_eq!(run("term t: I x", &["eval"]).1, "x\n-- value after 1 step\n");
    assert_eq!(run("term t: I x", &["trace"]), run("", &["trace", "-e", "I x"]));
}

#[test]
fn several_terms_are_each_named() {
    for command in [&["eval"][..], &["trace"], &["export", "--trace"]] {
        let mut each = ["first", "second"].map(|name| json(TWO, &[command, &["--claim", name]].concat()));
        for one in &mut each {
            one.as_object_mut().unwrap().remove("warnings");
        }
        assert_eq!(json(TWO, command)["terms"], json!(each));
    }
    let text = "term first:\na\n-- value after 2 steps\n\nterm second:\n\\x. I x\n-- value after 0 steps\n";
    assert_eq!(run(TWO, &["eval"]).1, text);
    for (format, opening) in [("dot", "digraph"), ("latex", "\\documentclass")] {
        let (_, out, _) = run(TWO, &["export", "--trace", "--format", format]);
        assert!(
            out.contains("first") && out.contains("second") && out.matches(opening).count() == 1,
            "{out}"
        );
    }
}

#[test]
fn a_term_is_normalized_only_by_name() {
    assert_eq!(json(TWO, &["eval", "--normalize", "--claim", "second"])["result"], "\\x. x");
    assert!(run(TWO, &["eval", "--normalize"]).2.contains("`first` needs `calculus lazy`"));
}

#[test]
fn asking_for_the_wrong_kind_says_what_there_is() {
    for (text, arguments, status, message) in [
        ("claim c: x ~ x", &["eval"][..], 2, "error: give the term as -e TERM\n"),
        (TWO, &["trace", "--claim", "c"], 2, "the terms are: first, second"),
        (TWO, &["check", "--claim", "first"], 2, "is a term, not a claim"),
        ("term t: x", &["check"], 0, "only 1 term; `eval` and `trace`"),
    ] {
        let (code, _, errors) = run(text, arguments);
        assert!(code == status && errors.contains(message), "{code} {errors}");
    }
}

#[test]
fn proving_keeps_the_terms_of_a_file() {
    let (_, out, _) = run(TWO, &["prove", "--output", "-"]);
    assert_eq!(out, TWO.replace("x ~ x\n", "x ~ x\n  by goal: refl\n"));
}

#[test]
fn names_that_the_release_allowed_are_still_names() {
    let answer = json(include_str!("cases/released-names.nfb"), &["prove", "--timeout", "0"]);
    let claims = answer["claims"].as_array().unwrap();
    assert_eq!(claims.len(), 8);
    assert!(claims.iter().all(|claim| claim["holds"] == true), "{answer}");
}

#[test]
fn a_trace_goes_by_moves_and_raw_by_reductions() {
    let text = "calculus shift\nimport \"prelude\"\nterm t: 1 + <2 * shift k. k (k 3)>";
    let (_, out, _) = run(text, &["trace"]);
    assert!(out.lines().count() < 20 && out.contains(" shift ") && out.contains(" 13  -- "), "{out}");
    let moves = json(text, &["trace"]);
    let counts = moves["trace"].as_array().unwrap().iter().map(|it| it["reductions"].as_u64().unwrap_or(1));
    assert_eq!(moves["steps"], counts.sum::<u64>());
    assert_eq!(moves["steps"], json(text, &["trace", "--raw"])["trace"].as_array().unwrap().len());
}

#[test]
fn a_result_is_plain_and_also_shown_in_its_notation() {
    let answer = json("import \"prelude\"\nterm t: [1 + 1]", &["eval"]);
    assert_eq!(answer["shown"], "[2]");
    assert!(answer["result"].as_str().unwrap().starts_with('\\'));
}

#[test]
fn a_term_without_programs_has_one_trace() {
    let text = "calculus shift\nterm t: let f = \\x y. x in <f (shift k. k 2) 3> I a";
    assert_eq!(run(text, &["trace"]), run(text, &["trace", "--raw"]));
}

#[test]
fn marker_lines_point_at_the_redex_and_the_capture() {
    let (_, out, _) = run("calculus shift\nterm t: f <g (shift h)>", &["trace", "--mark"]);
    let expected = ["     0        f <g (shift h)>", "                 ~~^^^^^^^^^"];
    assert_eq!(out.lines().take(2).collect::<Vec<_>>(), expected);
}

#[test]
fn marks_change_no_line_of_a_trace() {
    let programs = "calculus shift\nimport \"prelude\"\ndef P = <1 + shift k. k 2>\ndef twice(t) = t + t
        term a: map (\\n. twice(P * n)) [1, 2]\nterm b: Omega
        calculus callcc\nterm c: let x = callcc k. [1, k []] in length x
        calculus head\nterm d: \\x y. (\\z w. z) x (I y)\nterm e: map Succ [1]";
    for pace in [&["trace"][..], &["trace", "--raw"]] {
        let (_, marked, errors) = run(programs, &[pace, &["--mark"]].concat());
        let is_marker = |line: &&str| line.contains('^') && line.chars().all(|c| " ~^".contains(c));
        assert!(marked.lines().filter(is_marker).count() > 10, "{errors}");
        let (_, plain, _) = run(programs, pace);
        assert!(marked.lines().filter(|line| !is_marker(line)).eq(plain.lines()));
    }
}

#[test]
fn a_step_in_json_has_its_redex_and_what_it_captures() {
    for command in [&["trace"][..], &["export", "--trace"]] {
        let steps = &json("calculus shift\nterm t: f <g (shift h)>", command)["trace"];
        assert_eq!([&steps[0]["redex"], &steps[0]["captured"]], ["shift h", "g _"]);
        assert_eq!(steps[0]["position"], 5);
        let steps = &json("calculus callcc\nterm t: f (I abort(a))", command)["trace"];
        assert_eq!([&steps[0]["redex"], &steps[0]["captured"]], ["abort(a)", "f (I _)"]);
        let steps = &json("import \"prelude\"\nterm t: [1 + 2]", command)["trace"];
        assert!(steps[0]["redex"] == "1 + 2" && steps[0].get("captured").is_none());
    }
    let steps = &json("calculus lazy\nterm t: \\x. x (I x)", &["trace", "--normalize"])["trace"];
    assert_eq!((&steps[0]["redex"], &steps[0]["position"]), (&json!("I x"), &json!(3)));
}
