//! The kernel's rules as the search takes them: by values, for which the numbers of a witness are found here.

use crate::calculus::Technique;
use crate::kernel::typed::rules;
use crate::kernel::{By, Derivation, Witness};
use crate::term::{Name, Pair};
use crate::values::{Sequent, Value};

/// A rule that has been applied, and the premises that are still owed.
#[derive(Clone)]
pub struct Step {
    pub by: By,
    pub premises: Vec<Sequent>,
}

impl Step {
    fn new(technique: Technique, witness: Pair<Vec<usize>>, premises: Vec<Sequent>) -> Step {
        let by = By::Technique(technique, Some(Witness::Subvalues(witness)));
        Step { by, premises: premises.into_iter().filter_map(Sequent::settled).collect() }
    }

    /// Fails as soon as one premise is not derived.
    pub fn derive(&self, premise: impl FnMut(&Sequent) -> Option<Derivation>) -> Option<Derivation> {
        Some(Derivation::new(self.by.clone(), self.premises.iter().map(premise).collect::<Option<_>>()?))
    }
}

/// A value to split: what subvalue number `call` waits for, followed `depth` times.
#[derive(Clone)]
pub struct Subject {
    pub value: Value,
    pub call: usize,
    pub depth: usize,
}

pub fn number_of(goal: &Sequent, value: &Value) -> Option<usize> {
    goal.subvalues().position(|part| part == *value)
}

pub fn cases(goal: &Sequent, subject: &Subject) -> Option<Step> {
    let witness = match number_of(goal, &subject.value) {
        Some(number) => Pair::new(vec![number], Vec::new()),
        None => Pair::new(vec![subject.call], vec![subject.depth]),
    };
    Some(Step::new(Technique::Cases, witness, rules::cases(goal, &subject.value).ok()?))
}

pub fn cases_of_variable(goal: &Sequent, variable: Name) -> Option<Step> {
    let value = Value::variable(variable);
    cases(goal, &Subject { call: number_of(goal, &value)?, value, depth: 0 })
}

/// On one variable, or on the sum of the sizes of several.
pub fn induction(goal: &Sequent, variables: &[Name]) -> Option<Step> {
    let numbers = variables.iter().map(|name| number_of(goal, &Value::variable(*name)));
    let numbers: Vec<usize> = numbers.collect::<Option<_>>()?;
    let witness = Pair::new(numbers, Vec::new());
    let witness = if variables.len() == 1 { witness } else { witness.mirror() };
    let premise = rules::induction(goal, &witness).ok()?;
    Some(Step::new(Technique::Induction, witness, vec![premise]))
}

pub fn by_refl(goal: &Sequent) -> Option<Derivation> {
    goal.equation().filter(|sides| sides.left == sides.right).map(|_| Derivation::axiom(Technique::Refl))
}

pub fn by_arithmetic(goal: &Sequent) -> Option<Derivation> {
    let premises = rules::arith(goal).ok()?.settled().into_iter().collect();
    Step { by: By::Technique(Technique::Arith, None), premises }.derive(by_refl)
}

/// The two values of an equation.
pub fn sides(goal: &Sequent) -> Option<Pair<Value>> {
    Some(goal.equation()?.map(|side| (*side).clone()))
}
