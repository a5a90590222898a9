//! Rows and paragraphs of inked text.

use crate::calculus::Goal;
use crate::kernel::typed::is_equation;
use crate::syntax::{Expectation, Printer, fit, sanitize, wrap_words};
use crate::term::Program;
use crate::tui::theme::Ink;
use unicode_width::UnicodeWidthStr;

/// One line on the screen, as runs of text.
pub type Row = Vec<(Ink, String)>;

macro_rules! row {
    ($($ink:expr => $text:expr),* $(,)?) => { Vec::from([$(($ink, $text.to_string())),*]) };
}
pub(crate) use row;

/// Text with a label in a column of its own to its left.
#[derive(Clone)]
pub struct Paragraph {
    pub label: String,
    pub ink: Ink,
    pub text: String,
}

impl Paragraph {
    pub fn new(ink: Ink, text: impl Into<String>) -> Paragraph {
        Paragraph { label: String::new(), ink, text: text.into() }
    }

    pub fn plain(text: impl Into<String>) -> Paragraph {
        Paragraph::new(Ink::Text, text)
    }

    pub fn labelled(self, label: String) -> Paragraph {
        Paragraph { label, ..self }
    }
}

pub fn width(row: &[(Ink, String)]) -> usize {
    row.iter().map(|(_, text)| text.width()).sum()
}

pub fn wrapped(paragraphs: &[Paragraph], width: u16) -> Vec<Row> {
    let mut rows = Vec::new();
    for Paragraph { label, ink, text } in paragraphs {
        let lines = wrap_indented(&sanitize(text), usize::from(width).saturating_sub(label.width()).max(8));
        let labels = std::iter::once(label.clone()).chain(std::iter::repeat(" ".repeat(label.width())));
        rows.extend(labels.zip(lines).map(|(label, line)| vec![(Ink::Key, label), (*ink, line)]));
    }
    rows
}

/// Each line starts as far in as the first, unless that leaves it less than half of `width`.
fn wrap_indented(text: &str, width: usize) -> Vec<String> {
    let words = text.trim_start_matches(' ');
    let indent = &text[..text.len() - words.len()];
    if indent.len() > width / 2 {
        return wrap_words(text, width);
    }
    wrap_words(words, width - indent.len()).into_iter().map(|line| format!("{indent}{line}")).collect()
}

/// Our own messages start in lower case, to fit inside others.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    let is_word = text
        .split(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && word.chars().all(|c| c.is_ascii_lowercase()));
    let first = letters.next().map(|c| if is_word { c.to_ascii_uppercase() } else { c });
    first.into_iter().chain(letters).chain(['.']).collect()
}

/// Of a deeper context, only this many frames around the redex are shown.
pub const FRAMES: usize = 60;

pub fn near_focus(program: &Program) -> Program {
    Program::new(program.context.inner(program.context.depth().saturating_sub(FRAMES)), program.focus.clone())
}

/// A pair in at most `columns`. Each side is shortened alone, so the sign between them stays.
pub fn pair_within(printer: Printer, pair: &Goal, columns: usize) -> String {
    let sides = sides_within(printer, pair, columns);
    let Some(header) = pair.header() else { return sides };
    // The header has what the sides leave, and at least a third. A scrap of it would say nothing.
    let room = columns.saturating_sub(sides.width() + 2).max(columns / 3);
    let whole = printer.at_most(columns as u64).header(header);
    let header = if room < whole.width().min(12) { "(…)".into() } else { fit(&whole, room, "…") };
    format!("{header}: {}", sides_within(printer, pair, columns.saturating_sub(header.width() + 2)))
}

fn sides_within(printer: Printer, pair: &Goal, columns: usize) -> String {
    let sides = printer.at_most(2 * columns as u64 + 20).sides(pair.sides());
    let room = columns.saturating_sub(3);
    // A short side leaves the rest of its half to the other.
    let left = fit(&sides.left.text, room.saturating_sub(sides.right.text.width()).max(room / 2), "…");
    let right = fit(&sides.right.text, room.saturating_sub(left.width()), "…");
    let sign = if is_equation(pair) { "=" } else { printer.glyphs().sign(Expectation::Bisimilar) };
    format!("{left} {sign} {right}")
}
