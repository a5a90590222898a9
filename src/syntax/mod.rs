//! Text to terms and files, and terms back to text. Nothing here reduces.
//!
//! `read` and `print` know nothing of each other; what they share lies beside them. `edit` uses `read`.
//! `read` makes a `tree` of each statement, and `advice` finds the slips in it, with the types of `infer`.

mod abbreviate;
mod advice;
mod claim_chain;
mod declared;
mod diagnostic;
mod edit;
mod encoding;
mod file;
mod hobbit;
mod imports;
mod infer;
mod own_names;
mod print;
mod read;
mod scope;
mod tree;
mod words;

pub use abbreviate::{Abbreviation, Glossary};
pub use claim_chain::Chain;
pub use diagnostic::Diagnostics;
pub use edit::{Gist, Setting, Typed, missing_heading, named, split_name};
pub use encoding::{Encoding, decode};
pub use file::{Claim, Expectation, File, Item, NamedTerm, Part, Statement, Text};
pub use hobbit::from_hobbit;
pub use imports::{Import, Importer, Loader, Module, Size, Unloadable};
pub use print::{
    Abbreviations, Call, Glyphs, Mark, Marks, Origin, Printed, Printer, Role, Used, wrap, wrap_in_blocks,
    wrap_words,
};
pub use read::{
    is_pair, is_pair_name, parse_chain, parse_derivation, parse_goal, parse_importing, parse_instance,
    parse_term, warnings_in,
};
#[cfg(test)]
pub use read::{parse_file, parse_pair};
pub use scope::Scope;
pub use words::{LINE_ENDS, counted, fit, line_breaks, sanitize, words_in};

#[cfg(test)]
mod handler_tests;
#[cfg(test)]
mod header_tests;
#[cfg(test)]
mod ml_tests;
#[cfg(test)]
mod pattern_tests;
#[cfg(test)]
mod program_tests;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tree_tests;
