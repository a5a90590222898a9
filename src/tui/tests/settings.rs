//! The config, the themes and the table of keys.

use super::*;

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
    assert_eq!(own.theme.style(crate::tui::theme::Ink::Redex).fg, Some(ratatui::style::Color::Red));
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
fn a_high_function_key_is_also_a_low_one_with_shift_unless_that_is_bound() {
    let bound = [("quit", "f15"), ("step", "f16"), ("help", "shift-f4")];
    let (keymap, _) =
        Keymap::with(&bound.map(|(action, key)| (action.into(), vec![key.into()])).into()).unwrap();
    let action = |key| keymap.action(&Key::parse(key).unwrap().into());
    assert_eq!(["f15", "shift-f3", "f18"].map(action), [Some(Action::Quit), Some(Action::Quit), None]);
    assert_eq!(action("shift-f4"), Some(Action::Help));
}
