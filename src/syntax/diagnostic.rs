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
    /// The other place that it is about, and what is to be seen there.
    note: Option<(Place, String)>,
}

/// The second place of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the same statement, with which it moves.
    Near(Span),
    /// In another statement, as that was read. With no name, the file is the diagnostic's own.
    Far { file: Option<String>, excerpt: Excerpt },
}

/// A line of a source, with a part of it underlined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    line: usize,
    column: usize,
    shown: String,
    marks: String,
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
            note: None,
        });
    }

    pub(super) fn warn(&mut self, span: Span, message: String) {
        self.0.push(Diagnostic {
            span,
            message,
            severity: Severity::Warning,
            cause: String::new(),
            note: None,
        });
    }

    /// Gives the latest diagnostic its second place.
    pub fn note(&mut self, place: Place, message: String) {
        if let Some(latest) = self.0.last_mut() {
            latest.note = Some((place, message));
        }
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
        for Diagnostic { span, note, .. } in &mut self.0 {
            *span = place(span.start)..place(span.end);
            if let Some((Place::Near(span), _)) = note {
                *span = place(span.start)..place(span.end);
            }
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

    pub(super) fn latest(&self) -> Option<&Diagnostic> {
        self.0.last()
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
        line_around(source, self.span.start).0.chars().count() + 1
    }

    /// The message, safe to show, and short even if it quotes an enormous name.
    pub fn summary(&self) -> String {
        shortened(&self.message)
    }

    /// Its second place, if it is itself in `source`, which is called `file`.
    pub fn second(&self, file: &str, source: &str) -> Option<Note> {
        let (place, message) = self.note.as_ref()?;
        let (file, excerpt) = match place {
            Place::Near(span) => (file, Excerpt::of(source, span)),
            Place::Far { file: other, excerpt } => (other.as_deref().unwrap_or(file), excerpt.clone()),
        };
        Some(Note { file: file.into(), message: shortened(message), excerpt })
    }

    fn render(&self, text: &mut String, file: &str, source: &str) {
        text.push_str(&self.cause);
        Excerpt::of(source, &self.span).render(text, file, self.severity.name(), &self.summary());
        if let Some(Note { file, message, excerpt }) = self.second(file, source) {
            excerpt.render(text, &file, "note", &message);
        }
    }
}

/// A second place, ready to show.
pub struct Note {
    pub file: String,
    pub message: String,
    pub excerpt: Excerpt,
}

impl Place {
    /// `span` in the whole of `source`. This counts its lines, so it is for a warning that is given.
    pub fn far(file: Option<&str>, source: &str, span: &Span) -> Place {
        Place::Far { file: file.map(String::from), excerpt: Excerpt::of(source, span) }
    }
}

impl Excerpt {
    fn of(source: &str, span: &Span) -> Excerpt {
        let (before, after) = line_around(source, span.start);
        let column = before.chars().count() + 1;
        let before = match before.char_indices().rev().nth(EXCERPT) {
            Some((cut, _)) => format!("...{}", sanitize(&before[cut..])),
            None => sanitize(before),
        };
        let cut = after.char_indices().nth(EXCERPT).map_or(after.len(), |(cut, _)| cut);
        let marked = sanitize(after.get(..span.len().min(cut)).unwrap_or_default());
        let after = sanitize(&after[..cut]) + if cut < after.len() { "..." } else { "" };
        Excerpt {
            line: line_breaks(&source[..span.start]) + 1,
            column,
            marks: " ".repeat(before.width()) + &"^".repeat(marked.width().max(1)),
            shown: before + &after,
        }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn column(&self) -> usize {
        self.column
    }

    fn render(&self, text: &mut String, file: &str, kind: &str, message: &str) {
        let Excerpt { line, column, shown, marks } = self;
        let gutter = " ".repeat(line.to_string().len());
        let _ = writeln!(text, "{}:{line}:{column}: {kind}: {message}", sanitize(file));
        let _ = writeln!(text, " {line} | {shown}\n {gutter} | {marks}");
    }
}

/// The line of `offset`, split there.
fn line_around(source: &str, offset: usize) -> (&str, &str) {
    let (before, after) = source.split_at(offset);
    (before.rsplit(LINE_ENDS).next().unwrap_or_default(), after.split(LINE_ENDS).next().unwrap_or_default())
}

fn shortened(message: &str) -> String {
    let words = message.split(' ').map(|word| fit(&sanitize(word), 64, "..."));
    words.collect::<Vec<_>>().join(" ")
}

pub(super) fn too_deep() -> String {
    format!("this is nested past the limit of {} levels", crate::limits::MAX_NESTING)
}

#[test]
fn a_second_place_moves_only_if_it_is_near() {
    let mut warnings = Diagnostics::default();
    warnings.warn(0..1, "one".into());
    warnings.note(Place::Near(2..4), "here".into());
    warnings.warn(0..1, "two".into());
    warnings.note(Place::far(Some("other"), "\n\nx yy", &(4..6)), "there".into());
    let text = warnings.moved(|offset| offset + 1).render("own", "\na bb");
    assert!(text.contains("own:2:3: note: here\n 2 | a bb\n   |   ^^\n"), "{text}");
    assert!(text.contains("other:3:3: note: there\n 3 | x yy\n   |   ^^\n"), "{text}");
}
