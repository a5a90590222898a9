//! The panes of a claim in `ml`: its lines, its transitions, its refutation, and the play by hand.

mod board;
mod invariants;
mod lines;
pub(super) mod moment;
mod refutation;
mod text;
mod transitions;

pub use board::Board;
pub use lines::Lines;
pub use refutation::Story;
pub use transitions::Transitions;
