//! Whether writing over a file would lose a claim, a term, a definition or a pair.

use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{File, Item, Statement, Text, decode, parse_importing};
use rustc_hash::FxHashSet;
use std::io::Read;
use std::path::Path;

pub fn would_lose_work(path: &Path, new: &[u8]) -> bool {
    let mut old = Vec::new();
    let most = MAX_FILE_BYTES as u64 + 1;
    if std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut old)).is_err() {
        return path.exists() && path.extension().is_some_and(|ending| ending == "nfb");
    }
    if old == new {
        return false;
    }
    let old = text_of(&old);
    if !looks_like_a_proof(&old) {
        return false;
    }
    let importer = super::importer(Some(path));
    // A proof with a slip in it is someone's work too.
    let Ok(old) = parse_importing(&old, &importer) else { return true };
    let new = Some(text_of(new)).filter(|new| looks_like_a_proof(new)).unwrap_or_default();
    let kept = parse_importing(&new, &importer).map(|new| statements(&new)).unwrap_or_default();
    // `prove` turns a false pair into a comment.
    let commented = words(&new.replace("--", " "));
    let is_commented = |statement: &str| statement.starts_with("pair ") && commented.contains(statement);
    statements(&old).difference(&kept).any(|(_, statement)| !is_commented(statement))
}

fn text_of(bytes: &[u8]) -> String {
    decode(bytes).map_or_else(|_| String::from_utf8_lossy(bytes).replace('\0', ""), |(text, _)| text)
}

fn looks_like_a_proof(text: &str) -> bool {
    let lines = text.split(['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}']);
    let mut first_words = lines.filter_map(|line| line.split_whitespace().next());
    first_words.any(|word| ["calculus", "claim", "def", "term"].contains(&word))
}

/// Each with what it depends on: the calculus of a claim or a term, and the claim of a pair.
/// Derivations are left out, since the check finds them again.
fn statements(file: &File) -> FxHashSet<(String, String)> {
    let mut found = FxHashSet::default();
    let mut add = |place: &str, text: &Text| {
        let statement = words(&text.flat());
        if !statement.is_empty() && !statement.starts_with("calculus ") {
            found.insert((place.to_owned(), statement));
        }
    };
    for item in &file.items {
        add(item.setting().map_or("", |(calculus, _)| calculus.name()), item.head());
        let Item::Claim(claim) = item else { continue };
        for part in &claim.parts {
            match part.statement {
                Statement::Pair(..) => add(claim.name.as_str(), &part.text),
                Statement::Other => add("", &part.text),
                Statement::Using(_) | Statement::By(..) => {}
            }
        }
    }
    found
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
