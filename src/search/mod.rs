//! Proposes derivations, relations, refutations and separating contexts.
//! None of it is trusted: whatever it finds goes through the kernel.
//!
//! Its work is counted in steps and nodes, not in time, so the same input gives the same output.

mod by_name;
mod complete;
mod congruence;
mod decide;
mod derive;
mod doubt;
mod folding;
mod generalise;
mod growth;
mod holes;
mod instances;
mod likeness;
mod loops;
mod matching;
mod minimise;
mod observers;
mod operations;
mod pattern;
mod prover;
mod recipe;
mod reducts;
mod reentry;
mod refuter;
mod relation;
mod rewriting;
mod runs;
mod seeds;
mod separate;
mod shared_seeds;
mod shorten;
mod simplify;
mod sort;
mod strengthen;
mod subjects;
mod tester;
mod ways;

pub use decide::{Finding, GaveUp, Question};
pub use doubt::{Look, Sight};
pub use growth::{Course, Growth, growth};
pub use likeness::{Difference, Place};
pub use matching::find_instance;
pub use observers::{Observers, Vocabulary};
pub use prover::{Extension, Written};
pub use recipe::{context_by_recipe, has_recipe};
pub use relation::{Lemmas, Relation};
pub use separate::{obvious_context, separating_context};
pub use subjects::Subject;
pub use tester::{Tested, returned, test_with_data};
pub use ways::Breadth;

use crate::kernel::Kernel;
use crate::term::Term;
use runs::Runs;

/// How long a term is as the user would read it.
pub type Length<'a> = &'a dyn Fn(&Term) -> usize;

/// A relation to search in, and what is remembered from one obligation to the next.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub relation: &'a Relation<'a>,
    runs: &'a Runs,
}

/// Owns what a [`Search`] remembers.
#[derive(Default)]
pub struct Memory(Runs);

impl<'a> Search<'a> {
    pub fn new(relation: &'a Relation<'a>, memory: &'a Memory) -> Search<'a> {
        Search { relation, runs: &memory.0 }
    }

    pub fn kernel(&self) -> Kernel<'a> {
        self.relation.kernel()
    }
}

/// How hard to try. Each level allows several times the work of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(pub u32);

impl Effort {
    fn scale(self, base: u64, factor: u64) -> u64 {
        base.saturating_mul(factor.saturating_pow(self.0))
    }
}

#[cfg(test)]
mod handler_tests;
#[cfg(test)]
mod hunt_tests;
#[cfg(test)]
mod recursion_tests;
#[cfg(test)]
mod tests;
