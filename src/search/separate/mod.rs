//! Building a context that tells the sides of a refuted goal apart.

pub mod observers;
pub mod pieces;
pub mod recipe;
pub mod reentry;
pub mod refinements;
pub mod steering;
pub mod subjects;
pub mod tester;
