//! The stepper.

use super::*;

#[test]
fn the_stepper_marks_the_redex_the_capture_and_the_difference() {
    use crate::tui::theme::Ink;
    let explorer = Explorer::on("calculus shift claim c: f <g (I (shift h))> ~ x");
    assert_eq!(explorer.inked(Ink::Redex), "(shift h)");
    assert!(explorer.inked(Ink::Captured).starts_with("g (I )"));
    let mut explorer = Explorer::on("claim c: a ~ b  pair p: I (f y) ~ I (g y)");
    assert_eq!(explorer.shows("mismatch").inked(Ink::Difference), "fg");
}

#[test]
fn a_growing_loop_steps_at_once_and_ends_as_diverges() {
    Explorer::on(r"claim c: (\x. x x x) (\x. x x x) ~ x")
        .press("n n")
        .shows("step 2")
        .press("N")
        .shows("diverges")
        .press("P")
        .shows("step 0");
}

#[test]
fn a_blocked_law_runs_once_an_instance_is_plugged_in() {
    let mut explorer = Explorer::on("claim c: I ?t ~ ?t");
    explorer
        .shows("blocked: waits for ?t")
        .press("i")
        .enter("?t := I a")
        .press("N")
        .shows("step 2/2")
        .press("esc")
        .shows("blocked");
}
