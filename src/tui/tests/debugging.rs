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
