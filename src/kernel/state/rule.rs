//! The rules, with their witnesses.

use super::{Contract, Flaw, Functions, Island, Premise, State};
use crate::arithmetic::Certificate;
use crate::limits::Budget;
use crate::term::{Cell, Name, Side, Term};
use std::sync::Arc;

/// Any `names` are hints for the new variables, in order.
#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    Run { side: Side, steps: u64 },
    Decide(Side),
    Split(Term),
    Cases { variable: Name, names: Vec<Name> },
    Replace { variable: Name, value: Term },
    Absurd(Certificate),
    Apart,
    Diverge,
    Share { island: Arc<Island>, fit: Fit, waits: bool },
    Settle { island: usize, fit: Fit, waits: bool },
    Relate { functions: Arc<Functions>, names: Vec<Name> },
    Give { functions: usize, values: Vec<Term>, name: Name, places: Vec<Place> },
    Call { names: Vec<Name> },
    Return,
    Promise(Arc<Contract>),
    Use { contract: usize, values: Vec<Term> },
    Fulfil(Fit),
}

/// Which of several shapes is met, and the values of its variables.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    pub shape: usize,
    pub values: Vec<Term>,
}

/// A part of a side's focus, or of what one of its cells holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub side: Side,
    pub cell: Option<Cell>,
    /// The children to follow.
    pub path: Vec<usize>,
}

impl State {
    /// The state is safe if all these are.
    pub fn apply(&self, rule: &Rule, budget: &Budget) -> Result<Vec<Premise>, Flaw> {
        budget.check()?;
        match rule {
            Rule::Run { side, steps } => self.run(*side, *steps, budget),
            Rule::Decide(side) => self.decide(*side),
            Rule::Split(condition) => self.split(condition),
            Rule::Cases { variable, names } => self.cases(*variable, names),
            Rule::Replace { variable, value } => self.replace(*variable, value),
            Rule::Absurd(certificate) => self.absurd(certificate),
            Rule::Apart => self.apart(),
            Rule::Diverge => self.diverge(),
            Rule::Share { island, fit, waits } => self.share(island, fit, *waits),
            Rule::Settle { island, fit, waits } => self.settle(*island, fit, *waits),
            Rule::Relate { functions, names } => self.relate(functions, names),
            Rule::Give { functions, values, name, places } => self.give(*functions, values, *name, places),
            Rule::Call { names } => self.call(names),
            Rule::Return => self.return_to_context(),
            Rule::Promise(contract) => self.promise(contract),
            Rule::Use { contract, values } => self.use_contract(*contract, values),
            Rule::Fulfil(fit) => self.fulfil(fit),
        }
    }
}
