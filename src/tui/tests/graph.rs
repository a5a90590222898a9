//! The graph: its edges, its marks and its overview.

use super::*;
use crate::kernel::Owner;

const FALSE_PAIR: &str = include_str!("../../../tests/cases/false-pair.nfb");
const TWO_EDGES: &str = "claim c: f (\\x. I (g x)) (I a) ~ f g a
  by goal: todo
  pair p: f (\\x. I (g x)) b ~ f g b
    by context: todo
    by argument: todo";

impl Explorer {
    fn click_on(&mut self, text: &str) -> &mut Explorer {
        let screen = self.screen();
        let found = screen.lines().zip(0..).find_map(|(line, row)| Some((line.split_once(text)?.0, row)));
        let (before, row) = found.unwrap_or_else(|| panic!("no `{text}` in\n{screen}"));
        let (kind, column) = (MouseEventKind::Down(MouseButton::Left), before.chars().count() as u16);
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
        self
    }

    /// The selected pair, and the label of its edge if one is selected.
    fn selected(&self) -> String {
        let selection = self.app.desk.workspace.as_ref().unwrap().selection;
        match selection.edge.filter(|_| selection.is_on_edge) {
            Some(label) => format!("{} {label}", selection.pair),
            None => selection.pair.to_string(),
        }
    }
}

fn chain(length: usize) -> String {
    let mut text = "claim c: x0 ~ x0\n  by goal: p0\n".to_owned();
    for n in 0..length {
        text += &format!("  pair p{n}: \\x. x ~ \\x. x\n    by value: red(p{})\n", (n + 1) % length);
    }
    text
}

#[test]
fn keys_go_through_the_edges_of_a_pair_and_back_to_it() {
    for (start, next, previous) in
        [("g", "tab", "backtab"), ("-", "tab", ","), ("g", ".", ","), ("", ".", ",")]
    {
        let mut explorer = Explorer::on(FALSE_PAIR);
        explorer.press(start);
        let walk = [next, next, next, previous, previous].map(|key| explorer.press(key).selected());
        assert_eq!(walk, ["p15 argument", "p15 context", "p15", "p15 context", "p15 argument"]);
    }
}

#[test]
fn in_the_graph_pane_the_other_keys_go_by_pairs_and_panes() {
    let mut explorer = Explorer::on(FALSE_PAIR);
    assert_eq!(explorer.press(". j").shows("./, edge").selected(), "p16");
    assert_eq!(explorer.press(". tab").selected(), "p16");
    assert_eq!(explorer.app.desk.focus, crate::tui::state::Focus::Relation);
}

#[test]
fn the_mouse_selects_an_edge() {
    for (keys, text) in [("", "▶ p10"), ("g", "argument: red ✗"), ("-", "(p10)"), ("-", "argument ╱▶")]
    {
        let mut explorer = Explorer::on(FALSE_PAIR);
        assert_eq!(explorer.press(keys).click_on(text).selected(), "p15 argument", "{text}");
    }
    assert_eq!(Explorer::on(FALSE_PAIR).press("- tab").click_on("p12").selected(), "p12");
}

#[test]
fn the_keys_that_prove_act_on_the_selected_edge() {
    for (keys, is_written) in
        [("tab tab t enter", "context"), ("tab tab a", "context"), ("tab +", "argument")]
    {
        let mut explorer = Explorer::on(TWO_EDGES);
        explorer.press("g G").press(keys).shows("Graph");
        assert_eq!(explorer.app.desk.screen, Screen::Graph);
        for label in ["context", "argument"] {
            let is_open = explorer.text().contains(&format!("by {label}: todo"));
            assert_eq!(is_open, label != is_written, "{keys}: {}", explorer.text());
        }
    }
}

#[test]
fn an_edge_is_stepped_below_the_graph() {
    let mut explorer = Explorer::on(TWO_EDGES);
    explorer.press("g G tab").shows("▸ argument").shows("by todo").shows("t technique").shows("step 0/");
    explorer.press("n").shows("step 1/").shows("▸ argument");
    Explorer::on("claim c: I x ~ x").press("g n").shows("step 1/1");
}

#[test]
fn a_citation_that_does_not_fit_is_a_broken_edge_to_the_pair_that_it_names() {
    let mut explorer = Explorer::on(FALSE_PAIR);
    explorer.shows("┃▸⊥ p15").press("k k").shows("╱▶ p15 ✗");
    explorer.press("g").shows("argument: red ✗ ╱").shows("╱╱ does not fit").shows("⊥ p15 false");
    explorer.press("-").shows("p13 ╱▶⊥p15").shows("◌p11");
    assert!(!explorer.screen().contains("todo"));
}

#[test]
fn the_overview_has_every_pair_and_the_selected_one_in_full() {
    let mut explorer = Explorer::on(FALSE_PAIR);
    explorer.press("- home");
    for _ in 0..17 {
        let screen = explorer.press("l").screen();
        let is_drawn = |n: usize| "✓◌○✗⊥".chars().any(|mark| screen.contains(&format!("▶{mark}p{n} ")));
        assert!((1..=17).all(is_drawn), "{screen}");
        let desk = &explorer.app.desk;
        let entry = desk.shown().unwrap().entry().unwrap();
        assert_ne!(entry.owner, Owner::Goal);
        let pair = desk.printer().unwrap().goal(entry.checked.goal());
        assert!(screen.replace([' ', '\n'], "").contains(&pair.replace(' ', "")), "{screen}");
    }
    assert!(explorer.press("@").screen().is_ascii());
}

#[test]
fn a_cycle_is_a_loop_or_if_too_long_for_that_a_mention() {
    Explorer::on(&chain(3)).press("-").shows("p2 ╮").shows("▲╱╱╱╱╱╱╱╱╱╱╱╱╱╱╯");
    let mut explorer = Explorer::on(&chain(300));
    assert_eq!(explorer.press("- G").shows("↺ p0").press("h").selected(), "p298");
    assert_eq!(explorer.press("home j k").selected(), "goal");
}

#[test]
fn no_box_cuts_its_pair_before_the_sign() {
    let side = |name: &str| format!("f{}", format!(" {name}").repeat(40));
    let text = format!("claim c: x ~ x\n pair a: {0} ~ {0}\n pair b: {1} ~ {1}", side("aa"), side("bb"));
    let mut explorer = Explorer::on(&text);
    for keys in ["g G", "h"] {
        let screen = explorer.press(keys).screen();
        for name in ["aa", "bb"] {
            let has_sign =
                |line: &str| line.split(['│', '┃']).any(|part| part.contains(name) && part.contains('≈'));
            assert!(screen.lines().any(has_sign), "{screen}");
        }
    }
}
