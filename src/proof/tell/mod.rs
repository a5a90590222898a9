//! Reports in words.

pub mod assumed;
mod attack;
mod brackets;
pub mod comparison;
mod hint;
mod legible;
mod meaning;
mod misfit;
mod narrate;
mod outline;
mod phrase;
mod reading;
mod retell;
mod shortfall;
mod sketch;
mod story;
mod subproof;
mod summary;
mod transitions;
mod typed;
mod where_list;

pub use attack::context_of;
pub use brackets::Brackets;
pub use legible::Legible;
pub use meaning::Meaning;
pub use misfit::Misfit;
pub use narrate::{Narrator, violation};
pub use outline::{Told, outline};
pub use phrase::Phrase;
pub use reading::cases;
pub use sketch::sketch;
pub use story::story;
pub use subproof::Subproof;
pub use summary::summary;
pub use transitions::Piece;
pub use where_list::where_list;
