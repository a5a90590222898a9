//! Running Graphviz's `dot`, within the limits, and never for longer than this program runs.

use super::Format;
use crate::limits::Limits;
use crate::programs;
use std::io::{self, Read, Write};
use std::panic::resume_unwind;
use std::process::{Child, Command, Stdio};
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

const GLANCE: Duration = Duration::from_millis(5);

pub fn draw(graph: String, format: Format, limits: &Limits) -> Result<Vec<u8>, String> {
    let mut dot = Dot::start(format).map_err(|error| {
        let name = format.extension().to_uppercase();
        format!("{name} needs Graphviz, and its `dot` could not be run ({error}); install Graphviz, or export DOT instead")
    })?;
    let failed = |error: io::Error| format!("Graphviz failed: {error}");
    let input = dot.process.stdin.take();
    // If `dot` stops reading, its exit status says why.
    Builder::new().spawn(move || input.map(|mut input| input.write_all(graph.as_bytes()))).map_err(failed)?;
    let picture = collect(dot.process.stdout.take()).map_err(failed)?;
    let complaints = collect(dot.process.stderr.take()).map_err(failed)?;
    let budget = limits.start();
    let status = loop {
        match dot.process.try_wait().map_err(failed)? {
            Some(status) if picture.is_finished() && complaints.is_finished() => break status,
            _ => budget.check().map_err(|limit| format!("Graphviz was still drawing when {limit}"))?,
        }
        std::thread::sleep(GLANCE);
    };
    let picture = picture.join().unwrap_or_else(|panic| resume_unwind(panic));
    if status.success() && !picture.is_empty() {
        return Ok(picture);
    }
    let complaints = complaints.join().unwrap_or_else(|panic| resume_unwind(panic));
    match String::from_utf8_lossy(&complaints).trim() {
        "" => Err(format!("Graphviz failed: it drew nothing, and ended with {status}")),
        complaints => Err(format!("Graphviz failed: {complaints}")),
    }
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> io::Result<JoinHandle<Vec<u8>>> {
    Builder::new().spawn(move || {
        let mut bytes = Vec::new();
        let outcome = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        if matches!(outcome, Some(Ok(_))) { bytes } else { Vec::new() }
    })
}

/// Dropping it ends the process.
struct Dot {
    process: Child,
    _keeper: Option<Keeper>,
}

impl Dot {
    fn start(format: Format) -> io::Result<Dot> {
        let mut command = programs::command("dot".as_ref());
        command.arg(format!("-T{}", format.extension()));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let keeper = Keeper::of(&mut command);
        Ok(Dot { process: command.spawn()?, _keeper: keeper })
    }
}

impl Drop for Dot {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// A shell that leads a new process group, and ends the group when its input closes.
/// That happens however this program ends, even by a signal that it cannot catch.
struct Keeper(Child);

impl Keeper {
    #[cfg(unix)]
    fn of(command: &mut Command) -> Option<Keeper> {
        use std::os::unix::process::CommandExt;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s KILL -- -$$"]).process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let keeper = Keeper(shell.spawn().ok()?);
        command.process_group(keeper.0.id().try_into().ok()?);
        Some(keeper)
    }

    #[cfg(not(unix))]
    fn of(_: &mut Command) -> Option<Keeper> {
        None
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        // Waiting closes its input.
        let _ = self.0.wait();
    }
}
