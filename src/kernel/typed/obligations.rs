//! What a typed pair owes. It is the family of the instances of its skeleton, so it owes what they all owe alike.

use super::{Skeleton, as_goal};
use crate::calculus::{Blocker, CalculusRef, Label, Next, NormalForm, Obligation};
use crate::kernel::{Debts, Defect};
use crate::limits::{Budget, Limit};
use crate::term::{Kind, Pair, Side, Term};
use crate::values::Sequent;

pub fn debts(calculus: CalculusRef, sequent: &Sequent, budget: &Budget) -> Debts {
    let mut obligations = Vec::new();
    let defect = collect(calculus, sequent, budget, &mut obligations).err();
    Debts { obligations, defect }
}

fn collect(
    calculus: CalculusRef,
    sequent: &Sequent,
    budget: &Budget,
    obligations: &mut Vec<Obligation>,
) -> Result<(), Defect> {
    let mut owe = |label, sequent| {
        obligations.extend(as_goal(calculus, sequent).map(|goal| Obligation { label, goal }))
    };
    if sequent.equation().is_some() {
        owe(Label::Value, sequent.clone());
        return Ok(());
    }
    let mut skeleton = Skeleton::of(calculus, sequent);
    let sides = skeleton.sides.clone();
    let stepped = sides.map(|side| skeleton.step(side).ok());
    if stepped.either(Option::is_some) {
        let after = Pair::from_fn(|side| stepped[side].clone().unwrap_or_else(|| sides[side].clone()));
        owe(Label::Step, skeleton.sequent(&after));
    }
    if stepped.both(Option::is_some) {
        return Ok(());
    }
    let forms = Pair::from_fn(|side| normal_form(calculus, &mut skeleton, side, budget)).transpose()?;
    let row = calculus.row(forms.map(|form| form), sides.names() | sequent.names());
    for owed in row.map_err(Defect::Mismatch)? {
        owe(owed.label, skeleton.sequent(&owed.plugged()));
    }
    Ok(())
}

/// The normal form of a side, if it is one in every instance.
fn normal_form(
    calculus: CalculusRef,
    skeleton: &mut Skeleton,
    side: Side,
    budget: &Budget,
) -> Result<NormalForm, Defect> {
    let mut term: Term = skeleton.sides[side].clone();
    for _ in 0..=budget.fuel() {
        budget.check().map_err(|limit| Defect::Stopped(side, limit))?;
        term = match skeleton.step(&term) {
            Ok(next) => next,
            Err(Next::Blocked(blocker)) => return Err(Defect::Blocked(side, blocker)),
            Err(Next::Normal(form)) if is_settled(calculus, &form) => return Ok(form),
            Err(_) => return Err(Defect::Blocked(side, Blocker::Value)),
        };
    }
    Err(Defect::Stopped(side, Limit::Fuel(budget.fuel())))
}

/// Whether no value that a variable stands for can change the row that `form` fits.
fn is_settled(calculus: CalculusRef, form: &NormalForm) -> bool {
    match form {
        NormalForm::OpenStuck { .. } | NormalForm::Neutral { .. } => false,
        NormalForm::Value(_) if calculus.reduces_under_binders() => false,
        NormalForm::Value(value) => calculus.tests_by_applying() || matches!(value.kind(), Kind::Lam(..)),
        NormalForm::ControlStuck { .. } | NormalForm::Unhandled { .. } | NormalForm::ContextStuck { .. } => {
            true
        }
    }
}
