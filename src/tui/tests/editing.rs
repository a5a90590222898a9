//! Typing claims, pairs and definitions.

use super::*;

#[test]
fn pairs_claims_and_definitions_are_edited_in_place() {
    let mut explorer = Explorer::on("-- top\nclaim c: \\x. f x ~ f -- beside\n  by goal: todo\n");
    explorer
        .press("o")
        .enter("x ~ M")
        .shows("`M` is not defined")
        .enter(r"eta: \y. g y ~ g")
        .shows("bisimilar");
    explorer.press("c").enter(r"e: \y. g (I y) ~ g").shows("open");
    explorer.press("D enter").enter("def F = I");
    explorer.press("k c").enter(r"claim d: \x. f (F x) ~ f").shows("bisimilar");
    assert_eq!(
        explorer.text(),
        "def F = I\n-- top\nclaim d: \\x. f (F x) ~ f -- beside\n  by goal: e\n  pair e: \\y. g (I y) ~ g\n"
    );
    explorer.press("ctrl-n").enter("<x> ~ x").shows("main · shift").shows("bisimilar");
}

#[test]
fn an_edit_that_changes_what_another_claim_means_says_so() {
    let mut explorer = Explorer::on("def id = I\nclaim one: id y ~ y\n");
    explorer.press("D down enter").enter("def same = I").shows("bisimilar");
    explorer.press("b").enter("red(refl) -- why");
    assert_eq!(explorer.text(), "def same = I\nclaim one: same y ~ y\n  by goal: red(refl) -- why\n");
    explorer.press("D down enter").enter("").shows("This changes the meaning of one");
}

#[test]
fn a_warning_shows_while_it_is_typed_and_until_it_is_mended() {
    let mut explorer = Explorer::on("def a = I def a = 2\nclaim c: λx.xx ~ λx.x x");
    explorer.shows("warning: `xx` is free").shows("2 warnings (y)");
    explorer.press("y").shows("line 1: this replaces").press("esc c").shows("┃ warning: `xx`");
    explorer.enter("λx.x x ~ λx.x x").shows("1 warning (y)");
    assert!(!explorer.screen().contains("xx"));
    explorer.press("ctrl-n").send(Event::Paste("zero? n".into()));
    explorer.shows("warning: this is `zero ?n`").press("enter").shows("warning: this is `zero ?n`");
}

#[test]
fn an_abbreviation_is_listed_renamed_and_unfolded() {
    let source = r"calculus lazy
def Y = \f. (\x. f (x x)) (\x. f (x x))
def Pair = \a b p. p a b
def Map = Y (\m f s. s (\h t. Pair (f h) (m f t)))
def Iterate = Y (\i f x. Pair x (i f (f x)))
claim first: Map f (Iterate f x) ~ Iterate f (f x)
";
    let mut explorer = Explorer::on(source);
    explorer.press("A").shows("bisimilar").press("j").shows("renames or unfolds");
    let written = explorer.text();
    assert!(written.contains("  def Iterate' = "), "{written}");
    explorer.press("= I t e r a t e enter r").enter("f").shows("the file uses `f` already").enter("Loop");
    assert_eq!(explorer.text(), written.replace("Iterate'", "Loop"));
    explorer.press("= L o o p enter u").shows("bisimilar");
    assert!(explorer.text().starts_with(source) && !explorer.text().contains("Loop"));
    explorer.press("u u");
    assert_eq!(explorer.text(), written);
}

#[test]
fn a_goal_is_split_at_a_typed_term() {
    let text = "claim c: I (I x) ~ x\n  by goal: todo\n";
    let mut explorer = Explorer::on(text);
    explorer.press("~").enter("M").shows("`M` is not defined").enter("I x").shows("goal2").shows("bisimilar");
    assert_eq!(explorer.text(), "claim c: I (I x) ~ I x ~ x\n");
    assert_eq!(explorer.press("u").text(), text);

    let mut explorer = Explorer::on("claim c: I x ~ x ~ x\n  by goal2: refl -- why\n");
    explorer.press("~").enter("y").shows("mismatch").shows("goal1 is false");
    assert_eq!(explorer.text(), "claim c: I x ~ y ~ x ~ x\n  by goal3: refl -- why\n");
    explorer.press("v").shows("Why goal1 is false");
}
