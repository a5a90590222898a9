//! What is selected. It is held by name, so it outlives an edit that moves things around.

use crate::calculus::{Label, Mode};
use crate::kernel::{Edge, Owner};
use crate::proof::Entry;
use crate::term::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Selection {
    pub claim: Option<Name>,
    pub pair: Owner,
    /// An obligation of the pair.
    pub edge: Option<Label>,
    /// A line of its derivation; 0 is the obligation itself.
    pub premise: usize,
    /// Whether it is the edge or premise that is meant, and not the pair that owes it.
    pub is_on_edge: bool,
    /// Whether it is the refutation of the pair, which is false, that is meant.
    pub is_on_refutation: bool,
    /// Of a refutation. The one past the last is the separating context.
    pub stage: usize,
    /// A line of a proof in `ml`. With none it is the goal that is meant.
    pub assertion: Option<usize>,
    /// Of the chart of a proof in `ml`.
    pub transition: usize,
}

/// Something to select, by its place in what is on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Claim(usize),
    Entry(usize),
    /// A line of an obligation, for the keys to act on wherever the focus is.
    Edge {
        entry: usize,
        edge: usize,
        line: usize,
    },
    /// In the selected pair.
    Premise {
        edge: usize,
        line: usize,
    },
    /// The first step of an obligation that is open, wrong or not allowed.
    Fault {
        entry: usize,
        edge: usize,
    },
    Stage(usize),
    Assertion(Option<usize>),
    Transition(usize),
    /// A move of the play.
    Choice(usize),
}

/// Where the selection goes once an edit has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// It stays.
    Here,
    Entry(Owner),
    /// The next fault of the selected obligation, if it has one.
    Fault,
    FirstProblem,
    /// A line of a proof in `ml`, and what is wrong with that proof.
    Assertion(usize),
}

impl Selection {
    pub fn of_claim(claim: Option<Name>) -> Selection {
        Selection {
            claim,
            pair: Owner::Goal,
            edge: None,
            premise: 0,
            is_on_edge: false,
            is_on_refutation: false,
            stage: 0,
            assertion: None,
            transition: 0,
        }
    }

    /// Selects an entry, and in it the obligation that is worst off, or else the passive one.
    pub(super) fn go_to_entry(&mut self, entry: &Entry) {
        let worst = entry.problems.iter().rev().max_by_key(|problem| problem.status());
        let passive = entry.checked.edges().iter().find(|edge| edge.mode() == Mode::Passive);
        let label = worst.and_then(|problem| problem.label).or(passive.map(|edge| edge.obligation.label));
        self.go_to_line(entry, entry.edge_of(label), 0);
    }

    /// Goes as near to a line as `entry` allows.
    pub(super) fn go_to_line(&mut self, entry: &Entry, edge: usize, line: usize) {
        let edge = entry.checked.edges().get(edge);
        self.is_on_refutation &= self.pair == entry.owner;
        self.pair = entry.owner;
        self.edge = edge.map(|edge| edge.obligation.label);
        self.premise = edge.map_or(0, |edge| line.min(edge.lines.len() - 1));
    }

    pub(super) fn go_to_fault(&mut self, edge: &Edge) {
        let violation = edge.lines.iter().position(|line| edge.is_violated_at(line));
        // Work goes on in the case at hand before it goes back to an earlier one.
        let mut in_turn = (self.premise..edge.lines.len()).chain(0..self.premise.min(edge.lines.len()));
        if let Some(line) = violation.or_else(|| in_turn.find(|line| edge.lines[*line].fault.is_some())) {
            self.premise = line;
        }
    }
}
