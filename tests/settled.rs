//! Laws with types, and programs with state, are settled with nothing added, and the saved proofs replay.

use std::process::Command;

fn last_line(arguments: &[&str]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_diacritic")).args(arguments).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{text}");
    text.lines().last().unwrap().to_owned()
}

fn assert_settled(file: &str, claims: usize) {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("saved.nfb");
    let saved = saved.to_str().unwrap();
    let proved = last_line(&["prove", file, "--timeout", "300", "--output", saved]);
    assert_eq!(proved, format!("{claims} of {claims} claims hold"));
    assert!(
        last_line(&["check", "--no-search", "--strict", "--timeout", "300", saved]).ends_with("claims hold")
    );
}

#[test]
fn every_law_is_settled_and_replays_with_no_search() {
    assert_settled("tests/typed/laws.nfb", 44);
}

#[test]
fn every_claim_with_state_is_settled_and_replays_with_no_search() {
    assert_settled("tests/state/claims.nfb", 43);
}

/// A saved proof keeps only its lines, so it rests on how they are elaborated. This file is never rewritten.
#[test]
fn proofs_with_state_that_were_saved_earlier_still_replay() {
    let checked = last_line(&["check", "--no-search", "--timeout", "300", "tests/state/saved.nfb"]);
    assert_eq!(checked, "43 of 43 claims hold");
}
