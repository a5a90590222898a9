//! Terms to text: definitions are folded, names are chosen, and the text is written and laid out.

mod abbreviations;
mod assumptions;
mod constructs;
mod fold;
mod handlers;
mod header;
mod layout;
mod marks;
mod ml;
mod naming;
mod nodes;
mod patterns;
mod printer;
mod programs;
mod templates;
mod used;
mod writer;

pub use abbreviations::Abbreviations;
pub use fold::Shown;
pub use layout::{wrap, wrap_in_blocks, wrap_words};
pub use marks::{Marks, Role};
pub(super) use patterns::spelt;
pub use printer::{Glyphs, Mark, Printed, Printer};
pub use templates::Call;
pub use used::{Origin, Used};
