//! The patterns of a `match` as they were written. Like any note, they are no part of the term.

use super::note::{Kept, intern};
use super::{Constructor, Name};
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex};

/// What a value has to be, for a branch to be taken.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fit {
    Any,
    Variable(Name),
    Number(usize),
    Made(Constructor, Vec<Fit>),
}

/// The construct in which patterns stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Host {
    Match,
    Let,
    Parameter,
}

#[derive(Clone, Copy, Debug)]
pub struct Cases(&'static (Host, Vec<Fit>));

impl Fit {
    /// Itself and all that is inside it, in reading order.
    pub fn all(&self) -> impl Iterator<Item = &Fit> {
        let mut pending = Vec::new();
        std::iter::successors(Some(self), move |fit| {
            if let Fit::Made(_, fields) = fit {
                pending.extend(fields.iter().rev());
            }
            pending.pop()
        })
    }

    pub fn variables(&self) -> impl Iterator<Item = Name> {
        self.all().filter_map(|fit| if let Fit::Variable(name) = fit { Some(*name) } else { None })
    }
}

impl Cases {
    pub fn new(host: Host, fits: Vec<Fit>) -> Cases {
        static KEPT: Kept<(Host, Vec<Fit>)> = LazyLock::new(Mutex::default);
        Cases(intern(&KEPT, (host, fits)))
    }

    pub fn host(self) -> Host {
        self.0.0
    }

    /// One for each branch.
    pub fn fits(self) -> &'static [Fit] {
        &self.0.1
    }
}

impl PartialEq for Cases {
    fn eq(&self, other: &Cases) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Cases {}

impl Hash for Cases {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
