//! A page to read.

use super::frame::open;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Paragraph, Pen, padded, wrapped};
use crate::tui::effect::{Input, Overlay, Reply};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;
use ratatui::layout::{Position, Rect};
use std::cell::Cell;
use unicode_width::UnicodeWidthStr;

pub struct Page {
    title: String,
    paragraphs: Vec<Paragraph>,
    /// Drawing holds it within the page, whose length only then is known.
    scroll: Cell<usize>,
}

impl Page {
    pub fn new(title: &str, paragraphs: Vec<Paragraph>) -> Page {
        Page { title: title.into(), paragraphs, scroll: Cell::new(0) }
    }

    /// A message of several lines, such as the errors of a file.
    pub fn of_errors(title: &str, errors: &str) -> Page {
        let line =
            |line: &str| Paragraph::new(if line.starts_with(' ') { Ink::Text } else { Ink::Bad }, line);
        Page::new(title, errors.lines().map(line).collect())
    }
}

impl Overlay for Page {
    fn handle(&mut self, input: &Input, _: &Desk) -> Reply {
        use Action::*;
        if matches!(input.action, Some(Back | Open | Quit | Help | Rule | Notes)) {
            return Reply::CLOSE;
        }
        if let Some(distance) = input.action.and_then(Action::distance) {
            self.scroll.set(self.scroll.get().saturating_add_signed(distance));
        }
        Reply::STAY
    }

    fn draw(&self, pen: &mut Pen, area: Rect) -> Option<Position> {
        let widest = self
            .paragraphs
            .iter()
            .map(|it| it.label.width() + it.text.width())
            .chain([self.title.width()])
            .max()
            .unwrap_or(0);
        let width = widest.min(96).min(area.width.saturating_sub(4).into());
        let rows = wrapped(&self.paragraphs, width as u16);
        let inside = open(pen, area, &self.title, width + 2, rows.len());
        let last = rows.len().saturating_sub(inside.height.into());
        self.scroll.set(self.scroll.get().min(last));
        pen.first_rows(padded(inside), &rows[self.scroll.get()..]);
        pen.more(inside, self.scroll.get() > 0, self.scroll.get() < last);
        None
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::Two(Action::Down, Action::Up, "scroll"),
            Hint::Two(Action::PageDown, Action::PageUp, "page"),
            Hint::Fixed("Esc", "close"),
        ]
    }
}
