//! With `--json`, every error is in the one object on standard output.

use serde_json::{Value, json};
use std::process::Command;

/// The object, and of each error its file, line and column.
#[track_caller]
fn failing(arguments: &[&str]) -> (Value, Value) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [
        ("good.nfb", &b"claim c: I ~ I\n"[..]),
        ("bad.nfb", b"def a = I\r\ndef b = )\r\n\r\ndef c =  )\r\n"),
        ("middle.nfb", b"\nimport \"bad.nfb\""),
        ("outer.nfb", b"import \"middle.nfb\""),
        ("zero.nfb", b"-- a note\nclaim c:\0 I ~ I"),
        ("of-zero.nfb", b"import \"zero.nfb\""),
        ("of-gone.nfb", b"import \"gone.nfb\""),
    ] {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let output = command.args(arguments).arg("--json").current_dir(folder.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{arguments:?}");
    assert!(!output.stderr.is_empty());
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(answer["warnings"].is_array());
    let place = |error: &Value| {
        assert!(error["message"].as_str().is_some_and(|it| !it.is_empty() && !it.starts_with("error")));
        ["file", "line", "column"].iter().map(|key| error.get(key).unwrap().clone()).collect::<Value>()
    };
    let places = answer["errors"].as_array().unwrap().iter().map(place).collect();
    (answer, places)
}

#[test]
fn every_command_places_the_errors_of_its_input_and_of_the_imports() {
    for command in ["check", "prove", "compare", "eval", "trace", "export"] {
        for (file, places) in [
            ("bad.nfb", json!([["bad.nfb", 2, 9], ["bad.nfb", 4, 10]])),
            (
                "outer.nfb",
                json!([["bad.nfb", 2, 9], ["bad.nfb", 4, 10], ["middle.nfb", 2, 8], ["outer.nfb", 1, 8]]),
            ),
            ("zero.nfb", json!([["zero.nfb", 2, 9]])),
            ("of-zero.nfb", json!([["zero.nfb", 2, 9], ["of-zero.nfb", 1, 8]])),
            ("of-gone.nfb", json!([["of-gone.nfb", 1, 8]])),
            ("gone.nfb", json!([["gone.nfb", null, null]])),
            (".", json!([[".", null, null]])),
        ] {
            assert_eq!(failing(&[command, file]).1, places, "{command} {file}");
        }
        let text = if matches!(command, "eval" | "trace") { "f x )" } else { "x ~ )" };
        assert_eq!(failing(&[command, "-e", text]).1, json!([["-e", 1, 5]]), "{command}");
    }
    let (_, places) = failing(&["check", "zero.nfb", "good.nfb", "gone.nfb"]);
    assert_eq!(places, json!([["zero.nfb", 2, 9], ["gone.nfb", null, null]]));
}

#[test]
fn a_wrong_call_is_an_error_in_no_file() {
    for (arguments, word) in [
        (&["check", "--nonsense"][..], "--nonsense"),
        (&["eval", "--fuel", "lots"], "lots"),
        (&["export", "--format", "gif"], "dot"),
        (&["check"], "FILE"),
        (&["chekc"], "`check`"),
        (&["good.nfb"], "command"),
        (&["prove", "good.nfb", "--claim", "other"], "other"),
    ] {
        let (answer, places) = failing(arguments);
        assert_eq!(places, json!([[null, null, null]]), "{arguments:?}");
        assert!(answer["errors"][0]["message"].as_str().unwrap().contains(word), "{answer}");
    }
}

#[test]
fn a_write_that_fails_is_told_beside_the_verdicts() {
    let (answer, places) = failing(&["prove", "good.nfb", "-o", "nowhere/out.nfb"]);
    assert_eq!(places, json!([["nowhere/out.nfb", null, null]]));
    assert_eq!(answer["claims"][0]["verdict"], "bisimilar");
    assert_eq!(
        failing(&["export", "good.nfb", "-o", "nowhere/a.json"]).1,
        json!([["nowhere/a.json", null, null]])
    );
}
