//! Making a finished proof small, and easy to read.

pub mod minimise;
pub mod passes;
pub mod shorten;
pub mod simplify;
