//! `.bils` files, through the commands and the explorer.

mod common;

use common::{BINARY, Pty};
use std::path::Path;
use std::process::Command;

const PROBLEM: &str = "ref n = 0 in fun () -> n := !n + 1; !n mod 1\n|||\nfun () -> 0\n";

/// The status, the output and the errors.
fn run(folder: &Path, words: &[&str]) -> (i32, String, String) {
    let output = Command::new(BINARY).current_dir(folder).args(words).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn folder_with(problem: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.bils"), problem).unwrap();
    folder
}

/// What the left side of its conversion gives.
fn value_of(program: &str) -> String {
    let folder = folder_with(&format!("{program} ||| _bot_"));
    let (_, text, _) = run(folder.path(), &["convert", "a.bils"]);
    let term = text.replace("claim goal:", "term goal:").replace("  ~\n    Omega", "");
    std::fs::write(folder.path().join("a.nfb"), term).unwrap();
    let (status, answer, errors) = run(folder.path(), &["eval", "--json", "a.nfb"]);
    assert_eq!(status, 0, "{errors}");
    serde_json::from_str::<serde_json::Value>(&answer).unwrap()["shown"].as_str().unwrap().into()
}

#[test]
fn a_conversion_runs_as_hobbit_does() {
    assert_eq!(value_of("-7 / 2, -7 mod 2, 7 / -2, 7 mod -2, -7 / -2, -7 mod -2"), "(-4, 1, -3, 1, 4, 1)");
    let effects = "ref n = 0 in let tick () = n := !n + 1; true in
        _print_ (false && tick (), true || tick (), false => tick (), fst (1, tick ())); !n + 0";
    assert_eq!(value_of(&format!("let result = {effects} in result")), "4");
    let wide = (0..70).map(|field| field.to_string()).collect::<Vec<_>>().join(", ");
    assert_eq!(
        value_of(&format!("let t = ({wide})[66/70 := 5] in t[66/70], t[67/70], t[1/70]")),
        "(5, 67, 1)"
    );
}

#[test]
fn commands_read_it_as_one_claim_and_point_into_it() {
    let folder = folder_with(PROBLEM);
    let (_, answer, errors) = run(folder.path(), &["check", "--no-search", "--json", "a.bils"]);
    let claim = &serde_json::from_str::<serde_json::Value>(&answer).unwrap()["claims"][0];
    assert!(claim["name"] == "goal" && claim["calculus"] == "ml" && claim["line"] == 1, "{answer}{errors}");

    let folder = folder_with("1\n|||\n  1 + true");
    for command in ["check", "prove", "export", "convert", "eval"] {
        let (status, _, errors) = run(folder.path(), &[command, "a.bils"]);
        assert!(
            status == 2 && errors.starts_with("a.bils:3:7: error:") && errors.contains("1 + true"),
            "{errors}"
        );
    }
}

#[cfg(unix)]
#[test]
fn no_command_writes_it() {
    let folder = folder_with(PROBLEM);
    let at = |name| folder.path().join(name);
    std::os::unix::fs::symlink("a.bils", at("soft.nfb")).unwrap();
    std::fs::hard_link(at("a.bils"), at("hard.nfb")).unwrap();
    for command in ["prove", "export", "convert"] {
        for output in ["a.bils", "new.bils", "soft.nfb", "hard.nfb"] {
            let (status, _, errors) = run(folder.path(), &[command, "a.bils", "-o", output]);
            assert!(status == 2 && errors.contains("never written"), "{command} {output}: {errors}");
        }
    }
    assert_eq!(std::fs::read_to_string(at("a.bils")).unwrap(), PROBLEM);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[test]
fn the_explorer_saves_it_as_another_file() {
    let folder = folder_with(PROBLEM);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    let mut explorer = Pty::explorer(folder.path(), &["a.bils"]);
    explorer.expect("goal").send("w").expect("Save as").expect("a.nfb").send("\r").expect("Saved a.nfb");
    assert!(read("a.nfb").starts_with("calculus ml"));
    assert_eq!(read("a.bils"), PROBLEM);
}
