//! The scenes of a refutation in words, with data and matches as the user wrote them.

use super::Narrator;
use super::narrate::deeds;
use crate::calculus::{Ending, NormalForm};
use crate::notation::{as_data, forced, prelude};
use crate::proof::evidence::{Arrival, Counterexample, Difference};
use crate::search::Subject;
use crate::syntax::counted;
use crate::term::{Constructor, Pair, Term};

/// Values inside a sentence are cut to this many nodes.
const BRIEF: u64 = 40;
/// Fields that are named on the way to a difference.
const MOST_FIELDS: usize = 5;

impl Narrator<'_> {
    /// What is done to reach scene `index`, and what the two sides then do.
    pub fn scene(&self, counterexample: &Counterexample, index: usize) -> String {
        let scene = &counterexample.scenes[index];
        let stages = counterexample.refutation.stages();
        let stage = &stages[scene.stage];
        let quoted = |term: &Term| {
            format!("`{}`", counterexample.printer(self.printer).at_most(BRIEF).term(term).text)
        };
        let fresh = stage.fresh.map_or("a fresh variable".into(), |x| format!("a fresh {x}"));
        let action = match &scene.arrival {
            Arrival::Obligation => {
                self.action(scene.stage.checked_sub(1).map(|before| &stages[before]), stage)
            }
            Arrival::Branch(subject, pattern) => {
                format!("let {} choose the branch for {}", named(subject), quoted(pattern))
            }
            Arrival::AfterMatch(subject) => format!("let the match on {} return {fresh}", named(subject)),
            Arrival::Field if stage.fresh.is_some() => format!("apply these two to {fresh}"),
            Arrival::Field => "run these two".into(),
        };
        let outcome = match &scene.difference {
            Some(difference) => {
                let deeds = deeds(stage, &|ending| self.ending(ending));
                let is_alike = deeds.left == deeds.right;
                let call = if is_alike { deeds.left } else { self.ending(&stage.evaluations.left.ending) };
                differing(difference, &call, &quoted)
            }
            None => self.outcome(counterexample, scene.stage, &|ending| self.in_notation(ending, &quoted)),
        };
        format!("{action}; {outcome}")
    }

    fn in_notation(&self, ending: &Ending, quoted: &dyn Fn(&Term) -> String) -> String {
        if let Some(subject) = Subject::of(ending) {
            return format!("matches on {}", named(&subject));
        }
        let calculus = self.report.claim.calculus;
        let data = |value| quoted(&forced(calculus, value, &crate::limits::Limits::default().start()));
        match ending.normal_form() {
            Some(NormalForm::Value(value)) if as_data(value).is_some() => match calculus.has_programs() {
                true => format!("ends the whole program with {}", data(value)),
                false => format!("returns {}", data(value)),
            },
            Some(NormalForm::ContextStuck { context, value }) if as_data(value).is_some() => {
                format!("returns {} to the context {context}", data(value))
            }
            _ => self.ending(ending),
        }
    }

    /// That the refutation needs a variable to be no data, if it does.
    pub fn untyped(&self, counterexample: &Counterexample) -> Option<String> {
        let subject = counterexample.untyped?;
        let kind = match subject.of.constructor(0) {
            first if prelude::is_tuple(first) => "tuple".into(),
            first if first == prelude::zero() => "number".into(),
            first if first == prelude::nil() => "list".into(),
            _ if subject.of == prelude::booleans() => "boolean".into(),
            _ => format!("`{}`", subject.of.name()),
        };
        Some(format!(
            "data is untyped, so {} may be any value: here it behaves as no {kind} would, and no real data was \
             found that tells the two apart",
            named(&subject)
        ))
    }
}

fn named(subject: &Subject) -> String {
    match subject.arguments {
        0 => subject.variable.to_string(),
        _ => format!("the result of {}", subject.variable),
    }
}

fn differing(difference: &Difference, call: &str, quoted: &dyn Fn(&Term) -> String) -> String {
    let Pair { left, right } = difference.values.map(quoted);
    let whole = match difference.are_arguments {
        true => format!("each {call}, the left with {left} and the right with {right}"),
        false => format!("the left returns {left} and the right {right}"),
    };
    if difference.place.is_empty() {
        return whole;
    }
    let Pair { left, right } = difference.parts.map(quoted);
    format!("{whole}; they differ in {}: {left} against {right}", place(&difference.place))
}

/// `the second element of the first component`
fn place(fields: &[(Constructor, usize)]) -> String {
    let mut phrases = Vec::new();
    let mut passed = 0;
    for (constructor, index) in fields.iter().copied() {
        if (constructor, index) == (prelude::cons(), 1) {
            passed += 1;
            continue;
        }
        if constructor != prelude::cons() {
            phrases.extend(rest(passed));
        }
        phrases.push(match constructor {
            _ if constructor == prelude::cons() => format!("the {} element", ordinal(passed + 1)),
            _ if prelude::is_tuple(constructor) => format!("the {} component", ordinal(index + 1)),
            _ if constructor.fields() == 1 => format!("the field of `{}`", constructor.name()),
            _ => format!("the {} field of `{}`", ordinal(index + 1), constructor.name()),
        });
        passed = 0;
    }
    phrases.extend(rest(passed));
    if phrases.len() > MOST_FIELDS {
        return format!("a part that is {} deep", counted(phrases.len(), "field"));
    }
    phrases.reverse();
    phrases.join(" in ")
}

fn rest(passed: usize) -> Option<String> {
    (passed > 0).then(|| format!("what follows the {} element", ordinal(passed)))
}

/// `number` is at least 1.
fn ordinal(number: usize) -> String {
    if let Some(word) = ["first", "second", "third", "fourth", "fifth"].get(number - 1) {
        return (*word).into();
    }
    let suffix = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}
