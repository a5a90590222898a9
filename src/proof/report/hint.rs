//! What kept growing when the search gave up, and the pair that it suggests.

use super::Report;
use crate::calculus::Goal;
use crate::limits::Limits;
use crate::search::{Growth, growth};
use crate::syntax::{Claim, Printer};
use crate::term::Name;
use std::time::Duration;

/// The search may have used up the user's time, so the hint has a little of its own.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Debug)]
pub struct Hint {
    /// For the generalisation, as a pair of the claim.
    pub name: Name,
    pub growth: Growth,
}

impl Hint {
    /// `name` is one that no pair or lemma has.
    pub fn seek(claim: &Claim, name: Name, limits: &Limits) -> Option<Hint> {
        // The paths of a typed claim start from its instances, and the prover says where it is stuck.
        if claim.goal().is_typed() {
            return None;
        }
        let pairs = claim.pairs().map(|(_, pair)| pair).chain([claim.goal()]);
        let mut used: Vec<Name> = pairs.flat_map(Goal::unknowns).map(|(name, _)| name).collect();
        used.extend(claim.goal().sides().joined().variables());
        let is_taken = |name| used.contains(&name) || claim.scope.is_defined_in_file(name);
        let limits = Limits { timeout: limits.timeout.map(|_| PATIENCE), ..limits.clone() };
        growth(claim.calculus, claim.goal().sides(), &is_taken, &limits).map(|growth| Hint { name, growth })
    }

    /// `pair p1: t ~ s`, which reads back.
    pub fn line(&self, printer: Printer) -> String {
        format!("pair {}: {}", self.name, printer.in_full().pair(&self.growth.general))
    }

    /// Whether the generalisation is worth adding: it is not refuted, and the claim lacks it.
    pub fn is_offered(&self, report: &Report) -> bool {
        !self.growth.is_too_general && !self.is_taken_up(report)
    }

    /// Whether the claim has the generalisation among its pairs.
    fn is_taken_up(&self, report: &Report) -> bool {
        report.claim.pairs().any(|(_, pair)| pair.sides().stands_for(&self.growth.general))
    }
}
