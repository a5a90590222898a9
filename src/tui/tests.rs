//! The explorer on a screen in memory. `tests/explorer.rs` drives the real binary.

use super::action::{Action, TABLE};
use super::app::App;
use super::keymap::{Key, Keymap};
use super::state::Screen;
use super::theme::{BUILT_IN, Colours, Theme};
use super::{Folders, Settings, Start};
use crate::samples;
use crate::storage::Source;
use crate::testing::{cases, limits};
use crossterm::event::{
    Event, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use std::time::Duration;

struct Explorer {
    app: App,
    size: (u16, u16),
    buffer: Buffer,
}

fn settings(folders: Folders) -> Settings {
    Settings { limits: limits(5000), ..Settings::load_for(folders, Colours::True) }
}

impl Explorer {
    fn start(start: Start, settings: Settings) -> Explorer {
        let mut explorer =
            Explorer { app: App::new(start, settings), size: (80, 24), buffer: Buffer::default() };
        explorer.settle();
        explorer
    }

    fn on(text: &str) -> Explorer {
        Explorer::on_source(Source::new("test", text), None)
    }

    fn on_source(source: Source, path: Option<std::path::PathBuf>) -> Explorer {
        let file = source.parse().unwrap();
        Explorer::start(
            Start::File { path, source, file, at_last_claim: false },
            settings(Folders::default()),
        )
    }

    fn on_file(path: &std::path::Path, bytes: impl AsRef<[u8]>) -> Explorer {
        std::fs::write(path, bytes).unwrap();
        Explorer::on_source(Source::read(path).unwrap(), Some(path.into()))
    }

    fn settle(&mut self) {
        self.app.tick();
        while !self.app.is_idle() && self.app.request.is_none()
            || self.app.desk.workspace.as_ref().is_some_and(|it| !it.checking.is_finished())
        {
            std::thread::sleep(Duration::from_micros(200));
            self.app.tick();
        }
        let mut terminal = ratatui::Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        self.buffer = terminal.draw(|frame| self.app.draw(frame)).unwrap().buffer.clone();
    }

    fn send(&mut self, event: Event) {
        self.app.receive(event);
        self.settle();
    }

    /// Keys by their names in the config, with spaces between.
    fn press(&mut self, keys: &str) -> &mut Explorer {
        keys.split_whitespace().for_each(|key| self.send(Event::Key(Key::parse(key).unwrap().into())));
        self
    }

    fn enter(&mut self, text: &str) -> &mut Explorer {
        self.press("ctrl-u").send(Event::Paste(text.into()));
        self.press("enter")
    }

    fn screen(&self) -> String {
        let rows = self.buffer.content.chunks(self.size.0.into());
        rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n")
            .collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Explorer {
        assert!(self.screen().contains(text), "no `{text}` in\n{}", self.screen());
        self
    }

    fn text(&self) -> String {
        self.app.desk.workspace.as_ref().unwrap().document.file().text()
    }

    /// The text that is drawn in an ink.
    fn inked(&self, ink: super::theme::Ink) -> String {
        let style = self.app.desk.settings.theme.style(ink);
        let cells = self
            .buffer
            .content
            .iter()
            .filter(|cell| Some(cell.fg) == style.fg && cell.modifier == style.add_modifier);
        cells.map(|cell| cell.symbol()).collect()
    }
}

fn sample(name: &str) -> &'static str {
    samples::ALL.iter().find(|sample| sample.name == name).unwrap().text
}

#[test]
fn each_screen_at_both_sizes() {
    let home = || Explorer::start(Start::Home, settings(Folders::default()));
    let scenes: [(&str, &str, &str); 17] = [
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
        ("capture", "shift", "tab tab enter x"),
        ("refutation", "passive", "A j"),
        ("law", "moggi", "] ] tab"),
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

#[test]
fn a_release_is_no_second_press() {
    let mut explorer = Explorer::on("claim c: I (I x) ~ x");
    let press: KeyEvent = Key::parse("n").unwrap().into();
    explorer.send(Event::Key(press));
    explorer.send(Event::Key(KeyEvent { kind: KeyEventKind::Release, ..press }));
    explorer.shows("step 1/2");
}

#[test]
fn the_stepper_marks_the_redex_the_capture_and_the_difference() {
    use super::theme::Ink;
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
fn debugging_a_relation() {
    let mut explorer = Explorer::on(sample("up-to"));
    explorer
        .press("] ] /")
        .enter("V x")
        .shows("Relation /V x (1)")
        .press("d")
        .shows("value of values")
        .press("n esc");
    explorer
        .press("U G enter")
        .shows("1 open")
        .press("!")
        .shows("`app` is not on")
        .press("u")
        .shows("bisimilar");
    explorer.press("G d y").shows("open").press("m").shows("bisimilar");
}

#[test]
fn the_mouse_selects() {
    let mut explorer = Explorer::on(sample("wadsworth"));
    let row = explorer.screen().lines().position(|line| line.contains("✓ start")).unwrap() as u16;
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

#[test]
fn saving_keeps_the_encoding_and_a_failure_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let (path, original) =
        (folder.path().join("a.nfb"), b"-- caf\xe9\r\nclaim c: I x ~ x\r\n  by goal: todo");
    let mut explorer = Explorer::on_file(&path, original);
    let writable = std::fs::metadata(&path).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    std::fs::set_permissions(&path, read_only).unwrap();
    explorer.press("a w").shows("read-only").press("j").shows("unsaved");
    assert_eq!(std::fs::read(&path).unwrap(), original);
    std::fs::set_permissions(&path, writable).unwrap();
    explorer.press("w").shows("Saved a.nfb");
    assert_eq!(
        std::fs::read(&path).unwrap(),
        b"-- caf\xe9\r\nclaim c: I x ~ x\r\n  by goal: red[1, 0](refl)"
    );
}

#[test]
fn a_change_on_disk_beside_unsaved_edits_loses_neither() {
    for (answer, aside, holds_mine) in [("m w", "a.disk.nfb", "a.nfb"), ("r", "a.nfb", "a.mine.nfb")] {
        let folder = tempfile::tempdir().unwrap();
        let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
        let mut explorer = Explorer::on_file(&folder.path().join("a.nfb"), "claim c: x ~ x");
        explorer.press("o").enter("mine: y ~ y");
        std::fs::write(folder.path().join("a.nfb"), "claim theirs: x ~ x").unwrap();
        if !explorer.screen().contains("changed on disk") {
            explorer.press("w");
        }
        explorer.shows("changed on disk").press(answer);
        assert!(read(aside).contains("theirs") && read(holds_mine).contains("pair mine"));
    }
}

#[test]
fn a_config_sets_keys_limits_and_a_theme_and_a_broken_one_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let folders = Folders { config: Some(folder.path().into()), state: None };
    let load = |config: &str| {
        std::fs::write(folder.path().join("config.toml"), config).unwrap();
        Settings::load_for(folders.clone(), Colours::True)
    };
    std::fs::write(folder.path().join("mine.toml"), "base = 'light'\n[styles]\nredex = { fg = 'red' }")
        .unwrap();
    let own = load(
        "theme = 'mine'\n[limits]\nfuel = 7\ntimeout = 0\n[keys]\nstep = ['space', 'j']\nquit = 'ctrl-q'",
    );
    assert_eq!((&own.complaint, own.limits.fuel, own.limits.timeout), (&None, 7, None));
    assert_eq!(
        [Action::Step, Action::Down, Action::Quit].map(|action| own.keymap.all_keys(action)),
        ["Space j", "Down", "Ctrl-q"]
    );
    assert_eq!(own.theme.style(super::theme::Ink::Redex).fg, Some(ratatui::style::Color::Red));
    for (config, why) in [
        ("\ntheme = ", "line 2"),
        ("theme = 'none'", "no theme"),
        ("[keys]\nfly = 'f'", "no action"),
        ("[keys]\nstep = 'hyper-x'", "not a key"),
        ("fuel = 1", "unknown field"),
    ] {
        assert!(load(config).complaint.unwrap().contains(why), "{config}");
        Explorer::start(Start::Home, load(config)).shows("config.toml is broken").shows("q quit");
    }
}

#[test]
fn every_theme_keeps_to_the_colours_that_the_terminal_has() {
    use ratatui::style::Color;
    for (name, text) in BUILT_IN {
        for colours in [Colours::None, Colours::Sixteen] {
            let mut explorer = Explorer::on(sample("passive"));
            explorer.app.desk.settings.theme = Theme::parse(name, text, colours).unwrap();
            for cell in &explorer.press("tab").buffer.content {
                match (colours, cell.fg, cell.bg) {
                    (Colours::None, Color::Reset, Color::Reset) => {}
                    (Colours::Sixteen, Color::Indexed(fg @ ..16), Color::Indexed(bg @ ..16)) if fg != bg => {}
                    other => panic!("{name}: {other:?}"),
                }
            }
        }
    }
}

/// `DIACRITIC_WRITE_DOCS=1 cargo test keys` writes the page.
#[test]
fn the_page_of_keys_is_the_table_of_actions() {
    let (keymap, mut page) = (
        Keymap::default(),
        String::from(
            "# Keys\n\nMade from the table in `src/tui/action.rs`. The names are those of the command palette and of\n[`config.toml`](settings.md). Ctrl-C stops the work in progress or cancels a prompt; otherwise it quits and keeps unsaved edits for the next start.\n",
        ),
    );
    for rows in TABLE.chunk_by(|a, b| a.group == b.group) {
        page += &format!("\n## {}\n\n| keys | name | does |\n|---|---|---|\n", rows[0].group);
        for row in rows {
            let keys: Vec<String> = keymap.keys(row.action).map(|key| format!("`{key}`")).collect();
            assert_eq!(keys.len(), row.keys.len(), "a key of {} does not parse", row.name);
            assert!(
                keymap.keys(row.action).all(|key| keymap.action(&key.into()) == Some(row.action)),
                "a key of {} is taken",
                row.name
            );
            page += &format!("| {} | `{}` | {} |\n", keys.join(" "), row.name, row.help);
        }
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys.md");
    if std::env::var_os("DIACRITIC_WRITE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), page);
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
fn work_that_cannot_be_kept_is_printed_at_the_end() {
    let mut explorer = Explorer::on("claim c: x ~ x");
    explorer.press("o").enter("mine: y ~ y");
    assert!(explorer.app.close().unwrap().ends_with("pair mine: y ~ y"));
}

/// The record is written out here, since records that users already have must keep opening.
#[test]
fn a_recovery_record_of_format_1_is_restored() {
    let folder = tempfile::tempdir().unwrap();
    let record = r#"{"format":1,"title":"untitled","path":null,"base":null,"text":"claim kept: x ~ x\n"}"#;
    std::fs::create_dir(folder.path().join("recovery")).unwrap();
    std::fs::write(folder.path().join("recovery/1-1.json"), record).unwrap();
    let folders = Folders { config: None, state: Some(folder.path().into()) };
    let mut explorer = Explorer::start(Start::Home, settings(folders));
    explorer.shows("Recover unsaved work").press("r j").shows("unsaved");
    assert_eq!(explorer.text(), "claim kept: x ~ x\n");
}

#[test]
fn the_filter_knows_each_name_of_the_same_terms() {
    for name in ["goal", "start"] {
        let found = format!("Relation /{name} (1)");
        Explorer::on(sample("wadsworth")).press("/").enter(name).shows(&found);
    }
}
