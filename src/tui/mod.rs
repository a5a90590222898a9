//! The explorer. A pane, an overlay or a command reads the `state` and answers a key with an `effect`,
//! which `app` carries out.

mod action;
mod app;
mod commands;
mod draw;
mod effect;
mod folders;
mod keymap;
mod overlays;
mod panes;
mod settings;
mod state;
mod terminal;
mod theme;
mod toml_text;

pub use commands::Start;
pub use folders::Folders;
pub use settings::Settings;

use crate::storage::cause;
use app::App;
use effect::Request;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use terminal::Terminal;

pub fn run(start: Start, settings: Settings) -> Result<(), String> {
    let no_terminal =
        "the explorer needs a terminal; in a script, use `diacritic check`, `prove`, `eval` or `export`";
    if !io::stdout().is_terminal() {
        return Err(no_terminal.into());
    }
    let mut terminal = Terminal::take(settings.colours, settings.mouse).map_err(|_| no_terminal)?;
    let mut app = App::new(start, settings);
    let outcome = serve(&mut app, &mut terminal);
    drop(terminal);
    if let Some(parting) = app.close() {
        let _ = writeln!(io::stderr(), "{parting}");
    }
    if let Some(signal) = terminal::signal() {
        terminal::die(signal);
    }
    outcome.map_err(|error| format!("the terminal failed: {}", cause(&error)))
}

fn serve(app: &mut App, terminal: &mut Terminal) -> io::Result<()> {
    while crossterm::event::poll(std::time::Duration::ZERO)? {
        app.receive_early(crossterm::event::read()?);
    }
    while terminal::signal().is_none() {
        let has_changed = app.tick();
        match app.request.take() {
            Some(Request::Quit) => break,
            Some(Request::Suspend) => terminal.lend(terminal::suspend)?,
            Some(Request::Edit(path)) => {
                let outcome = terminal.lend(|| edit(&path))?;
                app.after_editor(outcome);
                continue;
            }
            None if !has_changed => {
                if crossterm::event::poll(app.patience())? {
                    app.receive(crossterm::event::read()?);
                }
                continue;
            }
            None => {}
        }
        terminal.screen.draw(|frame| app.draw(frame))?;
        // Work that changes the screen on every tick must not shut the keys out.
        while crossterm::event::poll(std::time::Duration::ZERO)? {
            app.receive(crossterm::event::read()?);
        }
    }
    Ok(())
}

fn edit(path: &Path) -> Result<(), String> {
    let chosen =
        ["VISUAL", "EDITOR"].into_iter().flat_map(std::env::var).find(|command| !command.trim().is_empty());
    let command = chosen.unwrap_or(if cfg!(windows) { "notepad" } else { "vi" }.into());
    let words = shell_words::split(&command).unwrap_or_default();
    let (program, arguments) =
        words.split_first().ok_or(format!("cannot read the editor's command `{command}`"))?;
    match std::process::Command::new(program).args(arguments).arg(path).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("the editor `{command}` ended with {status}")),
        Err(error) => Err(format!("cannot run the editor `{command}`: {}; set $EDITOR", cause(&error))),
    }
}

#[cfg(test)]
mod tests;
