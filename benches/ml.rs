//! `eval` of `ml` against CPython and OCaml's bytecode, each where it is installed.

use diacritic::Expression;
use std::process::Command;
use std::time::Instant;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/inputs/ml");
const PROGRAMS: &str = include_str!("inputs/ml/programs.nfb");
const WORK: [(&str, u32); 5] =
    [("count", 5_000_000), ("fib", 32), ("counters", 3_000_000), ("collatz", 50_000), ("lists", 3000)];
const RUNS: usize = 5;

/// The least time in milliseconds. `run` gives one in seconds, or nothing if it cannot start.
fn best(mut run: impl FnMut() -> Option<f64>) -> Option<f64> {
    (0..RUNS).try_fold(f64::INFINITY, |least, _| Some(least.min(run()? * 1e3)))
}

/// A peer times itself, so its start and its compiler are left out. It must agree on the `result`.
fn in_peer(program: &str, file: &str, (name, size): (&str, u32), result: &str) -> Option<f64> {
    let output =
        Command::new(program).args([&format!("{FOLDER}/{file}"), name, &size.to_string()]).output().ok()?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let (theirs, seconds) = printed.trim().split_once(' ').unwrap_or_else(|| panic!("{program}: {output:?}"));
    assert_eq!(theirs, result, "{program} on {name}");
    Some(seconds.parse().unwrap())
}

fn against(ours: f64, theirs: Option<f64>) -> String {
    match theirs {
        None => "not installed, so skipped | ".into(),
        Some(theirs) if theirs > ours => format!("{theirs:.0} ms | {:.1} times faster", theirs / ours),
        Some(theirs) => format!("{theirs:.0} ms | {:.1} times slower", ours / theirs),
    }
}

fn main() {
    println!("| work | steps | diacritic | CPython | diacritic is | OCaml's bytecode | diacritic is |");
    println!("|---|---|---|---|---|---|---|");
    for work @ (name, size) in WORK {
        let expression = Expression::parse(PROGRAMS, "ml", &format!("{name} {size}")).unwrap();
        let evaluated = expression.evaluate(u64::MAX);
        let once = || {
            let start = Instant::now();
            assert_eq!(expression.evaluate(u64::MAX).outcome, "value");
            Some(start.elapsed().as_secs_f64())
        };
        let ours = best(once).unwrap();
        let python = against(ours, best(|| in_peer("python3", "programs.py", work, &evaluated.result)));
        let ocaml = against(ours, best(|| in_peer("ocaml", "programs.ml", work, &evaluated.result)));
        println!("| `{name} {size}` | {} | {ours:.0} ms | {python} | {ocaml} |", evaluated.steps);
    }
}
