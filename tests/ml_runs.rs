//! `eval`, `trace` and their exports in `ml`.

use serde_json::{Value, json};
use std::process::Command;

const COUNTER: &str = "let c = ref 0 in c := !c + 1; !c";

fn output(arguments: &[&str], term: &str) -> String {
    let file = tempfile::Builder::new().suffix(".nfb").tempfile().unwrap();
    std::fs::write(&file, format!("calculus ml\nterm t: {term}\n")).unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_diacritic")).args(arguments).arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn in_json(command: &str, term: &str) -> Value {
    serde_json::from_str(&output(&[command, "--json"], term)).unwrap()
}

fn moves(term: &str) -> String {
    let word = |step: &Value| step.get("move").unwrap_or(&step["rule"]).as_str().unwrap().to_owned();
    in_json("trace", term)["trace"].as_array().unwrap().iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn eval_shows_the_store() {
    assert_eq!(output(&["eval"], COUNTER), "1\n-- store: c = 1\n-- value after 7 steps\n");
    assert_eq!(in_json("eval", COUNTER)["store"], json!([{ "cell": "c", "value": "1" }]));
    assert_eq!(output(&["eval"], "1 + 2"), "3\n-- value after 1 step\n");
    let knot = output(&["eval"], "let r = ref (\\x. x + 0) in r := (\\x. !r x); r");
    assert!(knot.starts_with("r\n-- store: r = \\x. !r x\n"), "{knot}");
}

#[test]
fn a_trace_says_what_each_move_changed() {
    let text = output(&["trace"], COUNTER);
    let stores: Vec<&str> = text.lines().filter_map(|line| line.trim().strip_prefix("-- store: ")).collect();
    assert_eq!(stores, ["c = 0  (c is new)", "c = 1  (c was 0)", "c = 1"]);
    let trace = &in_json("trace", COUNTER)["trace"];
    assert_eq!(trace[0]["changed"], json!({ "cell": "c", "value": "0", "was": null }));
    assert_eq!(trace[1].get("changed"), None);
    assert_eq!(trace[4]["changed"], json!({ "cell": "c", "value": "1", "was": "0" }));
}

#[test]
fn moves_are_what_a_programmer_calls_steps() {
    assert_eq!(moves(COUNTER), "ref let read + write read");
    assert_eq!(moves("(\\(a, b) () (c : Int). if a < b then c else 0) (1, 2) () 3"), "call < if");
    assert_eq!(moves("(\\a b. a) 1 (2 + 3)"), "call + call");
    assert_eq!(moves("match [1] with { [] -> 0 | h :: t -> h }"), "match");
    assert_eq!(moves("1 / 0"), "/ omega");
}

#[test]
fn exports_show_the_store() {
    let dot = output(&["export", "--trace", "--format", "dot"], COUNTER);
    assert!(dot.contains("c was 0") && dot.contains("<b>c"), "{dot}");
    for format in ["latex", "tikz"] {
        assert!(output(&["export", "--trace", "--format", format], COUNTER).contains(r"\big|"));
    }
    let exported: Value =
        serde_json::from_str(&output(&["export", "--trace", "--format", "json"], COUNTER)).unwrap();
    assert_eq!(exported["trace"], in_json("trace", COUNTER)["trace"]);
}

#[test]
fn an_integer_that_grows_meets_the_limit() {
    for command in ["eval", "trace"] {
        let report = in_json(command, "let rec f n = f (n * n) in f 2");
        assert_eq!((&report["outcome"], &report["limit"]), (&json!("blocked"), &json!("integer")));
    }
}
