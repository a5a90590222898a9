//! The rules for values, one function for each, read from conclusion to premises. The premises are not yet settled.

use super::Law;
use crate::kernel::{Fault, Usage};
use crate::stack::deep;
use crate::term::{Constructor, DataType, Name, Pair, Type};
use crate::values::{Head, Hypothesis, Polynomial, Sequent, Substitution, Value};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(super) fn subvalue(goal: &Sequent, number: usize) -> Result<Value, Fault> {
    goal.subvalues().nth(number).ok_or(Fault::Unfit("the witness points at no value"))
}

/// The value that `cases[number, depth]` splits.
pub fn subject(goal: &Sequent, witness: &Pair<Vec<usize>>) -> Result<Value, Fault> {
    let (number, depth) = match (&witness.left[..], &witness.right[..]) {
        ([number], []) => (*number, 0),
        ([number], [depth]) => (*number, *depth),
        _ => return Err(Fault::Unfit("`cases` takes one value, and how far to follow what it waits for")),
    };
    let mut simplifier = goal.simplifier();
    let follow =
        |value: Value, _| simplifier.stuck_on(&value).ok_or(Fault::Unfit("that value waits for no other"));
    (0..depth).try_fold(subvalue(goal, number)?, follow)
}

/// The goal from the goal with `value = C x y`, for each constructor `C` of the value's type.
pub fn cases(goal: &Sequent, value: &Value) -> Result<Vec<Sequent>, Fault> {
    const NO_DATA: Fault = Fault::Unfit("only a value of a data type can be split");
    let Some(Type::Data(of, arguments)) = goal.type_of(value).filter(Type::is_first_order) else {
        return Err(NO_DATA);
    };
    let case = |constructor: Constructor| {
        Ok(goal.assuming(value, constructor, constructor.field_types(&arguments).ok_or(NO_DATA)?))
    };
    of.constructors().map(case).collect()
}

/// The goal from the goal with itself as the hypothesis, at smaller values.
/// The sizes of the first variables are compared one by one, and then the sum of the others'.
pub fn induction(goal: &Sequent, witness: &Pair<Vec<usize>>) -> Result<Sequent, Fault> {
    let variable = |number: &usize| {
        subvalue(goal, *number)?.as_variable().ok_or(Fault::Unfit("induction is on variables"))
    };
    let variables = witness
        .map(|numbers| numbers.iter().map(variable).collect::<Result<Vec<Name>, Fault>>())
        .transpose()?;
    let mut order: Vec<Vec<Name>> = variables.left.iter().map(|name| vec![*name]).collect();
    order.extend((!variables.right.is_empty()).then_some(variables.right));
    if order.is_empty() {
        return Err(Fault::Unfit("the witness names no variable"));
    }
    // The hypothesis speaks of other instances, and only a type shows that a value has a meaning in those.
    if !goal.roots().all(|root| goal.type_of(root).is_some()) {
        return Err(Fault::Unfit("induction needs a goal whose values all have types"));
    }
    // An earlier hypothesis is about smaller values than these, which the new one makes general again.
    let law = Sequent { hypothesis: None, ..goal.clone() };
    let bound = order.iter().map(|names| names.iter().copied().map(Value::variable).collect()).collect();
    Ok(Sequent { hypothesis: Some(Hypothesis { law: Arc::new(law.clone()), order, bound }), ..law })
}

/// The goal with `e` in it from the goal with `e'`, and the conditions of a law that gives `e = e'`.
/// Where the witness gives every variable, `e` may also have been simplified. Where it points at nothing, `e = e'` becomes a fact.
pub fn rewrite(goal: &Sequent, law: Law, usage: &Usage) -> Result<Vec<Sequent>, Fault> {
    let sides = law.sequent().equation().ok_or(Fault::NotAnEquation(usage.law))?;
    let sides = if usage.is_backwards { sides.mirror() } else { sides };
    let old = occurring(goal, &usage.at)?;
    let mut found = Substitution::default();
    let is_given = usage.open.len() == law.variables().len();
    if !is_given && old.as_ref().is_some_and(|old| !sides.left.fit(old, &mut found)) {
        return Err(Fault::NotAnInstance(usage.law));
    }
    let conditions = law.conditions(goal, &mut found, &usage.open)?;
    let instance = sides.map(|side| side.substituted(&found));
    let rewritten = match old {
        None => Sequent { facts: [goal.facts.as_slice(), &[instance]].concat(), ..goal.clone() },
        Some(old) if old == instance.left || old == goal.simplifier().simplified(&instance.left) => {
            goal.replaced(&usage.at, &instance.right)
        }
        Some(_) => return Err(Fault::NotAnInstance(usage.law)),
    };
    Ok(std::iter::once(rewritten).chain(conditions).collect())
}

