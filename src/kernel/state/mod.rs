//! The rules for `ml`. `docs/theory.md` states them.
//!
//! A [`State`] is a moment of the game between the two programs and their context, for all values of its
//! variables that meet its facts. It is *safe* if the sides go on to finish alike, whatever the context does.
//! Each [`Rule`] makes a state safe if its premises are.

mod chain;
mod conditions;
mod contracts;
mod flaw;
mod interaction;
mod islands;
mod knowledge;
mod measures;
mod operations;
mod position;
mod proof;
mod rule;
mod running;
mod shape;

pub use chain::{chained, keeps_type};
pub use conditions::{Moment, Moments};
pub use contracts::{Contract, Promised};
pub use flaw::Flaw;
pub use interaction::Functions;
pub use islands::{Held, Island};
pub use knowledge::{Knowledge, Meaning, Origin};
pub use operations::Stop;
pub use position::{Duty, Exit, Owed, Premise, Reason, Regime, State};
pub use proof::{Proof, Tree, conclude};
pub use rule::{Fit, Place, Rule};
pub use shape::{Binding, Condition, Shape};

#[cfg(test)]
mod tests;
