//! What is written so far, and the document or the fragment around it.

use super::formula::Formula;
use super::text::{sentence, text};
use super::tokens::name;
use crate::syntax::{Glyphs, Printer};
use crate::term::Name;

const MACROS: &str = include_str!("macros.tex");
const PACKAGES: &str = "amsmath,amssymb,graphicx,color";
/// Nodes of a term.
const MOST_NODES: u64 = 600;
/// The ems of `\nfbnest`, and how often it is used within itself.
const INDENT: f32 = 1.2;
const DEEPEST: u8 = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Document,
    /// For `\input`.
    Fragment,
}

pub struct Page {
    extent: Extent,
    lines: Vec<String>,
    /// How many [nested](Page::nested) parts are open.
    depth: u8,
    pub needs_tikz: bool,
}

pub fn for_pages(printer: Printer) -> Printer {
    printer.with(Glyphs::Unicode).at_most(MOST_NODES).structured()
}

/// The name of a pair, in a sentence.
pub fn pair_name(pair: impl ToString) -> String {
    format!("${}$", name(&pair.to_string()))
}

/// One of the program's own sentences, with any of these `terms` in it set as mathematics.
pub fn sentence_about(words: &str, terms: &[String]) -> String {
    let Some((term, others)) = terms.split_first() else { return sentence(words) };
    let parts: Vec<String> =
        words.split(&format!(" {term}")).map(|part| sentence_about(part, others)).collect();
    parts.join(&format!(" {}", Formula::plain(term).inline()))
}

impl Page {
    pub fn new(extent: Extent) -> Page {
        Page { extent, lines: Vec::new(), depth: 0, needs_tikz: false }
    }

    /// In ems. A fragment is laid out for the narrower text of a journal.
    pub fn width(&self) -> f32 {
        let whole = if self.extent == Extent::Document { 45.0 } else { 34.0 };
        whole - INDENT * f32::from(self.depth)
    }

    /// Indents what `write` writes, while there is room.
    pub fn nested(&mut self, write: impl FnOnce(&mut Page)) {
        if self.depth == DEEPEST {
            return write(self);
        }
        self.depth += 1;
        self.push("\\nfbnest".into());
        write(self);
        self.push("\\nfbunnest".into());
        self.depth -= 1;
    }

    pub fn push(&mut self, tex: String) {
        self.lines.push(tex);
    }

    pub fn heading(&mut self, name: Name) {
        self.push(format!("\n\\nfbclaim{{{}}}", text(name.as_str())));
    }

    pub fn say(&mut self, tex: &str) {
        self.push(format!("\\nfbtext{{{tex}}}"));
    }

    /// Words that stay with the display after them.
    pub fn introduce(&mut self, tex: &str) {
        self.push(format!("\\nfbtext{{{tex}}}\\nopagebreak"));
    }

    pub fn comment(&mut self, comment: &str) {
        if !comment.trim().is_empty() {
            self.push(format!("\\nfbcomment{{{}}}", super::text::comment(comment)));
        }
    }

    pub fn gap(&mut self) {
        self.push("\\nfbgap".into());
    }

    pub fn line(&mut self, tex: &str, tag: &str) {
        self.push(format!("\\nfbline{{{tex}}}{{{tag}}}"));
    }

    /// A line for each row, so that a page may end inside it.
    pub fn display(&mut self, formula: &Formula) {
        for row in formula.rows(self.width() - 2.0) {
            self.line(&row.tex, "");
        }
    }

    pub fn finish(self) -> String {
        let body = self.lines.join("\n");
        let packages = format!("\\usepackage{{{PACKAGES}{}}}", if self.needs_tikz { ",tikz" } else { "" });
        match self.extent {
            Extent::Fragment => format!("% Needs {packages}\n{MACROS}{body}\n"),
            Extent::Document => format!(
                "\\documentclass{{article}}\n\\usepackage[a4paper,margin=25mm]{{geometry}}\n{packages}\n\
                 {MACROS}\\begin{{document}}\n{body}\n\\end{{document}}\n"
            ),
        }
    }
}
