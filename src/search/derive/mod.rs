//! Deriving one obligation from a fixed relation.

mod complete;
mod congruence;
mod deriver;
mod folding;
mod guess;
mod holes;
mod queries;
mod reducts;
mod relation;
mod runs;
mod search;
mod shared_seeds;
mod typed_ways;
mod ways;

pub use congruence::taken_apart;
pub use folding::{Assume, Folded, Folder, can_fold};
pub use guess::{Guess, is_plainly_true, looks_true};
pub use queries::UNKNOWNS;
pub use relation::{Lemmas, Relation};
pub use runs::{Run, Runs, reduct, states};
pub use search::{Memory, Search};
