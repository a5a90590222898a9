//! The moves just before the present, as many as a screen can show and memory allows.

use crate::moves::Move;
use crate::term::Program;
use std::collections::BTreeMap;

pub const MOST_MOVES: usize = 64;
/// Nodes that they may keep alive.
const MOST_NODES: u64 = 600_000;

pub struct Past {
    pub program: Program,
    /// An estimate of the nodes that it does not share with the next program.
    pub nodes: u64,
}

#[derive(Default)]
pub struct History {
    /// Each with the step that it began at, the latest first.
    moves: Vec<(u64, Move)>,
    programs: BTreeMap<u64, Past>,
}

impl History {
    /// Takes these for the moves that lead to the present, and forgets the programs of any others.
    pub fn follow(&mut self, moves: impl Iterator<Item = (u64, Move)>) {
        self.moves = moves.take(MOST_MOVES).collect();
        self.programs.retain(|step, _| self.moves.iter().any(|(start, _)| start == step));
    }

    pub fn wants(&self, step: u64) -> bool {
        self.moves.iter().any(|(start, _)| *start == step)
    }

    pub fn latest(&self) -> Option<Move> {
        self.moves.first().map(|(_, taken)| *taken)
    }

    pub fn record(&mut self, step: u64, past: Past) {
        self.programs.insert(step, past);
        let mut nodes: u64 = self.programs.values().map(|past| past.nodes).sum();
        while let Some(oldest) = self.programs.first_entry()
            && nodes - oldest.get().nodes >= MOST_NODES
        {
            nodes -= oldest.remove().nodes;
        }
    }

    /// The moves that lead to the present without a gap, the latest first.
    pub fn recalled(&self) -> impl Iterator<Item = (u64, Move, &Past)> {
        self.moves.iter().map_while(|(step, taken)| Some((*step, *taken, self.programs.get(step)?)))
    }

    /// The step of the latest move whose program is not here, if there is room for it.
    pub fn missing(&self) -> Option<u64> {
        let nodes: u64 = self.recalled().map(|(.., past)| past.nodes).sum();
        self.moves.get(self.recalled().count()).filter(|_| nodes < MOST_NODES).map(|(step, _)| *step)
    }
}
