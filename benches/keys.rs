//! How soon the explorer answers a key: from writing it to a pseudo-terminal until the screen has changed.

#[path = "../tests/common/mod.rs"]
mod common;
mod inputs;

use common::{BINARY, Pty};
use inputs::{deep, peak_memory, relation};
use std::time::{Duration, Instant};

fn open(home: &tempfile::TempDir, text: &str, ready: &str) -> Pty {
    std::fs::write(home.path().join("a.nfb"), text).unwrap();
    let mut pty = Pty::start(home.path(), (120, 40), &[], &[BINARY, "--fuel", "2000000", "a.nfb"]);
    pty.expect(ready);
    pty
}

fn row(pty: &mut Pty, work: &str, keys: &str) {
    let mut press = |key: char| {
        while pty.read(Duration::from_millis(150)) {}
        let (before, started) = (pty.screen(), Instant::now());
        pty.send(&key.to_string()).wait_until(&format!("an answer to {key:?}"), |pty| pty.screen() != before);
        started.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = keys.chars().map(&mut press).collect();
    times.sort_by(f64::total_cmp);
    let memory = pty.child.process_id().and_then(peak_memory).unwrap_or(f64::NAN);
    println!(
        "| {work} | {:.1} ms | {:.1} ms | {memory:.0} MB |",
        times[times.len() / 2],
        times[times.len() - 1]
    );
}

/// For work that goes on after the key has been answered.
fn until(pty: &mut Pty, work: &str, keys: &str, shown: &str) {
    while pty.read(Duration::from_millis(300)) {}
    let started = Instant::now();
    pty.send(keys).expect(shown);
    println!("| {work} | | {:.0} ms | |", started.elapsed().as_secs_f64() * 1e3);
}

fn main() {
    let home = || tempfile::tempdir().unwrap();
    println!("| keys | median | slowest | memory |\n|---|---|---|---|");
    let folder = home();
    let mut pty = open(&folder, &relation(10_000, true), "bisimilar");
    row(&mut pty, "10,000 pairs: move, change pane, step", "jjjjGkkk\tnpj\x1b");
    row(&mut pty, "10,000 pairs: move in the graph", "gjjkllhg");
    row(&mut pty, "10,000 pairs: select edges, move in the overview", "g\t\t-jjkl-g");
    row(&mut pty, "10,000 pairs: choose a technique, undo, redo", "tG\ru\x12utG\ru");
    until(&mut pty, "10,000 pairs: until the verdict after an edit", "\x12", "○ open");
    until(&mut pty, "10,000 pairs: until the technique menu is open", "t", "strong");

    let folder = home();
    let mut pty =
        open(&folder, &format!("claim c: {} ~ {}", deep(50_000, "I (I x)"), deep(50_000, "x")), "bisimilar");
    row(&mut pty, "100,000 nodes deep: step, select, scroll", "nnpp\tjknpKJ");
    let folder = home();
    let mut pty =
        open(&folder, &format!("claim c: (\\x. \\f. {}) (I a) ~ a by goal: todo", deep(50_000, "x")), "open");
    row(&mut pty, "100,000 nodes, all copied by a step", "nnppnnJK");

    let folder = home();
    let mut pty = open(&folder, "claim c: 19 2 I I ~ I by goal: todo", "open");
    pty.send("N").expect("step 1048596/1048596");
    row(&mut pty, "step back from step 1,048,596", &"p".repeat(20));
    pty.send("#500000\r").expect("step 500000/");
    row(&mut pty, "step back from step 500,000", &"p".repeat(20));
}
