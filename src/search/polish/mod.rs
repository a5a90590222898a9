//! Making a finished proof small, and easy to read.

mod minimise;
mod passes;
mod shorten;
mod simplify;

pub use passes::polished;
pub use shorten::Length;
