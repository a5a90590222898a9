//! How many problems of a suite `diacritic prove` solves, and how soon. Each time is that of the whole command.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const TIMEOUT: &str = "10";

struct Outcome {
    file: PathBuf,
    is_solved: bool,
    seconds: f64,
}

/// The `.nfb` files in `folder` and below it, in order.
fn problems(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(problems(&path)?);
        } else if path.extension().is_some_and(|ending| ending == "nfb") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// A problem is solved if each claim in it comes out as stated.
fn attempt(file: PathBuf) -> Outcome {
    let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
    command.args(["prove", "--timeout", TIMEOUT]).arg(&file).stdout(Stdio::null()).stderr(Stdio::null());
    let started = Instant::now();
    let is_solved = command.status().expect("the program has been built").success();
    Outcome { file, is_solved, seconds: started.elapsed().as_secs_f64() }
}

fn row(name: &str, outcomes: &[&Outcome]) {
    let mut times: Vec<f64> = outcomes.iter().map(|outcome| outcome.seconds).collect();
    times.sort_by(f64::total_cmp);
    let unsolved = outcomes.iter().filter(|outcome| !outcome.is_solved);
    let unsolved: Vec<_> =
        unsolved.map(|it| it.file.file_stem().unwrap_or_default().to_string_lossy()).collect();
    let (all, median) = (outcomes.len(), times[times.len() / 2]);
    println!("| {name} | {} of {all} | {median:.3} s | {} |", all - unsolved.len(), unsolved.join(", "));
}

fn main() -> ExitCode {
    // Cargo adds `--bench`.
    let Some(folder) = std::env::args_os().skip(1).find(|argument| argument != "--bench").map(PathBuf::from)
    else {
        println!("To run a suite of `.nfb` files: cargo bench --bench suites -- FOLDER");
        return ExitCode::SUCCESS;
    };
    let files = match problems(&folder) {
        Ok(files) if !files.is_empty() => files,
        Ok(_) => return fail(&folder, "it has no `.nfb` file"),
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
    ExitCode::SUCCESS
}

fn fail(folder: &Path, reason: &str) -> ExitCode {
    eprintln!("{} is no suite: {reason}", folder.display());
    ExitCode::FAILURE
}
