//! Proposes derivations, relations, refutations and separating contexts.
//! None of it is trusted: whatever it finds goes through the kernel.
//!
//! Its work is counted in steps and nodes, not in time, so the same input gives the same output.

mod decide;
mod derive;
mod effort;
mod polish;
mod prove;
mod refute;
mod separate;
mod unify;

pub use decide::question::{Finding, GaveUp, Question};
pub use derive::relation::{Lemmas, Relation};
pub use derive::search::{Memory, Search};
pub use effort::{Breadth, Effort};
pub use prove::attempt::{Extension, Written};
pub use refute::doubt::{Look, Sight};
pub use refute::growth::{Course, Growth, growth};
pub use separate::observers::{Observers, Vocabulary};
pub use separate::recipe::{context_by_recipe, has_recipe};
pub use separate::steering::{obvious_context, separating_context};
pub use separate::subjects::Subject;
pub use separate::tester::{Tested, returned, test_with_data};
pub use unify::likeness::{Difference, DifferingPart as Place};
pub use unify::matching::find_instance;

#[cfg(test)]
mod tests;
