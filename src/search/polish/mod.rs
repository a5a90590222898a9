//! Making a finished proof small, and easy to read.

pub mod minimise;
pub mod shorten;
pub mod simplify;
