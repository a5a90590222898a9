//! The rows of one side: the steps just taken, the present term, and the legend.

use super::excerpt;
use super::legend::Legend;
use super::sides::Sides;
use crate::moves::Move;
use crate::syntax::{Printed, Printer};
use crate::tui::draw::{Row, row, width};
use crate::tui::theme::Ink;

/// Earlier terms are not shown in fewer columns than this.
const NARROWEST: usize = 8;

/// The present term of a side.
pub struct Present {
    pub printed: Printed,
    pub rows: Vec<Row>,
    /// The row that is most worth seeing.
    pub redex: usize,
}

pub struct Column<'a> {
    pub printer: Printer<'a>,
    pub sides: &'a Sides,
    pub side: usize,
    pub present: &'a Present,
    pub width: usize,
}

impl Column<'_> {
    /// The rows that the legend of the whole term would take, with at most `most` entries.
    pub fn legend_height(&self, most: usize) -> usize {
        let names = self.sides.captured(self.side);
        let mut legend = Legend::new(self.printer.abbreviating(&names), self.width);
        legend.explain(&self.present.printed, &self.present.rows, most);
        legend.height()
    }

    /// How many of `height` rows are for the term. One that is too long leaves the legend a third.
    pub fn room_for_term(&self, height: usize) -> usize {
        let spare = height.saturating_sub(self.present.rows.len()).max(height / 3);
        height - self.legend_height(spare).min(spare)
    }

    /// At most `height` rows, around those of the present term that are `visible`.
    pub fn rows(&self, visible: &[Row], height: usize) -> Vec<Row> {
        let timeline = &self.sides.timelines[self.side];
        let room = height.saturating_sub(visible.len());
        let names = self.sides.captured(self.side);
        let mut legend = Legend::new(self.printer.abbreviating(&names), self.width);
        legend.explain(&self.present.printed, visible, room);

        let digits = timeline.position().to_string().len();
        let letters = timeline.past().take(room).map(|(_, taken, _)| word(taken).len()).max().unwrap_or(0);
        let margin = digits + letters + 2;
        let mut earlier: Vec<Row> = Vec::new();
        for (step, taken, past) in timeline.past() {
            if earlier.len() + legend.height() >= room || self.width < margin + NARROWEST {
                break;
            }
            let names = self.sides.continuations.at(self.side, step);
            let is_side = self.sides.timelines.len() > 1;
            let (lines, printed) = excerpt::lines(
                self.printer.abbreviating(&names),
                &past.program,
                timeline.course.reach(step, &past.program),
                is_side,
                self.width - margin,
            );
            let mut label = format!("{step:>digits$} {}", word(taken));
            let mut entry = Vec::new();
            for line in lines {
                entry.push(row![Ink::Dim => format!("{:margin$}{line}", std::mem::take(&mut label))]);
            }
            let mut longer = legend.clone();
            longer.explain(&printed, &entry, room);
            if entry.len() + earlier.len() + longer.height() <= room {
                legend = longer;
            } else if entry.len() + earlier.len() + legend.height() > room {
                break;
            }
            earlier.splice(0..0, entry);
        }

        // The present term lines up with the earlier ones if it has the room.
        let lines_up = !earlier.is_empty() && visible.iter().all(|row| margin + width(row) <= self.width);
        let mut label = format!("{:>digits$}", timeline.position());
        let mut rows = earlier;
        for row in visible {
            let mut row = row.clone();
            if lines_up {
                row.insert(0, (Ink::Focus, format!("{:margin$}", std::mem::take(&mut label))));
            }
            rows.push(row);
        }
        if rows.len() + legend.height() < height {
            rows.push(Row::new());
        }
        rows.extend(legend.rows(room));
        rows
    }
}

/// `call (5)` for a move of five reductions.
fn word(taken: Move) -> String {
    match taken.reductions {
        1 => taken.word().into(),
        reductions => format!("{} ({reductions})", taken.word()),
    }
}
