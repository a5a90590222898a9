//! Environments as linked cells in one array, and the collector that keeps it small.

use super::code::{Address, Needs, under_one_binder};
use super::shortcuts::Shortcuts;
use std::cell::RefCell;

/// The index of a cell; 0 is the empty environment.
pub type Env = u32;

/// Code in its environment: a value, or by name any term. With a tag in `code`, a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Closure {
    pub code: u32,
    pub env: Env,
}

/// Tags the frame `v _`. An untagged frame is `_ t`.
pub const ARGUMENT_OF: u32 = 1 << 31;
/// Tags the frames `<_>`, `c[_]` and `handle _ with H`, and a segment of frames.
pub const DELIMITER: u32 = 1 << 30;

impl Closure {
    pub fn address(self) -> Address {
        self.code & !(ARGUMENT_OF | DELIMITER)
    }

    pub fn tagged(self, tag: u32) -> Closure {
        Closure { code: self.address() | tag, env: self.env }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub closure: Closure,
    pub next: Env,
}

/// A variable with a smaller index is found soonest cell by cell.
const FAR: u32 = 64;

/// A cell only ever points to older ones.
pub struct Heap {
    pub cells: Vec<Cell>,
    /// Scratch space for the collector: first what is needed of each cell, then where it went.
    marks: Vec<Needs>,
    shortcuts: RefCell<Shortcuts>,
}

impl Heap {
    pub fn new() -> Heap {
        Heap { cells: vec![Cell::default()], marks: Vec::new(), shortcuts: RefCell::default() }
    }

    #[inline]
    pub fn bind(&mut self, closure: Closure, next: Env) -> Env {
        self.cells.push(Cell { closure, next });
        self.cells.len() as Env - 1
    }

    #[inline]
    pub fn lookup(&self, env: Env, index: u32) -> Closure {
        let mut cell = &self.cells[env as usize];
        if index == 0 {
            return cell.closure;
        }
        if index >= FAR {
            return self.lookup_far(env, index);
        }
        for _ in 0..index {
            cell = &self.cells[cell.next as usize];
        }
        cell.closure
    }

    #[cold]
    #[inline(never)]
    fn lookup_far(&self, env: Env, index: u32) -> Closure {
        let found = self.shortcuts.borrow_mut().skip(&self.cells, env, index);
        self.cells[found as usize].closure
    }

    pub fn list(&self, env: Env) -> impl Iterator<Item = Closure> {
        let cells = std::iter::successors(Some(env), |env| Some(self.cells[*env as usize].next));
        cells.take_while(|env| *env != 0).map(|env| self.cells[env as usize].closure)
    }

    /// Keeps what `roots` can still use. A variable that no code mentions keeps nothing alive,
    /// so a loop that runs in constant space by substitution does so here.
    pub fn collect(&mut self, roots: &mut [Closure], needs: &[Needs]) {
        let Heap { cells, marks, shortcuts } = self;
        shortcuts.get_mut().forget();
        marks.clear();
        marks.resize(cells.len(), 0);
        let needs_of = |closure: Closure| needs[closure.address() as usize];
        for root in roots.iter() {
            marks[root.env as usize] |= needs_of(*root);
        }
        for index in (1..cells.len()).rev() {
            let needed = marks[index];
            if needed != 0 {
                let Cell { closure, next } = cells[index];
                marks[next as usize] |= under_one_binder(needed);
                marks[closure.env as usize] |= if needed & 1 == 1 { needs_of(closure) } else { 0 };
            }
        }
        marks[0] = 0;
        let mut kept = 1;
        for index in 1..cells.len() {
            if marks[index] != 0 {
                let Cell { closure, next } = cells[index];
                let closure = Closure { code: closure.code, env: marks[closure.env as usize] as Env };
                cells[kept] = Cell { closure, next: marks[next as usize] as Env };
                marks[index] = kept as Needs;
                kept += 1;
            }
        }
        cells.truncate(kept);
        for root in roots {
            root.env = marks[root.env as usize] as Env;
        }
    }
}
