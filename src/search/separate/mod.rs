//! Building a context that tells the sides of a refuted goal apart.

mod observers;
mod pieces;
mod recipe;
mod reentry;
mod refinements;
mod steering;
mod stock;
mod subjects;
mod tester;

pub use observers::{Observers, Vocabulary};
pub use recipe::{context_by_recipe, has_recipe};
pub use steering::{obvious_context, separating_context};
pub use subjects::Subject;
pub use tester::{Tested, returned, test_with_data};
