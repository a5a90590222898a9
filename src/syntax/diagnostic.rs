//! Errors and warnings that point at the source.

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
    severity: Severity,
    /// The errors in another file that this one comes from, ready to print.
    cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Severity {
    Error,
    Warning,
}

impl Severity {
    fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// The errors of one source, or its warnings, in its order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

/// Past this many errors, the rest of a file is not read. Past as many warnings, no more are looked for.
pub const MOST_ERRORS: usize = 1000;
pub const MOST_SHOWN: usize = 20;
/// Characters shown on each side of an error in a long line.
const EXCERPT: usize = 60;

impl Diagnostics {
    pub(super) fn report(&mut self, span: Span, message: impl Into<String>) {
        self.0.push(Diagnostic {
            span,
            message: message.into(),
            severity: Severity::Error,
            cause: String::new(),
        });
    }

    pub(super) fn warn(&mut self, span: Span, message: String) {
        self.0.push(Diagnostic { span, message, severity: Severity::Warning, cause: String::new() });
    }

    /// Gives the latest error its cause.
    pub(super) fn explain(&mut self, cause: String) {
        if let Some(latest) = self.0.last_mut() {
            latest.cause = cause;
        }
    }

    pub(super) fn one(span: Span, message: impl Into<String>) -> Diagnostics {
        let mut errors = Diagnostics::default();
        errors.report(span, message);
        errors
    }

    pub(super) fn sort(&mut self) {
        self.0.sort_by_key(|diagnostic| diagnostic.span.start);
    }

    /// Takes out those that start at `offset` or later.
    pub(super) fn split_off(&mut self, offset: usize) -> Diagnostics {
        Diagnostics(self.0.split_off(self.0.partition_point(|diagnostic| diagnostic.span.start < offset)))
    }

    pub(super) fn append(&mut self, more: Diagnostics) {
        self.0.extend(more.0);
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }

    /// The same errors in another text, where each offset is at `place(offset)`.
    pub(super) fn moved(mut self, place: impl Fn(usize) -> usize) -> Diagnostics {
        for Diagnostic { span, .. } in &mut self.0 {
            *span = place(span.start)..place(span.end);
        }
        self
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub(super) fn or<T>(mut self, value: Option<T>) -> Result<T, Diagnostics> {
        self.sort();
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
            let _ = writeln!(text, "{}: and {more} more {}s", sanitize(file), self.0[0].severity.name());
        }
        text
    }
}

impl Diagnostic {
    pub fn line(&self, source: &str) -> usize {
        line_breaks(&source[..self.span.start]) + 1
    }

    pub fn column(&self, source: &str) -> usize {
        self.line_around(source).0.chars().count() + 1
    }

    /// Its line, split where it starts.
    fn line_around<'s>(&self, source: &'s str) -> (&'s str, &'s str) {
        let (before, after) = source.split_at(self.span.start);
        (
            before.rsplit(LINE_ENDS).next().unwrap_or_default(),
            after.split(LINE_ENDS).next().unwrap_or_default(),
        )
    }

    fn render(&self, text: &mut String, file: &str, source: &str) {
        let (before, after) = self.line_around(source);
        let line = self.line(source);
        let column = self.column(source);

        let before = match before.char_indices().rev().nth(EXCERPT) {
            Some((cut, _)) => format!("...{}", sanitize(&before[cut..])),
            None => sanitize(before),
        };
        let cut = after.char_indices().nth(EXCERPT).map_or(after.len(), |(cut, _)| cut);
        let marked = sanitize(after.get(..self.span.len().min(cut)).unwrap_or_default());
        let after = sanitize(&after[..cut]) + if cut < after.len() { "..." } else { "" };

        text.push_str(&self.cause);
        let gutter = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.width());
        let marks = "^".repeat(marked.width().max(1));
        let _ = writeln!(
            text,
            "{}:{line}:{column}: {}: {}",
            sanitize(file),
            self.severity.name(),
            self.summary()
        );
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
