//! Starting from nothing: new files, the prompt for new work, and terms.

use super::*;
use std::path::Path;

fn on_new_file(path: &Path) -> Explorer {
    Explorer::on_source(Source::default(), Some(path.into()))
}

fn at_home() -> Explorer {
    Explorer::start(Start::Home, settings(Folders::default()))
}

#[test]
fn a_new_file_is_written_only_when_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.nfb");
    let mut explorer = on_new_file(&path);
    explorer.shows("Press Ctrl-n").press("R").shows("This file is new");
    explorer.press("ctrl-n").enter(r"id = \x. x").shows(r"def id = \x. x");
    explorer.press("ctrl-n").enter("id y ~ y").shows("bisimilar");
    assert!(!path.exists());
    explorer.press("w").shows("Saved new.nfb");
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("def id = \\x. x\n\nclaim main: id y ~ y\n"));
}

#[test]
fn a_name_without_an_ending_gets_one() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("mine");
    Explorer::on("claim kept: x ~ x").press("W").enter(name.to_str().unwrap()).shows("Saved mine.nfb");
    at_home().press("ctrl-o").enter(name.to_str().unwrap()).shows("kept · lambda");
    at_home().press("ctrl-o").enter("wadsworth").shows("eta");
}

#[test]
fn the_prompt_takes_several_lines() {
    let mut explorer = at_home();
    explorer.press("ctrl-n a = I ctrl-j b = a alt-enter b space x ~ x up end space a");
    explorer.shows("2 definitions and a claim in lambda").press("enter").shows("bisimilar").press("j");
    assert_eq!(explorer.shows("unsaved").text(), "def a=I\ndef b=a a\nclaim main: b x~x\n");
    explorer.press("ctrl-n").enter("-- why\r\nc: y ~ y\r\n").shows("c · lambda");
    assert!(explorer.text().ends_with("\n-- why\nclaim c: y ~ y\n"));
}

#[test]
fn the_prompt_keeps_its_text_and_recalls_earlier_ones() {
    let mut explorer = Explorer::on("");
    explorer.press("ctrl-n").enter("first = I").press("ctrl-n").enter("Wrong ~ x").shows("not defined");
    explorer.press("esc ctrl-n").shows("Wrong ~ x").press("up").shows("a definition in lambda");
    explorer.press("down").shows("Wrong ~ x").enter("x ~ x").press("ctrl-n").shows("I !~ Omega");
}

#[test]
fn a_paste_starts_afresh_and_loses_no_kept_text() {
    let mut explorer = Explorer::on("");
    explorer.press("ctrl-n k e p t esc").send(Event::Paste("x ~ x".into()));
    explorer.press("up").shows("kept").press("down enter");
    assert_eq!(explorer.text(), "claim main: x ~ x\n");
}

#[test]
fn a_claim_is_changed_without_its_heading() {
    let mut explorer = Explorer::on("claim c: x ~ y -- note\n");
    explorer.press("c").enter("I x ~ x").shows("bisimilar");
    assert_eq!(explorer.text(), "claim c: I x ~ x -- note\n");
    explorer.press("c home d : space enter");
    assert_eq!(explorer.text(), "claim d: I x ~ x -- note\n");
}

#[test]
fn a_term_is_changed_given_definitions_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let mut explorer = at_home();
    explorer.press("ctrl-n").enter("<f a>").press("c").enter("<g (f a)>").shows("a term of shift");
    assert!(explorer.app.desk.workspace.is_none());
    explorer.press("ctrl-n").enter("f = I").press("D enter").enter("g = I").press("N").shows("step 3/3");
    explorer.press("c").enter("t: g b").shows("t, a term of shift").press("u").shows("main, a term");
    explorer.press("w").enter(folder.path().join("t").to_str().unwrap()).shows("Saved t.nfb");
    let saved = std::fs::read_to_string(folder.path().join("t.nfb")).unwrap();
    assert_eq!(saved, "calculus shift\ndef f = I\ndef g = I\nterm main: <g (f a)>\n");
}

#[test]
fn a_bare_term_leaves_the_open_file_alone_until_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.nfb");
    let mut explorer = Explorer::on_file(&path, "def A = I\n");
    explorer.press("ctrl-n").enter("A x").shows("a term of lambda");
    assert_eq!(explorer.text(), "def A = I\n");
    explorer.press("w").shows("Saved a.nfb");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "def A = I\n\nterm main: A x\n");
}

#[test]
fn the_terms_of_a_file_come_after_its_claims() {
    let mut explorer = Explorer::on("term one: I a  claim c: x ~ x  term two: I b");
    explorer.press("]").shows("one, a term").press("] n").shows("two, a term").shows("step 1");
    explorer.press("[ [").shows("c · lambda");
    let mut explorer = Explorer::on("term one: I a\nterm two: I b");
    explorer.shows("one, a term").press("esc j enter").shows("two, a term").press("d").shows("no claim");
    assert_eq!(explorer.text(), "term one: I a");
}

#[test]
fn a_typed_program_brings_its_import() {
    let mut explorer = Explorer::on("");
    let program = "data T = A | B\nrec f n = if n == 0\n  then A else g (n - 1)\nand g n = f n\nf 2 ~ A";
    explorer.press("ctrl-n").send(Event::Paste(program.into()));
    explorer.shows("a type, a definition and a claim in lambda, with import \"prelude\"");
    explorer.press("enter a").shows("✓ bisimilar");
    assert!(explorer.text().starts_with("import \"prelude\"\ndata T = A | B\ndef rec f n"));
}
