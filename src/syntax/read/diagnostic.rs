//! Errors that point at the source.

use crate::syntax::LINE_ENDS;
use crate::syntax::words::{fit, line_breaks, sanitize};
use std::fmt::Write;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// Byte offsets into the source.
pub type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
}

/// The errors of one source, in its order.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

const MOST_SHOWN: usize = 20;
/// Characters shown on each side of an error in a long line.
const EXCERPT: usize = 60;

impl Diagnostics {
    pub(super) fn report(&mut self, span: Span, message: impl Into<String>) {
        self.0.push(Diagnostic { span, message: message.into() });
    }

    pub(in crate::syntax) fn one(span: Span, message: impl Into<String>) -> Diagnostics {
        Diagnostics(vec![Diagnostic { span, message: message.into() }])
    }

    /// The same errors in another text, where each offset is at `place(offset)`.
    pub(in crate::syntax) fn moved(mut self, place: impl Fn(usize) -> usize) -> Diagnostics {
        for Diagnostic { span, .. } in &mut self.0 {
            *span = place(span.start)..place(span.end);
        }
        self
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn or<T>(mut self, value: Option<T>) -> Result<T, Diagnostics> {
        self.0.sort_by_key(|diagnostic| diagnostic.span.start);
        value.filter(|_| self.0.is_empty()).ok_or(self)
    }

    /// The first reading that succeeds, with no more tried, or else the one with the fewest errors.
    pub fn best<T>(readings: impl IntoIterator<Item = Result<T, Diagnostics>>) -> Result<T, Diagnostics> {
        let mut failures = Vec::new();
        for reading in readings {
            match reading {
                Ok(read) => return Ok(read),
                Err(errors) => failures.push(errors),
            }
        }
        Err(failures.into_iter().min_by_key(Diagnostics::count).unwrap_or_default())
    }

    pub fn first(&self) -> Option<&Diagnostic> {
        self.0.first()
    }

    /// Each error as `file:line:column: error: ..`, with its source line underlined.
    pub fn render(&self, file: &str, source: &str) -> String {
        let mut text = String::new();
        for diagnostic in self.0.iter().take(MOST_SHOWN) {
            diagnostic.render(&mut text, file, source);
        }
        if let Some(more @ 1..) = self.0.len().checked_sub(MOST_SHOWN) {
            let _ = writeln!(text, "{}: and {more} more errors", sanitize(file));
        }
        text
    }
}

impl Diagnostic {
    pub fn line(&self, source: &str) -> usize {
        line_breaks(&source[..self.span.start]) + 1
    }

    fn render(&self, text: &mut String, file: &str, source: &str) {
        let (before, after) = source.split_at(self.span.start);
        let line = self.line(source);
        let before = before.rsplit(LINE_ENDS).next().unwrap_or_default();
        let after = after.split(LINE_ENDS).next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let before = match before.char_indices().rev().nth(EXCERPT) {
            Some((cut, _)) => format!("...{}", sanitize(&before[cut..])),
            None => sanitize(before),
        };
        let cut = after.char_indices().nth(EXCERPT).map_or(after.len(), |(cut, _)| cut);
        let marked = sanitize(after.get(..self.span.len().min(cut)).unwrap_or_default());
        let after = sanitize(&after[..cut]) + if cut < after.len() { "..." } else { "" };

        let gutter = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(marked.width().max(1));
        let _ = writeln!(text, "{}:{line}:{column}: error: {}", sanitize(file), self.summary());
        let _ = writeln!(text, " {line} | {before}{after}\n {gutter} | {indent}{marks}");
    }

    /// The message, safe to show, and short even if it quotes an enormous name.
    pub fn summary(&self) -> String {
        let words = self.message.split(' ').map(|word| fit(&sanitize(word), 64, "..."));
        words.collect::<Vec<_>>().join(" ")
    }
}

pub(super) fn too_deep() -> String {
    format!("this is nested past the limit of {} levels", crate::limits::MAX_NESTING)
}
