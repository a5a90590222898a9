//! How many problems of a suite `diacritic prove` solves, and how soon. Each time is that of the whole command.

use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Instant;

const TIMEOUT: &str = "10";
const PROVED: &str = "bisimilar";
const REFUTED: &str = "not-bisimilar";

#[derive(Clone, Copy, PartialEq)]
enum Finding {
    Solved,
    Undecided,
    Unread,
    AgainstLabel,
    DoesNotReplay,
}

struct Outcome {
    file: PathBuf,
    finding: Finding,
    seconds: f64,
}

/// The `.nfb` and `.bils` files in `folder` and below it, in order.
fn problems(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(problems(&path)?);
        } else if path.extension().is_some_and(|ending| ending == "nfb" || ending == "bils") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// The verdict that a claim should get. Hobbit's files all claim `~`, and their folders have the labels.
fn label(file: &Path, claim: &Value) -> &'static str {
    let folder =
        file.ancestors().filter_map(Path::file_name).find(|name| *name == "equiv" || *name == "inequiv");
    if folder.is_some_and(|name| name == "inequiv") || claim["claimed"] == "!~" { REFUTED } else { PROVED }
}

fn diacritic(words: &[&str], file: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    command.args(words).args(["--json", "--timeout", TIMEOUT]).arg(file);
    command
}

/// `None` if the call failed.
fn claims(command: &mut Command) -> Option<Vec<Value>> {
    let output = command.output().expect("the program has been built");
    let answer: Value = serde_json::from_slice(&output.stdout).ok()?;
    answer["claims"].as_array().filter(|_| answer["errors"].is_null()).cloned()
}

/// Whether each proved claim is proved by what was saved, too.
fn replays(found: &[Value], saved: &Path) -> bool {
    let mut proved = found.iter().filter(|claim| claim["verdict"] == PROVED).peekable();
    if proved.peek().is_none() {
        return true;
    }
    let replayed = claims(&mut diacritic(&["check", "--no-search"], saved)).unwrap_or_default();
    proved.all(|claim| replayed.iter().any(|it| it["name"] == claim["name"] && it["verdict"] == PROVED))
}

fn judge(file: &Path, found: &[Value], saved: &Path) -> Finding {
    let missed: Vec<&Value> = found.iter().filter(|claim| claim["verdict"] != label(file, claim)).collect();
    if missed.iter().any(|claim| claim["verdict"] == PROVED || claim["verdict"] == REFUTED) {
        Finding::AgainstLabel
    } else if !replays(found, saved) {
        Finding::DoesNotReplay
    } else if missed.is_empty() {
        Finding::Solved
    } else {
        Finding::Undecided
    }
}

/// A problem is solved if each claim in it comes out as labelled, and its proofs replay.
fn attempt(file: PathBuf) -> Outcome {
    let scratch = tempfile::tempdir().expect("there is a folder for temporary files");
    let saved = scratch.path().join("saved.nfb");
    let started = Instant::now();
    let found = claims(diacritic(&["prove"], &file).arg("--output").arg(&saved));
    let seconds = started.elapsed().as_secs_f64();
    Outcome { finding: found.map_or(Finding::Unread, |found| judge(&file, &found, &saved)), file, seconds }
}

fn row(name: &str, outcomes: &[&Outcome]) {
    let mut times: Vec<f64> = outcomes.iter().map(|outcome| outcome.seconds).collect();
    times.sort_by(f64::total_cmp);
    let unsolved = outcomes.iter().filter(|outcome| outcome.finding != Finding::Solved);
    let unsolved: Vec<_> =
        unsolved.map(|it| it.file.file_stem().unwrap_or_default().to_string_lossy()).collect();
    let (all, median) = (outcomes.len(), times[times.len() / 2]);
    println!("| {name} | {} of {all} | {median:.3} s | {} |", all - unsolved.len(), unsolved.join(", "));
}

/// Lists what is worse than a miss. Returns whether there is any.
fn list_faults(outcomes: &[Outcome]) -> bool {
    let mut has_faults = false;
    println!();
    for (finding, heading) in [
        (Finding::AgainstLabel, "verdicts against a label"),
        (Finding::DoesNotReplay, "proofs that do not replay"),
        (Finding::Unread, "files that `prove` failed on"),
    ] {
        let faulty: Vec<_> = outcomes.iter().filter(|outcome| outcome.finding == finding).collect();
        println!("{heading}: {}", faulty.len());
        faulty.iter().for_each(|outcome| println!("  {}", outcome.file.display()));
        has_faults |= !faulty.is_empty();
    }
    has_faults
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let Some(folder) = std::env::args_os().skip(1).find(|argument| argument != "--bench").map(PathBuf::from)
    else {
        println!("To run a suite of `.nfb` or `.bils` files: cargo bench --bench suites -- FOLDER");
        return ExitCode::SUCCESS;
    };
    let files = match problems(&folder) {
        Ok(files) if !files.is_empty() => files,
        Ok(_) => return fail(&folder, "it has no `.nfb` or `.bils` file"),
        Err(error) => return fail(&folder, &error.to_string()),
    };
    let outcomes: Vec<Outcome> = files.into_iter().map(attempt).collect();
    let mut suites = BTreeMap::<&Path, Vec<&Outcome>>::new();
    for outcome in &outcomes {
        suites.entry(outcome.file.parent().unwrap_or(&folder)).or_default().push(outcome);
    }
    println!("| suite | solved in {TIMEOUT} s | median | unsolved |\n|---|---|---|---|");
    for (suite, outcomes) in &suites {
        let below = suite.strip_prefix(&folder).ok().filter(|below| !below.as_os_str().is_empty());
        row(&below.unwrap_or(suite).to_string_lossy(), outcomes);
    }
    if suites.len() > 1 {
        row("all", &outcomes.iter().collect::<Vec<_>>());
    }
    if list_faults(&outcomes) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

fn fail(folder: &Path, reason: &str) -> ExitCode {
    eprintln!("{} is no suite: {reason}", folder.display());
    ExitCode::FAILURE
}
