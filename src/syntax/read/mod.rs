//! Text to terms and files: tokens, then flat pieces, then terms and statements.

mod binders;
mod builder;
mod declarations;
mod derivation;
mod elaborator;
mod functions;
pub(super) mod grammar;
mod handlers;
mod importing;
mod infix;
mod instance;
mod keywords;
pub(super) mod letters;
pub(super) mod lexer;
pub(super) mod libraries;
mod matches;
mod patterns;
mod reader;
mod sides;
mod source;
mod statements;
mod terms;

pub(super) use builder::Surroundings;
pub use derivation::is_pair_name;
pub use instance::parse_instance;
pub(super) use source::past_a_limit;
#[cfg(test)]
pub use statements::parse_file;
pub(super) use statements::parse_within;
pub use statements::{
    is_pair, parse_chain, parse_derivation, parse_importing, parse_pair, parse_term, warnings_in,
};
