//! Programs that use handlers together with the prelude.

use serde_json::Value;
use std::process::Command;

/// What a command prints for a `term` of the sample `handlers`.
fn output(name: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let output = command.args(arguments).args(["samples/handlers.nfb", "--claim", name]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The machine and the stepper both end in `value`.
fn assert_gives(name: &str, value: &str) {
    assert_eq!(output(name, &["eval"]).lines().next(), Some(value));
    let trace = output(name, &["trace"]);
    let last = trace.lines().rev().nth(1).unwrap();
    assert!(last.split("  -- ").next().unwrap().ends_with(value), "{trace}");
}

#[test]
fn a_state_handler_counts() {
    assert_gives("counter", "(2, 2)");
}

#[test]
fn a_generator_builds_a_list() {
    assert_gives("squares", "[1, 4, 9]");
}

#[test]
fn a_choice_resumes_twice() {
    assert_gives("sums", "[1, 4, 2, 5]");
}

#[test]
fn moves_skip_no_do_and_no_return() {
    let control = |name: &str, arguments: &[&str]| -> Vec<Value> {
        let trace: Value = serde_json::from_str(&output(name, arguments)).unwrap();
        let rules = trace["trace"].as_array().unwrap().iter().map(|step| step["rule"].clone());
        rules.filter(|rule| rule == "do" || rule == "return").collect()
    };
    for (name, count) in [("counter", 6), ("squares", 4), ("sums", 7)] {
        let in_moves = control(name, &["trace", "--json"]);
        assert_eq!(in_moves.len(), count, "{name}");
        assert_eq!(in_moves, control(name, &["trace", "--json", "--raw"]), "{name}");
    }
}

#[test]
fn a_trace_marks_an_operation_inside_a_handler_that_has_a_name() {
    let trace = output("counter", &["trace", "--mark"]);
    let lines: Vec<&str> = trace.lines().collect();
    assert_eq!(lines[2], "     1 beta   stateful(do put (do get () + 1); tick (); do get ()) 0");
    assert_eq!(lines[3], "              ~~~~~~~~~~~~~~~~~^^^^^^^^^~~~~~~~~~~~~~~~~~~~~~~~~~~");
}
