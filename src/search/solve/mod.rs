//! Decides facts about integers: a certificate that they cannot hold, or values at which they do.
//!
//! `cases` splits disjunctions, `omega` decides what is linear, and `nonlinear` adds what it can about products.
//! Saved proofs are replayed through it, so its work is counted, and the budget only cancels.

mod cases;
mod certify;
mod choice;
mod guess;
mod ideal;
mod nonlinear;
mod number;
mod omega;
mod outcome;
mod premise;
mod probe;
mod products;
mod reasons;
mod row;
mod table;

use crate::arithmetic::{Atom, Certificate, Facts};
use crate::limits::Budget;
use crate::term::Integer;
use cases::Solver;
use outcome::{Failure, Work};

const MOST_WORK: usize = 8_000_000;

#[derive(Clone, Debug)]
pub enum Answer {
    Impossible(Certificate),
    Possible(Model),
    Unknown,
}

/// The atoms that are not 0, in order, with their values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Model(Vec<(Atom, Integer)>);

impl Model {
    pub fn value(&self, atom: Atom) -> Integer {
        let place = self.0.binary_search_by_key(&atom, |entry| entry.0);
        place.map_or(Integer::ZERO, |place| self.0[place].1.clone())
    }
}

pub fn solve(facts: &Facts, budget: &Budget) -> Answer {
    let mut solver = Solver::new(Work::new(MOST_WORK, budget));
    let (places, outcome) = solver.assume_facts(facts);
    match outcome.and_then(|()| solver.search()) {
        Ok(()) => Answer::Possible(solver.table.model()),
        Err(Failure::Unknown) => Answer::Unknown,
        Err(Failure::Refuted(refutation)) => {
            Answer::Impossible(certify::certificate(&refutation, places, &mut solver.reasons))
        }
    }
}

#[cfg(test)]
mod tests;
