//! The stepper in `ml`.

use super::*;
use crate::tui::theme::Ink;

fn stepping(text: &str) -> Explorer {
    let mut explorer = Explorer::on("calculus ml term t: ()".replace("()", text).as_str());
    explorer.shows("store empty");
    explorer
}

#[test]
fn the_cell_that_the_last_move_changed_is_marked_both_ways() {
    let mut explorer = stepping("let a = ref 0 in let b = ref 5 in a := !b + 1; !a");
    assert_eq!(explorer.press("n").shows("(a is new)").inked(Ink::Difference), "a = 0");
    assert_eq!(explorer.press("n").inked(Ink::Difference), "");
    assert_eq!(explorer.press("n n n n n").shows("(a was 0)").inked(Ink::Difference), "a = 6");
    insta::assert_snapshot!("store_of_a_term", explorer.screen());
    assert_eq!(explorer.press("N").shows("store a = 6, b = 5").inked(Ink::Difference), "");
    assert_eq!(explorer.press("p").inked(Ink::Difference), "a = 6");
    explorer.press("P").shows("store empty");
}

#[test]
fn the_changed_cell_is_in_view_among_many() {
    let text =
        "let rec f n = if n > 0 then (let c = ref n in f (n - 1)) in f 200; let last = ref 0 in last := 7";
    assert_eq!(stepping(text).press("N").shows("185 more cells").inked(Ink::Difference), "last = 7");
}

#[test]
fn a_run_that_stops_says_why() {
    stepping("x + 1").shows("waits for the value of a variable");
    stepping("let rec f n = f (n * n) in f 2").press("N").shows("needs an integer of more than");
    stepping("1 / 0").press("N").shows("diverges");
}

#[test]
fn each_side_of_a_claim_has_its_store() {
    let mut explorer =
        Explorer::on("calculus ml claim c (n : Int): let a = ref n in !a + 1 ~ let b = ref 1 in n + !b");
    explorer.press("n").shows("store a = n").shows("store b = 1");
    // The pane of transitions marks the same changes below.
    assert_eq!(explorer.inked(Ink::Difference), "a = nb = 1a = nb' = 1");
}
