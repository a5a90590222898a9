//! Finding what is wrong with a relation.

use super::*;

#[test]
fn debugging_a_relation() {
    let mut explorer = Explorer::on(sample("up-to"));
    explorer
        .press("] ] /")
        .enter("V x")
        .shows("Relation /V x (1)")
        .press("d")
        .shows("value of values")
        .press("n esc");
    explorer
        .press("U G enter")
        .shows("1 open")
        .press("!")
        .shows("`app` is not on")
        .press("u")
        .shows("bisimilar");
    explorer.press("G d y").shows("open").press("m").shows("bisimilar");
}

#[test]
fn the_filter_knows_each_name_of_the_same_terms() {
    for name in ["goal", "start"] {
        let found = format!("Relation /{name} (1)");
        Explorer::on(sample("wadsworth")).press("/").enter(name).shows(&found);
    }
}

#[test]
fn an_obligation_that_only_a_weak_technique_closes_is_open_on_screen_and_in_the_file() {
    use crate::proof::Task;
    use crate::testing::verdict;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.nfb");
    let mut explorer = Explorer::on_file(&path, "claim c: I ~ \\x. Omega\n  by goal: todo\n");
    explorer.press("+").shows("○ open").shows("Only a weak");
    assert!(!explorer.screen().contains("violation"));
    assert_eq!(verdict(&explorer.text(), Task::Check), "violation");
    explorer.press("w k j").shows("○ open").shows("Only a weak");
    assert_eq!(verdict(&std::fs::read_to_string(&path).unwrap(), Task::Check), "open");
}
