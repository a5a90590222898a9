//! The commands as scripts use them: exit statuses, JSON, files and pipes.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

struct Ran {
    status: i32,
    out: String,
    errors: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn fed(mut command: Command, input: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), out: text(output.stdout), errors: text(output.stderr) }
}

fn run(arguments: &[&str]) -> Ran {
    fed(command(arguments), b"")
}

/// With no timeout, so that a slow machine gets the same answers.
fn json(arguments: &[&str], input: &str) -> Value {
    let ran = fed(command(&[arguments, &["--json", "--timeout", "0"]].concat()), input.as_bytes());
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.errors))
}

fn claims(arguments: &[&str]) -> Vec<Value> {
    json(arguments, "")["claims"].as_array().unwrap().clone()
}

#[test]
fn check_gives_each_case_the_verdict_in_its_name() {
    let claims = claims(&["check", "wadsworth.nfb", "control.nfb", "traps.nfb", "law-traps.nfb"]);
    assert_eq!(claims.len(), 43);
    for claim in &claims {
        let (_, verdict) = claim["name"].as_str().unwrap().split_once("__").unwrap();
        assert_eq!(claim["verdict"], verdict.replace('_', "-"), "{claim}");
    }
    let problem = &claims[1]["problems"][0];
    assert_eq!(
        ["kind", "pair", "obligation", "technique"].map(|key| problem[key].as_str().unwrap()),
        ["violation", "eta", "value", "app"]
    );
}

#[test]
fn prove_settles_the_cases_and_what_it_writes_replays() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["search.nfb", "laws.nfb", "by-name.nfb"] {
        let output = folder.path().join(name).to_str().unwrap().to_owned();
        let proved = claims(&["prove", name, "--output", &output]);
        assert!(proved.iter().all(|claim| claim["holds"] == true), "{name}");
        assert_eq!(run(&["check", "--no-search", &output]).status, 0, "{name}");
        let (original, written) = (
            fs::read_to_string(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap(),
            fs::read_to_string(&output).unwrap(),
        );
        assert!(written.lines().filter(|line| !line.starts_with("  ")).eq(original.lines()));
        assert_eq!(
            run(&["prove", name, "--output", "-", "--timeout", "0"]).out,
            written,
            "the same input gives the same output"
        );
    }
}

#[test]
fn proofs_are_small_and_contexts_are_shown_only_where_they_exist() {
    let claims = claims(&["prove", "search.nfb"]);
    let named = |name: &str| claims.iter().find(|claim| claim["name"] == name).unwrap();
    for (name, most) in [("wadsworth", 3), ("wadsworth_upto", 4), ("double_shift", 1)] {
        assert!(named(name)["pairs"].as_u64().unwrap() <= most);
    }
    assert_eq!(named("incomplete")["counterexample"]["context"], Value::Null);
    let context = named("called_twice")["counterexample"]["context"].as_str().unwrap();
    let outcome = |term: &str| {
        json(&["eval", "--calculus", "shift", "-e", &context.replace('_', term)], "")["outcome"].clone()
    };
    assert_ne!(outcome(r"(\x. x I)"), outcome(r"(\x. (\y. x I) (x I))"));
    assert_eq!(named("projections")["counterexample"]["path"].as_array().unwrap().len(), 4);
}

#[test]
fn a_false_law_is_refuted_by_an_instance_that_is_shown() {
    assert!(run(&["prove", "-e", r"(\x. I) ?t !~ I"]).out.contains("with ?t := Omega"));
}

#[test]
fn trace_and_eval_agree() {
    let arguments = ["--calculus", "callcc", "-e", "callcc callcc"];
    let (mut trace, eval) =
        (json(&[&["trace"], &arguments[..]].concat(), ""), json(&[&["eval"], &arguments[..]].concat(), ""));
    let steps = trace.as_object_mut().unwrap().remove("trace").unwrap();
    assert_eq!(trace, eval);
    assert_eq!([&steps[3]["rule"], &steps[3]["term"]], ["abort", r"\x. abort(x)"]);
    assert_eq!(
        eval,
        serde_json::json!({ "outcome": "value", "steps": 4, "result": r"\x. abort(x)", "shown": r"\x. abort(x)", "warnings": [] })
    );
    assert_eq!(json(&["eval", "--fuel", "5", "bench.nfb", "-e", "tower(9)"], "")["outcome"], "out-of-fuel");
    assert!(run(&["eval", "--calculus", "lazy", "--normalize", "-e", "3 2"]).out.starts_with("8\n"));
}