/// The one value that stands at all the places `at`, if there are any.
fn occurring(goal: &Sequent, at: &[usize]) -> Result<Option<Value>, Fault> {
    const UNLIKE: Fault = Fault::Unfit("the witness must point at occurrences of one value");
    let place = |number: &usize| goal.roots().flat_map(Value::subvalues).nth(*number).ok_or(UNLIKE);
    let values: Vec<&Value> = at.iter().map(place).collect::<Result<_, _>>()?;
    match values.iter().all(|value| *value == values[0]) {
        true => Ok(values.first().copied().cloned()),
        false => Err(UNLIKE),
    }
}

/// An equation from the conditions of a law of which it is an instance, either way round.
pub fn instance(goal: &Sequent, law: Law, name: Name) -> Result<Vec<Sequent>, Fault> {
    let sides = law.sequent().equation().ok_or(Fault::NotAnEquation(name))?;
    let values = goal.equation().ok_or(Fault::NotAnInstance(name))?;
    let attempt = |values: Pair<&Value>| {
        let mut found = Substitution::default();
        let fits = sides.left.fit(values.left, &mut found) && sides.right.fit(values.right, &mut found);
        fits.then(|| law.conditions(goal, &mut found, &[]))
    };
    let attempts = [attempt(values), attempt(values.mirror())].into_iter().flatten();
    attempts.min_by_key(Result::is_err).unwrap_or(Err(Fault::NotAnInstance(name)))
}

/// The goal from the goal in which values that are the same polynomial are all the smallest of them.
pub fn arith(goal: &Sequent) -> Result<Sequent, Fault> {
    let mut classes = Classes::default();
    for root in goal.roots() {
        classes.class_of(root);
    }
    let premise = goal.map_roots(|root| classes.smallest(root));
    match premise == *goal {
        true => Err(Fault::Unfit("no two values here are the same polynomial")),
        false => Ok(premise),
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Form {
    Number(DataType, Polynomial<usize>),
    Other(Head, Vec<usize>),
}

/// Values that arithmetic shows to be the same. A class that is no polynomial is an atom, with its own number.
#[derive(Default)]
struct Classes {
    by_form: FxHashMap<Form, usize>,
    by_value: FxHashMap<Value, usize>,
    /// For each class, its polynomial and its smallest member.
    members: Vec<(Polynomial<usize>, Value)>,
}

impl Classes {
    fn class_of(&mut self, value: &Value) -> usize {
        if let Some(class) = self.by_value.get(value) {
            return *class;
        }
        let arguments: Vec<usize> = deep(|| value.arguments().iter().map(|it| self.class_of(it)).collect());
        let operands: Vec<_> = arguments.iter().map(|class| self.members[*class].0.clone()).collect();
        let number = value.polynomial().and_then(|(of, polynomial)| Some((of, polynomial.at(&operands)?)));
        let next = self.members.len();
        let (class, polynomial) = match number {
            Some((of, polynomial)) => {
                let class = polynomial.as_atom().copied();
                (
                    class.unwrap_or_else(|| {
                        *self.by_form.entry(Form::Number(of, polynomial.clone())).or_insert(next)
                    }),
                    polynomial,
                )
            }
            None => (
                *self.by_form.entry(Form::Other(value.head().clone(), arguments)).or_insert(next),
                Polynomial::atom(next),
            ),
        };
        match self.members.get_mut(class) {
            Some((_, smallest)) if value.size() < smallest.size() => *smallest = value.clone(),
            Some(_) => {}
            None => self.members.push((polynomial, value.clone())),
        }
        self.by_value.insert(value.clone(), class);
        class
    }

    fn smallest(&self, value: &Value) -> Value {
        let (_, smallest) = &self.members[self.by_value[value]];
        smallest.map_arguments(|argument| self.smallest(argument))
    }
}
