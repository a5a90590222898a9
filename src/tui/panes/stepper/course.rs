//! What is known of a run, as far as it has been: the rule of each reduction, and where each move begins.

use crate::calculus::{CalculusRef, Rule};
use crate::moves::{Deed, Move, Pace, Watcher};
use crate::syntax::{Role, Scope};
use crate::term::Program;

pub struct Course {
    pub pace: Pace,
    watcher: Watcher,
    /// Each has a deed if it begins a move.
    reductions: Vec<(Rule, Option<Deed>)>,
}

impl Course {
    pub fn new(calculus: CalculusRef, scope: &Scope) -> Course {
        Course {
            pace: Pace::Moves,
            watcher: Watcher::new(calculus, scope, Pace::Moves),
            reductions: Vec::new(),
        }
    }

    pub fn known(&self) -> u64 {
        self.reductions.len() as u64
    }

    /// Notes that `rule` reduces `program`, which stands at `step`, unless that is known.
    pub fn note(&mut self, step: u64, program: &Program, rule: Rule) {
        if step == self.known() {
            self.reductions.push((rule, self.watcher.watch(program)));
        }
    }

    /// The first reduction of the move that begins at `step`, if one does.
    pub fn begun_at(&self, step: u64) -> Option<Move> {
        let (rule, deed) = *self.reductions.get(step as usize)?;
        let deed = if self.pace == Pace::Moves { deed? } else { Deed::Plain };
        Some(Move { rule, deed, reductions: 1 })
    }

    /// The moves that begin in `steps`, each with its step.
    pub fn starts(&self, steps: std::ops::Range<u64>) -> impl DoubleEndedIterator<Item = (u64, Move)> {
        steps.filter_map(|step| Some((step, self.begun_at(step)?)))
    }

    /// The moves that lead to `present`, the latest first.
    pub fn before(&self, present: u64) -> impl Iterator<Item = (u64, Move)> {
        let mut end = present;
        self.starts(0..present).rev().map(move |(step, first)| {
            let reductions = std::mem::replace(&mut end, step) - step;
            (step, Move { reductions, ..first })
        })
    }

    /// Where each role begins in `program`, which `rule` reduces at `step`.
    pub fn roles(&self, step: u64, program: &Program, rule: Rule) -> Vec<(usize, Role)> {
        self.watcher.roles(program, rule, self.reach(step, program))
    }

    /// How many frames around the redex of `program`, at `step`, are marked with it.
    pub fn reach(&self, step: u64, program: &Program) -> usize {
        self.begun_at(step).map_or(0, |first| self.watcher.reach(program, first.deed))
    }
}
