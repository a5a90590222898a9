//! Growing a relation until all that it owes is derived.

pub mod attempt;
pub mod loops;
pub mod opening;
pub mod pairs;
pub mod prover;
pub mod seeds;
pub mod strengthen;
pub mod tactics;
