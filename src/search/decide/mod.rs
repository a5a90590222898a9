//! Giving the refuter and the prover their turns.

mod by_name;
mod question;
mod rounds;
mod turns;

pub use question::{Finding, GaveUp, Question};
