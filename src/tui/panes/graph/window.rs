//! The part of a drawing that is on the screen.

use crate::syntax::fit;
use crate::tui::draw::{Pen, Row, padded, row, take_bottom};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub struct Window<'p, 'a> {
    pub pen: &'p mut Pen<'a>,
    area: Rect,
    left: isize,
    top: isize,
}

impl<'p, 'a> Window<'p, 'a> {
    /// On a drawing of `size`, with `centre` as near the middle of `area` as it can be.
    pub fn new(pen: &'p mut Pen<'a>, area: Rect, size: (usize, usize), centre: (usize, usize)) -> Self {
        let offset = |centre: usize, whole: usize, room: u16| match whole as isize - room as isize {
            spare @ ..=0 => spare / 2,
            excess => (centre as isize - room as isize / 2).clamp(0, excess),
        };
        let (left, top) = (offset(centre.0, size.0, area.width), offset(centre.1, size.1, area.height));
        pen.more(area, top > 0, top + (area.height as isize) < size.1 as isize);
        Window { pen, area, left, top }
    }

    /// The rows of the drawing that can be in view.
    pub fn rows(&self) -> std::ops::Range<usize> {
        let first = self.top.max(0).unsigned_abs();
        first..first + usize::from(self.area.height)
    }

    pub fn place(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let clip = |from: isize, length: usize, most: u16| {
            [from, from + length as isize].map(|at| at.clamp(0, most as isize) as u16)
        };
        let ([x, right], [y, bottom]) = (
            clip(x as isize - self.left, width, self.area.width),
            clip(y as isize - self.top, height, self.area.height),
        );
        Rect::new(self.area.x + x, self.area.y + y, right - x, bottom - y)
    }

    pub fn write(&mut self, mut x: usize, y: usize, row: &[(Ink, String)]) {
        for (ink, text) in row {
            let (place, mut hidden) = (self.place(x, y, text.width(), 1), self.left - x as isize);
            let is_hidden = |c: &char| {
                let is_hidden = hidden > 0;
                hidden -= c.width().unwrap_or(0) as isize;
                is_hidden
            };
            self.pen.row(
                place,
                &[(
                    *ink,
                    fit(&text.chars().skip_while(is_hidden).collect::<String>(), place.width.into(), ""),
                )],
            );
            x += text.width();
        }
    }
}

/// Explains the strokes, on the bottom border of `area`.
pub fn legend(pen: &mut Pen, mut area: Rect, has_broken_edge: bool) {
    let mut legend: Row =
        row![Ink::Dim => " ── active ", Ink::Passive => " ╌╌ PASSIVE ", Ink::Bad => " ╍╍ ✗ violation "];
    legend.extend(has_broken_edge.then(|| (Ink::Bad, " ╱╱ does not fit ".into())));
    pen.row_at_right(padded(take_bottom(&mut area, 1)), &legend);
}
