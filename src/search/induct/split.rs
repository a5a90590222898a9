//! Where evaluation is stuck, and so what to split and what to do induction on.

use super::bounds::{INDUCTIONS, WAITS};
use super::conditional::result_of;
use super::conjecture::distinct;
use super::generalise::is_data;
use super::steps::{self, Step, Subject};
use crate::notation::prelude;
use crate::stack::deep;
use crate::term::{DataType, Name, Type};
use crate::values::{Body, Head, Sequent, Value};
use std::cmp::Reverse;

/// Why a value is worth splitting. The best reason comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// Its type does not recur, as with the condition of an `if`.
    Condition,
    /// It holds up a call that has a constructor for some other argument that it looks at.
    Begun,
    /// Likewise, but it is a part of what the induction is on, which the hypothesis may need whole.
    Deeper,
    Waiting,
}

/// A call that is stuck, and all that it waits for: each waits for the next.
struct Wait {
    call: Value,
    is_in_fact: bool,
    chain: Vec<Subject>,
}

pub struct Waits<'a> {
    goal: &'a Sequent,
    all: Vec<Wait>,
}

impl<'a> Waits<'a> {
    pub fn of(goal: &'a Sequent) -> Waits<'a> {
        let in_sides: usize = goal.values.left.iter().chain(&goal.values.right).map(Value::size).sum();
        let mut simplifier = goal.simplifier();
        let mut all = Vec::new();
        for (number, call) in goal.roots().flat_map(Value::subvalues).enumerate() {
            let waits = std::iter::successors(Some(call.clone()), |value| simplifier.stuck_on(value));
            let subject = |(depth, value)| Subject { value, call: number, depth };
            let chain: Vec<Subject> = waits.enumerate().skip(1).take(WAITS).map(subject).collect();
            if !chain.is_empty() {
                all.push(Wait { call: call.clone(), is_in_fact: number >= in_sides, chain });
            }
        }
        Waits { goal, all }
    }

    /// A split that leaves at most one case, in which a fact has been used up.
    pub fn forced(&self) -> Option<Step> {
        let of_facts =
            self.all.iter().filter(|wait| self.goal.facts.iter().any(|fact| fact.left == wait.call));
        of_facts.into_iter().find_map(|wait| {
            let (reason, subject) = self.subject(wait)?;
            let may_end =
                wait.call.arguments().iter().filter(|it| it.variables().next().is_some()).count() == 1;
            (reason == Reason::Condition || may_end).then_some(())?;
            let step = steps::cases(self.goal, subject)?;
            let is_forced = match &step.premises[..] {
                [] => true,
                [only] => reason == Reason::Condition || only.facts.len() < self.goal.facts.len(),
                _ => false,
            };
            is_forced.then_some(step)
        })
    }

    pub fn best(&self) -> Option<(Reason, &Subject)> {
        let subjects = self.all.iter().filter_map(|wait| Some((self.subject(wait)?, wait.is_in_fact)));
        // The oldest variable goes first, or the parts of one could take every split.
        let age = |subject: &Subject| {
            self.goal.variables.iter().position(|it| Some(it.0) == subject.value.as_variable())
        };
        let rank = |reason: Reason, subject: &Subject, is_in_fact: bool| match reason {
            Reason::Condition => (0, is_in_fact, None),
            Reason::Begun | Reason::Deeper => (1, false, age(subject)),
            Reason::Waiting => (
                2,
                is_in_fact && !self.is_in_bound(&subject.value),
                age(subject).filter(|_| !self.is_in_bound(&subject.value)),
            ),
        };
        subjects
            .min_by_key(|((reason, subject), is_in_fact)| rank(*reason, subject, *is_in_fact))
            .map(|(best, _)| best)
    }

    fn subject<'w>(&self, wait: &'w Wait) -> Option<(Reason, &'w Subject)> {
        let is_condition =
            |subject: &&Subject| self.data_type(&subject.value).is_some_and(|of| !of.is_recursive());
        if let Some(condition) = wait.chain.iter().rfind(is_condition) {
            return Some((Reason::Condition, condition));
        }
        let last = wait.chain.last()?;
        let reason = match has_begun(&wait.call) {
            false => Reason::Waiting,
            true if self.is_in_bound(&last.value) => Reason::Deeper,
            true => Reason::Begun,
        };
        Some((reason, last))
    }

