//! What the names of the continuations in view stand for.

use crate::syntax::{Printed, Printer, wrap};
use crate::term::{Name, Term};
use crate::tui::draw::{Row, row};
use crate::tui::theme::Ink;

const MOST_ROWS_EACH: usize = 4;

#[derive(Clone)]
pub struct Legend<'a> {
    printer: Printer<'a>,
    width: usize,
    /// The rows of each entry, in the order that they were met.
    entries: Vec<(Name, Vec<Row>)>,
}

impl<'a> Legend<'a> {
    pub fn new(printer: Printer<'a>, width: usize) -> Legend<'a> {
        Legend { printer, width, entries: Vec::new() }
    }

    /// Adds the names of `printed` that are to be seen in `rows`, and those that they lead to, up to `most` in all.
    pub fn explain(&mut self, printed: &Printed, rows: &[Row], most: usize) {
        let mut pending = std::collections::VecDeque::from(in_view(printed, rows));
        while let Some((name, term)) = pending.pop_front().filter(|_| self.entries.len() < most) {
            if self.entries.iter().all(|(known, _)| *known != name) {
                let body = self.printer.at_most((self.width * MOST_ROWS_EACH / 2) as u64).spelled_out(&term);
                let rows = self.entry(name, &body);
                pending.extend(in_view(&body, &rows));
                self.entries.push((name, rows));
            }
        }
    }

    fn entry(&self, name: Name, body: &Printed) -> Vec<Row> {
        let mut heading = format!("{name} = ");
        let mut rows = Vec::new();
        for line in wrap(body, self.width.saturating_sub(heading.len())) {
            let text: String = line.into_iter().map(|(run, _)| run).collect();
            rows.push(row![Ink::Name => heading, Ink::Text => text]);
            heading = " ".repeat(heading.len());
        }
        cut(&rows, MOST_ROWS_EACH)
    }

    pub fn height(&self) -> usize {
        self.entries.iter().map(|(_, rows)| rows.len()).sum()
    }

    /// In order of capture. In too little room the entries get shorter, and then those met last go.
    pub fn rows(&self, room: usize) -> Vec<Row> {
        let mut entries: Vec<_> = self.entries.iter().take(room).collect();
        let height = |each: usize| entries.iter().map(|(_, rows)| rows.len().min(each)).sum::<usize>();
        let each = (1..=MOST_ROWS_EACH).rfind(|each| height(*each) <= room).unwrap_or(1);
        entries.sort_by_key(|(name, _)| (name.as_str().len(), name.as_str()));
        entries.iter().flat_map(|(_, rows)| cut(rows, each)).collect()
    }
}

fn cut(rows: &[Row], most: usize) -> Vec<Row> {
    let mut kept = rows[..most.min(rows.len())].to_vec();
    if let Some((_, text)) = kept.last_mut().and_then(|row| row.last_mut()).filter(|_| rows.len() > most) {
        text.push_str(" …");
    }
    kept
}

fn in_view(printed: &Printed, rows: &[Row]) -> Vec<(Name, Term)> {
    let runs = rows.iter().flatten();
    let words: Vec<&str> =
        runs.flat_map(|(_, run)| run.split(|c: char| !c.is_ascii_alphanumeric())).collect();
    printed.abbreviated.iter().filter(|(name, _)| words.contains(&name.as_str())).cloned().collect()
}
