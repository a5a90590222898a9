//! `make` succeeds only if no theorem rests on an assumption.

use super::{COMMAND, Coq, export};
use crate::storage::write_folder;
use std::fs;
use std::process::{Command, Output};

#[test]
fn make_fails_if_any_theorem_rests_on_an_assumption() {
    let Some(coq) = Coq::find() else { return };
    let folder = tempfile::tempdir().unwrap();
    let mut files = export("claim first: I I ~ I\nclaim second: x ~ x").files;
    // The library is built already.
    files.retain(|(path, _)| !path.contains('/') && path != "_CoqProject");
    let library = coq.library.display();
    let project = format!("-Q {library} Diacritic\n-Q . Diacritic\nLambdaEvidence.v\nLambdaClaims.v\n");
    files.push(("_CoqProject".into(), project));
    write_folder(folder.path(), &files).unwrap();
    let make =
        || -> Output { Command::new("sh").current_dir(&folder).args(["-c", COMMAND]).output().unwrap() };

    let honest = make();
    assert!(honest.status.success(), "{honest:?}");
    assert!(honest.stdout.ends_with(b"Closed under the global context\n"), "{honest:?}");

    let evidence = folder.path().join("LambdaEvidence.v");
    let cheat = "Lemma cheat : False. Admitted.\nLtac claim0 := destruct cheat.\nLtac unused :=";
    fs::write(&evidence, fs::read_to_string(&evidence).unwrap().replace("Ltac claim0 :=", cheat)).unwrap();
    // The second time, there is nothing left to build.
    for output in [make(), make()] {
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && errors.contains("cheat : False"), "{output:?}");
    }
}
