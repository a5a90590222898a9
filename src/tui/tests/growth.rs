//! A search that gives up says what kept growing.

use super::Explorer;
use crate::proof::Task;
use crate::testing::{file, limits, reports};

const ENDLESS: &str = "claim c: (\\x y. x x (\\u. y)) (\\x y. x x (\\u. y)) I ~ Omega\n  using refl\n";

#[test]
fn one_key_adds_the_generalisation_of_what_kept_growing() {
    let mut explorer = Explorer::on(ENDLESS);
    explorer.press("A").shows("m adds its generalisation");
    explorer.press("y").shows("keeps growing at {# #}").press("esc");
    explorer.press("m").shows("Added the pair p1");
    assert_eq!(file(&explorer.text()).claims().next().unwrap().pairs().count(), 1);
    assert_eq!(explorer.press("u").text(), ENDLESS);
}

#[test]
fn the_line_in_json_reads_back_as_the_generalisation() {
    let report = &reports(ENDLESS, Task::Prove, limits(500))[0];
    let json = crate::export::json::claim(report);
    assert_eq!((json["verdict"].as_str(), json["growth"]["kind"].as_str()), (Some("unknown"), Some("run")));
    let pasted =
        file(&format!("{ENDLESS}  {}\n", json["growth"]["generalisation"]["line"].as_str().unwrap()));
    let (_, pair) = pasted.claims().next().unwrap().pairs().next().unwrap();
    assert!(pair.sides().stands_for(&report.hint.as_ref().unwrap().growth.general));
}
