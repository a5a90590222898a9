//! Text to terms and files, and terms back to text. Nothing here reduces.

mod builder;
mod definitions;
mod derivation;
mod diagnostic;
mod elaborate;
mod encoding;
mod file;
mod fold;
mod grammar;
mod instance;
mod layout;
mod lexer;
mod naming;
mod print;
mod rename;
mod splice;
mod statements;
mod words;

pub use definitions::Scope;
pub use derivation::is_pair_name;
pub use diagnostic::Diagnostics;
pub use encoding::{Encoding, decode};
pub use file::{Claim, Expectation, File, Item, Part, Statement, Text};
pub use fold::{Marks, Role};
pub use instance::parse_instance;
pub use layout::{wrap, wrap_words};
pub use print::{Glyphs, Printed, Printer};
pub use statements::{is_pair, parse_derivation, parse_file, parse_pair, parse_term};
pub use words::{counted, fit, sanitize};

#[cfg(test)]
mod tests;
