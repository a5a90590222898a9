//! The explorer on a screen in memory. `tests/explorer.rs` drives the real binary.

mod answers;
mod debugging;
mod editing;
mod files;
mod graph;
mod growth;
mod imports;
mod ml;
mod screens;
mod settings;
mod small_screen;
mod starting;
mod stepper;
mod stores;
mod tutorial;
mod typed;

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
            Start::File { path, source, file: Box::new(file), at_last_claim: false },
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
            || self
                .app
                .desk
                .workspace
                .as_ref()
                .is_some_and(|it| !it.checking.is_finished() || it.checking.is_seeking())
        {
            std::thread::sleep(Duration::from_micros(200));
            self.app.tick();
        }
        self.app.tick();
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
