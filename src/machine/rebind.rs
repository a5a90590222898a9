//! The variables of the binders that the machine is under. They are read back as fresh names, which the
//! stepper can work with, and become indices when the binders are put back.

use super::readback::left_out;
use crate::limits::MAX_TERM_SIZE;
use crate::stack::deep;
use crate::term::{Kind, Name, Names, Term};
use rustc_hash::FxHashMap;

/// Below this size, copying a shared subterm again is cheaper than remembering it.
const WORTH_REMEMBERING: u64 = 64;

#[derive(Default)]
pub struct Variables {
    by_level: FxHashMap<u32, Term>,
    levels: FxHashMap<Name, u32>,
    names: Names,
}

impl Variables {
    pub fn at(&mut self, level: u32) -> Term {
        let fresh = || {
            let name = Name::new("x").unique();
            self.levels.insert(name, level);
            self.names = self.names | Names::of(name);
            Term::var(name)
        };
        self.by_level.entry(level).or_insert_with(fresh).clone()
    }
}

pub struct Rebinder {
    /// By address and binders. The original is kept so that its address stays its own.
    done: FxHashMap<(usize, u32), (Term, Term)>,
    /// Nodes that may still be copied. A shared part needs a copy for each depth at which it stands.
    room: usize,
    pub is_cut: bool,
}

impl Rebinder {
    pub fn new() -> Rebinder {
        Rebinder {
            done: FxHashMap::default(),
            room: crate::memory::scaled(MAX_TERM_SIZE as usize),
            is_cut: false,
        }
    }

    /// `term` as it reads under so many `binders`, with indices for the `variables`.
    pub fn rebind(&mut self, term: &Term, binders: u32, variables: &Variables) -> Term {
        if !term.names().meets(variables.names) {
            return term.clone();
        }
        if let Kind::Var(name) = term.kind() {
            return variables
                .levels
                .get(name)
                .map_or_else(|| term.clone(), |level| Term::bound(binders - 1 - level));
        }
        let key = (term.size() > WORTH_REMEMBERING).then(|| (term.address(), binders));
        if let Some((_, copy)) = key.and_then(|key| self.done.get(&key)) {
            return copy.clone();
        }
        if self.room == 0 {
            self.is_cut = true;
            return left_out();
        }
        self.room -= 1;
        let inside = binders + u32::from(term.is_lam());
        let copy = deep(|| term.map_children(|_, child| self.rebind(child, inside, variables)));
        self.done.extend(key.map(|key| (key, (term.clone(), copy.clone()))));
        copy
    }
}
