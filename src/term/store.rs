//! Cells, and what they hold.

use super::{Name, Side, Term};
use rpds::RedBlackTreeMapSync;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use ustr::Ustr;

/// A cell is its side and its place in the order of making. Its name is only for printing.
#[derive(Clone, Copy)]
pub struct Cell {
    is_right: bool,
    index: u32,
    hint: Ustr,
    /// How many cells had this hint before it.
    namesakes: u32,
}

/// Copying it takes constant time, and an empty one takes no room.
#[derive(Clone, Default)]
pub struct Store(Option<Arc<Cells>>);

#[derive(Clone, Default)]
struct Cells {
    is_right: bool,
    contents: RedBlackTreeMapSync<Cell, Term>,
    hints: RedBlackTreeMapSync<Ustr, u32>,
    /// Also counts those that have been hidden, so that no new cell is one of them.
    made: u32,
}

impl Cell {
    /// The cell that is made after `index` others, of which `namesakes` have its hint.
    pub fn numbered(index: u32, hint: Name, namesakes: u32) -> Cell {
        Cell { is_right: false, index, hint: Ustr::from(hint.as_str()), namesakes }
    }

    pub fn index(self) -> u32 {
        self.index
    }

    pub fn side(self) -> Side {
        if self.is_right { Side::Right } else { Side::Left }
    }

    fn identity(self) -> (bool, u32) {
        (self.is_right, self.index)
    }

    /// The name of the binder that it was made for.
    pub fn hint(self) -> Name {
        Name::new(&self.hint)
    }
}

impl Store {
    /// An empty store, whose cells will be of this side. Those of any other store are of the left.
    pub fn of(side: Side) -> Store {
        Store(Some(Arc::new(Cells { is_right: side == Side::Right, ..Cells::default() })))
    }

    fn cells_mut(&mut self) -> &mut Cells {
        Arc::make_mut(self.0.get_or_insert_default())
    }

    /// A store that has made so many cells with each of these hints, and hides them all.
    pub fn having_made(hints: impl Iterator<Item = (Name, u32)>) -> Store {
        let mut store = Store::default();
        for (hint, count) in hints.filter(|(_, count)| *count > 0) {
            store.cells_mut().made += count;
            store.cells_mut().hints.insert_mut(Ustr::from(hint.as_str()), count);
        }
        store
    }

    /// How many cells have been made.
    pub fn made(&self) -> u32 {
        self.0.as_ref().map_or(0, |cells| cells.made)
    }

    pub fn allocate(&mut self, hint: Name, content: Term) -> Cell {
        let cells = self.cells_mut();
        let hint = Ustr::from(hint.as_str());
        let namesakes = cells.hints.get(&hint).copied().unwrap_or(0);
        let cell = Cell { is_right: cells.is_right, index: cells.made, hint, namesakes };
        cells.made += 1;
        cells.hints.insert_mut(hint, namesakes + 1);
        cells.contents.insert_mut(cell, content);
        cell
    }

    pub fn get(&self, cell: Cell) -> Option<&Term> {
        self.0.as_ref()?.contents.get(&cell)
    }

    pub fn set(&mut self, cell: Cell, content: Term) {
        self.cells_mut().contents.insert_mut(cell, content);
    }

    /// The oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Cell, &Term)> {
        self.0.iter().flat_map(|cells| cells.contents.iter()).map(|(cell, content)| (*cell, content))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |cells| cells.contents.size())
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// The store with all other cells hidden.
    pub fn only(&self, kept: &[Cell]) -> Store {
        let mut store = self.clone();
        let entry = |cell: &Cell| Some((*cell, self.get(*cell)?.clone()));
        store.cells_mut().contents = kept.iter().filter_map(entry).collect();
        store
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Store {
        let mut store = self.clone();
        for (cell, content) in self.iter() {
            store.set(cell, change(content));
        }
        store
    }
}

impl PartialEq for Store {
    fn eq(&self, other: &Store) -> bool {
        match (&self.0, &other.0) {
            (Some(own), Some(others)) if Arc::ptr_eq(own, others) => true,
            _ => self.made() == other.made() && self.iter().eq(other.iter()),
        }
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Cell) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Cell {}

impl Ord for Cell {
    fn cmp(&self, other: &Cell) -> std::cmp::Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Cell) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Cell {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// `c`, and `c_2` for the second that is made under that name. One of the right side has a prime.
impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let prime = if self.is_right { "'" } else { "" };
        match self.namesakes {
            0 => write!(f, "{}{prime}", self.hint),
            earlier => write!(f, "{}_{}{prime}", self.hint, earlier + 1),
        }
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self}@{}", self.index)
    }
}
