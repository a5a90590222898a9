//! Giving the refuter and the prover their turns.

pub mod by_name;
pub mod question;
pub mod rounds;
pub mod turns;
