//! Saving, and what keeps work from being lost.

use super::*;

#[test]
fn saving_keeps_the_encoding_and_a_failure_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let (path, original) =
        (folder.path().join("a.nfb"), b"-- caf\xe9\r\nclaim c: I x ~ x\r\n  by goal: todo");
    let mut explorer = Explorer::on_file(&path, original);
    let writable = std::fs::metadata(&path).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    std::fs::set_permissions(&path, read_only).unwrap();
    explorer.press("a w").shows("read-only").press("j").shows("unsaved");
    assert_eq!(std::fs::read(&path).unwrap(), original);
    std::fs::set_permissions(&path, writable).unwrap();
    explorer.press("w").shows("Saved a.nfb");
    assert_eq!(
        std::fs::read(&path).unwrap(),
        b"-- caf\xe9\r\nclaim c: I x ~ x\r\n  by goal: red[1, 0](refl)"
    );
}

#[test]
fn a_change_on_disk_beside_unsaved_edits_loses_neither() {
    for (answer, aside, holds_mine) in [("m w", "a.disk.nfb", "a.nfb"), ("r", "a.nfb", "a.mine.nfb")] {
        let folder = tempfile::tempdir().unwrap();
        let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
        let mut explorer = Explorer::on_file(&folder.path().join("a.nfb"), "claim c: x ~ x");
        explorer.press("o").enter("mine: y ~ y");
        std::fs::write(folder.path().join("a.nfb"), "claim theirs: x ~ x").unwrap();
        if !explorer.screen().contains("changed on disk") {
            explorer.press("w");
        }
        explorer.shows("changed on disk").press(answer);
        assert!(read(aside).contains("theirs") && read(holds_mine).contains("pair mine"));
    }
}

#[test]
fn work_that_cannot_be_kept_is_printed_at_the_end() {
    let mut explorer = Explorer::on("claim c: x ~ x");
    explorer.press("o").enter("mine: y ~ y");
    assert!(explorer.app.close().unwrap().ends_with("pair mine: y ~ y"));
}

/// The record is written out here, since records that users already have must keep opening.
#[test]
fn a_recovery_record_of_format_1_is_restored() {
    let folder = tempfile::tempdir().unwrap();
    let record = r#"{"format":1,"title":"untitled","path":null,"base":null,"text":"claim kept: x ~ x\n"}"#;
    std::fs::create_dir(folder.path().join("recovery")).unwrap();
    std::fs::write(folder.path().join("recovery/1-1.json"), record).unwrap();
    let folders = Folders { config: None, state: Some(folder.path().into()) };
    let mut explorer = Explorer::start(Start::Home, settings(folders));
    explorer.shows("Recover unsaved work").press("r j").shows("unsaved");
    assert_eq!(explorer.text(), "claim kept: x ~ x\n");
}

#[test]
fn saving_or_exporting_over_another_proof_keeps_a_copy() {
    for keys in ["W", "e d"] {
        let folder = tempfile::tempdir().unwrap();
        let other = folder.path().join("b.nfb");
        std::fs::write(&other, "claim b: y ~ y").unwrap();
        let mut explorer = Explorer::on("claim c: x ~ x");
        explorer.press(keys).enter(other.to_str().unwrap()).press("y").shows("b.old.nfb");
        assert_eq!(std::fs::read_to_string(folder.path().join("b.old.nfb")).unwrap(), "claim b: y ~ y");
    }
}

#[test]
fn a_text_is_not_written_under_the_name_of_a_picture() {
    let folder = tempfile::tempdir().unwrap();
    for (keys, name, answer) in
        [("W", "a.pdf", "Not saved"), ("e l", "a.pdf", "Not exported"), ("e s", "a.gif", "Not exported")]
    {
        let path = folder.path().join(name);
        Explorer::on("claim c: x ~ x").press(keys).enter(path.to_str().unwrap()).shows(answer);
        assert!(!path.exists());
    }
}

#[test]
fn the_export_to_coq_has_the_whole_file_and_names_what_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    let mut explorer = Explorer::on("claim first: x ~ x\nclaim wrong: I ~ Omega\nclaim last: I !~ Omega");
    explorer
        .press("e c")
        .enter(out.to_str().unwrap())
        .shows("Wrote 2 theorems")
        .shows("`wrong` is not exported");
    assert!(std::fs::read_to_string(out.join("LambdaClaims.v")).unwrap().contains("Theorem last"));
}
