//! Growing a relation until all that it owes is derived.

pub mod attempt;
pub mod congruence;
pub mod loops;
pub mod prover;
pub mod seeds;
pub mod strengthen;
