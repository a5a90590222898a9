//! A law in one direction, and its uses.

use super::bounds::INSTANCES;
use super::conjecture::distinct;
use super::steps::{Step, number_of};
use crate::calculus::Technique;
use crate::kernel::typed::{Law, hypothesis_name, rules};
use crate::kernel::{By, Derivation, Usage, Witness};
use crate::term::{Name, Pair, Type};
use crate::values::{Head, Sequent, Substitution, Value};
use std::rc::Rc;
use std::sync::Arc;

pub struct Rule {
    pub name: Name,
    pub is_backwards: bool,
    /// `None` for the hypothesis, which each goal has with it.
    law: Option<Arc<Sequent>>,
    /// The left gives way to the right.
    pub sides: Pair<Value>,
    variables: Vec<Name>,
}

/// An instance of a rule.
#[derive(Clone)]
pub struct Use {
    pub rule: Rc<Rule>,
    pub found: Substitution,
    pub sides: Pair<Value>,
    /// Whether the witness gives every variable, since matching would not find them.
    is_given: bool,
    /// What its conditions leave to prove.
    pub conditions: Vec<Sequent>,
}

/// A use that the kernel has applied.
#[derive(Clone)]
pub struct Rewritten {
    pub by: By,
    /// `None` if the facts have come to clash.
    pub goal: Option<Sequent>,
    pub conditions: Vec<Sequent>,
}

/// Among the roots of a goal: the left side, the right side, and then the two of each fact.
pub type Root = usize;

impl Rule {
    /// Forwards, and then backwards.
    pub fn both(name: Name, law: &Arc<Sequent>) -> Vec<Rc<Rule>> {
        Rule::of(name, Law::Proved(law), Some(law))
    }

    pub fn of_hypothesis(goal: &Sequent) -> Vec<Rc<Rule>> {
        let rules = |hypothesis| Rule::of(hypothesis_name(), Law::Assumed(hypothesis), None);
        goal.hypothesis.as_ref().map(rules).unwrap_or_default()
    }

    fn of(name: Name, law: Law, kept: Option<&Arc<Sequent>>) -> Vec<Rc<Rule>> {
        let Some(sides) = super::steps::sides(law.sequent()).filter(|it| it.left != it.right) else {
            return Vec::new();
        };
        let rule = |(is_backwards, sides)| Rule {
            name,
            is_backwards,
            law: kept.cloned(),
            sides,
            variables: law.variables(),
        };
        [(false, sides.clone()), (true, sides.mirror())].map(rule).map(Rc::new).into()
    }

    pub fn is_hypothesis(&self) -> bool {
        self.law.is_none()
    }

    fn law<'a>(&'a self, goal: &'a Sequent) -> Option<Law<'a>> {
        self.law.as_deref().map(Law::Proved).or_else(|| goal.hypothesis.as_ref().map(Law::Assumed))
    }

    /// A side with no call in it would match nearly anywhere, unless conditions are all that the law is about.
    pub fn is_selective(&self) -> bool {
        has_call(&self.sides.left)
            || !has_call(&self.sides.right) && self.sides.left.variables().next().is_some()
    }

    /// Its uses at the top of `value`. The facts of `goal` settle the variables that only conditions have.
    pub fn uses(self: &Rc<Rule>, value: &Value, goal: &Sequent) -> Vec<Use> {
        let mut found = Substitution::default();
        let may_fit =
            matches!(self.sides.left.head(), Head::Variable(_)) || self.sides.left.head() == value.head();
        let Some(law) = self.law(goal).filter(|_| may_fit && self.sides.left.fit(value, &mut found)) else {
            return Vec::new();
        };
        let mut ways = vec![found];
        for condition in &law.sequent().facts {
            ways = ways.into_iter().flat_map(|found| completions(condition, found, goal)).collect();
            ways.truncate(INSTANCES);
        }
        ways.retain(|found| self.variables.iter().all(|name| found.contains_key(name)));
        ways.into_iter().filter_map(|found| self.at(found, false, goal)).collect()
    }

    /// The hypothesis at parts of the case at hand, simplified: matching misses those that unfold.
    pub fn instances(self: &Rc<Rule>, goal: &Sequent) -> Vec<Use> {
        let mut ways = vec![Substitution::default()];
        for name in &self.variables {
            let choices = choices(*name, goal);
            let with = |found: &Substitution, choice: &Value| {
                found.clone().into_iter().chain([(*name, choice.clone())]).collect()
            };
            let pairs = ways.iter().flat_map(|found| choices.iter().map(move |choice| (found, choice)));
            ways = pairs.take(INSTANCES).map(|(found, choice)| with(found, choice)).collect();
        }
        ways.into_iter().filter_map(|found| self.at(found, true, goal)).collect()
    }

