//! Building a context that tells the sides of a refuted goal apart.

pub mod observers;
pub mod operations;
pub mod recipe;
pub mod reentry;
pub mod steering;
pub mod subjects;
pub mod tester;
