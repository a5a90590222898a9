//! Goals with types. Each is the family of its instances, and is worked on as a [`Sequent`].
//!
//! There are two judgements. An *equation* says that two values are the very same, and may be used anywhere.
//! A goal with a *frame* says that two terms are bisimilar, and has the techniques of its calculus too.

mod header;
mod laws;
mod obligations;
pub mod rules;
mod skeleton;
mod step;
mod termination;
mod totality;

pub use header::{admit, sequent_of};
pub use laws::Law;
pub use obligations::debts;
pub use skeleton::{Skeleton, shown, shown_sides};
pub(super) use step::Step;
pub use step::place_rule;

use super::Fault;
use crate::calculus::{CalculusRef, Goal};
use crate::term::Name;
use crate::values::Sequent;

/// What a derivation calls the hypothesis, where one is in force.
pub fn hypothesis_name() -> Name {
    Name::new("ih")
}

/// `sequent`, settled, as a premise. `None` if its facts clash, so that nothing is owed.
pub fn as_goal(calculus: CalculusRef, sequent: Sequent) -> Option<Goal> {
    let unsimplified = shown_sides(calculus, &sequent.clone().solved()?);
    let settled = sequent.settled()?;
    Some(Goal::symbolic(settled.clone(), shown_sides(calculus, &settled), unsimplified))
}

/// `goal` as the first line of a derivation has it.
pub fn opened(calculus: CalculusRef, goal: &Goal) -> Result<Goal, Fault> {
    if goal.header().is_none() {
        return Ok(goal.clone());
    }
    let sequent = sequent_of(calculus, goal)?;
    Ok(Goal::symbolic(sequent.clone(), shown_sides(calculus, &sequent), goal.sides().clone()))
}

pub fn is_equation(goal: &Goal) -> bool {
    goal.sequent().is_some_and(|sequent| sequent.equation().is_some())
}
