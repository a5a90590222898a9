//! The store after a move, and what the move did to it.

use crate::driver::{Change, Driver};
use crate::limits::MAX_TERM_SIZE;
use crate::syntax::{Printed, Printer, counted};
use crate::term::{Cell, Store, Term};

/// Of the content that a cell has lost, a remark shows so many nodes.
const REMARKED: u64 = 40;

#[derive(Clone, Default)]
pub struct Cells {
    pub store: Store,
    pub change: Option<Change>,
}

impl Cells {
    /// How many cells are shown with a step.
    pub const IN_A_STEP: usize = 16;
    /// How many are shown in text with a result.
    pub const AT_THE_END: usize = 100;

    /// After the move that began at `step`.
    pub fn since(step: u64, run: &Driver) -> Cells {
        let change = run.last_change().filter(|change| change.step >= step).cloned();
        Cells { store: run.program().store.clone(), change }
    }

    fn changed(&self) -> Option<Cell> {
        self.change.as_ref().map(|change| change.cell)
    }

    /// At `most` so many cells: the one that has changed, and the oldest.
    fn excerpt(&self, most: usize) -> Store {
        if self.store.len() <= most {
            return self.store.clone();
        }
        let others = self.store.iter().map(|(cell, _)| cell).filter(|cell| Some(*cell) != self.changed());
        self.store.only(&self.changed().into_iter().chain(others).take(most).collect::<Vec<_>>())
    }

    /// The nodes that are shown with a step.
    pub(super) fn size_in_a_step(&self) -> u64 {
        let size = |(_, content): (Cell, &Term)| content.size().min(MAX_TERM_SIZE);
        self.excerpt(Cells::IN_A_STEP).iter().map(size).sum()
    }

    /// `c = 1, d = true`, with the changed cell in the role of a difference.
    pub fn printed(&self, printer: Printer, most: usize) -> Printed {
        printer.store_marking(&self.excerpt(most), self.changed().as_slice())
    }

    /// What [`Cells::printed`] does not say: `c was 0; 3 more cells`.
    pub fn remark(&self, printer: Printer, most: usize) -> Option<String> {
        let change = self.change.as_ref().map(|Change { cell, was, .. }| match was {
            Some(was) => format!("{cell} was {}", printer.at_most(REMARKED).term(was).text),
            None => format!("{cell} is new"),
        });
        let more = self.store.len().saturating_sub(most) as u64;
        let remarks: Vec<String> =
            change.into_iter().chain((more > 0).then(|| counted(more, "more cell"))).collect();
        (!remarks.is_empty()).then(|| remarks.join("; "))
    }

    /// `c = 1, d = true (c was 0)`, unless there is no cell.
    pub fn line(&self, printer: Printer, most: usize) -> Option<String> {
        let remark = self.remark(printer, most).map(|remark| format!("  ({remark})"));
        (!self.store.is_empty()).then(|| self.printed(printer, most).text + &remark.unwrap_or_default())
    }

    /// Each content on its own. Together they have the room of one term.
    pub fn contents(&self, printer: Printer, most: usize) -> Vec<(Cell, Printed)> {
        let mut room = MAX_TERM_SIZE;
        let mut contents = Vec::new();
        for (cell, content) in self.excerpt(most).iter() {
            let printer = if content.size() > room { printer.at_most(room.max(1)) } else { printer };
            contents.push((cell, printer.term(content)));
            room = room.saturating_sub(content.size());
        }
        contents
    }
}
