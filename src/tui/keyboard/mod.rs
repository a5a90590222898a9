//! What the terminal sends, a burst at a time: all the events that came with no pause between them.

#[cfg(unix)]
mod decode;
#[cfg(unix)]
mod sequence;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use console::Keyboard;
#[cfg(unix)]
pub use unix::Keyboard;

use std::time::Duration;

/// So many characters with no pause were not typed.
pub const LONG_BURST: usize = 200;

/// How long to wait for more of a burst that has this length so far. A key by itself never waits.
fn pause_after(length: usize) -> Duration {
    match length {
        ..32 => Duration::ZERO,
        32..LONG_BURST => Duration::from_millis(10),
        _ => Duration::from_millis(100),
    }
}

/// Input that never pauses must not shut the screen out.
const LONGEST_BURST: Duration = Duration::from_secs(2);

#[cfg(not(unix))]
mod console {
    use super::{LONGEST_BURST, pause_after};
    use crossterm::event::{self, Event};
    use std::io;
    use std::time::{Duration, Instant};

    pub struct Keyboard;

    impl Keyboard {
        pub fn open() -> io::Result<Keyboard> {
            Ok(Keyboard)
        }

        pub fn read(&mut self, mut patience: Duration) -> io::Result<Vec<Event>> {
            let started = Instant::now();
            let mut burst = Vec::new();
            while started.elapsed() < LONGEST_BURST && event::poll(patience)? {
                burst.push(event::read()?);
                patience = pause_after(burst.len());
            }
            Ok(burst)
        }
    }
}
