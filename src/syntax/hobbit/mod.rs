//! The `.bils` files of the Hobbit equivalence checker, translated to the text of a claim in `ml`.
//!
//! `lexer` and `parser` make a `tree`, `infer` types it as Hobbit does, `annotate` finds where `ml` must be
//! told those types, and `writer` writes the text, which is then read like any other.

mod annotate;
mod helpers;
mod infer;
mod layout;
mod lexer;
mod names;
mod parser;
mod tree;
mod types;
mod writer;

use super::diagnostic::Diagnostics;

/// `calculus ml` and one `~` claim, named `goal`. Errors point into `source`.
pub fn from_hobbit(source: &str) -> Result<String, Diagnostics> {
    let (tokens, comments) = lexer::tokens(source)?;
    let problem = parser::problem(&tokens)?;
    let typing = infer::as_hobbit(&problem)?;
    let annotations = annotate::annotations(&problem, &typing)?;
    Ok(writer::file(&problem, &typing, &annotations, &comments))
}

#[cfg(test)]
mod tests;
