//! The goal that several visits of one loop are all instances of.

use super::prover::{Found, Miss, Prover, Scene, or_else};
use super::splits::{has_recursive_type, stuck_chain};
use super::view::{View, stated};
use crate::calculus::{CalculusRef, Goal};
use crate::kernel::typed::shown;
use crate::notation::{Passing, prelude};
use crate::search::unify::Sort;
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Side, Term, Type};
use crate::values::{Head, Sequent, Substitution, Value};
use rustc_hash::FxHashMap;

/// Two states, each with one variable for each piece of data in it.
pub struct Snapshot {
    sides: Pair,
    data: FxHashMap<Name, Value>,
    sequent: Sequent,
}

impl Snapshot {
    pub fn of(view: &View, sides: Pair) -> Snapshot {
        fn outline(view: &View, term: &Term, data: &mut FxHashMap<Name, Value>) -> Term {
            let Some(value) = view.value(term) else {
                return deep(|| term.map_children(|_, child| outline(view, child, data)));
            };
            let name = Name::new("v").unique();
            data.insert(name, value);
            Term::var(name)
        }
        let mut data = FxHashMap::default();
        let sides = sides.map(|side| outline(view, side, &mut data));
        Snapshot { sides, data, sequent: view.sequent.clone() }
    }

    fn value(&self, term: &Term) -> Option<&Value> {
        if let Kind::Var(name) = term.kind() { self.data.get(name) } else { None }
    }

    fn written(&self, term: &Term, write: &mut impl FnMut(&Value) -> Term) -> Term {
        match self.value(term) {
            Some(value) => write(value),
            None if term.names().is_empty() => term.clone(),
            None => deep(|| term.map_children(|_, child| self.written(child, write))),
        }
    }
}

/// A variable for data that differs from visit to visit.
pub struct Column {
    pub name: Name,
    pub of: Type,
    pub samples: Vec<Value>,
    pub sides: Pair<bool>,
}

pub struct Generalised {
    pub sides: Pair,
    /// Those of the first visit, and the new ones.
    pub variables: Vec<(Name, Type)>,
    pub columns: Vec<Column>,
    /// The variables for functions that differ, each with its side and what it was at the first visit.
    pub functions: Vec<(Name, Side, Term)>,
}

/// A name that suits the type and is not among the `taken`.
pub fn fresh_name(of: &Type, taken: &mut Vec<Name>) -> Name {
    let stems: &[&str] = match of {
        Type::Data(of, _) if *of == prelude::zero().of() => &["n", "m", "i", "j"],
        Type::Data(of, _) if *of == prelude::nil().of() => &["xs", "ys", "zs"],
        Type::Data(..) => &["x", "y", "z"],
        _ => &["k", "g", "h"],
    };
    let numbered = (1..).map(|number| Name::new(&format!("{}{number}", stems[0])));
    let mut names = stems.iter().map(|stem| Name::new(stem)).chain(numbered);
    let name = names.find(|name| !taken.contains(name)).unwrap_or_else(Name::hole);
    taken.push(name);
    name
}

struct Comparison<'s> {
    visits: Vec<&'s Snapshot>,
    passing: Passing,
    side: Side,
    taken: Vec<Name>,
    columns: Vec<Column>,
    functions: Vec<(Name, Side, Term)>,
}

impl Generalised {
    /// Of `first` and as many of the `later` as are like it, on both sides or `only` one.
    pub fn of(
        first: &Snapshot,
        later: &[Snapshot],
        only: Option<Side>,
        calculus: CalculusRef,
    ) -> Option<Generalised> {
        let alike =
            later.iter().filter(|other| Generalised::of_all(vec![first, other], only, calculus).is_some());
        let visits: Vec<&Snapshot> = std::iter::once(first).chain(alike).collect();
        (visits.len() > 1).then(|| Generalised::of_all(visits, only, calculus))?
    }

