//! Proposes derivations, relations, refutations and separating contexts.
//! None of it is trusted: whatever it finds goes through the kernel.
//!
//! Its work is counted in steps and nodes, not in time, so the same input gives the same output.

mod decide;
mod derive;
mod polish;
mod prove;
mod refute;
mod separate;
mod unify;

pub use decide::turns::{Finding, GaveUp, Question};
pub use derive::relation::{Lemmas, Relation};
pub use derive::ways::Breadth;
pub use prove::prover::{Extension, Written};
pub use refute::doubt::{Look, Sight};
pub use refute::growth::{Course, Growth, growth};
pub use separate::observers::{Observers, Vocabulary};
pub use separate::recipe::{context_by_recipe, has_recipe};
pub use separate::steering::{obvious_context, separating_context};
pub use separate::subjects::Subject;
pub use separate::tester::{Tested, returned, test_with_data};
pub use unify::likeness::{Difference, Place};
pub use unify::matching::find_instance;

use crate::kernel::Kernel;
use crate::term::Term;
use derive::runs::Runs;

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
mod tests;
