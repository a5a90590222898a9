//! Growing a relation until all that it owes is derived.

mod attempt;
mod lemmas;
mod loops;
mod opening;
mod pairs;
mod prover;
mod seeds;
mod strengthen;
mod tactics;

pub use attempt::{Attempt, Extension, Failure, Style, Task, Written};
pub use lemmas::{Invented, Stuck};
pub use prover::Prover;