    fn of_all(visits: Vec<&Snapshot>, only: Option<Side>, calculus: CalculusRef) -> Option<Generalised> {
        let first = visits[0];
        let mut comparison = Comparison {
            visits,
            passing: Passing::of(calculus),
            side: Side::Left,
            taken: first
                .sequent
                .all_variables()
                .chain(first.data.values().flat_map(Value::variables))
                .collect(),
            columns: Vec::new(),
            functions: Vec::new(),
        };
        let sides = Pair::from_fn(|side| {
            if only == Some(side.other()) {
                return Some(
                    first.written(&first.sides[side], &mut |value| shown(value, comparison.passing)),
                );
            }
            comparison.side = side;
            let terms: Vec<&Term> = comparison.visits.iter().map(|visit| &visit.sides[side]).collect();
            comparison.terms(&terms, Sort::Clauses)
        });
        let Comparison { columns, functions, .. } = comparison;
        let new = columns.iter().filter(|it| it.is_new()).map(|it| (it.name, it.of.clone()));
        let variables = first.sequent.variables.iter().cloned().chain(new).collect();
        Some(Generalised { sides: sides.transpose()?, variables, columns, functions })
    }

    /// Whether it says more than the first visit.
    pub fn has_grown(&self) -> bool {
        !self.functions.is_empty() || self.columns.iter().any(Column::is_new)
    }

    /// Whether a later visit has something else where the first has a constant, so that the first is no pair.
    pub fn has_outgrown(&self) -> bool {
        !self.functions.is_empty() || self.columns.iter().any(|it| it.samples[0].variables().next().is_none())
    }

    pub fn goal(&self) -> Goal {
        stated(&self.variables, None, self.sides.clone())
    }
}

impl Column {
    pub fn is_new(&self) -> bool {
        self.samples[0].as_variable() != Some(self.name)
    }
}

impl Comparison<'_> {
    fn terms(&mut self, terms: &[&Term], sort: Sort) -> Option<Term> {
        let first = terms[0];
        let values = self.visits.iter().zip(terms).map(|(visit, term)| visit.value(term).cloned());
        if let Some(values) = values.collect::<Option<Vec<Value>>>() {
            return Some(shown(&self.values(&values), self.passing));
        }
        if terms.iter().all(|term| *term == first) {
            return Some(first.clone());
        }
        let known = (self.columns.len(), self.functions.len());
        if terms.iter().all(|term| crate::search::unify::alike(term, first)) {
            let child = |index: usize| {
                let column: Vec<&Term> = terms.iter().map(|term| &term.children()[index]).collect();
                deep(|| self.terms(&column, Sort::Term.child(first, index)))
            };
            if let Some(children) = (0..first.children().len()).map(child).collect::<Option<Vec<Term>>>() {
                return Some(first.map_children(|index, _| children[index].clone()));
            }
        }
        self.columns.truncate(known.0);
        self.functions.truncate(known.1);
        let is_argument =
            |term: &&Term| term.loose() == 0 && (term.is_value() || self.passing == Passing::ByName);
        (sort == Sort::Term && terms.iter().all(is_argument)).then(|| {
            let original = self.visits[0].written(first, &mut |value| shown(value, self.passing));
            let same = self.functions.iter().find(|(.., other)| *other == original).map(|(name, ..)| *name);
            let name = same.unwrap_or_else(|| fresh_name(&Type::Any, &mut self.taken));
            self.functions.push((name, self.side, original));
            Term::var(name)
        })
    }

    fn values(&mut self, values: &[Value]) -> Value {
        let first = &values[0];
        if values.iter().all(|value| value == first) {
            return first.clone();
        }
        let has_parts = first.constructor().is_none_or(|made| made.of().constructors().len() == 1);
        let is_alike = |value: &Value| {
            value.head() == first.head() && value.arguments().len() == first.arguments().len()
        };
        if has_parts && values.iter().all(is_alike) {
            let column = |index: usize| {
                values.iter().map(|value| value.arguments()[index].clone()).collect::<Vec<_>>()
            };
            let arguments = (0..first.arguments().len()).map(|index| deep(|| self.values(&column(index))));
            return Value::new(first.head().clone(), arguments.collect());
        }
        let number = self.columns.iter().position(|column| column.samples == values).unwrap_or_else(|| {
            let types =
                self.visits.iter().zip(values).filter_map(|(visit, value)| visit.sequent.type_of(value));
            let of = types.reduce(|a, b| more_exact(&a, &b)).unwrap_or(Type::Any);
            // A call that only unfolds from visit to visit, and a variable, stay as they are.
            let own =
                first.as_variable().filter(|name| self.columns.iter().all(|column| column.name != *name));
            let name = own.unwrap_or_else(|| fresh_name(&of, &mut self.taken));
            self.columns.push(Column { name, of, samples: values.to_vec(), sides: Pair::default() });
            self.columns.len() - 1
        });
        self.columns[number].sides[self.side] = true;
        Value::variable(self.columns[number].name)
    }
}

