//! At 80x24, what is cut says so, and what is wrapped keeps its shape.

use super::*;
use crate::tui::draw::{Paragraph, wrapped};

fn long_term() -> String {
    (0..150).map(|number| format!("x{number} ")).collect()
}

#[test]
fn each_side_that_is_cut_has_its_scroll_mark() {
    let long = long_term();
    for (claim, marks) in
        [(format!("{long} ~ I ({long})"), 2), (format!("{long} ~ y"), 1), (format!("y ~ {long}"), 1)]
    {
        let screen = Explorer::on(&format!("claim c: {claim}")).screen();
        let marks_in = |line: &str| line.matches('↓').count() + line.matches('↑').count();
        assert!(screen.lines().map(marks_in).sum::<usize>() >= marks, "{screen}");
    }
}

#[test]
fn a_term_that_is_cut_in_a_menu_or_a_prompt_says_so() {
    let long = long_term().repeat(4);
    let mut explorer = Explorer::on(&format!("claim c: {long} ~ I ({long})\n  by goal: todo"));
    let screen = explorer.press("t").screen();
    let mut below_title = screen.lines().skip_while(|line| !line.contains("Technique for"));
    assert!(below_title.nth(2).is_some_and(|line| line.contains('…')), "{screen}");
    let screen = explorer.press("esc c").screen();
    assert!(screen.lines().any(|line| line.starts_with('┃') && line.ends_with('↑')), "{screen}");
}

#[test]
fn a_wrapped_line_keeps_its_indentation() {
    let rows = wrapped(&[Paragraph::plain("    one two three four")], 14);
    let lines: Vec<&str> = rows.iter().map(|row| row[1].1.as_str()).collect();
    assert_eq!(lines, ["    one two", "    three four"]);
}
