//! Whether writing over a file would lose something of the user's. Its content decides, and never its name.

use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{File, Item, LINE_ENDS, Statement, Text, decode, parse_importing};
use rustc_hash::FxHashSet;
use std::io::Read;
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loss {
    Nothing,
    /// Statements or comments of a proof file, which may have a slip in it.
    Proof,
    /// A file of another kind, or one that cannot be read.
    Other,
}

/// How each export that is text begins, and something that it goes on to say.
const EXPORTS: [(&str, &str); 8] = [
    ("digraph diacritic {\n", "graph ["),
    ("<?xml ", "<title>diacritic</title>"),
    ("\\documentclass{article}\n\\usepackage[a4paper,margin=25mm]{geometry}\n", "\\providecommand{\\nfb"),
    ("% Needs \\usepackage{", "\\providecommand{\\nfb"),
    ("{\"claims\":[", "]"),
    ("{\"terms\":[", "\"outcome\":"),
    ("{\"name\":", "\"outcome\":"),
    ("{\"outcome\":", "\"steps\":"),
];

/// How a PDF and a PNG begin. Nothing in them says who drew them.
const PICTURES: [&[u8]; 2] = [b"%PDF-", b"\x89PNG"];

pub fn of_writing(path: &Path, new: &[u8]) -> Loss {
    let mut old = Vec::new();
    let most = MAX_FILE_BYTES as u64 + 1;
    match std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut old)) {
        Ok(_) => {}
        Err(_) if path.exists() => return Loss::Other,
        Err(_) => return Loss::Nothing,
    }
    let is_drawn_again = PICTURES.iter().any(|start| old.starts_with(start) && new.starts_with(start));
    if old == new || is_drawn_again || is_export(&old) {
        return Loss::Nothing;
    }
    let is_whole = old.len() <= MAX_FILE_BYTES;
    match decode(&old) {
        Ok((old, _)) if is_whole => of_text(path, &old, new),
        _ => of_unparsed(&String::from_utf8_lossy(&old).replace('\0', "")),
    }
}

fn is_export(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    EXPORTS.iter().any(|(start, later)| text.starts_with(start) && text.contains(later))
}

fn of_text(path: &Path, old: &str, new: &[u8]) -> Loss {
    if old.trim().is_empty() {
        return Loss::Nothing;
    }
    let importer = super::importer(Some(path));
    let Ok(old_file) = parse_importing(old, &importer) else { return of_unparsed(old) };
    if is_export(new) {
        return Loss::Proof;
    }
    let Ok((new, _)) = decode(new) else { return Loss::Proof };
    let Ok(new_file) = parse_importing(&new, &importer) else { return Loss::Proof };
    // `prove` turns a false pair into a comment.
    let commented = words(&new.replace("--", " "));
    let is_commented = |statement: &str| statement.starts_with("pair ") && commented.contains(statement);
    let kept = statements(&new_file);
    let keeps_statements = statements(&old_file).difference(&kept).all(|(_, lost)| is_commented(lost));
    let keeps_comments = comments(old).is_subset(&comments(&new));
    if keeps_statements && keeps_comments { Loss::Nothing } else { Loss::Proof }
}

/// It is kept either way, so a wrong guess costs only the ending of the copy.
fn of_unparsed(text: &str) -> Loss {
    let mut first_words = text.split(LINE_ENDS).filter_map(|line| line.split_whitespace().next());
    let keywords = ["calculus", "claim", "data", "def", "import", "term"];
    if first_words.any(|word| keywords.contains(&word)) { Loss::Proof } else { Loss::Other }
}

/// Each with what it depends on: the calculus of a claim or a term, and the claim of a pair.
/// Derivations are left out, since the check finds them again.
fn statements(file: &File) -> FxHashSet<(String, String)> {
    let mut found = FxHashSet::default();
    let is_calculus_noted = file.items.iter().any(|item| item.setting().is_some());
    let mut add = |place: &str, text: &Text| {
        let statement = words(&text.flat());
        let is_noted = is_calculus_noted && statement.starts_with("calculus ");
        if !statement.is_empty() && !is_noted {
            found.insert((place.to_owned(), statement));
        }
    };
    for item in &file.items {
        add(item.setting().map_or("", |(calculus, _)| calculus.name()), item.head());
        let Item::Claim(claim) = item else { continue };
        for part in &claim.parts {
            match part.statement {
                Statement::Pair(..) | Statement::Assertion(_) => add(claim.name.as_str(), &part.text),
                Statement::Other => add("", &part.text),
                Statement::Using(_) | Statement::By(..) => {}
            }
        }
    }
    found
}

/// What follows each `--`, so that a comment is still found once its whole line is a comment.
fn comments(text: &str) -> FxHashSet<String> {
    let pieces = text.split(LINE_ENDS).flat_map(|line| line.split("--").skip(1));
    pieces.map(words).filter(|comment| !comment.is_empty()).collect()
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
