//! Terms to text: definitions are folded, names are chosen, and the text is written and laid out.

mod abbreviations;
mod fold;
mod layout;
mod naming;
mod printer;

pub use abbreviations::Abbreviations;
pub use fold::{Marks, Role};
pub use layout::{wrap, wrap_words};
pub use printer::{Glyphs, Printed, Printer};
