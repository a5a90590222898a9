//! The names `k1`, `k2`, .. of captured continuations.
//! A name goes with the term, not with its address, so copying and replaying leave it as it is.

use crate::syntax::{Abbreviations, Scope};
use crate::term::{Kind, Name, Program, Term};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

/// Continuations beyond so many different ones are written out.
const MOST_NAMED: usize = 200_000;

/// Stands for a term without keeping it alive.
#[derive(PartialEq, Eq, Hash)]
struct Fingerprint(u64);

impl Fingerprint {
    fn of(term: &Term) -> Fingerprint {
        Fingerprint(FxBuildHasher.hash_one(term))
    }
}

struct Capture {
    number: u64,
    /// For each side, the first step at which it has the continuation.
    since: [u64; 2],
}

pub struct Continuations {
    captures: FxHashMap<Fingerprint, Capture>,
    last_number: u64,
    scope: Scope,
    starts: Vec<Program>,
    /// The numbers that the user's own names have. They are looked for at the first capture.
    taken: Option<FxHashSet<u64>>,
}

impl Continuations {
    pub fn new(scope: &Scope, starts: Vec<Program>) -> Continuations {
        Continuations {
            captures: FxHashMap::default(),
            last_number: 0,
            scope: scope.clone(),
            starts,
            taken: None,
        }
    }

    /// Notes that a side has captured `continuation` on its way to `step`.
    pub fn note(&mut self, side: usize, step: u64, continuation: &Term) {
        let fingerprint = Fingerprint::of(continuation);
        if let Some(capture) = self.captures.get_mut(&fingerprint) {
            capture.since[side] = capture.since[side].min(step);
        } else if self.captures.len() < MOST_NAMED {
            let mut capture = Capture { number: self.next_number(), since: [u64::MAX; 2] };
            capture.since[side] = step;
            self.captures.insert(fingerprint, capture);
        }
    }

    fn next_number(&mut self) -> u64 {
        let taken = self.taken.get_or_insert_with(|| numbers_in_use(&self.scope, &self.starts));
        self.last_number += 1;
        while taken.contains(&self.last_number) {
            self.last_number += 1;
        }
        self.last_number
    }

    /// Those that a side has captured by `step`.
    pub fn at(&self, side: usize, step: u64) -> Captured<'_> {
        Captured { all: self, side, step }
    }
}

/// Steps make up no names, so those of the start are all that there will be.
fn numbers_in_use(scope: &Scope, starts: &[Program]) -> FxHashSet<u64> {
    let number = |name: Name| name.as_str().strip_prefix('k')?.parse::<u64>().ok();
    let mut numbers: FxHashSet<u64> = scope.names().filter_map(number).collect();
    for start in starts {
        start.term().visit(|term| {
            if let Kind::Var(name) | Kind::Lam(name, _) | Kind::In(name, _) = term.kind() {
                numbers.extend(number(*name));
            }
            true
        });
    }
    numbers
}

pub struct Captured<'a> {
    all: &'a Continuations,
    side: usize,
    step: u64,
}

impl Abbreviations for Captured<'_> {
    fn name_of(&self, term: &Term) -> Option<Name> {
        let capture = self.all.captures.get(&Fingerprint::of(term))?;
        (capture.since[self.side] <= self.step).then(|| Name::new(&format!("k{}", capture.number)))
    }
}