    pub fn at(self: &Rc<Rule>, mut found: Substitution, is_given: bool, goal: &Sequent) -> Option<Use> {
        let conditions = self.law(goal)?.conditions(goal, &mut found, &[]).ok()?;
        let conditions = conditions.into_iter().filter_map(Sequent::settled).collect();
        let mut sides = self.sides.map(|side| side.substituted(&found));
        if is_given {
            sides.left = goal.simplifier().simplified(&sides.left);
        }
        Some(Use { rule: self.clone(), found, sides, is_given, conditions })
    }
}

impl Use {
    /// Rewrites each occurrence in the `chosen` roots of `goal`.
    pub fn apply(&self, goal: &Sequent, chosen: impl Fn(Root) -> bool) -> Option<Rewritten> {
        let parts =
            goal.roots().enumerate().flat_map(|(root, it)| it.subvalues().map(move |part| (root, part)));
        let places = parts.enumerate().filter(|(_, (root, part))| chosen(*root) && **part == self.sides.left);
        let at: Vec<usize> = places.map(|(number, _)| number).collect();
        (!at.is_empty()).then_some(())?;
        self.rewrite(goal, at, self.is_given)
    }

    pub fn as_fact(&self, goal: &Sequent) -> Option<Rewritten> {
        self.rewrite(goal, Vec::new(), true)
    }

    fn rewrite(&self, goal: &Sequent, at: Vec<usize>, is_given: bool) -> Option<Rewritten> {
        let rule = &self.rule;
        let open = rule.variables.iter().filter(|name| is_given || !rule.sides.left.mentions(**name));
        let open = open.map(|name| number_of(goal, self.found.get(name)?)).collect::<Option<_>>()?;
        let usage = Usage { law: rule.name, is_backwards: rule.is_backwards, at, open };
        let mut premises =
            rules::rewrite(goal, rule.law(goal)?, &usage).ok()?.into_iter().map(Sequent::settled);
        let by = By::Technique(Technique::Rewrite, Some(Witness::Law(usage)));
        Some(Rewritten { by, goal: premises.next()?, conditions: premises.flatten().collect() })
    }

    /// The whole of `goal` as an instance of the law, which reads better than rewriting and `refl`.
    pub fn as_citation(&self, goal: &Sequent) -> Option<Step> {
        let premises = rules::instance(goal, self.rule.law(goal)?, self.rule.name).ok()?;
        premises.is_empty().then_some(Step { by: By::Name(self.rule.name), premises })
    }
}

/// The derivation that takes these steps and then `last`, which there is none of after a clash.
pub fn chained(
    steps: &[Rewritten],
    last: Option<Derivation>,
    mut condition: impl FnMut(&Sequent) -> Option<Derivation>,
) -> Option<Derivation> {
    let mut rest = last;
    for step in steps.iter().rev() {
        let conditions: Vec<Derivation> =
            step.conditions.iter().map(&mut condition).collect::<Option<_>>()?;
        rest = Some(Derivation::new(step.by.clone(), rest.into_iter().chain(conditions).collect()));
    }
    rest
}

pub fn has_call(value: &Value) -> bool {
    value.subvalues().any(|part| part.constructor().is_none() && part.as_variable().is_none())
}

/// `found` as it is if that settles all of `condition`, or else extended by each fact that fits.
fn completions(condition: &Pair<Value>, found: Substitution, goal: &Sequent) -> Vec<Substitution> {
    if condition.both(|side| side.variables().all(|name| found.contains_key(&name))) {
        return vec![found];
    }
    let fitting = goal.facts.iter().filter_map(|fact| {
        let mut more = found.clone();
        (condition.left.fit(&fact.left, &mut more) && condition.right.fit(&fact.right, &mut more))
            .then_some(more)
    });
    fitting.chain([found.clone()]).collect()
}

/// What a variable of the hypothesis is likely to be: a part of the bound, itself, or what it has been split into.
fn choices(variable: Name, goal: &Sequent) -> Vec<Value> {
    let Some(hypothesis) = &goal.hypothesis else { return Vec::new() };
    let of = hypothesis.law.type_of_variable(variable);
    let has_type = |value: &Value| match (value.as_variable(), value.constructor(), &of) {
        (Some(name), ..) => goal.type_of_variable(name) == of,
        (_, Some(constructor), Type::Data(data, _)) => constructor.of() == *data,
        _ => false,
    };
    let mut ordered = hypothesis.order.iter().flatten().zip(hypothesis.bound.iter().flatten());
    if let Some((_, bound)) = ordered.find(|(name, _)| **name == variable) {
        return distinct(bound.subvalues().filter(|part| has_type(part)).cloned());
    }
    if goal.variables.contains(&(variable, of.clone())) {
        return vec![Value::variable(variable)];
    }
    let is_new = |value: &Value| !has_call(value) && has_type(value);
    distinct(goal.subvalues().filter(is_new))
}
