//! How a search ends, and how the ends of its branches are joined.

use super::reasons::{Reason, Reasons};
use crate::limits::Budget;

/// `Ok` means that the values at hand satisfy what was asked.
pub type Outcome = Result<(), Failure>;

pub enum Failure {
    Refuted(Box<Refutation>),
    Unknown,
}

pub struct Refutation {
    /// The premises from outside that it rests on.
    pub uses: Vec<Reason>,
    pub shape: Shape,
}

pub enum Shape {
    /// The polynomial of this step is a negative constant.
    Absurd(Reason),
    /// The parts of a disjunction or, without one, the two sides of a split.
    Branches { disjunction: Option<Reason>, branches: Vec<Branch> },
}

pub struct Branch {
    pub place: usize,
    pub premises: Vec<Reason>,
    pub refutation: Box<Refutation>,
}

impl Failure {
    pub fn absurd(reason: Reason, reasons: &Reasons) -> Failure {
        Failure::Refuted(Box::new(Refutation {
            uses: reasons.premises(reason),
            shape: Shape::Absurd(reason),
        }))
    }
}

/// Tries each branch, given by its place and its premises, until one has a model.
/// A refutation that needs no premise of its branch refutes the whole, and the other branches are skipped.
pub fn branch(
    disjunction: Option<Reason>,
    choices: impl IntoIterator<Item = (usize, Vec<Reason>)>,
    mut attempt: impl FnMut(usize) -> Outcome,
) -> Outcome {
    let mut branches = Vec::new();
    let mut uses = Vec::from_iter(disjunction);
    let mut is_open = false;
    for (place, premises) in choices {
        match attempt(place) {
            Ok(()) => return Ok(()),
            Err(Failure::Unknown) => is_open = true,
            Err(Failure::Refuted(refutation)) => {
                if !refutation.uses.iter().any(|used| premises.contains(used)) {
                    return Err(Failure::Refuted(refutation));
                }
                uses.extend(refutation.uses.iter().filter(|used| !premises.contains(used)));
                branches.push(Branch { place, premises, refutation });
            }
        }
    }
    if is_open {
        return Err(Failure::Unknown);
    }
    uses.sort_unstable();
    uses.dedup();
    branches.sort_by_key(|branch| branch.place);
    Err(Failure::Refuted(Box::new(Refutation { uses, shape: Shape::Branches { disjunction, branches } })))
}

/// Tries the two sides of a split, in order.
pub fn split(sides: [Reason; 2], attempt: impl FnMut(usize) -> Outcome) -> Outcome {
    branch(None, sides.into_iter().map(|side| vec![side]).enumerate(), attempt)
}

/// A count of work, in units of about one look at a row.
pub struct Work<'a> {
    budget: &'a Budget,
    pub spent: usize,
    pub limit: usize,
    next_check: usize,
}

const WORK_BETWEEN_CHECKS: usize = 20_000;

impl<'a> Work<'a> {
    pub fn new(limit: usize, budget: &'a Budget) -> Work<'a> {
        Work { budget, spent: 0, limit, next_check: WORK_BETWEEN_CHECKS }
    }

    pub fn spend(&mut self, amount: usize) -> Outcome {
        self.spent += amount;
        if self.spent >= self.next_check {
            self.budget.check().map_err(|_| Failure::Unknown)?;
            self.next_check = self.spent + WORK_BETWEEN_CHECKS;
        }
        if self.spent > self.limit { Err(Failure::Unknown) } else { Ok(()) }
    }
}
