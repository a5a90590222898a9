//! Reports in words.

mod brackets;
pub mod comparison;
mod hint;
mod legible;
mod meaning;
mod misfit;
mod narrate;
mod outline;
mod retell;
mod where_list;

pub use brackets::Brackets;
pub use legible::Legible;
pub use meaning::{Meaning, Phrase};
pub use misfit::Misfit;
pub use narrate::{Narrator, violation};
pub use outline::{Told, outline};
pub use where_list::where_list;
