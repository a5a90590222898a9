//! Proofs in `ml`: from a claim's lines to the kernel's tree, and finding those lines.

mod elaborate;

pub use elaborate::{Effort, Elaboration, Gap, Problem, elaborate};

use crate::calculus::{Assertion, Goal};
use crate::limits::Budget;

pub const LEVELS: u32 = 1;

/// All the lines of a proof. Level 0 tries doing without the written ones.
pub fn prove(goal: &Goal, written: &[Assertion], _level: u32, budget: &Budget) -> Option<Vec<Assertion>> {
    (!written.is_empty() && elaborate(goal, &[], Effort::REPLAY, budget).gaps.is_empty()).then(Vec::new)
}
