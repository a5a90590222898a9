//! The explorer. A pane, an overlay or a command reads the `state` and answers a key with an `effect`,
//! which `app` carries out.

mod action;
mod app;
mod commands;
mod draw;
mod editor;
mod effect;
mod folders;
mod keyboard;
mod keymap;
mod overlays;
mod panes;
mod settings;
mod state;
mod suspension;
mod terminal;
mod theme;
mod toml_text;

pub use commands::Start;
pub use folders::Folders;
pub use settings::Settings;

use crate::storage::cause;
use app::App;
use effect::Request;
use keyboard::Keyboard;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;
use terminal::Terminal;

pub fn run(start: Start, settings: Settings) -> Result<(), String> {
    let no_terminal =
        "the explorer needs a terminal; in a script, use `diacritic check`, `prove`, `eval` or `export`";
    if !io::stdout().is_terminal() {
        return Err(no_terminal.into());
    }
    let mut keyboard = Keyboard::open().map_err(|_| no_terminal)?;
    let mut terminal = Terminal::take(settings.colours, settings.mouse).map_err(|_| no_terminal)?;
    let mut app = App::new(start, settings);
    let outcome = serve(&mut app, &mut terminal, &mut keyboard);
    drop(terminal);
    if let Some(parting) = app.close() {
        let _ = writeln!(io::stderr(), "{parting}");
    }
    if let Some(signal) = terminal::signal() {
        terminal::die(signal);
    }
    outcome.map_err(|error| format!("the terminal failed: {}", cause(&error)))
}

fn serve(app: &mut App, terminal: &mut Terminal, keyboard: &mut Keyboard) -> io::Result<()> {
    app.receive_early(keyboard.read(Duration::ZERO)?);
    while terminal::signal().is_none() {
        let mut has_changed = app.tick();
        if suspension::is_due() {
            terminal.lend(suspension::stop_if_asked)?;
            has_changed = true;
        }
        match app.request.take() {
            Some(Request::Quit) => break,
            Some(Request::Suspend) => terminal.lend(suspension::stop_job)?,
            Some(Request::Edit(path)) => {
                let outcome = terminal.lend(|| suspension::allowed(|| editor::edit(&path)))?;
                app.after_editor(outcome);
                continue;
            }
            None if !has_changed => {
                app.receive_burst(keyboard.read(app.patience())?);
                continue;
            }
            None => {}
        }
        terminal.screen.draw(|frame| app.draw(frame))?;
        // Work that changes the screen on every tick must not shut the keys out.
        app.receive_burst(keyboard.read(Duration::ZERO)?);
    }
    Ok(())
}

#[cfg(test)]
mod tests;
