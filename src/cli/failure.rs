//! A call that ends with status 2, and what it says: always to standard error, and with `--json` in an object too.

use super::output::{note, tell};
use super::warnings::Warnings;
use crate::export::json;
use crate::storage::{self, Fault, Faults};
use crate::syntax::sanitize;
use serde_json::{Value, json};
use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process::ExitCode;

pub enum Failure {
    Faults(Faults),
    /// They came after this answer in JSON was found, and go into the same object.
    After(Value, Faults),
    /// The reader has gone, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub fn call(message: &str) -> Failure {
        Faults::of_call(None, &sanitize(message)).into()
    }

    pub fn writing(path: &Path, message: &str) -> Failure {
        Faults::of_call(Some(storage::shown(path)), &sanitize(message)).into()
    }
}

impl From<Faults> for Failure {
    fn from(faults: Faults) -> Failure {
        Failure::Faults(faults)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::call(&format!("cannot write the output: {}", storage::cause(&error))),
        }
    }
}

/// `answer` is the object that the errors go into, if JSON was asked for.
pub fn end(faults: &Faults, answer: Option<Value>, warnings: &Warnings) -> ExitCode {
    note(faults.text.trim_end());
    end_in_json(faults, answer, warnings)
}

/// For arguments that clap refuses.
pub fn end_for_usage(error: &clap::Error, answer: Option<Value>) -> ExitCode {
    let _ = error.print();
    let text = error.render().to_string();
    let is_reason = |line: &&str| !line.starts_with("Usage:") && !line.starts_with("For more information");
    let words: Vec<&str> = text.lines().take_while(is_reason).flat_map(str::split_whitespace).collect();
    let message = sanitize(words.join(" ").trim_start_matches("error: "));
    end_in_json(&Faults::of_call(None, &message), answer, &Warnings::default())
}

fn end_in_json(faults: &Faults, answer: Option<Value>, warnings: &Warnings) -> ExitCode {
    if let Some(mut answer) = answer {
        answer["errors"] = faults.list.iter().map(object).collect();
        // If standard output itself has failed, standard error has said so.
        let _ = tell(&json::text(&warnings.added_to(answer)));
    }
    ExitCode::from(2)
}

fn object(Fault { file, place, message }: &Fault) -> Value {
    json!({
        "file": file,
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "message": message,
    })
}

/// Whether `--json` is among arguments that may be wrong in any other way.
pub fn asks_for_json(arguments: &[OsString]) -> bool {
    let mut words = arguments.iter().skip(1).map(|word| word.to_string_lossy());
    while let Some(word) = words.next() {
        match word.as_ref() {
            "--" => break,
            // Their value may start with dashes.
            "-e" | "--expr" => _ = words.next(),
            option if option.split('=').next() == Some("--json") => return true,
            _ => {}
        }
    }
    false
}
