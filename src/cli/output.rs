//! Standard output and standard error, either of which may be closed at any time.

use super::failure::Failure;
use crate::limits::Limits;
use crate::storage;
use crate::syntax::File;
use indicatif::{ProgressBar, ProgressDrawTarget};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

pub fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Refuses an output that is one of the imports of `file`. It comes before the work, which may be long.
pub fn spare_imports(file: &File, output: Option<&Path>) -> Result<(), Failure> {
    let Some(output) = output else { return Ok(()) };
    storage::check_not_imported(file, output).map_err(|why| Failure::writing(output, &why))
}

/// Refuses an output that is a `.bils` file, by whatever name. This too comes before the work.
pub fn spare_hobbits(input: Option<&Path>, output: Option<&Path>) -> Result<(), Failure> {
    let Some(output) = output else { return Ok(()) };
    storage::check_not_hobbits(output, input).map_err(|why| Failure::writing(output, &why))
}

/// Writes to a file, or with none or `-` to standard output.
pub fn emit(path: Option<&Path>, bytes: &[u8]) -> Result<(), Failure> {
    if let Some(path) = path.filter(|path| !storage::is_standard_output(path)) {
        if let Some(copy) =
            storage::write_keeping_work(path, bytes).map_err(|why| Failure::writing(path, &why))?
        {
            note(&format!("note: what {} held is kept as {}", storage::shown(path), storage::shown(&copy)));
        }
        return Ok(());
    }
    let mut out = io::stdout().lock();
    Ok(out.write_all(bytes).and_then(|()| out.flush())?)
}

/// As [`emit`] to standard output, where the exit status still matters after the reader has gone.
pub fn tell(text: &str) -> Result<(), Failure> {
    match emit(None, text.as_bytes()) {
        Err(Failure::ClosedPipe) => Ok(()),
        outcome => outcome,
    }
}

/// Makes Ctrl-C end the program, even where a script has started it with that ignored, as it stops a search there.
pub fn end_on_interrupt() {
    let always = std::sync::Arc::new(true.into());
    let _ = signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always);
}

/// Runs `work` with its progress shown on a terminal. Ctrl-C asks it to stop, and a second one insists.
pub fn watched<R>(limits: &Limits, work: impl FnOnce(&ProgressBar) -> R) -> R {
    use signal_hook::{consts::SIGINT, flag};
    // Without the handlers, Ctrl-C simply ends the program.
    let _ = flag::register_conditional_default(SIGINT, limits.interrupt.clone());
    let _ = flag::register(SIGINT, limits.interrupt.clone());
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::stderr());
    let started = Instant::now();
    bar.set_style(indicatif::ProgressStyle::default_spinner());
    let (done, finished) = channel::<()>();
    std::thread::scope(|scope| {
        let bar = &bar;
        let tick = move || {
            while finished.recv_timeout(Duration::from_millis(250)) == Err(RecvTimeoutError::Timeout) {
                let pairs = limits.explored.load(Ordering::Relaxed);
                let seconds = started.elapsed().as_secs();
                bar.set_message(format!(
                    "searching: {pairs} pairs in {seconds} s; Ctrl-C stops and keeps what is found"
                ));
                bar.tick();
            }
        };
        if !bar.is_hidden() {
            scope.spawn(tick);
        }
        let result = work(bar);
        drop(done);
        bar.finish_and_clear();
        result
    })
}
