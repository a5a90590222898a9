//! The store under each side of `ml`, with the cell that the last move changed.

use super::sides::Sides;
use crate::moves::Cells;
use crate::syntax::{Printer, Role, wrap};
use crate::tui::draw::{Row, row, width};
use crate::tui::theme::Ink;

const HEADING: &str = "store ";
const MOST_ROWS: usize = 6;
/// Of one content, so that a large one does not crowd out the cell that has changed.
const DEPTH: usize = 12;
const NODES: u64 = 2000;

/// The rows of each side's store.
pub struct Stores(Vec<Vec<Row>>);

impl Stores {
    pub fn new(printer: Printer, sides: &Sides, width: usize) -> Stores {
        let cells = sides.timelines.iter().map(|timeline| timeline.cells());
        Stores(
            cells.map(|cells| cells.map(|cells| rows(printer, &cells, width)).unwrap_or_default()).collect(),
        )
    }

    /// The rows that the longer would like.
    pub fn height(&self) -> usize {
        self.0.iter().map(Vec::len).max().unwrap_or(0).min(MOST_ROWS)
    }

    /// At most `height` rows, among them the first of the changed cell.
    pub fn rows(&self, side: usize, height: usize) -> &[Row] {
        let rows = &self.0[side];
        let changed = rows.iter().position(|row| row.iter().any(|(ink, _)| *ink == Ink::Difference));
        let first = changed.filter(|row| *row >= height).unwrap_or(0).min(rows.len().saturating_sub(height));
        &rows[first..rows.len().min(first + height)]
    }
}

fn rows(printer: Printer, cells: &Cells, columns: usize) -> Vec<Row> {
    if cells.store.is_empty() {
        return vec![row![Ink::Dim => HEADING, Ink::Dim => "empty"]];
    }
    let printed = cells.printed(printer.at_most(NODES).to_depth(DEPTH), Cells::IN_A_STEP);
    let inked = |(text, role)| (if role == Role::Difference { Ink::Difference } else { Ink::Text }, text);
    let indent = " ".repeat(HEADING.len());
    let mut rows: Vec<Row> = Vec::new();
    for line in wrap(&printed, columns.saturating_sub(HEADING.len())) {
        let mut row = row![Ink::Dim => if rows.is_empty() { HEADING } else { &indent }];
        row.extend(line.into_iter().map(inked));
        rows.push(row);
    }
    match (cells.remark(printer, Cells::IN_A_STEP), rows.last_mut()) {
        (Some(remark), Some(last)) if width(last) + remark.len() + 4 <= columns => {
            last.push((Ink::Dim, format!("  ({remark})")));
        }
        (Some(remark), _) => rows.push(row![Ink::Dim => format!("{indent}({remark})")]),
        (None, _) => {}
    }
    rows
}
