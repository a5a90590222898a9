//! What a header means: the sequent that a typed goal owes, and the instances that may refute it.

use super::{Skeleton, rules};
use crate::calculus::{CalculusRef, Goal, Header, NormalForm};
use crate::kernel::Fault;
use crate::limits::Budget;
use crate::notation::{constructed, prelude};
use crate::term::{Instance, Name, Pair, Term, Type};
use crate::values::{Sequent, Unifier, Value};

/// The sequent that a goal stands for. If its condition can never hold, that is `() = ()`.
/// A condition that is not total is left out, which claims more.
pub fn sequent_of(calculus: CalculusRef, goal: &Goal) -> Result<Sequent, Fault> {
    Ok(read(calculus, goal)?.0)
}

/// The sequent of a goal that has been proved. Here, to leave out the condition would be to assume too much.
pub(super) fn law_of(calculus: CalculusRef, goal: &Goal) -> Result<Sequent, Fault> {
    let (sequent, is_whole) = read(calculus, goal)?;
    is_whole
        .then_some(sequent)
        .ok_or(Fault::Unfit("the condition of that claim is not total, so it cannot be shown to hold"))
}

/// The sequent, and whether it has the goal's condition.
fn read(calculus: CalculusRef, goal: &Goal) -> Result<(Sequent, bool), Fault> {
    if let Some(sequent) = goal.sequent() {
        return Ok((sequent.clone(), true));
    }
    let header = goal.header().cloned().unwrap_or_default();
    let mut assumed = assuming_nothing(variables(&header)?);
    let as_fact = |condition: &Term| {
        let (value, of) = Skeleton::of(calculus, &assumed).read(condition)?;
        let truth = Value::made(prelude::booleans().constructor(0), Vec::new());
        (of == Type::Data(prelude::booleans(), Vec::new())).then(|| Pair::new(value, truth))
    };
    let fact = header.condition.as_ref().and_then(as_fact);
    let is_whole = fact.is_some() == header.condition.is_some();
    assumed.facts.extend(fact);
    let sequent = Skeleton::of(calculus, &assumed).sequent(goal.sides()).settled();
    Ok((sequent.map_or_else(|| assuming_nothing(Vec::new()), taken_apart), is_whole))
}

/// The same sequent with a condition such as `a && not b` as the facts `a = True` and `b = False`.
/// A boolean that a fact waits for is known, if only one of its two cases can be.
fn taken_apart(mut sequent: Sequent) -> Sequent {
    const MOST_PARTS: usize = 32;
    let only_case = |sequent: &Sequent, fact: &Pair<Value>| {
        let subject = sequent.simplifier().stuck_on(&fact.left)?;
        (sequent.type_of(&subject)? == Type::Data(prelude::booleans(), Vec::new())).then_some(())?;
        let mut cases = rules::cases(sequent, &subject).ok()?.into_iter().filter_map(Sequent::settled);
        cases.next().filter(|_| cases.next().is_none())
    };
    for _ in 0..MOST_PARTS {
        let Some(case) = sequent.facts.iter().find_map(|fact| only_case(&sequent, fact)) else { break };
        sequent = case;
    }
    sequent
}

/// `() = ()`
fn assuming_nothing(variables: Vec<(Name, Type)>) -> Sequent {
    let values = Pair::from_fn(|_| vec![Value::made(prelude::tuple(0), Vec::new())]);
    Sequent { variables, facts: Vec::new(), values, frame: None, hypothesis: None }
}

/// A type variable that no total function has in its type may as well be the set of all values.
fn variables(header: &Header) -> Result<Vec<(Name, Type)>, Fault> {
    let all = &header.variables;
    let is_repeated = |index: usize| all[..index].iter().any(|(name, _)| *name == all[index].0);
    if !all.iter().all(|(_, of)| of.is_well_formed()) || (0..all.len()).any(is_repeated) {
        return Err(Fault::Unfit(
            "the header must give each variable one type, of data or of a total function on data",
        ));
    }
    let is_rigid =
        |leaf: &Type| all.iter().any(|(_, of)| !of.is_first_order() && of.has(&|part| part == leaf));
    let widened =
        |of: &Type| of.map_leaves(&mut |leaf| if is_rigid(leaf) { leaf.clone() } else { Type::Any });
    Ok(all.iter().map(|(name, of)| (*name, widened(of))).collect())
}

/// Checks that `instance` gives each variable of `header` a value of its type, and that the condition then runs to `True`.
pub fn admit(
    calculus: CalculusRef,
    header: &Header,
    instance: &Instance,
    budget: &Budget,
) -> Result<(), Fault> {
    const UNTYPED: Fault = Fault::Unfit("the instance must give each variable a value of its type");
    let variables = variables(header)?;
    let nothing = assuming_nothing(Vec::new());
    let reader = Skeleton::of(calculus, &nothing);
    let mut unifier = Unifier::default();
    let mut both = Vec::new();
    for (name, declared) in variables.iter().filter(|(_, of)| *of != Type::Any) {
        let (_, actual) = instance.variables.get(name).and_then(|term| reader.read(term)).ok_or(UNTYPED)?;
        both.push((unifier.instance(&actual), declared));
    }
    unifier.conform(&both, true).ok_or(UNTYPED)?;

    let Some(condition) = &header.condition else { return Ok(()) };
    let truth = constructed(prelude::booleans().constructor(0), &[]);
    let run = calculus.evaluate(instance.apply(condition), budget.fuel(), budget);
    match run.ending.normal_form() {
        Some(NormalForm::Value(value)) if *value == truth => Ok(()),
        _ => Err(Fault::Unfit("the condition does not evaluate to `True`")),
    }
}
