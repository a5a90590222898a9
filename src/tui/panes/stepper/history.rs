//! The steps just before the present one, as many as a screen can show and memory allows.

use crate::calculus::Rule;
use crate::term::Program;
use std::collections::BTreeMap;

pub const MOST_STEPS: u64 = 64;
/// Nodes that they may keep alive.
const MOST_NODES: u64 = 600_000;

pub struct Past {
    pub program: Program,
    /// Of the step that was taken from it.
    pub rule: Rule,
    /// An estimate of the nodes that it does not share with the next program.
    pub nodes: u64,
}

#[derive(Default)]
pub struct History(BTreeMap<u64, Past>);

impl History {
    /// Keeps `past` if it is near enough before `present`, and forgets what is not.
    pub fn record(&mut self, step: u64, past: Past, present: u64) {
        let first = present.saturating_sub(MOST_STEPS);
        if step < first {
            return;
        }
        self.0.insert(step, past);
        self.0.retain(|step, _| (first..present).contains(step));
        let mut nodes: u64 = self.0.values().map(|past| past.nodes).sum();
        while let Some(oldest) = self.0.first_entry()
            && nodes - oldest.get().nodes >= MOST_NODES
        {
            nodes -= oldest.remove().nodes;
        }
    }

    /// The steps that lead to `present` without a gap, the latest first.
    pub fn before(&self, present: u64) -> impl Iterator<Item = (u64, &Past)> {
        (present.saturating_sub(MOST_STEPS)..present).rev().map_while(|step| Some((step, self.0.get(&step)?)))
    }

    /// The latest step before `present` that is not here, if there is room for it.
    pub fn missing(&self, present: u64) -> Option<u64> {
        let count = self.before(present).count() as u64;
        let nodes: u64 = self.before(present).map(|(_, past)| past.nodes).sum();
        present.checked_sub(count + 1).filter(|_| count < MOST_STEPS && nodes < MOST_NODES)
    }
}
