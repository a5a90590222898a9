//! Taking over the terminal, and giving it back however the program ends.

use super::theme::Colours;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

static IS_TAKEN: AtomicBool = AtomicBool::new(false);
/// While an editor has the terminal, Ctrl-C is meant for it.
static IS_LENT: AtomicBool = AtomicBool::new(false);
static SIGNAL: AtomicI32 = AtomicI32::new(0);

pub struct Terminal {
    pub screen: ratatui::Terminal<CrosstermBackend<Output>>,
    colours: Colours,
    mouse: bool,
}

impl Terminal {
    pub fn take(colours: Colours, mouse: bool) -> io::Result<Terminal> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // If a worker panicked, the screen would otherwise go on drawing over the report.
            std::process::exit(101);
        }));
        super::suspension::watch()?;
        #[cfg(unix)]
        watch_signals()?;
        let terminal = Terminal { screen: screen(colours)?, colours, mouse };
        terminal.enter()?;
        Ok(terminal)
    }

    fn enter(&self) -> io::Result<()> {
        IS_TAKEN.store(true, SeqCst);
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, terminal::Clear(terminal::ClearType::All))?;
        // An old Windows console refuses these, and the explorer can do without them.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        if self.mouse {
            let _ = execute!(io::stdout(), EnableMouseCapture);
        }
        Ok(())
    }

    /// Gives the terminal back for as long as `borrow` runs.
    pub fn lend<R>(&mut self, borrow: impl FnOnce() -> R) -> io::Result<R> {
        restore();
        IS_LENT.store(true, SeqCst);
        let result = borrow();
        IS_LENT.store(false, SeqCst);
        self.screen = screen(self.colours)?;
        self.enter().map(|()| result)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn screen(colours: Colours) -> io::Result<ratatui::Terminal<CrosstermBackend<Output>>> {
    ratatui::Terminal::new(CrosstermBackend::new(Output { pending: Vec::new(), colours }))
}

/// Errors are ignored: the terminal may be gone, and there is nowhere else to say so.
fn restore() {
    if IS_TAKEN.swap(false, SeqCst) {
        reset_modes(&mut io::stdout());
        let _ = terminal::disable_raw_mode();
    }
}

/// Each step runs whatever became of the others: on Windows, releasing a mouse that was never captured fails.
fn reset_modes(out: &mut impl Write) {
    let _ = execute!(out, DisableMouseCapture);
    let _ = execute!(out, DisableBracketedPaste);
    let _ = execute!(out, style::ResetColor);
    let _ = execute!(out, LeaveAlternateScreen);
    let _ = execute!(out, cursor::Show);
}

/// The signal that has asked the program to end.
pub fn signal() -> Option<i32> {
    Some(SIGNAL.load(SeqCst)).filter(|signal| *signal != 0)
}

/// Ends the program as `signal` would have.
pub fn die(signal: i32) -> ! {
    restore();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

#[cfg(unix)]
fn watch_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    let is_ours = |signal: &i32| !(IS_LENT.load(SeqCst) && [SIGINT, SIGQUIT].contains(signal));
    let watch = move || {
        if let Some(signal) = signals.forever().find(is_ours) {
            SIGNAL.store(signal, SeqCst);
            // The main loop normally ends first. It cannot while it waits for an editor.
            std::thread::sleep(std::time::Duration::from_secs(2));
            die(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

/// Standard output, written a frame at a time.
pub struct Output {
    pending: Vec<u8>,
    colours: Colours,
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut frame = std::mem::take(&mut self.pending);
        if self.colours == Colours::Sixteen {
            frame = with_basic_colours(&String::from_utf8_lossy(&frame)).into();
        }
        let mut out = io::stdout().lock();
        // ratatui prints if it cannot show the cursor again, and that panics on a closed terminal.
        out.write_all(&frame)
            .and_then(|()| out.flush())
            .or_else(|error| if IS_TAKEN.load(SeqCst) { Err(error) } else { Ok(()) })
    }
}

/// crossterm writes even the sixteen basic colours as `38;5;n`, which a terminal with only those may not know.
fn with_basic_colours(frame: &str) -> String {
    let rewrite = |piece: &str| {
        let end = piece.find(|c: char| !c.is_ascii_digit() && !matches!(c, '[' | ';')).unwrap_or(piece.len());
        let (mut codes, rest) = (piece[..end].to_owned(), &piece[end..]);
        for index in (0..16).rev().filter(|_| rest.starts_with('m')) {
            let basic = if index < 8 { 30 + index } else { 82 + index };
            codes = codes.replace(&format!("38;5;{index}"), &basic.to_string());
            codes = codes.replace(&format!("48;5;{index}"), &(basic + 10).to_string());
        }
        codes + rest
    };
    frame.split('\x1b').map(rewrite).collect::<Vec<_>>().join("\x1b")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Refuses the one step that has `refused` in it.
    struct Console {
        refused: &'static str,
        written: String,
    }

    impl Write for Console {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let text = String::from_utf8_lossy(bytes);
            if text.contains(self.refused) {
                return Err(io::ErrorKind::Unsupported.into());
            }
            self.written += &text;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn one_failure_in_restoring_leaves_the_other_steps() {
        let steps = ["?1000l", "?2004l", "[0m", "?1049l", "?25h"];
        for refused in steps {
            let mut console = Console { refused, written: String::new() };
            reset_modes(&mut console);
            assert!(
                steps.iter().all(|step| console.written.contains(step) == (*step != refused)),
                "{refused}"
            );
        }
    }
}
