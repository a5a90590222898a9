//! What two terms have in common, and where they differ.

pub mod generalise;
pub mod likeness;
pub mod matching;
pub mod pattern;
pub mod walk;
