//! The observer that gathers the reductions of a run into moves, and marks where each one acts.

use super::{Cells, Deed, Move, Watcher};
use crate::driver::{Driver, Reduction};
use crate::limits::MAX_TERM_SIZE;
use crate::syntax::{Marks, Role};
use crate::term::{Frame, Program, Term};

/// A move. Once the recorder's room is used up, it has no marks, no term and no cells.
pub struct Record {
    pub taken: Move,
    /// Where it acts in the term before it.
    pub marks: Marks,
    /// The term after it.
    pub term: Option<Term>,
    pub cells: Cells,
}

pub struct Recorder {
    watcher: Watcher,
    /// The nodes that the terms of further records may have.
    room: u64,
    under_way: Option<(Move, Marks)>,
}

impl Recorder {
    pub fn new(watcher: Watcher, room: u64) -> Recorder {
        Recorder { watcher, room, under_way: None }
    }

    /// Gives the move that this reduction completes, if it does.
    pub fn observe(&mut self, Reduction { rule, before }: Reduction, run: &Driver) -> Option<Record> {
        let deed = self.watcher.watch(&before).unwrap_or(Deed::Plain);
        let (mut taken, marks) = self.under_way.take().unwrap_or_else(|| {
            let first = Move { rule, deed, reductions: 0 };
            (first, if self.room > 0 { self.marks(first, &before, run) } else { Marks::default() })
        });
        taken.reductions += 1;
        self.under_way = Some((taken, marks));
        if self.watcher.goes_on(run.program()) { None } else { self.end_move(run) }
    }

    /// Gives the move under way, as far as it has come. In normal order, the next may be in another subterm.
    pub fn end_move(&mut self, run: &Driver) -> Option<Record> {
        let (taken, marks) = self.under_way.take()?;
        self.watcher.is_under_way = false;
        self.room = self.room.saturating_sub(run.size().min(MAX_TERM_SIZE / 2));
        let cells =
            if self.room > 0 { Cells::since(run.steps() - taken.reductions, run) } else { Cells::default() };
        self.room = self.room.saturating_sub(cells.size_in_a_step());
        Some(Record { taken, marks, term: (self.room > 0).then(|| run.term()), cells })
    }

    /// The roles in the subterm that a move starts from, as marks in the whole term.
    fn marks(&self, first: Move, before: &Program, run: &Driver) -> Marks {
        let mut roles = self.watcher.roles(before, first.rule, self.watcher.reach(before, first.deed));
        let mut path: Vec<usize> = run.around().frames().map(Frame::hole).collect();
        path.reverse();
        for (depth, _) in roles.iter_mut().filter(|(_, role)| *role != Role::Context) {
            *depth += path.len();
        }
        path.extend(before.path());
        Marks { path, roles }
    }
}
