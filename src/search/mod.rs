//! Proposes derivations, relations, refutations and separating contexts.
//! None of it is trusted: whatever it finds goes through the kernel.
//!
//! Its work is counted in steps and nodes, not in time, so the same input gives the same output.
//! Each part imports only those before it: `effort`, `unify`, `refute`, `separate`, `derive`,
//! `prove`, `polish`, `induct`, `symbolic`, `solve`, `state`, `decide`.

pub mod attack;
mod decide;
mod derive;
mod effort;
mod induct;
mod polish;
mod prove;
mod refute;
mod separate;
pub mod solve;
pub mod state;
mod symbolic;
mod unify;

pub use decide::{Finding, GaveUp, Proof, Question, TypedDeriver};
pub use derive::{Lemmas, Memory, Relation, Search};
pub use effort::{Breadth, Effort};
pub use prove::{Extension, Invented, Stuck, Written};
pub use refute::{Course, Growth, Look, Sight, growth, is_inside_encoding, leads};
pub use separate::{
    Observers, Subject, Tested, Vocabulary, context_by_recipe, has_recipe, obvious_context, returned,
    separating_context, test_with_data,
};
pub use unify::{Difference, DifferingPart, find_instance};

#[cfg(test)]
mod tests;
