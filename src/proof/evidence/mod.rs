//! What the kernel has said of a claim's pairs, before it is judged.

mod counterexample;
mod entry;
mod problem;
mod scenes;
mod shortfall;

pub use counterexample::{Counterexample, refutation};
pub use entry::{Entry, uses_hypothesis};
pub use problem::{Cause, Problem, Provenance, Status, problems};
pub use scenes::{Arrival, Difference};
pub use shortfall::Shortfall;
