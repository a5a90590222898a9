//! The document: claims with what the kernel says of them, their graphs, and edits with undo.

mod abbreviations;
mod chain;
mod check;
pub mod compare;
mod document;
pub mod edit;
mod evidence;
mod false_pairs;
mod graph;
mod hint;
mod justifier;
mod meaning;
mod misfit;
mod narrate;
mod outline;
mod patch;
mod problem;
mod pruning;
mod report;
mod retell;
mod session;
mod standing;
mod story;
mod verdict;

pub use abbreviations::where_list;
pub use document::Document;
pub use false_pairs::FalsePair;
pub use graph::{Link, ProofGraph, Vertex};
pub use hint::Hint;
pub use meaning::{Meaning, Phrase};
pub use misfit::Misfit;
pub use narrate::{Narrator, violation};
pub use outline::{Told, outline};
pub use patch::Patch;
pub use problem::{Cause, Problem, Status};
pub use report::{Entry, Report, completed};
pub use session::{Session, Task};
pub use standing::Standing;
pub use verdict::{Counterexample, Verdict};

#[cfg(test)]
mod tests;
