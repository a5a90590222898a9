//! Reading the terminal. crossterm's own reader spins on one that is closed, leaves all but the first
//! kilobyte of a burst unread, and waits for ever for the end of a paste.

use super::decode::Decoder;
use super::{LONGEST_BURST, pause_after};
use crossterm::event::Event;
use filedescriptor::{POLLIN, poll, pollfd};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

/// After this long, a paste or a key's sequence that was begun will not be finished.
const SILENCE: Duration = Duration::from_millis(500);

pub struct Keyboard {
    terminal: File,
    is_resized: Arc<AtomicBool>,
    decoder: Decoder,
    last_heard: Instant,
}

impl Keyboard {
    pub fn open() -> io::Result<Keyboard> {
        let terminal = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?.into()
        } else {
            File::open("/dev/tty")?
        };
        let is_resized = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(signal_hook::consts::SIGWINCH, is_resized.clone())?;
        Ok(Keyboard { terminal, is_resized, decoder: Decoder::default(), last_heard: Instant::now() })
    }

    /// The next burst, which is empty if none begins in time. Fails once the terminal is gone.
    pub fn read(&mut self, mut patience: Duration) -> io::Result<Vec<Event>> {
        let started = Instant::now();
        let mut buffer = [0; 4096];
        let mut length = 0;
        while started.elapsed() < LONGEST_BURST && self.has_input(patience) {
            let count = match self.terminal.read(&mut buffer) {
                Ok(0) => return Err(io::Error::other("it was closed")),
                Ok(count) => count,
                Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => break,
                Err(error) => return Err(error),
            };
            self.decoder.feed(&buffer[..count]);
            self.last_heard = Instant::now();
            length += count;
            patience = if self.decoder.has_whole_paste() { Duration::ZERO } else { pause_after(length) };
        }
        if self.last_heard.elapsed() > SILENCE {
            self.decoder.give_up();
        }
        let mut burst = self.decoder.take();
        if self.is_resized.swap(false, SeqCst) {
            let (columns, rows) = crossterm::terminal::size()?;
            burst.push(Event::Resize(columns, rows));
        }
        Ok(burst)
    }

    /// A signal ends the wait early. A closed terminal counts as input, so that reading it fails.
    fn has_input(&self, patience: Duration) -> bool {
        let mut watched = [pollfd { fd: self.terminal.as_raw_fd(), events: POLLIN, revents: 0 }];
        poll(&mut watched, Some(patience)).is_ok_and(|ready| ready > 0)
    }
}
