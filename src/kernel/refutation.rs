//! Refutations: a path of obligations from the goal to a mismatch.

use super::{Fault, diverges, lemma};
use crate::calculus::{CalculusRef, Clash, Ending, Evaluation, Label};
use crate::limits::Budget;
use crate::term::{Instance, Pair, Program, Side};

/// One pair on the path, and where its two sides lead.
#[derive(Clone, Debug)]
pub struct Stage {
    pub label: Label,
    pub pair: Pair<Program>,
    pub evaluations: Pair<Evaluation>,
}

/// Evidence that a claim's terms are not bisimilar. Only [`refute`] makes one.
#[derive(Clone, Debug)]
pub struct Refutation {
    calculus: CalculusRef,
    goal: Pair,
    instance: Instance,
    refuted: Pair,
    stages: Vec<Stage>,
    clash: Clash,
}

impl Refutation {
    pub fn is_about(&self, calculus: CalculusRef, pair: &Pair) -> bool {
        self.calculus == calculus && self.goal == *pair
    }

    /// The goal with the instance put in.
    pub fn refuted(&self) -> &Pair {
        &self.refuted
    }

    /// The instance that fails; empty unless the claim has unknowns.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Never empty: the goal comes first and the mismatch last.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    pub fn clash(&self) -> Clash {
        self.clash
    }
}

/// Follows the obligations in `path` from an instance of `goal`, and accepts a mismatch at its end.
pub fn refute(
    calculus: CalculusRef,
    goal: &Pair,
    instance: Instance,
    path: &[Label],
    budget: &Budget,
) -> Result<Refutation, Fault> {
    let refuted = lemma::instantiate(calculus, goal, &instance).filter(|goal| !goal.has_unknowns());
    let refuted = refuted.ok_or(Fault::Unfit("that is not an instance without unknowns"))?;
    let mut label = Label::Goal;
    let mut pair = refuted.map(|term| Program::from(term.clone()));
    let mut stages = Vec::new();
    let mut path = path.iter();
    loop {
        let evaluations = pair.map(|program| calculus.evaluate(program.clone(), budget.fuel(), budget));
        let endings = evaluations.map(|evaluation| &evaluation.ending);
        let loops =
            |side: Side, certificate| match diverges(calculus, pair[side].clone(), certificate, budget)? {
                true => Ok(Err(Clash::Diverges(side))),
                false => Err(Fault::NoDivergence(side)),
            };
        let row = match (endings.left, endings.right) {
            (Ending::Normal(left), Ending::Normal(right)) => {
                calculus.row(Pair::new(left, right), pair.left.names() | pair.right.names())
            }
            (Ending::Loops(certificate), Ending::Normal(_)) => loops(Side::Left, *certificate)?,
            (Ending::Normal(_), Ending::Loops(certificate)) => loops(Side::Right, *certificate)?,
            (Ending::Stopped(limit), _) | (_, Ending::Stopped(limit)) => return Err((*limit).into()),
            _ => return Err(Fault::Unfit("neither side has a normal form")),
        };
        stages.push(Stage { label, pair, evaluations });
        (label, pair) = match (row, path.next()) {
            (Err(clash), None) => {
                return Ok(Refutation { calculus, goal: goal.clone(), instance, refuted, stages, clash });
            }
            (Ok(_), None) => return Err(Fault::Unfit("the path does not end in a mismatch")),
            (row, Some(next)) => {
                let owed = row.unwrap_or_default().into_iter().find(|owed| owed.label == *next);
                (*next, owed.ok_or(Fault::Unfit("the path takes an obligation that is not owed"))?.pair)
            }
        };
    }
}
