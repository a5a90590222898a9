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

/// The whole screen is the pair.
fn enlarged(text: &str) -> Explorer {
    let mut explorer = Explorer::on(text);
    explorer.press("tab tab enter");
    explorer
}

#[test]
fn the_steps_just_taken_are_listed_however_they_were_reached() {
    let mut explorer = enlarged("claim c: I (I (I x)) ~ x");
    explorer.press("n n").shows("0 beta I (I (I x))").shows("1 beta I (I x)").shows("2      I x");
    let stepped = explorer.screen();
    assert_eq!(explorer.press("N p").screen(), stepped);
    assert_eq!(explorer.press("P #").enter("2").screen(), stepped);
    assert!(!explorer.press("p").screen().contains("1 beta"));
}

#[test]
fn an_earlier_term_is_cut_around_its_redex() {
    let wide = "a ".repeat(60);
    let mut explorer = enlarged(&format!(r"claim c: (\u. {wide}) (I y) ~ {wide}"));
    let screen = explorer.press("n").screen();
    let line = screen.lines().find(|line| line.contains("0 beta …")).expect(&screen);
    assert!(line.contains("(I y)"), "{screen}");
}

#[test]
fn a_continuation_keeps_its_name_and_unfolds() {
    let mut explorer = enlarged(r"calculus shift claim c: <(\y. y y) (shift k. k (k I))> ~ I");
    explorer.press("n n").shows("⟨k1 (k1 I)⟩").shows("k1 = λx. ⟨(λy. y y) x⟩").shows("calls k1");
    assert_eq!(explorer.inked(crate::tui::theme::Ink::Redex), "(k1 I)");
    let named = explorer.screen();
    assert_eq!(explorer.press("N P n n").screen(), named);
    assert!(!explorer.press("f").screen().contains("k1"));
}

#[test]
fn the_sides_share_a_name_only_for_the_same_continuation() {
    let mut explorer = enlarged(r"calculus shift claim c: <I (shift k. k a)> ~ <shift k. k a>");
    explorer.press("n").shows("k1 = λx. ⟨I x⟩").shows("k2 = λx. ⟨x⟩");
    let mut explorer = enlarged(r"calculus callcc claim c: callcc (\k. k a) ~ callcc (\k. a)");
    assert_eq!(explorer.press("n").screen().matches("k1 = λx. abort(c[x])").count(), 2);
}

#[test]
fn a_continuation_takes_no_name_of_the_users() {
    let text = r"calculus shift def k1 = \x y. x claim c: <shift k3. k3 k2> ~ k2";
    enlarged(text).press("n").shows("k4 = λx. ⟨x⟩");
}

#[test]
fn stepping_walks_on_into_the_separating_context_even_past_a_loop() {
    let mut explorer = Explorer::on("claim c: Omega !~ I");
    explorer.shows("selects, N runs").shows("To run that context");
    explorer.press("N n").shows("left: never ends").shows("right: ends in a value").shows("n steps, N runs");
}

#[test]
fn an_operation_marks_the_handler_that_it_reaches_and_names_its_continuation() {
    use crate::tui::theme::Ink;
    let inner = "handle I (do l (I a)) with { m x k -> x }";
    let mut explorer =
        enlarged(&format!("calculus handlers claim c: f (handle {inner} with {{ l x k -> k x }}) ~ f a"));
    explorer.press("x").shows("do reaches the italic handler");
    assert_eq!(explorer.inked(Ink::Redex), "(do l a)");
    let captured = explorer.inked(Ink::Captured);
    assert!(
        captured.contains("handle") && captured.contains("l x k") && !captured.contains('f'),
        "{captured}"
    );
    explorer.press("n").shows("f (k1 a)").shows("k1 = λz. handle").shows("calls k1");
    explorer.press("n n").shows("next: return");
}
