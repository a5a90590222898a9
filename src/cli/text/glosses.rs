//! The comments that say what the witnesses of a `by` line mean.

use crate::calculus::CalculusRef;
use crate::kernel::Edge;
use crate::proof::{Meaning, Told, outline};
use crate::syntax::{Printer, fit};

/// A lone gloss stands beside its line if both fit in this many columns.
const COLUMNS: usize = 100;
/// Lines beneath one derivation, besides the one for `red`.
const MOST_LINES: usize = 3;
const MOST_REDUCTIONS: usize = 3;
/// Steps of a derivation that are looked at.
const MOST_STEPS: usize = 60;
/// Nodes that are shown of a term.
const BRIEF: u64 = 20;

/// The `by` line of `edge`, and its comments.
pub fn glossed(calculus: CalculusRef, printer: Printer, edge: &Edge) -> Vec<String> {
    let by = format!("by {}: {}", edge.obligation.label, fit(&edge.derivation.to_string(), 400, "..."));
    let mut reductions = Vec::new();
    let mut others = Vec::new();
    for Told { line, meaning, .. } in outline(calculus, &edge.lines).take(MOST_STEPS) {
        let Some(meaning) = meaning else { continue };
        let step = fit(&line.by.to_string(), 24, "...").to_string();
        let step = if matches!(meaning, Meaning::Branches) { format!("{step}(..)") } else { step };
        let gloss = (step, meaning.text(printer.at_most(BRIEF)));
        let kind = if matches!(meaning, Meaning::Steps(_)) { &mut reductions } else { &mut others };
        if !kind.contains(&gloss) {
            kind.push(gloss);
        }
    }
    if let ([(_, words)], []) | ([], [(_, words)]) = (&reductions[..], &others[..]) {
        let beside = format!("{by}  -- {words}");
        if beside.chars().count() <= COLUMNS {
            return vec![beside];
        }
    }
    let mut comments = labelled(&others, MOST_LINES);
    if !reductions.is_empty() {
        comments.insert(0, labelled(&reductions, MOST_REDUCTIONS).join("; "));
    }
    std::iter::once(by).chain(comments.iter().map(|comment| format!("  -- {comment}"))).collect()
}

fn labelled(glosses: &[(String, String)], most: usize) -> Vec<String> {
    let mut texts: Vec<String> =
        glosses.iter().take(most).map(|(step, words)| format!("{step}: {words}")).collect();
    if let Some(last) = texts.last_mut().filter(|_| glosses.len() > most) {
        *last += "; ...";
    }
    texts
}
