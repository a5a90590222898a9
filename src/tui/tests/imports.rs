//! The explorer on a file that imports another.

use super::*;
use std::fs;
use tempfile::TempDir;

const MAIN: &str = "import \"lib.nfb\"\nclaim c: id x ~ x\n  by goal: law\n";
const LIBRARY: &str = "def id = I\nclaim law: id y ~ y\n";

fn project() -> (TempDir, Explorer) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lib.nfb"), LIBRARY).unwrap();
    let explorer = Explorer::on_file(&folder.path().join("main.nfb"), MAIN);
    (folder, explorer)
}

impl Explorer {
    fn holding(&mut self) -> Vec<bool> {
        self.app.look_at_disk();
        self.settle();
        let session = &self.app.desk.workspace.as_ref().unwrap().checking.session;
        (0..session.claims().len()).map(|index| session.report(index).holds()).collect()
    }

    fn is_modified(&self) -> bool {
        self.app.desk.workspace.as_ref().unwrap().document.is_modified()
    }
}

#[test]
fn an_edit_to_an_imported_lemma_is_followed_and_is_no_unsaved_work() {
    let (folder, mut explorer) = project();
    assert_eq!(explorer.holding(), [true]);
    fs::write(folder.path().join("lib.nfb"), format!("{LIBRARY}  by goal: refl")).unwrap();
    assert_eq!(explorer.holding(), [false]);
    assert!(!explorer.shows("An imported file changed").is_modified());
    fs::write(folder.path().join("lib.nfb"), LIBRARY).unwrap();
    assert_eq!(explorer.holding(), [true]);
}

#[test]
fn undo_brings_back_no_old_import() {
    let (folder, mut explorer) = project();
    explorer.press("ctrl-n").enter("d: id ~ I");
    assert_eq!(explorer.holding(), [true, true]);
    fs::write(folder.path().join("lib.nfb"), "def id = Omega").unwrap();
    assert_eq!(explorer.holding(), [false, false]);
    assert_eq!(explorer.press("u").holding(), [false]);
    assert!(!explorer.is_modified());
}

#[test]
fn work_goes_on_while_an_import_is_broken_or_gone() {
    let (folder, mut explorer) = project();
    let library = folder.path().join("lib.nfb");
    fs::write(&library, "\ndef id = (").unwrap();
    assert_eq!(explorer.holding(), [true]);
    explorer.shows("lib.nfb:2:").press("R").shows("def id = (").press("esc").shows("an import fails");
    fs::remove_file(&library).unwrap();
    explorer.press("ctrl-n").enter("d: id ~ I").press("w");
    assert!(fs::read_to_string(folder.path().join("main.nfb")).unwrap().contains("claim d"));
    fs::write(&library, "def id = Omega").unwrap();
    assert_eq!(explorer.holding(), [false, false]);
    assert!(!explorer.screen().contains("an import fails"));
}

#[test]
fn a_file_that_waits_for_its_import_is_loaded_when_that_comes() {
    let (folder, mut explorer) = project();
    fs::write(folder.path().join("main.nfb"), format!("import \"new.nfb\"\n{MAIN}claim d: fresh ~ I"))
        .unwrap();
    assert_eq!(explorer.holding(), [true]);
    fs::write(folder.path().join("new.nfb"), "def fresh = I").unwrap();
    assert_eq!(explorer.holding(), [true, true]);
}

#[test]
fn saving_into_another_folder_keeps_the_imports_even_after_undo() {
    let (folder, mut explorer) = project();
    fs::create_dir(folder.path().join("sub")).unwrap();
    let copy = folder.path().join("sub/copy.nfb");
    explorer.press("ctrl-n").enter("d: id ~ I").press("W").enter(copy.to_str().unwrap()).shows("rewritten");
    assert!(fs::read_to_string(&copy).unwrap().starts_with("import \"../lib.nfb\"\n"));
    assert!(!explorer.is_modified());
    assert_eq!(explorer.press("u w").holding(), [true]);
    assert_eq!(fs::read_to_string(&copy).unwrap(), MAIN.replace("lib.nfb", "../lib.nfb"));
}

#[test]
fn unsaved_work_with_no_file_is_restored_with_the_imports_that_it_had() {
    let (folder, _) = project();
    let folders = || Folders { config: None, state: Some(folder.path().join("state")) };
    let source = Source::read(&folder.path().join("main.nfb")).unwrap();
    let file = source.parse().unwrap();
    let start = Start::File { path: None, source, file: Box::new(file), at_last_claim: false };
    Explorer::start(start, settings(folders())).press("ctrl-n").enter("d: id ~ I");
    let mut explorer = Explorer::start(Start::Home, settings(folders()));
    assert_eq!(explorer.shows("Recover unsaved work").press("r").holding(), [true, true]);
}
