//! The sign and the ink of a status, a mode and an edge.

use crate::calculus::{Label, Mode};
use crate::proof::{Link, Report, Standing, Status, Verdict};
use crate::tui::theme::Ink;

pub fn mark(status: Status) -> (Ink, &'static str) {
    match status {
        Status::Closed => (Ink::Good, "✓"),
        Status::Open => (Ink::Warning, "○"),
        Status::Unknown => (Ink::Warning, "?"),
        Status::Violation | Status::Mismatch => (Ink::Bad, "✗"),
    }
}

/// A pair that is closed has a tick only if all that it rests on has.
pub fn entry_mark(report: &Report, index: usize) -> (Ink, &'static str) {
    match report.standing(index) {
        Standing::Finished => mark(Status::Closed),
        Standing::RestsOn(_) => (Ink::Warning, "◌"),
        Standing::Faulty(status) => mark(status),
        Standing::False => (Ink::Bad, "⊥"),
    }
}

pub fn verdict_mark(report: &Report) -> (Ink, &'static str) {
    match report.verdict {
        Verdict::Unproved(status) => mark(status),
        _ => mark(if report.holds() { Status::Closed } else { Status::Mismatch }),
    }
}

pub fn mode(mode: Mode) -> (Ink, String) {
    (if mode == Mode::Passive { Ink::Passive } else { Ink::Dim }, mode.name().to_uppercase())
}

/// The caption of an edge where room is short: a case comes first, since it tells the edges of an obligation apart.
pub fn edge_caption(link: &Link) -> String {
    match &link.case {
        Some(case) if link.label == Label::Goal => case.clone(),
        Some(case) => format!("{case}, in {}", link.label),
        None => link.caption(),
    }
}

/// The ink of an edge, and the characters for its horizontal and vertical runs.
pub fn stroke(link: &Link) -> (Ink, &'static str, &'static str) {
    match (link.violation, link.mode) {
        _ if link.is_broken => (Ink::Bad, "╱", "╱"),
        (Some(_), _) => (Ink::Bad, "╍", "╏"),
        (None, Mode::Passive) => (Ink::Passive, "╌", "╎"),
        (None, Mode::Active) => (Ink::Dim, "─", "│"),
    }
}
