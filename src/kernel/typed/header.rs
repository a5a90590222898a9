//! What a header means: the sequent that a typed goal owes, and the instances that may refute it.

use super::{Skeleton, rules};
use crate::calculus::{CalculusRef, Goal, Header, NormalForm};
use crate::kernel::Fault;
use crate::limits::Budget;
use crate::notation::{constructed, prelude};
use crate::term::{Instance, Name, Pair, Type};
use crate::values::{Sequent, Unifier, Value};

/// The sequent of a stated goal, before it is settled. A condition that is not total is left out, which claims more.
fn unsettled(calculus: CalculusRef, goal: &Goal) -> Result<Sequent, Fault> {
    let header = goal.header().cloned().unwrap_or_default();
    let mut assumed = assuming_nothing(variables(&header)?);
    let condition = header.condition.and_then(|condition| Skeleton::of(calculus, &assumed).read(&condition));
    if let Some((value, Type::Data(of, _))) = condition
        && of == prelude::booleans()
    {
        assumed.facts.push(Pair::new(value, Value::made(of.constructor(0), Vec::new())));
    }
    Ok(Skeleton::of(calculus, &assumed).sequent(goal.sides()))
}

/// The sequent that a goal stands for. If its condition can never hold, that is `() = ()`.
pub fn sequent_of(calculus: CalculusRef, goal: &Goal) -> Result<Sequent, Fault> {
    match goal.sequent() {
        Some(sequent) => Ok(sequent.clone()),
        None => Ok(unsettled(calculus, goal)?
            .settled()
            .map(taken_apart)
            .unwrap_or_else(|| assuming_nothing(Vec::new()))),
    }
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
