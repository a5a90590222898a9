//! What a pair of a relation owes.

use super::{diverges, links, typed};
use crate::calculus::{Blocker, CalculusRef, Clash, Ending, Goal, Label, Next, Obligation};
use crate::limits::{Budget, Limit};
use crate::term::{Pair, Program, Side, Term};
use crate::values::Sequent;

/// Why no derivations could justify a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Defect {
    /// The side is no term of the calculus.
    Foreign(Side),
    Mismatch(Clash),
    Blocked(Side, Blocker),
    Stopped(Side, Limit),
}

#[derive(Clone, Debug)]
pub struct Debts {
    pub obligations: Vec<Obligation>,
    pub defect: Option<Defect>,
}

impl Debts {
    /// The links of a claim, unless one has a side that is no term of `calculus`.
    pub(super) fn of_claim(calculus: CalculusRef, goal: &Goal, via: &[Term]) -> Debts {
        let obligations = links(goal, via);
        let in_links = obligations.iter().find_map(|link| foreign_side(calculus, &link.goal));
        let foreign = in_links.or(foreign_side(calculus, goal));
        match foreign {
            Some(side) => Debts::defective(Defect::Foreign(side)),
            None => Debts { obligations, defect: None },
        }
    }

    fn defective(defect: Defect) -> Debts {
        Debts { obligations: Vec::new(), defect: Some(defect) }
    }
}

/// A side that uses another calculus's construct, or an index with no binder. No rule is sound for it.
pub(super) fn foreign_side(calculus: CalculusRef, goal: &Goal) -> Option<Side> {
    Side::BOTH.into_iter().find(|side| {
        let term = &goal.sides()[*side];
        // Only a stated goal is known to say what its sides show.
        term.loose() > 0 || !calculus.admits(term) || goal.sequent().is_some()
    })
}

pub fn debts(calculus: CalculusRef, pair: &Goal, budget: &Budget) -> Debts {
    reading_and_debts(calculus, pair, budget).1
}

/// What a pair owes, and for one with types the sequent that it was read as.
pub(super) fn reading_and_debts(
    calculus: CalculusRef,
    pair: &Goal,
    budget: &Budget,
) -> (Option<Sequent>, Debts) {
    if let Some(side) = foreign_side(calculus, pair) {
        return (None, Debts::defective(Defect::Foreign(side)));
    }
    match pair.header().map(|_| typed::sequent_of(calculus, pair)) {
        None => (None, untyped_debts(calculus, pair, budget)),
        Some(Ok(sequent)) => (Some(sequent.clone()), typed::debts(calculus, &sequent, budget)),
        Some(Err(_)) => (None, Debts::defective(Defect::Foreign(Side::Left))),
    }
}

fn untyped_debts(calculus: CalculusRef, goal: &Goal, budget: &Budget) -> Debts {
    let programs = goal.sides().map(|term| calculus.split(term.clone()));
    let next = programs.map(|program| calculus.step(program));
    let mut obligations = Vec::new();

    for side in Side::BOTH {
        if let Next::Blocked(blocker) = next[side] {
            return Debts::defective(Defect::Blocked(side, blocker));
        }
    }
    if next.either(|next| matches!(next, Next::Step(..))) {
        let stepped = Pair::from_fn(|side| match &next[side] {
            Next::Step(_, program) => program.term(),
            _ => goal.sides()[side].clone(),
        });
        obligations.push(Obligation { label: Label::Step, goal: goal.with_sides(stepped) });
    }
    let mut defect = None;
    if next.either(|next| matches!(next, Next::Normal(_))) {
        match row(calculus, goal, &programs, budget) {
            Ok(row) => obligations.extend(row),
            Err(found) => defect = Some(found),
        }
    }
    Debts { obligations, defect }
}

/// One side is a normal form, so the other must evaluate to one that fits it.
fn row(
    calculus: CalculusRef,
    goal: &Goal,
    programs: &Pair<Program>,
    budget: &Budget,
) -> Result<Vec<Obligation>, Defect> {
    let normal_form = |side| {
        let program: &Program = &programs[side];
        match calculus.evaluate(program.clone(), budget.fuel(), budget).ending {
            Ending::Normal(form) => Ok(form),
            Ending::Blocked(blocker) => Err(Defect::Blocked(side, blocker)),
            Ending::Stopped(limit) => Err(Defect::Stopped(side, limit)),
            Ending::Loops(certificate) => match diverges(calculus, program.clone(), certificate, budget) {
                Ok(true) => Err(Defect::Mismatch(Clash::Diverges(side))),
                Ok(false) => Err(Defect::Stopped(side, Limit::Fuel(budget.fuel()))),
                Err(limit) => Err(Defect::Stopped(side, limit)),
            },
        }
    };
    let forms = Pair::from_fn(normal_form).transpose()?;
    let row = calculus.row(forms.map(|form| form), goal.names()).map_err(Defect::Mismatch)?;
    Ok(row.iter().map(|owed| owed.by(goal)).collect())
}
