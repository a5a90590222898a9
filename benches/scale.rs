//! How time and memory grow with the input, and how soon a limit is reported. Each figure is of a whole command.

mod inputs;

use inputs::{deep, peak_memory, relation};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The least time of three runs in milliseconds, and the peak memory of one in MB.
fn measure(arguments: &[&str], input: &str, status: i32) -> (f64, f64) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let start = || {
        let mut command = Command::new(env!("CARGO_BIN_EXE_diacritic"));
        command
            .args(arguments)
            .stdin(file.reopen().unwrap())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    let (started, mut watched, mut memory) = (Instant::now(), start(), 0.0);
    while watched.try_wait().unwrap().is_none() {
        memory = peak_memory(watched.id()).unwrap_or(memory);
        std::thread::sleep(Duration::from_micros(200));
    }
    assert_eq!(watched.wait().unwrap().code(), Some(status), "{arguments:?}");
    let first = started.elapsed();
    let timed = |_| {
        let started = Instant::now();
        start().wait().unwrap();
        started.elapsed()
    };
    let time = (0..if first.as_secs() > 2 { 0 } else { 2 }).map(timed).fold(first, Duration::min);
    (time.as_secs_f64() * 1e3, memory)
}

fn growth(work: &str, arguments: &[&str], size: usize, input: impl Fn(usize) -> String) {
    let ((time, memory), (more_time, more_memory)) =
        (measure(arguments, &input(size), 0), measure(arguments, &input(size * 10), 0));
    let (slower, larger) = (more_time / time, more_memory / memory);
    println!(
        "| {work} | {size} | {time:.0} ms, {memory:.0} MB | {more_time:.0} ms, {more_memory:.0} MB | {slower:.1} | {larger:.1} |"
    );
}

fn single(work: &str, arguments: &[&str], input: &str, status: i32) {
    let (time, memory) = measure(arguments, input, status);
    println!("| {work} | {time:.0} ms | {memory:.0} MB |");
}

/// So many lines of well-typed definitions, which use the prelude and each other.
fn program(lines: usize) -> String {
    let block = |n: usize| {
        format!(
            "data Tree{n} a = Leaf{n} | Node{n} Tree{n} a Tree{n}
             def rec size{n} t = match t with {{ Leaf{n} -> 0 | Node{n} l _ r -> Succ (size{n} l + size{n} r) }}
             def twice{n} f x = let y = f x in (f y, [x, y])
             def total{n} l = if null l then size{n} Leaf{n} else fst (twice{n} pred (total0 l))\n"
        )
    };
    format!("import \"prelude\" def total0 = sum\n{}", (1..=lines / 4).map(block).collect::<String>())
}

fn main() {
    println!("| work | n | at n | at 10 n | time grows by | memory grows by |\n|---|---|---|---|---|---|");
    growth("parse a term n deep", &["check", "-"], 10_000, |n| format!("def D(f, x) = {}", deep(n, "x")));
    growth("parse and print it", &["eval", "-e", "-"], 10_000, |n| deep(n, "x"));
    growth("check n pairs", &["check", "-"], 1000, |n| relation(n, false));
    growth("replay n pairs", &["check", "--no-search", "-"], 1000, |n| relation(n, true));
    growth("read and infer n lines", &["check", "--strict", "-"], 10_000, program);
    let sum = |n| format!(r"def add = \m n f x. m f (n f x) claim c: add {n} {} !~ {}", n + 1, 2 * n);
    growth("refute `add n (n+1) !~ 2n`", &["prove", "--json", "-"], 1000, sum);

    println!("\n| work | time | memory |\n|---|---|---|");
    single(
        "prove the 25 claims of `search.nfb`",
        &["prove", "-"],
        include_str!("../tests/cases/search.nfb"),
        0,
    );
    single("prove the 29 laws of `laws.nfb`", &["prove", "-"], include_str!("../tests/cases/laws.nfb"), 0);
    single(
        "in `head`, prove `11 2` equal to its normal form, 2048",
        &["prove", "--calculus", "head", "-e", "-"],
        "11 2 ~ 2048",
        0,
    );
    single(
        "10^9 steps of a loop in constant space",
        &["eval", "--fuel", "1000000000", "-e", "-"],
        "30 2 I I",
        0,
    );
    single("`40 (\\t u. t t) I`, cut short in print", &["eval", "-e", "-"], r"40 (\t u. t t) I", 0);
    let doubling: String = (1..=60).map(|n| format!("def D{n} = D{} D{}\n", n - 1, n - 1)).collect();
    single(
        "refuse sixty definitions that each double",
        &["check", "-"],
        &format!("def D0 = I {doubling} claim c: D60 ~ I"),
        2,
    );
    let squaring: String = (1..=14).map(|n| format!("let f{n} x = f{0} (f{0} x) in ", n - 1)).collect();
    single(
        "give up on a type of 2^16384 parts",
        &["check", "--strict", "-"],
        &format!("import \"prelude\" def big y = let f0 x = (x, x) in {squaring} f14 y + 1"),
        0,
    );
    single(
        "refuse 2,000,000 levels of nesting",
        &["eval", "-e", "-"],
        &format!("{}x{}", "(".repeat(2_000_000), ")".repeat(2_000_000)),
        2,
    );
    single("refuse 15,000,000 tokens", &["eval", "-e", "-"], &"x ".repeat(15_000_000), 2);
}
