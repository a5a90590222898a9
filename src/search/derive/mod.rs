//! Deriving one obligation from a fixed relation.

pub mod complete;
pub mod congruence;
pub mod deriver;
pub mod folding;
pub mod guess;
pub mod holes;
pub mod queries;
pub mod reducts;
pub mod relation;
pub mod runs;
pub mod search;
pub mod shared_seeds;
pub mod ways;
