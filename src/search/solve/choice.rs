//! Which disjunction to split next. A certificate is a tree, so a poor choice high up is paid for many times.

use super::cases::Solver;
use super::outcome::Failure;
use super::premise::{Content, Disjunction, Premise};
use crate::arithmetic::Atom;
use crate::stack::deep;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

/// After so many disjunctions have failed, it pays to try the parts of each before choosing.
const FAILURES_BEFORE_LOOKAHEAD: usize = 3;

impl Solver<'_> {
    /// None if they all hold. First comes one with at most one part left, which is propagation.
    /// Next comes the goal, so that each of its cases gets an argument of its own.
    pub fn most_pressing(&mut self) -> Result<Option<Rc<Disjunction>>, Failure> {
        self.work.spend(2 * self.disjunctions.len())?;
        let mut broken = Vec::new();
        for disjunction in self.disjunctions.iter().rev().filter(|whole| whole.is_broken(&self.table)) {
            let left = disjunction.parts.iter().filter(|part| !self.table.excludes_part(part)).count();
            if left == 0 {
                return Ok(Some(disjunction.clone()));
            }
            broken.push((left, disjunction.clone()));
        }
        broken.sort_by_key(|(left, disjunction)| (*left, Reverse(disjunction.last_needed.get())));
        let Some((left, first)) = broken.first().cloned() else { return Ok(None) };
        if let Some(goal) = self.whole().find(|whole| whole.is_goal && !whole.is_settled(&self.table)) {
            return Ok(Some(goal.clone()));
        }
        if left == 1 || broken.len() == 1 || self.failures < FAILURES_BEFORE_LOOKAHEAD {
            return Ok(Some(first));
        }
        let mut best = (usize::MAX, first);
        for (_, disjunction) in broken {
            let left = self.open_branches(&disjunction, best.0)?;
            if left < best.0 {
                best = (left, disjunction);
            }
        }
        Ok(Some(best.1))
    }

    /// The latest disjunction that speaks of one of these atoms, whether or not it holds at the values.
    pub fn disjunction_about(&self, atoms: &BTreeSet<Atom>) -> Option<Rc<Disjunction>> {
        self.whole()
            .find(|whole| !whole.is_settled(&self.table) && whole.mentions(atoms, &self.table))
            .cloned()
    }

    /// Those not yet split, latest first.
    fn whole(&self) -> impl Iterator<Item = &Rc<Disjunction>> {
        self.disjunctions.iter().rev().filter(|disjunction| !disjunction.is_split.get())
    }

    /// How many branches the rows leave open, counted until there are `enough`.
    fn open_branches(&mut self, disjunction: &Disjunction, enough: usize) -> Result<usize, Failure> {
        let mut count = 0;
        for part in &disjunction.parts {
            if count >= enough {
                break;
            }
            count += match &part[..] {
                [Premise { content: Content::Disjunction(inner), .. }] => {
                    deep(|| self.open_branches(inner, enough - count))?
                }
                _ => usize::from(self.admits(part)?),
            };
        }
        Ok(count)
    }

    fn admits(&mut self, part: &[Premise]) -> Result<bool, Failure> {
        if self.table.excludes_part(part) {
            return Ok(false);
        }
        let mark = self.table.mark();
        let outcome = self.within(|solver| solver.assume(part).and_then(|()| solver.mend()));
        self.table.restore_values(&mark);
        match outcome {
            Err(Failure::Unknown) => Err(Failure::Unknown),
            outcome => Ok(outcome.is_ok()),
        }
    }
}
