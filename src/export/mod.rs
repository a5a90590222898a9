//! Reports and traces as DOT, SVG, LaTeX and JSON.

mod dot;
pub mod json;
mod latex;
mod trace;

pub use trace::{MAX_TRACE_SIZE, Run, Trace};

use crate::proof::Report;
use crate::term::Name;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A graph for Graphviz
    Dot,
    /// A document for pdflatex
    Latex,
    /// The relation, its derivations and its graph
    Json,
    /// A picture, drawn by Graphviz
    Svg,
}

impl Format {
    pub const ALL: [Format; 4] = [Format::Dot, Format::Latex, Format::Json, Format::Svg];

    pub fn extension(self) -> &'static str {
        ["dot", "tex", "json", "svg"][self as usize]
    }

    pub fn of_path(path: &Path) -> Option<Format> {
        Format::ALL.into_iter().find(|format| {
            path.extension().is_some_and(|given| given.eq_ignore_ascii_case(format.extension()))
        })
    }

    pub fn reports(self, reports: &[Arc<Report>]) -> Result<Vec<u8>, String> {
        match self {
            Format::Dot => Ok(dot::reports(reports).into()),
            Format::Latex => Ok(latex::reports(reports).into()),
            Format::Json => {
                Ok(json::text(&json::claims(reports.iter().map(|report| json::proof(report)))).into())
            }
            Format::Svg => draw(&dot::reports(reports)),
        }
    }

    pub fn trace(self, trace: &Trace) -> Result<Vec<u8>, String> {
        match self {
            Format::Dot => Ok(dot::trace(trace).into()),
            Format::Latex => Ok(latex::trace(trace).into()),
            Format::Json => Ok(json::text(&json::trace(trace)).into()),
            Format::Svg => draw(&dot::trace(trace)),
        }
    }

    /// The terms of a file, in one document.
    pub fn traces(self, traces: &[(Name, Trace)]) -> Result<Vec<u8>, String> {
        match self {
            Format::Dot => Ok(dot::traces(traces).into()),
            Format::Latex => Ok(latex::traces(traces).into()),
            Format::Json => Ok(json::text(&json::traces(traces)).into()),
            Format::Svg => draw(&dot::traces(traces)),
        }
    }
}

/// The stages of a path that are shown: all of a short one, and of a long one its two ends.
pub fn shown_stages(length: usize, most: usize) -> impl Iterator<Item = usize> {
    let head = if length > most { most * 2 / 3 } else { length };
    (0..head).chain(head.max(length.saturating_sub(most - head))..length)
}

fn draw(graph: &str) -> Result<Vec<u8>, String> {
    let piped = Stdio::piped;
    let mut child = Command::new("dot").arg("-Tsvg").stdin(piped()).stdout(piped()).stderr(piped()).spawn().map_err(|error| {
        format!("SVG needs Graphviz, and its `dot` could not be run ({error}); install Graphviz, or export DOT instead")
    })?;
    let input = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // If `dot` stops reading, its exit status says why.
        scope.spawn(|| input.map(|mut input| input.write_all(graph.as_bytes())));
        child.wait_with_output()
    });
    match output {
        Ok(output) if output.status.success() => Ok(output.stdout),
        Ok(output) => Err(format!("Graphviz failed: {}", String::from_utf8_lossy(&output.stderr).trim())),
        Err(error) => Err(format!("Graphviz failed: {error}")),
    }
}

#[cfg(test)]
mod tests;
