//! The notation of programs, as the commands show it.

use std::process::Command;

/// What a command prints for the file `a.nfb` with this text, beside these other files.
fn run(text: &str, beside: &[(&str, &str)], arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in beside.iter().chain(&[("a.nfb", text)]) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    let output = command.args(arguments).arg("a.nfb").current_dir(folder.path()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn words_that_the_release_allowed_keep_their_meanings() {
    let out = run(include_str!("cases/released-words.nfb"), &[], &["prove", "--timeout", "0", "--json"]);
    let answer: serde_json::Value = serde_json::from_str(&out).unwrap();
    let claims = answer["claims"].as_array().unwrap();
    assert_eq!(claims.len(), 10);
    assert!(claims.iter().all(|claim| claim["holds"] == true), "{answer}");
}

#[test]
fn a_large_number_is_printed_as_one() {
    let out = run("import \"prelude\" term t: 900 * 900", &[], &["eval", "--timeout", "0"]);
    assert!(out.contains("810000"), "{out}");
}

#[test]
fn a_nested_pattern_is_one_move() {
    let text = "import \"prelude\"\ndef f () (a, b) = match a with { [x, 1] -> x < b && true | l -> false }\nterm t: f () ([2, 1], 3)";
    let out = run(text, &[], &["trace"]);
    let words: Vec<&str> = out.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert!(words.windows(4).any(|moves| moves == ["call", "match", "<", "&&"]), "{out}");
}

#[test]
fn the_library_of_lists_brings_the_prelude() {
    let out = run("import \"lists\"\nterm t: sort [3, 1, 1 + 1]", &[], &["eval"]);
    assert!(out.contains("[1, 2, 3]"), "{out}");
}

#[test]
fn a_users_file_comes_before_a_library_and_its_constructors() {
    let own = ("lists", "data Side = Left | Right\ndef sort = Left");
    let text =
        "import \"lists\"\nimport \"prelude\"\nterm t: match sort with { Left -> 41 | Right -> 0 } + 1";
    assert!(run(text, &[own], &["eval"]).contains("42"));
}
