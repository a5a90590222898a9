//! Fresh names that can be written, however many are in use.

use super::{Name, Term};
use rustc_hash::FxHashSet;

/// Unlike [`Names`](super::Names), it knows exactly what is taken, and never runs out.
pub struct Supply<'a> {
    used: FxHashSet<Name>,
    is_reserved: &'a dyn Fn(Name) -> bool,
    /// How many candidates of each sort have been passed, so that a long path stays linear.
    variables: usize,
    context_variables: usize,
}

impl<'a> Supply<'a> {
    /// Names that are neither free in `term` nor reserved.
    pub fn outside(term: &Term, is_reserved: &'a dyn Fn(Name) -> bool) -> Supply<'a> {
        let used = term.variables().into_iter().chain(term.context_variables()).collect();
        Supply { used, is_reserved, variables: 0, context_variables: 0 }
    }

    /// Takes `name`, if it is to be had.
    pub fn take(&mut self, name: Name) -> bool {
        !name.is_unique() && !(self.is_reserved)(name) && self.used.insert(name)
    }

    pub fn variable(&mut self) -> Name {
        loop {
            let name = candidate(&["x", "y", "z", "u", "w", "a", "b"], self.variables);
            self.variables += 1;
            if self.take(name) {
                return name;
            }
        }
    }

    pub fn context_variable(&mut self) -> Name {
        loop {
            let name = candidate(&["c", "d", "e", "o", "p", "q", "r"], self.context_variables);
            self.context_variables += 1;
            if self.take(name) {
                return name;
            }
        }
    }
}

/// The letters, and then the first three of them with 1, with 2, and so on.
fn candidate(letters: &[&str], index: usize) -> Name {
    match index.checked_sub(letters.len()) {
        None => Name::new(letters[index]),
        Some(past) => Name::new(&format!("{}{}", letters[past % 3], past / 3 + 1)),
    }
}
