//! The folder that `export --format coq` writes. What Coq makes of it is tested in `src/export/coq/tests`.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Exports `text` with these arguments, from within `folder`. Returns the status and standard error.
fn export(folder: &Path, text: &str, arguments: &[&str]) -> (i32, String) {
    fs::write(folder.join("a.nfb"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    command.current_dir(folder).args(["export", "a.nfb", "--format", "coq", "--timeout", "0"]);
    let output = command.args(arguments).output().unwrap();
    assert!(output.stdout.is_empty());
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_output_has_to_be_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes"), "mine").unwrap();
    for (arguments, message) in [
        (&[][..], "add `--output FOLDER`"),
        (&["-o", "-"], "name a folder"),
        (&["-o", "notes"], "notes is a file"),
        (&["-o", "notes/below"], "notes is a file"),
        (&["-o", "out", "--trace"], "--trace is not for"),
    ] {
        let (status, errors) = export(folder.path(), "claim c: x ~ x", arguments);
        assert!(status == 2 && errors.contains(message), "{errors}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("notes")).unwrap(), "mine");
    assert!(!folder.path().join("out").exists());
}

#[test]
fn a_file_with_no_claims_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (status, errors) = export(folder.path(), "def a = I", &["-o", "out"]);
    assert!(status == 2 && errors.contains("there are no claims"), "{errors}");
    assert!(!folder.path().join("out").exists());
}

#[test]
fn what_is_not_exported_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let text = "claim easy: x ~ x\nclaim wrong: I ~ Omega";
    let (status, errors) = export(folder.path(), text, &["-o", "out"]);
    assert_eq!(status, 0);
    for part in ["`wrong` is not exported: it is not decided", "with --prove", "Wrote 1 theorem to out"] {
        assert!(errors.contains(part), "{errors}");
    }
    let (_, errors) = export(folder.path(), text, &["-o", "out", "--prove"]);
    assert!(errors.starts_with("Wrote 2 theorems"), "{errors}");
}

#[test]
fn a_second_export_leaves_no_stale_theorem_and_loses_nothing_of_the_users() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    let read = |name: &str| fs::read_to_string(out.join(name)).unwrap();
    let modified = || out.join("Kernel/Term.v").metadata().unwrap().modified().unwrap();
    fs::create_dir(&out).unwrap();
    fs::write(out.join("_CoqProject"), "my project").unwrap();
    fs::write(out.join("Mine.v"), "my file").unwrap();
    let first = "claim old: x ~ x\ncalculus lazy\nclaim by_name: x ~ x\ncalculus shift\nclaim control: x ~ x";
    let (_, errors) = export(folder.path(), first, &["-o", "out"]);
    assert!(errors.contains("is kept as out/_CoqProject.old"), "{errors}");
    let before = modified();
    fs::write(out.join("LambdaClaims.v"), "my theorem").unwrap();
    fs::write(out.join("ShiftClaims.v"), "my other theorem").unwrap();

    let (status, errors) = export(folder.path(), "claim new: x ~ x", &["-o", "out"]);
    assert!(status == 0 && errors.matches("is kept as").count() == 1, "{errors}");
    assert!(read("LambdaClaims.v").contains("Theorem new"));
    assert!(!read("_CoqProject").contains("Lazy") && !read("_CoqProject").contains("Shift"));
    assert!(!out.join("LazyClaims.v").exists());
    assert_eq!(
        ["_CoqProject.old", "Mine.v", "LambdaClaims.old.v", "ShiftClaims.v"].map(read),
        ["my project", "my file", "my theorem", "my other theorem"]
    );
    assert_eq!(modified(), before);
}
