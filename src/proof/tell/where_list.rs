//! The `where` list under a text.

use crate::proof::report::Report;
use crate::syntax::{File, Glyphs, words_in};
use crate::term::Name;
use rustc_hash::FxHashSet;

/// The abbreviations that `text` uses, itself or through others, each with its equation and after those that it uses.
/// They are those of the report, and with a `file` the definitions among its pairs.
pub fn where_list(file: Option<&File>, report: &Report, glyphs: Glyphs, text: &str) -> Vec<(Name, String)> {
    let written = file.into_iter().flat_map(|file| file.abbreviations(report.claim.name));
    let mut all: Vec<_> =
        written.map(|(name, text)| (name, text.replace('\\', glyphs.pick("λ", "\\")))).collect();
    let glossary = report.glossary();
    let printer = glossary.printer().with(glyphs).at_most(400);
    let printer = report.counterexample().map_or(printer, |refuted| refuted.printer(printer));
    all.extend(glossary.abbreviations().iter().map(|it| (it.name, it.equation(printer))));
    let mut wanted: FxHashSet<&str> = words_in(text).collect();
    let mut listed = Vec::new();
    for (name, equation) in all.iter().rev() {
        if wanted.remove(name.as_str()) {
            wanted.extend(words_in(equation).filter(|word| *word != name.as_str()));
            listed.push((*name, equation.clone()));
        }
    }
    listed.reverse();
    listed
}