#[test]
fn compare_lists_every_calculus_that_has_the_constructs() {
    let holding = |claim| -> Vec<String> {
        claims(&["compare", "-e", claim])
            .iter()
            .map(|it| format!("{} {}", it["calculus"].as_str().unwrap(), it["holds"]))
            .collect()
    };
    assert_eq!(
        holding(r"\x. y x ~ y"),
        [
            "lambda true",
            "shift true",
            "callcc true",
            "lambda-no-eta false",
            "lazy false",
            "head true",
            "handlers true"
        ]
    );
    assert_eq!(holding("<x> ~ x"), ["shift true"]);
    assert_eq!(run(&["compare", "-e", "x ~ y"]).out.matches("in the context").count(), 7);
}

#[test]
fn exit_statuses_and_plain_messages() {
    for (arguments, input, status, message) in [
        (&["check", "-"][..], &b"claim c: x ~ x"[..], 0, ""),
        (&["check", "-"], b"claim c: x ~ y", 1, ""),
        (&["prove", "-e", r"\x. g x x !~ g x"], b"", 0, ""),
        (&["eval", "-e", "Omega"], b"", 0, ""),
        (&["export", "traps.nfb", "--format", "json"], b"", 0, ""),
        (&["check", "-"], b"", 0, "no claims"),
        (&["check", "-"], b"\nclaim c: x ~ (y", 2, "<stdin>:2:14: error"),
        (&["check", "-"], b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x93\x81\x17\x80", 2, "binary"),
        (&["check", "missing.nfb"], b"", 2, "missing.nfb: cannot read"),
        (&["check", "."], b"", 2, "folder"),
        (&["check"], b"", 2, "give a FILE"),
        (&["chek", "traps.nfb"], b"", 2, "did you mean `check`"),
        (&["prove", "I ~ I"], b"", 2, "after -e"),
        (&["export", "traps.nfb", "--claim", "none"], b"", 2, "no claim `none`"),
        (&["eval", "--normalize", "-e", "I"], b"", 2, "lazy"),
        (&["eval", "--calculus", "cps", "-e", "I"], b"", 2, "invalid value"),
        (&["traps.nfb"], b"", 2, "needs a terminal"),
    ] {
        let ran = fed(command(arguments), input);
        assert!(
            ran.status == status && ran.errors.contains(message),
            "{arguments:?}: {} {}",
            ran.status,
            ran.errors
        );
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let mut child = command(&["trace", "-e", "16 2 I I"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_result_that_is_enormous_in_print_is_cut_short() {
    let result = json(&["eval", "-e", r"40 (\t u. t t) I"], "");
    assert_eq!((&result["outcome"], &result["truncated"]), (&"value".into(), &true.into()));
    assert!(result["result"].as_str().unwrap().len() < 10_000);
}

#[test]
fn terms_100_000_deep_work_in_every_command() {
    let deep = |leaf| format!("{}{leaf}{}", "f (".repeat(100_000), ")".repeat(100_000));
    let file = format!("claim c: {} ~ {}", deep("I x"), deep("x"));
    for name in ["check", "prove"] {
        assert_eq!(json(&[name, "-"], &file)["claims"][0]["verdict"], "bisimilar");
    }
    for name in ["eval", "trace"] {
        assert_eq!(json(&[name, "-e", "-"], &deep("I x"))["result"], deep("x").replace("(x)", "x"));
    }
    assert!(fed(command(&["export", "-", "--timeout", "0"]), file.as_bytes()).out.contains("bisimilar"));
}

#[test]
fn svg_without_graphviz_says_what_is_missing() {
    let mut export = command(&["export", "--format", "svg", "-e", "x ~ x"]);
    export.env("PATH", "");
    let ran = fed(export, b"");
    assert!(ran.status == 2 && ran.errors.contains("install Graphviz"), "{}", ran.errors);
}

#[test]
fn graphviz_shows_the_text_as_typed() {
    if Command::new("dot").arg("-V").output().is_err() {
        return eprintln!("skipped: Graphviz is not installed");
    }
    let file = "calculus shift claim c: <x> ~ x -- \"q\" \\n. \\l. <b>&lt;";
    let svg = fed(command(&["export", "-", "--format", "svg"]), file.as_bytes()).out;
    assert!(svg.contains(r"&quot;q&quot; \n. \l. &lt;b&gt;&amp;lt;"), "{svg}");
}

#[test]
fn the_man_page_and_the_completions_name_the_commands() {
    assert!(run(&["man"]).out.contains("DIACRITIC PROVE"));
    assert!(run(&["completions", "bash"]).out.contains("--no-search"));
}

#[test]
fn an_export_never_replaces_its_own_input() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "claim c: x ~ x").unwrap();
    let path = file.path().to_str().unwrap();
    assert_eq!(
        (run(&["export", path, "--output", path]).status, fs::read_to_string(path).unwrap().as_str()),
        (2, "claim c: x ~ x")
    );
}

#[test]
fn check_names_the_false_pair() {
    let ran = run(&["check", "false-pair.nfb"]);
    assert_eq!(ran.status, 1);
    assert!(ran.out.contains("pair p15 is false") && ran.out.contains("in the context"), "{}", ran.out);
    let claim = &claims(&["check", "false-pair.nfb"])[0];
    assert_eq!((&claim["verdict"], &claim["false_pairs"]), (&"open".into(), &serde_json::json!(["p15"])));
    assert_eq!(claims(&["check", "-e", "x ~ x"])[0]["false_pairs"], serde_json::json!([]));
}

#[test]
fn prove_does_without_a_false_pair_and_says_so() {
    let claim = &claims(&["prove", "false-pair.nfb"])[0];
    assert_eq!((&claim["verdict"], &claim["dropped"]), (&"bisimilar".into(), &serde_json::json!(["p15"])));
    let ran = run(&["prove", "false-pair.nfb", "--output", "-", "--timeout", "0"]);
    assert!(ran.errors.contains("proved without p15") && ran.out.contains("-- pair p15:"), "{}", ran.errors);
    assert_eq!(fed(command(&["check", "--no-search", "-"]), ran.out.as_bytes()).status, 0);
}

#[test]
fn a_warning_changes_the_status_only_under_strict() {
    for (command, text) in [
        ("prove", "λx.xx !~ I"),
        ("compare", "λx.xx !~ I"),
        ("export", "λx.xx !~ I"),
        ("eval", "λx.xx"),
        ("trace", "λx.xx"),
    ] {
        let lenient = run(&[command, "-e", text]);
        assert_eq!(lenient.status, 0);
        assert!(lenient.errors.starts_with("-e:1:4: warning: `xx` is free"), "{}", lenient.errors);
        let strict = run(&[command, "--strict", "-e", text]);
        assert_eq!((strict.status, strict.out), (2, lenient.out));
        assert_eq!(json(&[command, "-e", text], "")["warnings"][0]["column"], 4);
        assert_eq!(
            json(&[command, "--strict", "-e", &text.replace("xx", "x x")], "")["warnings"],
            serde_json::json!([])
        );
    }
    assert_eq!(json(&["eval", "-"], "term a: I\nterm b: id\ndef id = I")["warnings"][0]["line"], 2);
}

#[test]
fn an_expression_gets_the_library_and_the_calculus_that_it_needs() {
    let ran = run(&["eval", "-e", "1 + <2 * shift k. k (k 3)>"]);
    assert!(ran.out.starts_with("13\n"), "{}", ran.errors);
    assert!(ran.out.ends_with("-- read with import \"prelude\" and calculus shift\n"));
    assert_eq!(json(&["prove", "-e", "S K K ~ I"], "")["inferred"]["imports"][0], "combinators");
    assert_eq!(json(&["prove", "-e", "2 f x ~ f (f x)"], "")["inferred"], Value::Null);
    for claim in ["if true then a else b ~ a", r"(\if. if 2 then else) I ~ then (then else)"] {
        assert_eq!(run(&["prove", "--strict", "-e", claim]).status, 0, "{claim}");
    }
    let own = json(&["eval", "-", "-e", "length [1]"], "def length l = l");
    assert_eq!(own["result"], json(&["eval", "-e", "[1]"], "")["result"]);
    assert!(run(&["eval", "-e", "(1 + 2"]).errors.contains("never closed"));
    assert_eq!(run(&["eval", "--calculus", "lambda", "-e", "<a>"]).status, 2);
    let in_a_file = json(&["prove", "-"], "claim c: if true then a else b !~ a");
    assert!(in_a_file["warnings"][0]["message"].as_str().unwrap().contains("import \"prelude\""));
}

#[test]
fn programs_are_proved_and_replay() {
    let written = run(&["prove", "programs.nfb", "--timeout", "0", "--strict", "-o", "-"]);
    assert_eq!(written.status, 0, "{}", written.errors);
    assert_eq!(
        fed(command(&["check", "--no-search", "--timeout", "0", "-"]), written.out.as_bytes()).status,
        0
    );
    let compared = claims(&["compare", "-e", "let rec f n = if n == 0 then a else f (n - 1) in f 2 ~ a"]);
    assert!(compared.iter().all(|claim| claim["verdict"] == "bisimilar"));
}
