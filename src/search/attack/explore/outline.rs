//! Hashes of terms that ignore which cells and variables they name, so that a position is met once.

use crate::stack::deep;
use crate::term::{Cell, Features, Kind, Name, Op, Side, Term, mix};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Cell(bool, Cell),
    Variable(Name),
}

impl Symbol {
    pub fn cell(self) -> Option<(Side, Cell)> {
        let Symbol::Cell(is_left, cell) = self else { return None };
        Some((if is_left { Side::Left } else { Side::Right }, cell))
    }
}

/// A hash in which each symbol counts as its place among `symbols`.
#[derive(Clone, Default)]
pub struct Outline {
    pub hash: u64,
    /// In the order in which they first occur.
    pub symbols: Vec<Symbol>,
}

impl Outline {
    pub fn add(&mut self, part: impl std::hash::Hash) {
        self.hash = mix(self.hash, FxBuildHasher.hash_one(part));
    }

    pub fn include(&mut self, part: &Outline) {
        self.add(part.hash);
        part.symbols.iter().for_each(|symbol| self.mention(*symbol));
    }

    fn mention(&mut self, symbol: Symbol) {
        let place = self.symbols.iter().position(|it| *it == symbol);
        self.add(place);
        self.symbols.extend(place.is_none().then_some(symbol));
    }
}

/// Remembers the outlines of large terms, which positions share.
#[derive(Default)]
pub struct Outliner {
    /// Each term is kept, so that no other gets its address.
    known: FxHashMap<(usize, bool), (Term, Outline)>,
    /// The nodes that it has looked at.
    pub nodes: u64,
}

impl Outliner {
    pub fn add(&mut self, outline: &mut Outline, term: &Term, side: Side) {
        const WORTH_REMEMBERING: u64 = 48;
        const MOST_KNOWN: usize = 20_000;
        if term.names().is_empty() && !term.features().has(Features::CELLS) {
            return outline.add(term.shape());
        }
        if term.size() < WORTH_REMEMBERING {
            return self.add_parts(outline, term, side);
        }
        let key = (term.address(), side == Side::Left);
        if let Some((_, known)) = self.known.get(&key) {
            return outline.include(known);
        }
        let mut own = Outline::default();
        deep(|| self.add_parts(&mut own, term, side));
        outline.include(&own);
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        self.known.insert(key, (term.clone(), own));
    }

    fn add_parts(&mut self, outline: &mut Outline, term: &Term, side: Side) {
        self.nodes += 1;
        match term.kind() {
            Kind::Var(name) => outline.mention(Symbol::Variable(*name)),
            Kind::Op(Op::Cell(cell), _) => outline.mention(Symbol::Cell(side == Side::Left, *cell)),
            Kind::Op(op, _) => outline.add(op),
            other => outline.add(std::mem::discriminant(other)),
        }
        term.children().iter().for_each(|child| self.add(outline, child, side));
    }
}
