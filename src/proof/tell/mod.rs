//! Reports in words.

pub mod comparison;
mod hint;
mod meaning;
mod misfit;
mod narrate;
mod outline;
mod retell;
mod where_list;

pub use meaning::{Meaning, Phrase};
pub use misfit::Misfit;
pub use narrate::{Narrator, violation};
pub use outline::{Told, outline};
pub use where_list::where_list;
