//! A terminal explorer and checker of normal-form bisimulations.
//!
//! The product is the `diacritic` command; `docs/architecture.md` describes what is inside.
//! As a library it offers the command itself, [`run`], and its evaluator, [`Expression`].

mod arithmetic;
mod calculus;
mod cli;
mod driver;
mod export;
mod expression;
mod kernel;
mod limits;
mod machine;
mod memory;
mod moves;
mod notation;
mod programs;
mod proof;
mod run;
mod samples;
mod search;
mod stack;
mod storage;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod tui;
mod values;

pub use expression::{Evaluated, Expression};

/// Runs the `diacritic` command with these arguments, the first being the program's name.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> std::process::ExitCode {
    memory::end_plainly_when_exhausted();
    stack::roomy(|| cli::run(arguments))
}
