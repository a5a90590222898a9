//! The lessons.

use super::*;

#[test]
fn every_lesson_is_open_until_its_keys_are_pressed() {
    let mut explorer = Explorer::start(Start::Tutorial, settings(Folders::default()));
    let lessons = [
        "n n n t enter",
        "N a",
        "+",
        "+ + +",
        "t a enter t enter t enter",
        "t a enter u A",
        "+",
        "t enter",
        "N a",
        "a G N",
    ];
    for (number, keys) in (1..).zip(lessons) {
        assert!(
            !explorer.screen().contains("done") && !explorer.screen().contains("reads on"),
            "{}",
            explorer.screen()
        );
        explorer.shows(&format!("Lesson {number}:")).press(keys).shows("is done").press("]");
    }
    explorer.shows("Lesson 11:").shows("swapped is false").press("v").shows("Refutation").press("v c");
    explorer.enter(r"g a (\y. b y) ~ g a b").press("A").shows("is done").press("]");
    explorer
        .shows("Lesson 12:")
        .press("D enter")
        .enter(r"twice = \g y. g (g y)")
        .press("a")
        .shows("✓ bisimilar");
    explorer
        .press("]")
        .shows("Lesson 13:")
        .press("n")
        .shows("k1")
        .press("a")
        .shows("do ask")
        .shows("is done");
    let lessons = ["a m S enter", "I enter L enter", "a"];
    for (number, keys) in (14..).zip(lessons) {
        let screen = explorer.press("]").shows(&format!("Lesson {number}:")).screen();
        assert!(!screen.contains("is done") && !screen.contains("reads on"), "{screen}");
        explorer.press(keys).shows("✓ bisimilar").shows(&format!("lesson {number} of 20 is done"));
    }
    explorer.press("[").shows("twice_reversed_").shows("a lemma for lesson 16").press("]");
    explorer.press("]").shows("Lesson 17:").shows("is broken").press("c");
    explorer.enter("invariant !up == -!down'").shows("lesson 17 of 20 is done");
    explorer.press("]").shows("Lesson 18:").shows("lesson 18 of 20\n").press("o");
    explorer.enter("guarantee old !time <= !time").shows("lesson 18 of 20 is done");
    explorer.press("]").shows("Lesson 19:").shows("lesson 19 of 20\n");
    explorer.press("X enter enter j enter enter").shows("The sides differ");
    explorer.press("enter").shows("told apart").shows("lesson 19 of 20 is done").press("esc");
    explorer
        .press("]")
        .shows("Lesson 20:")
        .press("c")
        .enter(r"\x. g (I x) ~ g")
        .press("a")
        .shows("✓ bisimilar");
    explorer.press("]").shows("This is the last claim");
    explorer.press("H j enter").shows("wadsworth · lambda");
    assert!(explorer.app.overlays.is_empty() && !explorer.text().contains("Lesson"));
}
