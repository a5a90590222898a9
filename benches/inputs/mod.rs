//! Large inputs, and how much memory a process has used.
#![allow(dead_code, reason = "each benchmark uses a part")]

/// `f (f (.. leaf))`
pub fn deep(depth: usize, leaf: &str) -> String {
    format!("{}{leaf}{}", "f (".repeat(depth), ")".repeat(depth))
}

/// A proof with `count` different pairs, with or without its derivations. Each pair but the first few
/// rests on the one with half its number, so the check has to find that one among them all.
pub fn relation(count: usize, is_justified: bool) -> String {
    // A number as nested calls, its lowest bit outermost.
    fn side(n: usize, end: &str) -> String {
        match n {
            0 | 1 => end.into(),
            _ => format!("{} (\\u. {})", ["f", "g"][n % 2], side(n / 2, end)),
        }
    }
    let pair = |n| format!("{} ~ {}", side(n, "a"), side(n, "I a"));
    let mut text = format!("claim tree: {}\n", pair(count + 1));
    if is_justified {
        text += &format!("  by goal: p{}\n", count + 1);
    }
    for n in (2..count + 2).rev() {
        text += &format!("  pair p{n}: {}\n", pair(n));
        if is_justified {
            let argument = if n < 4 { "red[1, 2](refl)".into() } else { format!("red[1, 1](p{})", n / 2) };
            text += &format!("    by argument: {argument}\n    by context: refl\n");
        }
    }
    text
}

/// The most memory that a running process has had, in MB. Linux only.
pub fn peak_memory(id: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    let kilobytes: f64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .trim_end_matches("kB")
        .trim()
        .parse()
        .ok()?;
    Some(kilobytes / 1024.0)
}
