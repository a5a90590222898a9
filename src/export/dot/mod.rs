//! Graphviz: proofs, refutations and traces as graphs.

mod glossary;
mod label;
mod legend;
mod proof;
mod refutation;
mod state;
mod steps;
/// A named term gets a frame.
pub fn traces(traces: &[(Option<Name>, Trace)]) -> String {
    let mut picture = Picture::default();
    for (number, (name, trace)) in traces.iter().enumerate() {
        let summary = trace.finished.summary();
        let (heading, id) = match name {
            Some(name) => (format!("{name}: {summary}"), format!("t{number}_")),
            None => (summary, "t".into()),
        };
        let mut title = Label::default();
        title.heading(&heading);
        picture.titled(&title, name.and(Some(number)), |picture| steps::draw(picture, &id, trace));
    }
    picture.finish()
}

#[cfg(test)]
mod tests;

use crate::proof::Report;
use crate::run::Trace;
use crate::syntax::{Expectation, Glyphs, Printer};
use crate::term::Name;
use label::{Label, WIDTH};
use legend::Style;
use std::collections::BTreeSet;
use std::sync::Arc;

const RED: &str = "red";
const AMBER: &str = "\"#b26a00\"";
/// The look of a box at which things go wrong.
const FAILED: &str = ", color=red, penwidth=2, fillcolor=\"#fff1f0\"";

const DEFAULTS: &str = r##"  graph [fontname="Helvetica", fontsize=15, labelloc=t, nodesep=0.35, ranksep=0.3, pad=0.2];
  node [fontname="Helvetica", fontsize=13, shape=box, style="rounded,filled", fillcolor="#f4f7fb", color="#37474f", margin="0.14,0.07"];
  edge [fontname="Helvetica", fontsize=11, color="#37474f", fontcolor="#37474f", arrowsize=0.8];
"##;

/// What the box of a pair holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Terms,
    Names,
}

#[derive(Default)]
struct Picture {
    statements: Vec<String>,
    /// Those that the legend has to explain.
    styles: BTreeSet<Style>,
}

impl Picture {
    fn add(&mut self, statement: String) {
        self.statements.push(statement);
    }

    /// Draws under a title, and in a frame if it has a number among several.
    fn titled(&mut self, title: &Label, frame: Option<usize>, draw: impl FnOnce(&mut Picture)) {
        if let Some(number) = frame {
            self.add(format!("subgraph cluster_{number} {{ color=\"#b0bec5\"; style=rounded;"));
        }
        self.add(format!("label={title};"));
        draw(self);
        if frame.is_some() {
            self.add("}".into());
        }
    }

    fn finish(mut self) -> String {
        self.statements.extend(legend::legend(&self.styles));
        let body: String = self.statements.iter().map(|statement| format!("  {statement}\n")).collect();
        format!("digraph diacritic {{\n{DEFAULTS}{body}}}\n")
    }
}

fn for_labels(printer: Printer) -> Printer {
    printer.with(Glyphs::Unicode).at_most(160)
}

/// With names only there is no `where` box, so nothing is abbreviated.
fn printer_of(report: &Report, detail: Detail) -> Printer<'_> {
    for_labels(match detail {
        Detail::Terms => report.glossary().printer(),
        Detail::Names => Printer::of(&report.claim),
    })
}

pub fn reports(reports: &[Arc<Report>], detail: Detail) -> String {
    let mut picture = Picture::default();
    let reports: Vec<_> = super::with_lemmas(reports).map(|(report, _)| report).collect();
    for (number, report) in reports.iter().enumerate() {
        let frame = (reports.len() > 1).then_some(number);
        picture.titled(&title(report), frame, |picture| match report.counterexample() {
            Some(counterexample) => refutation::draw(picture, number, report, counterexample, detail),
            None if report.claim.calculus.has_state() => state::draw(picture, number, report, detail),
            None => proof::draw(picture, number, report, detail),
        });
    }
    picture.finish()
}

fn title(report: &Report) -> Label {
    let claim = &report.claim;
    let mut title = Label::default();
    title.heading(&format!("{} ({}): {}", claim.name, claim.calculus.name(), report.verdict.name()));
    // A long claim is easier to read in the first box.
    let statement = for_labels(Printer::of(claim)).claim(claim);
    if statement.chars().count() <= WIDTH + WIDTH / 2 {
        title.caption(&statement);
    } else if claim.expectation() == Expectation::NotBisimilar && !report.holds() {
        title.caption("claimed not to be bisimilar");
    }
    if let Some(note) = claim.text.note() {
        title.caption(note);
    }
    title
}
