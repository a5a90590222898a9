//! Steps that put a goal in a better shape, each by a small lemma of a well-known kind.

use super::Inductor;
use super::bounds::HYPOTHESIS_USES;
use super::conjecture::{Equation, distinct, placeholder};
use super::rule::Rewritten;
use super::staples::operations;
use super::steps::Step;
use crate::term::Pair;
use crate::values::{Head, Polynomial, Sequent, Substitution, Value};

impl Inductor<'_> {
    /// `m + n * m` for `Succ n * m`, below a function that is no arithmetic. The kernel leaves such a product folded.
    pub(super) fn expanded(&mut self, goal: &Sequent) -> Option<Step> {
        let is_other_call =
            |part: &&Value| matches!(part.head(), Head::Function(_)) && part.polynomial().is_none();
        let calls = goal.roots().flat_map(Value::subvalues).filter(is_other_call);
        let (product, index) =
            calls.flat_map(Value::subvalues).find_map(|it| Some((it, successor_in_product(it)?)))?;
        let sums = operations(&self.library.relation, goal).into_iter().map(Head::Function);
        let [n, m] = [0, 1].map(|number| Value::variable(placeholder(number)));
        let with = |operand: Value| {
            let mut operands = vec![m.clone(), m.clone()];
            operands[index] = operand;
            Value::new(product.head().clone(), operands)
        };
        let left = with(Value::new(product.arguments()[index].head().clone(), vec![n.clone()]));
        let mut rights = sums.map(|sum| Value::new(sum, vec![m.clone(), with(n.clone())]));
        let rule = Pair::new(left, rights.find(|right| right.polynomial().is_some())?);
        let conjecture = Equation { facts: Vec::new(), sides: rule.clone() }.conjecture()?;
        self.lemma(&conjecture, 0).then_some(())?;
        let Rewritten { by, goal, .. } = self.by_rule(&rule, product, goal)?;
        Some(Step { by, premises: goal.into_iter().collect() })
    }

    /// Where the hypothesis has `f xs []`, the goal with `append (f xs []) ys` or the like for each `f xs ys`.
    pub(super) fn freed(&mut self, goal: &Sequent, levels: u32) -> Vec<Rewritten> {
        let mut steps: Vec<Rewritten> = Vec::new();
        while let Some(goal) = steps.last().map_or(Some(goal), |last| last.goal.as_ref()).cloned()
            && steps.len() < HYPOTHESIS_USES
            && let Some(step) = accumulating(&goal).iter().find_map(|call| self.free(call, &goal, levels))
        {
            steps.push(step);
        }
        steps
    }

    /// Rewrites the left of `call` to something that has its right in it.
    fn free(&mut self, call: &Pair<Value>, goal: &Sequent, levels: u32) -> Option<Rewritten> {
        let guesses = self.with_theory(goal, |it, theory| theory.guesses(&call.left, goal, &mut it.tester));
        let guess = guesses.iter().find(|guess| {
            let result = instance(&guess.rule, &call.left);
            result.is_some_and(|result| result.subvalues().any(|part| *part == call.right))
        })?;
        self.lemma(&guess.conjecture, levels.max(1)).then(|| self.by_rule(&guess.rule, &call.left, goal))?
    }

    /// Rewrites `value` everywhere, with the law that does what `rule` says.
    fn by_rule(&self, rule: &Pair<Value>, value: &Value, goal: &Sequent) -> Option<Rewritten> {
        let result = instance(rule, value)?;
        let mut uses = self.library.rules().flat_map(|rule| rule.uses(value, goal));
        let usage = uses.find(|it| {
            it.sides.right == result && it.conditions.is_empty() && self.library.holds(&it.rule)
        })?;
        usage.apply(goal, |_| true)
    }
}

fn instance(rule: &Pair<Value>, value: &Value) -> Option<Value> {
    let mut found = Substitution::default();
    rule.left.fit(value, &mut found).then(|| rule.right.substituted(&found))
}

/// Which operand of a product is a successor.
fn successor_in_product(value: &Value) -> Option<usize> {
    let (_, polynomial) = value.polynomial().filter(|_| value.arguments().len() == 2)?;
    let six = polynomial.at(&[2, 3].map(Polynomial::<usize>::constant))? == Polynomial::constant(6);
    let is_successor = |operand: &Value| operand.constructor().is_some_and(|it| it.fields() == 1);
    value.arguments().iter().position(is_successor).filter(|_| six)
}

/// Each call that has gathered something where the hypothesis has a constant, and the same call with that constant.
fn accumulating(goal: &Sequent) -> Vec<Pair<Value>> {
    let assumed =
        goal.hypothesis.iter().flat_map(|hypothesis| hypothesis.law.roots()).flat_map(Value::subvalues);
    let is_constant = |value: &Value| value.subvalues().all(|part| part.constructor().is_some());
    let mut found = Vec::new();
    for pattern in
        assumed.filter(|part| matches!(part.head(), Head::Function(_)) && part.polynomial().is_none())
    {
        let Some(index) = pattern.arguments().iter().position(is_constant) else { continue };
        let is_alike = |call: &&Value| {
            call.head() == pattern.head() && call.arguments().len() == pattern.arguments().len()
        };
        for call in goal.roots().flat_map(Value::subvalues).filter(is_alike) {
            let mut arguments = call.arguments().to_vec();
            arguments[index] = pattern.arguments()[index].clone();
            found.push(Pair::new(call.clone(), Value::new(call.head().clone(), arguments)));
        }
    }
    distinct(found.into_iter().filter(|calls| calls.left != calls.right))
}
