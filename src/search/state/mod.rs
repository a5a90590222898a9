//! Proofs in `ml`: from a claim's lines to the kernel's tree, and finding those lines.

mod elaborate;

pub use elaborate::{Effort, Elaboration, Gap, Problem, elaborate};