/// The type of `[]` has `Any` in it, where that of a longer list says more.
pub fn more_exact(a: &Type, b: &Type) -> Type {
    match (a, b) {
        (Type::Data(of, left), Type::Data(other, right)) if of == other => {
            Type::Data(*of, left.iter().zip(right).map(|(a, b)| more_exact(a, b)).collect())
        }
        (Type::Any, other) | (other, _) => other.clone(),
    }
}

impl Prover<'_, '_> {
    pub fn by_generalisation(&mut self, scene: &Scene, general: &Generalised) -> Found {
        let mut found = self.by_pair(scene, general.goal());
        found = or_else(found, || self.by_lemma(scene, general.goal()));

        or_else(found, || self.by_related_data(scene, general))
    }

    /// One side builds up a function from the identity, so it may be passing it the result of the other.
    pub fn by_continuation(&mut self, scene: &Scene, general: &Generalised) -> Found {
        let (name, side, _) = general.functions.first().ok_or(Miss::Open)?;
        let mut terms = self.calculus.terms_of(&general.sides).ok_or(Miss::Open)?;
        terms[side.other()] = Term::app(Term::var(*name), terms[side.other()].clone());
        let terms = if *side == Side::Left { terms } else { terms.mirror() };
        self.by_lemma(scene, self.claim_about(&general.variables, terms))
    }

    /// A side waits for a call, which the other has too: the goal may hold of any value in its place.
    pub fn by_generalised_values(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let sequent = scene.view.sequent;
        let snapshot = Snapshot::of(scene.view, scene.at(calls));
        let parts = snapshot.sides.map(|side| {
            let values = side.variables().into_iter().filter_map(|name| snapshot.data.get(&name));
            values.flat_map(Value::subvalues).cloned().collect::<Vec<Value>>()
        });
        let is_shared = |value: &Value| {
            matches!(value.head(), Head::Function(_) | Head::Variable(_))
                && value.as_variable().is_none()
                && parts.both(|parts| parts.contains(value))
                && sequent.type_of(value).is_some_and(|of| of.is_first_order())
        };
        let waited = scene.waited();
        let mut chains =
            waited.left.iter().chain(&waited.right).flat_map(|value| stuck_chain(sequent, value));
        if !chains.any(|value| is_shared(&value) && has_recursive_type(sequent, &value)) {
            return Err(Miss::Open);
        }
        let mut taken: Vec<Name> = sequent.all_variables().collect();
        let mut variables = sequent.variables.clone();
        let mut named: FxHashMap<Value, Name> = FxHashMap::default();
        let mut name_for = |value: &Value| {
            *named.entry(value.clone()).or_insert_with(|| {
                let of = sequent.type_of(value).unwrap_or(Type::Any);
                let name = fresh_name(&of, &mut taken);
                variables.push((name, of));
                name
            })
        };
        let passing = Passing::of(self.calculus);
        let mut write = |value: &Value| shown(&without(value, &is_shared, &mut name_for), passing);
        let sides = snapshot.sides.map(|side| snapshot.written(side, &mut write));
        self.by_lemma(scene, stated(&variables, None, sides))
    }
}

/// `value` with a variable for each largest part that `is_general`.
fn without(
    value: &Value,
    is_general: &impl Fn(&Value) -> bool,
    name_for: &mut impl FnMut(&Value) -> Name,
) -> Value {
    match is_general(value) {
        true => Value::variable(name_for(value)),
        false => value.map_arguments(|argument| without(argument, is_general, name_for)),
    }
}

/// What the variables of `columns` are at one visit.
pub fn sample(columns: &[Column], visit: usize) -> Substitution {
    columns.iter().map(|column| (column.name, column.samples[visit].clone())).collect()
}
