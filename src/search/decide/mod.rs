//! Giving the refuter and the prover their turns.

mod by_name;
mod question;
mod rounds;
mod turns;
mod typed;

pub use question::{Finding, GaveUp, Proof, Question};
pub use typed::TypedDeriver;
