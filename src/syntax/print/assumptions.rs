//! What a typed goal assumes, in words.

use super::Printer;
use super::header::annotations;
use crate::calculus::{Goal, LAMBDA};
use crate::kernel::typed::{shown, shown_sides};
use crate::notation::{Passing, prelude};
use crate::term::{Name, Pair, Type};
use crate::values::{Hypothesis, Sequent, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assumptions {
    /// `xs ys : List a`
    pub variables: Vec<String>,
    /// `n <= m`, `f x = 0`
    pub facts: Vec<String>,
    /// `(xs ys : List a) when c: t ~ s`. Its variables are its own, whatever the goal's are called.
    pub hypothesis: Option<String>,
    /// Where the hypothesis may be used, by size: `|xs| < |x :: xs'|`.
    pub smaller: Option<String>,
}

impl Printer<'_> {
    /// Of a goal with a header or with a sequent. Any other assumes nothing.
    pub fn assumptions(&self, goal: &Goal) -> Assumptions {
        if let Some(sequent) = goal.sequent() {
            let hypothesis = sequent.hypothesis.as_ref();
            return Assumptions {
                variables: annotations(&typed(sequent)),
                facts: self.facts(sequent),
                hypothesis: hypothesis.map(|it| self.law(&it.law)),
                smaller: hypothesis.map(|it| self.smaller(it, sequent)),
            };
        }
        let Some(header) = goal.header() else { return Assumptions::default() };
        let kept = self.kept_with(&header.variables);
        Assumptions {
            variables: annotations(&header.variables),
            facts: header.condition.iter().map(|it| self.keeping(&kept).term(it).text).collect(),
            ..Assumptions::default()
        }
    }

    fn value(&self, value: &Value, sequent: &Sequent) -> String {
        let kept = self.kept_with(&sequent.variables);
        self.keeping(&kept).term(&shown(value, Passing::of(self.calculus))).text
    }

    fn facts(&self, sequent: &Sequent) -> Vec<String> {
        let truth = prelude::booleans().constructor(0);
        let fact = |fact: &Pair<Value>| {
            let sides = fact.map(|side| self.value(side, sequent));
            match fact.right.constructor() == Some(truth) {
                true => sides.left,
                false => format!("{} = {}", sides.left, sides.right),
            }
        };
        sequent.facts.iter().map(fact).collect()
    }

    fn law(&self, law: &Sequent) -> String {
        let kept = self.kept_with(&law.variables);
        let printer = self.keeping(&kept);
        let sides = shown_sides(self.calculus, law);
        let terms = match sides.terms_in_fresh_context() {
            Some(terms) => Printer { calculus: LAMBDA, ..printer }.pair(&terms),
            None => printer.pair(&sides),
        };
        let mut header: Vec<String> = annotations(&typed(law)).iter().map(|it| format!("({it})")).collect();
        let facts = self.facts(law);
        header.extend((!facts.is_empty()).then(|| format!("when {}", facts.join(", "))));
        if header.is_empty() { terms } else { format!("{}: {terms}", header.join(" ")) }
    }

    fn smaller(&self, Hypothesis { order, bound, .. }: &Hypothesis, sequent: &Sequent) -> String {
        let variables = order.iter().map(|sum| sum.iter().map(Name::to_string).collect());
        let values = bound.iter().map(|sum| sum.iter().map(|it| self.value(it, sequent)).collect());
        format!("{} < {}", measure(variables), measure(values))
    }
}

/// The variables that do not stand for just any value.
fn typed(sequent: &Sequent) -> Vec<(Name, Type)> {
    sequent.variables.iter().filter(|(_, of)| *of != Type::Any).cloned().collect()
}

/// `|m|`, or `(|m|, |xs| + |ys|)`
fn measure(sums: impl Iterator<Item = Vec<String>>) -> String {
    let sum = |terms: Vec<String>| terms.iter().map(|it| format!("|{it}|")).collect::<Vec<_>>().join(" + ");
    match &sums.filter(|terms| !terms.is_empty()).map(sum).collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        all => format!("({})", all.join(", ")),
    }
}
