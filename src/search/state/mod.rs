//! Proofs in `ml`: from a claim's lines to the kernel's tree, and finding those lines.

mod elaborate;
mod infer;

pub use elaborate::{Effort, Elaboration, Gap, Problem, Sites, elaborate};
pub use infer::{LEVELS, prove};
