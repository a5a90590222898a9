//! The size-change principle (Lee, Jones and Ben-Amram): no endless run of calls, if each would shrink some value for ever.

use crate::values::{Descent, Value, descent};
use rustc_hash::FxHashSet;
use std::slice::from_ref;

const MOST_PATHS: usize = 2_000;

/// One call, or several in a row.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub caller: usize,
    callee: usize,
    /// For each parameter of the caller, how each argument compares with it.
    descents: Vec<Vec<Descent>>,
}

impl Call {
    pub fn new(caller: usize, parameters: &[Value], callee: usize, arguments: &[Value]) -> Call {
        let row = |old| arguments.iter().map(|new| descent(from_ref(new), from_ref(old))).collect();
        Call { caller, callee, descents: parameters.iter().map(row).collect() }
    }

    fn then(&self, next: &Call) -> Call {
        let width = next.descents.first().map_or(0, Vec::len);
        let through = |row: &Vec<Descent>, last: usize| {
            let ways = row.iter().zip(&next.descents).map(|(first, second)| (*first, second[last]));
            let known = ways.filter(|(first, second)| *first.min(second) != Descent::Unknown);
            known.map(|(first, second)| first.max(second)).max().unwrap_or(Descent::Unknown)
        };
        let descents = self.descents.iter().map(|row| (0..width).map(|last| through(row, last)).collect());
        Call { caller: self.caller, callee: next.callee, descents: descents.collect() }
    }

    /// Whether it could be made again and again with nothing running out.
    fn may_repeat_for_ever(&self) -> bool {
        let shrinks = |(index, row): (usize, &Vec<Descent>)| row.get(index) == Some(&Descent::Smaller);
        self.caller == self.callee
            && self.then(self) == *self
            && !self.descents.iter().enumerate().any(shrinks)
    }
}

/// Whether functions that make no other calls among themselves always end.
pub fn end(calls: &[Call]) -> bool {
    let mut paths: FxHashSet<Call> = FxHashSet::default();
    let mut pending = calls.to_vec();
    while let Some(path) = pending.pop() {
        if path.may_repeat_for_ever() || paths.len() > MOST_PATHS {
            return false;
        }
        if paths.insert(path.clone()) {
            pending
                .extend(calls.iter().filter(|next| next.caller == path.callee).map(|next| path.then(next)));
        }
    }
    true
}
