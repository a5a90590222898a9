//! What an answer says about types: outlines, invented lemmas, where the search is stuck, and a missing header.

use super::{MOST_LISTED, more, relation};
use crate::calculus::{CalculusRef, Label};
use crate::proof::{Narrator, Report, Subproof, sketch};
use crate::syntax::{Printer, counted, named};
use std::sync::Arc;

/// Lines of the outline of one derivation.
const MOST_SKETCHED: usize = 60;

/// The cases of a derivation of the obligation `label`, and what closes each.
pub fn outline(calculus: CalculusRef, printer: Printer, label: Label, proof: Subproof) -> Vec<String> {
    let opening = if label == Label::Goal { String::new() } else { format!("{label}: ") };
    let mut lines = sketch(calculus, printer.at_most(60), proof, &opening);
    let rest = lines.split_off(lines.len().min(MOST_SKETCHED));
    lines.extend((!rest.is_empty()).then(|| format!("and {}", counted(rest.len(), "more line"))));
    lines
}

/// Each with its proof.
pub fn lemmas(lines: &mut Vec<String>, lemmas: &[Arc<Report>]) {
    for lemma in lemmas.iter().take(MOST_LISTED) {
        let printer = Printer::of(&lemma.claim).at_most(200);
        lines.push(format!("lemma {}", named(lemma.claim.name, &printer.claim(&lemma.claim))));
        let mut proof = Vec::new();
        relation(&mut proof, printer, lemma);
        lines.extend(proof.iter().map(|line| format!("  {line}")));
    }
    lines.extend(more(lemmas.len(), "lemma"));
}

pub fn stuck(lines: &mut Vec<String>, narrator: &Narrator, report: &Report) {
    lines.extend(narrator.stuck());
    let assumptions = report.stuck().map(|stuck| narrator.assumptions(&stuck.goal)).unwrap_or_default();
    lines.extend(assumptions.iter().map(|clause| format!("  {clause}")));
    if let Some(lemma) = report.wanted() {
        lines.push("this lemma passes the tests and is not proved; above the claim, it would help:".into());
        lines.push(format!("  {}", lemma.text.body));
    }
}

/// The claim with the header that it lacks.
pub fn header(lines: &mut Vec<String>, narrator: &Narrator, report: &Report) {
    let Some((typed, words)) = report.typed().zip(narrator.typed()) else { return };
    let claim = report.claim.with_header(typed.header.clone());
    lines.push(format!("{words}:"));
    lines.push(format!("  claim {}", named(claim.name, &Printer::of(&claim).claim(&claim))));
}
