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
    ];
    for (number, keys) in (1..).zip(lessons) {
        assert!(
            !explorer.screen().contains("done") && !explorer.screen().contains("reads on"),
            "{}",
            explorer.screen()
        );
        explorer.shows(&format!("Lesson {number}:")).press(keys).shows("is done").press("]");
    }
    explorer.shows("This is the last claim");
}
