//! What users stored with earlier versions still opens. The files in `formats/` are never rewritten.

mod common;

use common::BINARY;
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn version_1() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/1")
}

fn proofs() -> Vec<PathBuf> {
    let paths = fs::read_dir(version_1()).unwrap().map(|entry| entry.unwrap().path());
    let proofs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|it| it == "nfb")).collect();
    assert_eq!(proofs.len(), 7);
    proofs
}

fn run(arguments: &[&str], file: &Path) -> Output {
    Command::new(BINARY).args(arguments).args(["--timeout", "0"]).arg(file).output().unwrap()
}

#[test]
fn every_proof_of_version_1_replays_with_no_search() {
    for path in proofs() {
        let text = fs::read_to_string(&path).unwrap();
        let answer: Value =
            serde_json::from_slice(&run(&["check", "--no-search", "--json"], &path).stdout).unwrap();
        let claims = answer["claims"].as_array().unwrap();
        assert_eq!(claims.len(), text.matches("\nclaim ").count(), "{path:?}");
        for claim in claims {
            // A refutation is not stored, so there is none to replay.
            assert!(claim["claimed"] == "!~" || claim["verdict"] == "bisimilar", "{claim}");
        }
    }
}

#[test]
fn a_finished_file_of_version_1_is_written_back_as_it_was() {
    for path in proofs() {
        let output = run(&["prove", "--output", "-"], &path);
        assert!(output.status.success(), "{path:?}");
        assert_eq!(String::from_utf8(output.stdout).unwrap(), fs::read_to_string(&path).unwrap());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_settings_and_a_theme_of_version_1_are_obeyed() {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join(".config/diacritic");
    fs::create_dir_all(&folder).unwrap();
    for name in ["config.toml", "paper.toml"] {
        fs::copy(version_1().join(name), folder.join(name)).unwrap();
    }
    let words = [BINARY, "-e", "I I I I I I ~ I"];
    let mut pty = common::Pty::start(home.path(), (80, 24), &[("COLORTERM", "truecolor")], &words);
    // Five steps would prove it, but there is fuel for three.
    pty.expect("? unknown").send(" ").expect("step 1/");
    let screen = pty.parser.screen();
    assert!(screen.contents().is_ascii());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert_eq!(screen.cell(5, 5).unwrap().bgcolor(), vt100::Color::Rgb(0xf0, 0xe0, 0xd0));
    assert_eq!(pty.send("\x11").exit_code(), 0);
}
