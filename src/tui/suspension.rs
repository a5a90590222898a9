//! Stopping for the shell's job control, but only once the terminal is given back.
//!
//! SIGTSTP is blocked and waited for, not handled. So it keeps its default action, which does not stop a
//! program that no shell would continue.

#[cfg(not(unix))]
pub use elsewhere::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use nix::sys::signal::{SigSet, Signal, kill, killpg, raise};
    use nix::unistd::{Pid, getpgrp};
    use std::io;
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    static IS_ASKED: AtomicBool = AtomicBool::new(false);
    static WAS_CONTINUED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

    /// Must come before any other thread starts, so that each inherits the block.
    pub fn watch() -> io::Result<()> {
        signal_hook::flag::register(signal_hook::consts::SIGCONT, WAS_CONTINUED.clone())?;
        let stop = SigSet::from(Signal::SIGTSTP);
        stop.thread_block()?;
        let watch = move || {
            while stop.wait().is_ok() {
                WAS_CONTINUED.store(false, SeqCst);
                IS_ASKED.store(true, SeqCst);
                // This ends the main loop's wait for a key.
                let _ = kill(Pid::this(), Signal::SIGWINCH);
            }
        };
        std::thread::Builder::new().spawn(watch).map(drop)
    }

    /// Whether the terminal has to be given back and taken anew: for a stop, or after one that gave no notice.
    pub fn is_due() -> bool {
        IS_ASKED.load(SeqCst) || WAS_CONTINUED.load(SeqCst)
    }

    /// Runs `f` with SIGTSTP acting as usual, on this program and on those that `f` starts.
    pub fn allowed<R>(f: impl FnOnce() -> R) -> R {
        let stop = SigSet::from(Signal::SIGTSTP);
        let _ = stop.thread_unblock();
        let result = f();
        let _ = stop.thread_block();
        IS_ASKED.store(false, SeqCst);
        WAS_CONTINUED.store(false, SeqCst);
        result
    }

    /// If the shell took the terminal first, giving it back has stopped the program already.
    pub fn stop_if_asked() {
        allowed(|| {
            if IS_ASKED.load(SeqCst) && !WAS_CONTINUED.load(SeqCst) {
                let _ = raise(Signal::SIGTSTP);
            }
        });
    }

    /// Stops a script that started the program too, as the terminal's own Ctrl-Z does.
    pub fn stop_job() {
        let _ = allowed(|| killpg(getpgrp(), Signal::SIGTSTP));
    }
}

#[cfg(not(unix))]
mod elsewhere {
    pub fn watch() -> std::io::Result<()> {
        Ok(())
    }

    pub fn is_due() -> bool {
        false
    }

    pub fn allowed<R>(f: impl FnOnce() -> R) -> R {
        f()
    }

    pub fn stop_if_asked() {}

    pub fn stop_job() {}
}
