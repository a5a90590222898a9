//! Stores, stories and contexts as rows, and rows that scroll.

use crate::proof::{context_of, story};
use crate::search::attack::{Attack, Game};
use crate::syntax::{Marks, Printer, Role, counted, wrap, wrap_in_blocks};
use crate::term::{Cell, Store};
use crate::tui::draw::{Paragraph, Pen, Row, padded, row, wrapped};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Calls that are further inside are not indented further.
const DEEPEST: usize = 6;
/// The nodes of a store that are shown.
const STORE: u64 = 200;

fn inked(rows: Vec<Vec<(String, Role)>>) -> Vec<Row> {
    let ink = |role| if role == Role::Difference { Ink::Difference } else { Ink::Text };
    rows.into_iter().map(|row| row.into_iter().map(|(text, role)| (ink(role), text)).collect()).collect()
}

pub fn store(printer: Printer, store: &Store, changed: &[Cell], width: usize) -> Vec<Row> {
    if store.is_empty() {
        return vec![row![Ink::Dim => "no cells"]];
    }
    inked(wrap(&printer.at_most(STORE).store_marking(store, changed), width))
}

/// A call inside a callback is indented.
pub fn told(printer: Printer, game: &Game, width: u16) -> Vec<Row> {
    let mut rows = Vec::new();
    for line in story(game, &printer.at_most(60)) {
        let indent = "│ ".repeat(line.depth.min(DEEPEST));
        let room = width.saturating_sub(2 * line.depth.min(DEEPEST) as u16 + 2);
        for (number, mut row) in wrapped(&[Paragraph::plain(line.text)], room).into_iter().enumerate() {
            row[0] = (Ink::Border, format!("{indent}{}", if number == 0 { "" } else { "  " }));
            rows.push(row);
        }
    }
    rows
}

pub fn context(printer: Printer, attack: &Attack, width: u16) -> Vec<Row> {
    let printed = printer.at_most(5_000).marked(&context_of(attack), &Marks::default(), false);
    inked(wrap_in_blocks(&printed, width.into()))
}

/// What the kernel saw when it ran the context.
pub fn outcome(attack: &Attack) -> String {
    let ends = attack.distinction().ends();
    let steps = counted(attack.distinction().steps()[ends], "step");
    format!(
        "The kernel has run this context: the {ends} ends after {steps}, and the {} never does.",
        ends.other()
    )
}

/// How many rows are out of view. Drawing holds it within the text, whose length only then is known.
#[derive(Default)]
pub struct Scroll(std::cell::Cell<usize>);

impl Scroll {
    pub fn by(&self, rows: isize) {
        self.0.set(self.0.get().saturating_add_signed(rows));
    }

    pub fn reset(&self) {
        self.0.set(0);
    }

    pub fn draw(&self, pen: &mut Pen, inside: Rect, rows: &[Row]) {
        let first = self.hold(inside, rows);
        draw_from(pen, inside, rows, first);
    }

    /// For a text whose end is the news.
    pub fn draw_end(&self, pen: &mut Pen, inside: Rect, rows: &[Row]) {
        let first = spare(inside, rows) - self.hold(inside, rows);
        draw_from(pen, inside, rows, first);
    }

    fn hold(&self, inside: Rect, rows: &[Row]) -> usize {
        self.0.set(self.0.get().min(spare(inside, rows)));
        self.0.get()
    }
}

fn spare(inside: Rect, rows: &[Row]) -> usize {
    rows.len().saturating_sub(inside.height.into())
}

fn draw_from(pen: &mut Pen, inside: Rect, rows: &[Row], first: usize) {
    pen.first_rows(padded(inside), &rows[first..]);
    pen.more(inside, first > 0, first < spare(inside, rows));
}
