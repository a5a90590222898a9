//! Every screen, in any mode and at any size.

use super::*;

#[test]
fn each_screen_at_both_sizes() {
    let home = || Explorer::start(Start::Home, settings(Folders::default()));
    let scenes = [
        ("home", "", ""),
        ("proof", "", "enter tab n n"),
        ("menu", "", "enter t a"),
        ("violation", "", "enter t a enter"),
        ("graph", "", "enter t a enter g"),
        ("quit", "", "enter + q"),
        ("help", "", "enter ?"),
        ("palette", "", "enter : e x p"),
        ("typing", "", "enter o x ~ M"),
        ("ascii", "", "enter @"),
        ("tutorial", "", "ctrl-t n"),
        ("term", "", "ctrl-n 2 space I space f enter n"),
        ("cycles", "up-to", "] ] g"),
        ("edge", "", "enter t a enter g tab"),
        ("overview", "up-to", "] ] -"),
        ("capture", "shift", "tab tab enter x"),
        ("refutation", "passive", "A j"),
        ("law", "moggi", "] ] tab"),
        ("rewrite", "lists", "I enter L j"),
        ("compare", "by-name", "] ] ] ] C"),
    ];
    for (name, file, keys) in scenes {
        let mut explorer = if file.is_empty() { home() } else { Explorer::on(sample(file)) };
        let mut screens = explorer.press(keys).screen();
        explorer.size = (120, 40);
        explorer.settle();
        screens += &explorer.screen();
        insta::assert_snapshot!(name, screens);
    }
}

#[test]
fn random_keys_at_random_sizes_never_panic_and_undo_back_to_the_start() {
    // These would write files or leave the document.
    let leaves = [
        Action::Save,
        Action::SaveAs,
        Action::Export,
        Action::Editor,
        Action::OpenFile,
        Action::Home,
        Action::Tutorial,
        Action::Quit,
        Action::Palette,
        Action::Suspend,
    ];
    let keys: Vec<Key> = TABLE
        .iter()
        .filter(|row| !leaves.contains(&row.action))
        .flat_map(|row| Keymap::default().keys(row.action).take(1).collect::<Vec<_>>())
        .collect();
    let often = ["enter", "enter", "t", "j", "esc", "+", "y"].map(|key| Key::parse(key).unwrap());
    let texts = ["x ~ I", "q: f x ~ g x", "def Z = I", "?t := Omega", "lam(todo)", "12", "長 ( λ\x1b"];
    let mut edited = 0;
    for seed in cases(12) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let start = samples::ALL[seed as usize % samples::ALL.len()].text;
        let mut explorer = Explorer::on(start);
        for _ in 0..250 {
            let (column, row) = (rng.u16(..explorer.size.0), rng.u16(..explorer.size.1));
            let click = MouseEvent {
                kind: MouseEventKind::Down(MouseButton::Left),
                column,
                row,
                modifiers: KeyModifiers::NONE,
            };
            match rng.u8(..20) {
                0 => explorer.size = (rng.u16(1..12), rng.u16(1..12)),
                1 => {
                    explorer.size = if rng.u8(..4) == 0 { (1, 1) } else { (rng.u16(1..130), rng.u16(1..45)) }
                }
                2 if row + 1 < explorer.size.1 => explorer.send(Event::Mouse(click)),
                3 if !explorer.app.overlays.is_empty() => {
                    explorer.send(Event::Paste(texts[rng.usize(..texts.len())].into()))
                }
                4..10 => explorer.send(Event::Key(often[rng.usize(..often.len())].into())),
                _ => explorer.send(Event::Key(keys[rng.usize(..keys.len())].into())),
            }
            if explorer.app.desk.screen == Screen::Term {
                explorer.press("n esc esc");
            }
        }
        edited += usize::from(explorer.text() != start);
        assert!(crate::syntax::parse_file(&explorer.text()).is_ok(), "{}", explorer.text());
        explorer.press("esc esc");
        while explorer.app.desk.workspace.as_ref().unwrap().document.is_modified() {
            explorer.press("u");
        }
        assert_eq!(explorer.text(), start);
    }
    assert!(edited > 6);
}

#[test]
fn a_release_is_no_second_press() {
    let mut explorer = Explorer::on("claim c: I (I x) ~ x");
    let press: KeyEvent = Key::parse("n").unwrap().into();
    explorer.send(Event::Key(press));
    explorer.send(Event::Key(KeyEvent { kind: KeyEventKind::Release, ..press }));
    explorer.shows("step 1/2");
}

#[test]
fn the_mouse_selects() {
    let mut explorer = Explorer::on(sample("wadsworth"));
    let row = explorer.screen().lines().position(|line| line.contains("◌ start")).unwrap() as u16;
    explorer.send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 5,
        row,
        modifiers: KeyModifiers::NONE,
    }));
    explorer.shows("Obligations of start");
    explorer.send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::ScrollUp,
        column: 5,
        row,
        modifiers: KeyModifiers::NONE,
    }));
    explorer.shows("Obligations of goal");
}

#[test]
fn ascii_mode_draws_ascii_only() {
    let mut explorer = Explorer::on(sample("passive"));
    for keys in ["@", "g", "g t", "esc r", "esc ?", "esc A", "g", "g j y", "esc e"] {
        assert!(explorer.press(keys).screen().is_ascii(), "{}", explorer.screen());
    }
}

#[test]
fn no_control_character_reaches_the_screen() {
    let mut explorer = Explorer::on("-- \x1b[2J\x07\u{9b}\u{202e}\nclaim c: x ~ x");
    for keys in ["", "y"] {
        assert!(
            explorer
                .press(keys)
                .shows("[2J")
                .screen()
                .chars()
                .all(|c| c == '\n' || !c.is_control() && c != '\u{202e}')
        );
    }
}
