//! Text to terms and files, in stages: `lexer`, `grammar` and `parse` make a tree, `resolve` gives its names
//! their meanings, and `lower` makes its terms. What a statement defines bears on how the next one parses,
//! so each goes through all the stages in its turn.

mod alone;
mod builder;
pub(super) mod dialect;
pub(super) mod environment;
mod grammar;
pub(super) mod header;
mod importing;
mod instance;
mod keywords;
pub(super) mod letters;
pub(super) mod lexer;
pub(super) mod libraries;
pub(super) mod lines;
mod lower;
mod parse;
mod resolve;
mod source;
mod statements;

pub(super) use alone::parse_line;
#[cfg(test)]
pub use alone::parse_pair;
pub use alone::{is_pair, parse_chain, parse_derivation, parse_goal, parse_term, warnings_in};
pub(super) use builder::Surroundings;
pub use instance::parse_instance;
pub use lower::is_pair_name;
pub(super) use source::past_a_limit;
#[cfg(test)]
pub use statements::parse_file;
pub use statements::parse_importing;
pub(super) use statements::parse_within;
