//! Lemmas that need a condition: a call can become a variable if something that was true of it is kept.

use super::Inductor;
use super::bounds::CONDITION_OPERAND;
use super::conjecture::{Equation, distinct};
use super::generalise::{Plan, is_data};
use super::staples::order;
use crate::notation::prelude;
use crate::term::{Pair, Type};
use crate::values::{Function, Head, Sequent, Value};

impl Inductor<'_> {
    /// For `take (length xs - i) ..`, the lemma about `take n ..` when `n <= length xs`.
    pub(super) fn with_condition(&mut self, equation: &Equation, goal: &Sequent) -> Option<Plan> {
        let is_shared_call = |part: &&Value| {
            matches!(part.head(), Head::Function(_))
                && is_data(part)
                && equation.parts().filter(|it| it == part).count() > 1
        };
        let variable = equation.fresh_variable();
        distinct(equation.parts().filter(is_shared_call)).into_iter().find_map(|call| {
            let predicates = self.predicates(call, goal);
            let wider = equation.replacing(call, &variable, |_| true);
            let near = call.subvalues().skip(1).chain(wider.parts());
            let operands =
                distinct(near.filter(|it| it.size() <= CONDITION_OPERAND && **it != variable && is_data(it)));
            let mut conditions =
                predicates.iter().flat_map(|predicate| conditions(predicate, &variable, &operands));
            conditions.find_map(|condition| self.under(&wider, &condition, &variable, call))
        })
    }

    /// The plan for `wider`, if `condition` is true of the `call` that `variable` stands for, and is enough.
    fn under(&mut self, wider: &Equation, condition: &Value, variable: &Value, call: &Value) -> Option<Plan> {
        let truth = Value::made(prelude::booleans().constructor(0), Vec::new());
        let of_call = condition.map_arguments(|it| if it == variable { call.clone() } else { it.clone() });
        let property = Equation { facts: Vec::new(), sides: Pair::new(of_call, truth.clone()) };
        let mut conditional = wider.clone();
        conditional.facts.push(Pair::new(condition.clone(), truth));
        (self.passes(&property) && self.passes(&conditional)).then_some(())?;
        let widest = self.widenings(&conditional).into_iter().next()?;
        let mut plan = self
            .bridged(&widest)
            .or_else(|| Some(Plan { lemma: widest.conjecture()?, bridges: Vec::new() }))?;
        plan.bridges.push(self.widenings(&property).first()?.conjecture()?);
        Some(plan)
    }

    /// The tests that are in sight, and the order on what `call` gives.
    fn predicates(&self, call: &Value, goal: &Sequent) -> Vec<Function> {
        let parts = self.above.iter().chain([goal]).flat_map(Sequent::roots).flat_map(Value::subvalues);
        let booleans = Type::Data(prelude::booleans(), Vec::new());
        let tests =
            parts.filter_map(function_of).filter(|function| *result_of(function) == booleans).cloned();
        let order = match function_of(call).map(result_of) {
            Some(Type::Data(of, _)) => order(*of, &self.library.relation, goal),
            _ => None,
        };
        distinct(tests.chain(order))
    }
}

fn function_of(value: &Value) -> Option<&Function> {
    if let Head::Function(function) = value.head() { Some(function) } else { None }
}

/// The type of what it gives once it has all its arguments.
pub fn result_of(function: &Function) -> &Type {
    let mut result = &function.definition().scheme;
    while let Type::Total(_, rest) = result {
        result = rest;
    }
    result
}

/// `predicate` of `variable`, alone or on either side of an operand. Not all of them have a type.
fn conditions(predicate: &Function, variable: &Value, operands: &[&Value]) -> Vec<Value> {
    let call = |arguments: &[&Value]| {
        Value::new(Head::Function(predicate.clone()), arguments.iter().copied().cloned().collect())
    };
    match predicate.parameters() {
        1 => vec![call(&[variable])],
        2 => operands
            .iter()
            .flat_map(|operand| [call(&[variable, operand]), call(&[operand, variable])])
            .collect(),
        _ => Vec::new(),
    }
}
