//! The document: claims with what the kernel says of them, their graphs, and edits with undo.
//!
//! Each part imports only from those before it: `evidence`, `verdict`, `report`, `check`, `session`, `tell`, `edit`.

mod check;
pub mod edit;
mod evidence;
mod report;
mod session;
mod tell;
mod verdict;

pub use check::Task;
#[cfg(test)]
pub use edit::Patch;
pub use edit::{Document, completed};
pub use evidence::{Cause, Counterexample, Entry, Problem, Status};
pub use report::{
    Chart, Hint, Link, Moment, Phase, ProofGraph, Repair, Report, Standing, Transition, Vertex,
};
pub use session::{Session, compare};
pub use tell::{
    Brackets, Legible, Meaning, Narrator, Phrase, Piece, Subproof, Told, assumed, cases, comparison,
    context_of, outline, sketch, story, summary, violation, where_list,
};
pub use verdict::{FalsePair, Verdict};

#[cfg(test)]
mod refuting_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod typed_tests;
