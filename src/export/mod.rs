//! Reports and traces as DOT, LaTeX, JSON, pictures and Coq.

mod chart;
pub mod coq;
mod dot;
mod endings;
mod graphviz;
pub mod json;
mod latex;

pub use endings::check_fit_for_text;
pub use latex::Extent;

use crate::calculus::Label;
use crate::limits::Limits;
use crate::proof::{Link, Report};
use crate::run::Trace;
use crate::syntax::{File, fit};
use crate::term::Name;
use dot::Detail;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A graph for Graphviz
    Dot,
    /// A document for pdflatex
    Latex,
    /// The graph, as a TikZ picture in such a document
    Tikz,
    /// The relation, its derivations and its graph
    Json,
    /// A picture, drawn by Graphviz
    Svg,
    /// The same picture, for print
    Pdf,
    /// The same picture, in pixels
    Png,
    /// A folder in which Coq checks the decided claims
    Coq,
}

/// It is a [folder](coq::Development), and has no traces.
const NOT_ONE_FILE: &str = "the export to Coq is a folder of claims";

impl Format {
    pub fn is_tex(self) -> bool {
        matches!(self, Format::Latex | Format::Tikz)
    }
}

/// How reports and traces are written.
#[derive(Clone, Copy)]
pub struct Exporter<'a> {
    pub format: Format,
    pub extent: Extent,
    /// Where the comments on definitions and terms are.
    pub file: Option<&'a File>,
}

impl Exporter<'_> {
    pub fn new(format: Format) -> Self {
        Exporter { format, extent: Extent::Document, file: None }
    }

    pub fn reports(self, reports: &[Arc<Report>], limits: &Limits) -> Result<Vec<u8>, String> {
        match self.format {
            Format::Latex | Format::Tikz => Ok(latex::reports(self, reports, limits).into()),
            Format::Json => {
                Ok(json::text(&json::claims(reports.iter().map(|report| json::proof(report)))).into())
            }
            Format::Coq => Err(NOT_ONE_FILE.into()),
            _ => self.graph(dot::reports(reports, Detail::Terms), limits),
        }
    }

    /// The graph of the reports, with each pair shown by its name alone.
    pub fn names_only(self, reports: &[Arc<Report>], limits: &Limits) -> Result<Vec<u8>, String> {
        self.graph(dot::reports(reports, Detail::Names), limits)
    }

    /// The trace of an expression, or those of a file's named terms in one document.
    pub fn traces(self, traces: &[(Option<Name>, Trace)], limits: &Limits) -> Result<Vec<u8>, String> {
        match self.format {
            Format::Latex | Format::Tikz => Ok(latex::traces(self, traces).into()),
            Format::Json => Ok(json::text(&json::traces(traces)).into()),
            Format::Coq => Err(NOT_ONE_FILE.into()),
            _ => self.graph(dot::traces(traces), limits),
        }
    }

    fn graph(self, graph: String, limits: &Limits) -> Result<Vec<u8>, String> {
        match self.format {
            Format::Dot => Ok(graph.into()),
            Format::Svg | Format::Pdf | Format::Png => graphviz::draw(graph, self.format, limits),
            _ => Err("--names-only is for a graph: dot, svg, pdf or png".into()),
        }
    }
}

/// Each report after the lemmas that were invented for it, with whether it is such a lemma.
fn with_lemmas(reports: &[Arc<Report>]) -> impl Iterator<Item = (&Arc<Report>, bool)> {
    reports
        .iter()
        .flat_map(|report| report.invented().iter().map(|lemma| (lemma, true)).chain([(report, false)]))
}

/// The lines on an arrow of a graph. That of a case names the case, and not the techniques of all the others.
fn caption_of(link: &Link) -> Vec<String> {
    const WIDTH: usize = 40;
    let Some(case) = &link.case else { return vec![link.caption()] };
    let place = if link.label == Label::Goal { String::new() } else { format!("{}, ", link.label) };
    // Each assumption has a line. A comma inside brackets is a term's own.
    let mut depth = 0_usize;
    let ends_assumption = |c: char| {
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        c == ',' && depth == 0
    };
    let mut lines: Vec<String> =
        case.split_inclusive(ends_assumption).map(|line| fit(line.trim(), WIDTH, "…")).collect();
    if let Some(first) = lines.first_mut() {
        *first = format!("{place}case {first}");
    }
    lines
}

/// The stages of a path that are shown: all of a short one, and of a long one its two ends.
pub fn shown_stages(length: usize, most: usize) -> impl Iterator<Item = usize> {
    let head = if length > most { most * 2 / 3 } else { length };
    (0..head).chain(head.max(length.saturating_sub(most - head))..length)
}

#[cfg(test)]
mod tests;
