//! Printing `ml`: which construct a term is shown as, how that is written, and the lines around terms.

mod functions;
mod lines;
mod recognise;
mod write;

pub use recognise::{Notation, is_word, recognise};
pub use write::use_counts;

#[cfg(test)]
mod random;
#[cfg(test)]
mod tests;
