//! How a pair stands, given all that it rests on: being closed is not enough to be finished.

use crate::kernel::Owner;
use crate::proof::evidence::{Entry, Status};
use crate::proof::verdict::FalsePair;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is closed, and so is all that it rests on.
    Finished,
    /// It is closed, but rests, through some chain, on this pair, which is false or not closed.
    RestsOn(Owner),
    Faulty(Status),
    /// The kernel has refuted it.
    False,
}

impl Standing {
    pub fn name(self) -> &'static str {
        match self {
            Standing::Finished => "finished",
            Standing::RestsOn(_) => "rests-on",
            Standing::Faulty(_) => "faulty",
            Standing::False => "false",
        }
    }

    /// What to say beside a pair that is not finished: `rests on p15`.
    pub fn remark(self) -> Option<String> {
        match self {
            Standing::Finished => None,
            Standing::RestsOn(owner) => Some(format!("rests on {owner}")),
            Standing::Faulty(status) => Some(status.name().into()),
            Standing::False => Some("false".into()),
        }
    }
}

/// The standing of each entry. Of the pairs that one rests on, a false one is named first, and then the nearest.
pub(super) fn standings(entries: &[Arc<Entry>], false_pairs: &[FalsePair]) -> Vec<Standing> {
    let refuted: FxHashSet<Owner> = false_pairs.iter().map(|pair| Owner::Pair(pair.name)).collect();
    let own = |entry: &Arc<Entry>| match entry.status() {
        _ if refuted.contains(&entry.owner) => Standing::False,
        Status::Closed => Standing::Finished,
        status => Standing::Faulty(status),
    };
    let mut standings: Vec<Standing> = entries.iter().map(own).collect();
    let with =
        |wanted: fn(Standing) -> bool| (0..entries.len()).filter(|index| wanted(standings[*index])).collect();
    let are_false: VecDeque<usize> = with(|standing| standing == Standing::False);
    let are_faulty: VecDeque<usize> = with(|standing| matches!(standing, Standing::Faulty(_)));
    if are_false.is_empty() && are_faulty.is_empty() {
        return standings;
    }
    let dependents = Dependents::new(entries);
    for mut queue in [are_false, are_faulty] {
        while let Some(index) = queue.pop_front() {
            let cause =
                if let Standing::RestsOn(cause) = standings[index] { cause } else { entries[index].owner };
            for &dependent in dependents.of(index) {
                if standings[dependent] == Standing::Finished {
                    standings[dependent] = Standing::RestsOn(cause);
                    queue.push_back(dependent);
                }
            }
        }
    }
    standings
}

/// For each entry, those whose accepted derivations cite it.
pub struct Dependents(Vec<Vec<usize>>);

impl Dependents {
    pub fn new(entries: &[Arc<Entry>]) -> Dependents {
        let indices: FxHashMap<Owner, usize> = entries.iter().map(|entry| entry.owner).zip(0..).collect();
        let mut dependents = vec![Vec::new(); entries.len()];
        for (index, entry) in entries.iter().enumerate() {
            for (name, _) in entry.checked.assumes() {
                if let Some(cited) = indices.get(&Owner::Pair(*name)) {
                    dependents[*cited].push(index);
                }
            }
        }
        Dependents(dependents)
    }

    pub fn of(&self, entry: usize) -> &[usize] {
        &self.0[entry]
    }
}
