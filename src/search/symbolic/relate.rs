//! Relating the data of two objects: an expression for one variable in the others, which fits every visit.

use super::generalise::{Column, Generalised, sample};
use super::limits::{EXPRESSION_SIZE, EXPRESSIONS, OPERATORS, RELATIONS};
use super::prover::{Found, Miss, Prover, Scene, or_else};
use super::view::stated;
use crate::kernel::typed::shown;
use crate::notation::{Passing, prelude};
use crate::term::{Instance, Name, Side, Type};
use crate::values::{Head, Sequent, Simplifier, Substitution, Value};

/// A call or a constructor, with `None` for each argument that is to be filled in.
#[derive(Clone, PartialEq)]
pub struct Operator(Head, Vec<Option<Value>>);

impl Operator {
    /// Those that the calls in `value` suggest: with their constants, and with just their functions.
    fn all_in(value: &Value, sequent: &Sequent) -> Vec<Operator> {
        let mut found = Vec::new();
        let is_data = |value: &Value| sequent.type_of(value).is_some_and(|of| of.is_first_order());
        for call in value.subvalues().filter(|it| matches!(it.head(), Head::Function(_)) && is_data(it)) {
            let keeping = |is_kept: &dyn Fn(&Value) -> bool| {
                let kept = call.arguments().iter().map(|it| is_kept(it).then(|| it.clone()));
                Operator(call.head().clone(), kept.collect())
            };
            found.push(keeping(&|it| !is_data(it) || it.variables().next().is_none()));
            found.push(keeping(&|it| !is_data(it)));
        }
        found
    }

    fn holes(&self) -> usize {
        self.1.iter().filter(|argument| argument.is_none()).count()
    }

    fn filled(&self, operands: &[Value]) -> Value {
        let mut operands = operands.iter();
        let arguments = self.1.iter().filter_map(|kept| kept.as_ref().or_else(|| operands.next()).cloned());
        Value::new(self.0.clone(), arguments.collect())
    }
}

/// Every list of `count` expressions whose sizes add up to `size`.
fn operands(by_size: &[Vec<Value>], count: usize, size: usize) -> Vec<Vec<Value>> {
    if count == 0 {
        return if size == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let mut all = Vec::new();
    for own in 1..=size.min(by_size.len() - 1) {
        for rest in operands(by_size, count - 1, size - own) {
            let lists = by_size[own].iter().map(|first| [std::slice::from_ref(first), &rest].concat());
            all.extend(lists.take(EXPRESSIONS.saturating_sub(all.len())));
        }
    }
    all
}

/// Expressions that have a type, the smallest first.
fn expressions(leaves: Vec<Value>, operators: &[Operator], typing: &Sequent) -> Vec<Value> {
    let mut by_size = vec![Vec::new(), leaves];
    let mut seen = rustc_hash::FxHashSet::default();
    for size in 2..=EXPRESSION_SIZE {
        let room = EXPRESSIONS.saturating_sub(by_size.iter().map(Vec::len).sum());
        let calls = operators.iter().flat_map(|operator| {
            operands(&by_size, operator.holes(), size - 1)
                .into_iter()
                .map(|operands| operator.filled(&operands))
        });
        let is_new = |call: &Value| {
            call.variables().next().is_some()
                && typing.type_of(call).is_some()
                && seen.insert(typing.simplifier().simplified(call))
        };
        let new = calls.filter(is_new).take(room).collect();
        by_size.push(new);
    }
    by_size.concat()
}

impl Prover<'_, '_> {
    pub fn note_operators(&mut self, scene: &Scene) {
        let view = scene.view;
        let names = scene.at(scene.ends()).joined().variables().into_iter().filter(|name| name.is_unique());
        for operator in
            names.flat_map(|name| Operator::all_in(&view.skeleton.value_named(name), view.sequent))
        {
            if self.operators.len() < OPERATORS && !self.operators.contains(&operator) {
                self.operators.push(operator);
            }
        }
    }

    pub fn by_related_data(&mut self, scene: &Scene, general: &Generalised) -> Found {
        let mut found = Err(Miss::Open);
        for relation in self.relations(scene, general) {
            let mut instance = Instance::default();
            instance
                .variables
                .extend(relation.iter().map(|(name, it)| (*name, shown(it, Passing::of(self.calculus)))));
            let goal = stated(&general.variables, None, general.sides.map(|side| instance.apply(side)));
            found = or_else(found, || self.by_pair(scene, goal.clone()));
            found = or_else(found, || self.by_lemma(scene, goal));
        }
        found
    }

    /// Those that use the most variables first, since a short run leaves some of them unchanged.
    fn relations(&mut self, scene: &Scene, general: &Generalised) -> Vec<Vec<(Name, Value)>> {
        let columns = &general.columns;
        let Some(visits) = columns.first().map(|column| column.samples.len()) else { return Vec::new() };
        let samples: Vec<Substitution> = (0..visits).map(|visit| sample(columns, visit)).collect();
        let typing =
            Sequent { variables: general.variables.clone(), facts: Vec::new(), ..scene.view.sequent.clone() };
        let used = general.sides.joined().variables();
        let is_data = |(name, of): &&(Name, Type)| used.contains(name) && matches!(of, Type::Data(..));
        let mut leaves: Vec<Value> =
            typing.variables.iter().filter(is_data).map(|it| Value::variable(it.0)).collect();
        let successor = Operator(Head::Constructor(prelude::succ()), vec![None]);
        let zero = Value::made(prelude::zero(), Vec::new());
        let numbers = std::iter::successors(Some(zero), |n| Some(successor.filled(std::slice::from_ref(n))));
        leaves.extend(numbers.skip(1).take(2));
        let operators = [self.operators.as_slice(), &[successor]].concat();
        let candidates = expressions(leaves, &operators, &typing);
        if self.spend(candidates.len() as u64).is_err() {
            return Vec::new();
        }
        let mut fitting = Vec::new();
        for column in columns.iter().filter(|column| column.is_new()) {
            let fits = |value: &&Value| {
                let at = |sample: &Substitution| Simplifier::new(&[]).simplified(&value.substituted(sample));
                !value.mentions(column.name)
                    && samples.iter().zip(&column.samples).all(|(all, own)| at(all) == *own)
            };
            fitting.extend(candidates.iter().filter(fits).map(|value| (column.name, value.clone())));
        }
        let unused = |value: &Value| columns.iter().filter(|column| !value.mentions(column.name)).count();
        fitting.sort_by_key(|(_, value)| value.size() + 3 * unused(value));
        // All the data of one side may follow from that of the other.
        let in_terms_of = |side: Side| {
            let (given, wanted): (Vec<_>, Vec<_>) = columns.iter().partition(|column| column.sides[side]);
            let is_given = |name| !wanted.iter().any(|column| column.name == name);
            let best = |column: &&Column| {
                fitting
                    .iter()
                    .find(|(name, value)| *name == column.name && value.variables().all(is_given))
                    .cloned()
            };
            (wanted.len() > 1 && !given.is_empty())
                .then(|| wanted.iter().map(best).collect::<Option<Vec<_>>>())?
        };
        let single = fitting.iter().map(|one| vec![one.clone()]);
        Side::BOTH.into_iter().filter_map(in_terms_of).chain(single).take(RELATIONS).collect()
    }
}
