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

const FALSE_PAIR: &str = include_str!("../../../tests/cases/false-pair.nfb");

#[test]
fn the_first_screen_names_the_false_pair_and_its_refutation_is_a_key_away() {
    let mut explorer = Explorer::on(FALSE_PAIR);
    explorer.shows("p15 is false").shows("▸⊥ p15");
    explorer.press("v").shows("Why p15 is false").press("G").shows("In the separating context");
    explorer.press("esc").shows("Obligations of p15");
    explorer.press("home").shows("▸◌ goal").shows("rests on p13");
    explorer.press("!").shows("Obligations of p15").press("!").shows("Obligations of p13").shows("{#");
}

#[test]
fn the_search_proves_a_claim_without_its_false_pair() {
    let mut explorer = Explorer::on(FALSE_PAIR);
    explorer.press("a").shows("✓ bisimilar").shows("without p15");
    assert!(explorer.text().contains("-- pair p15: z (\\t. x (\\e. t e) y)"));
}

#[test]
fn a_refutation_lists_the_free_variables_under_the_names_that_its_context_binds() {
    let mut explorer = Explorer::on("claim a: k I !~ k1 I\ndef k = I\nusing refl");
    explorer.shows("Free variables: k, k1").shows("k I ≈ k1 I").shows("(λk k1. □)");
    assert!(!explorer.press("G").screen().contains("k2"));
    assert!(!Explorer::on("claim a: I !~ Omega").screen().contains("Free variable"));
}