    /// Whether it is a part of what the induction is on.
    fn is_in_bound(&self, value: &Value) -> bool {
        let bound = self.goal.hypothesis.iter().flat_map(|hypothesis| hypothesis.bound.iter().flatten());
        bound.flat_map(Value::subvalues).any(|part| part == value)
    }

    fn data_type(&self, value: &Value) -> Option<DataType> {
        let as_data = |of: &Type| if let Type::Data(of, _) = of { Some(*of) } else { None };
        let Head::Function(function) = value.head() else { return as_data(&self.goal.type_of(value)?) };
        as_data(result_of(function)).or_else(|| as_data(&self.goal.type_of(value)?))
    }

    /// What to try induction on, the likeliest first. Where there are two variables, it is on the sum of their sizes.
    pub fn inductions(&self) -> Vec<Vec<Name>> {
        let recursive = |value: &Value| {
            value.as_variable().filter(|_| self.data_type(value).is_some_and(DataType::is_recursive))
        };
        let awaited = |wait: &Wait| recursive(&wait.chain.last()?.value);
        let mut variables = distinct(self.all.iter().filter_map(awaited));
        // The more calls it sets going, and the fewer it is only carried through, the better.
        variables.sort_by_cached_key(|name| {
            let waiting = self.all.iter().filter(|wait| awaited(wait) == Some(*name));
            let direct = waiting.clone().filter(|wait| wait.chain.len() == 1).count();
            let occurrences = self.goal.roots().flat_map(Value::variables).filter(|it| it == name).count();
            let in_sides = waiting.filter(|wait| !wait.is_in_fact).count();
            (in_sides == 0, Reverse(in_sides + direct * 2 + 16 - occurrences.min(8) * 2))
        });
        variables.truncate(INDUCTIONS);
        let partners = self.all.iter().filter(|wait| wait.call.polynomial().is_none()).find_map(|wait| {
            let first = awaited(wait)?;
            let of = self.goal.type_of_variable(first);
            let mut others = wait.call.arguments().iter().filter_map(recursive);
            Some(vec![
                first,
                others.find(|other| *other != first && self.goal.type_of_variable(*other) == of)?,
            ])
        });
        variables.into_iter().map(|name| vec![name]).chain(partners).collect()
    }
}

fn has_begun(call: &Value) -> bool {
    let Head::Function(function) = call.head() else { return false };
    let mut arguments = call.arguments().iter().enumerate();
    arguments
        .any(|(index, it)| it.constructor().is_some() && looks_at(&function.definition().body, index, false))
}

/// Whether a match in `body` is on a local, or on a tuple of it. `body` may be such a subject itself.
fn looks_at(body: &Body, local: usize, is_subject: bool) -> bool {
    let within = |part: &Body, is_subject| deep(|| looks_at(part, local, is_subject));
    match body {
        Body::Local(index) => is_subject && *index == local,
        Body::Made(_, fields) => fields.iter().any(|field| within(field, is_subject)),
        Body::Call(_, parts) | Body::Apply(_, parts) => parts.iter().any(|part| within(part, false)),
        Body::Let(named, rest) => within(named, true) || within(rest, false),
        Body::Match(_, subject, branches) => {
            within(subject, true) || branches.iter().any(|it| within(it, false))
        }
    }
}

/// Whether a case of an induction has a call such as `max a b`. A law about that is better than its cases.
pub fn has_choice(goal: &Sequent) -> bool {
    let booleans = Type::Data(prelude::booleans(), Vec::new());
    let is_choice = |part: &Value| match part.head() {
        Head::Function(function) => {
            let is_loop = function.definition().name.is_some();
            !is_loop && is_data(part) && part.polynomial().is_none() && *result_of(function) != booleans
        }
        _ => false,
    };
    goal.hypothesis.is_some() && goal.roots().flat_map(Value::subvalues).any(is_choice)
}
