//! A sequent as two terms, in which a variable stands for each value that no constructor shows.
//!
//! A total call is a value: by value it reduces to it wherever it stands, and by name `beta` takes it there.
//! So a term is bisimilar to its skeleton, and takes no fewer steps.

use super::totality::{MOST_WORK, value_of};
use crate::calculus::{CalculusRef, Next};
use crate::notation::{self, Passing};
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Term, Type};
use crate::values::{Head, Sequent, Unifier, Value};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Skeleton<'a> {
    calculus: CalculusRef,
    assumed: &'a Sequent,
    pub sides: Pair,
    /// The variables that stand for calls.
    symbols: FxHashMap<Name, Value>,
    names: FxHashMap<Value, Name>,
}

/// One search for the total calls of a term. When its work is spent, the rest stays as it is.
struct Walk {
    done: FxHashMap<usize, Term>,
    work: usize,
}

impl Walk {
    fn new() -> Walk {
        Walk { done: FxHashMap::default(), work: 2 * MOST_WORK }
    }
}

impl<'a> Skeleton<'a> {
    pub fn of(calculus: CalculusRef, sequent: &'a Sequent) -> Skeleton<'a> {
        let sides = Pair::new(Term::identity(), Term::identity());
        let mut skeleton = Skeleton {
            calculus,
            assumed: sequent,
            sides,
            symbols: FxHashMap::default(),
            names: FxHashMap::default(),
        };
        skeleton.sides = filled(calculus, sequent, |value| skeleton.embed(value));
        skeleton
    }

    /// What a variable of the sides stands for.
    pub fn value_named(&self, name: Name) -> Value {
        self.symbols.get(&name).cloned().unwrap_or_else(|| Value::variable(name))
    }

    pub fn embed(&mut self, value: &Value) -> Term {
        match value.constructor() {
            Some(constructor) => {
                let fields: Vec<Term> =
                    deep(|| value.arguments().iter().map(|field| self.embed(field)).collect());
                notation::constructed(constructor, &fields)
            }
            None => Term::var(self.name_for(value)),
        }
    }

    fn name_for(&mut self, value: &Value) -> Name {
        if let Some(name) = value.as_variable().or_else(|| self.names.get(value).copied()) {
            return name;
        }
        let name = Name::new("v").unique();
        self.symbols.insert(name, value.clone());
        self.names.insert(value.clone(), name);
        name
    }

    /// The value that `term` reaches and its type, if it is total.
    pub fn read(&self, term: &Term) -> Option<(Value, Type)> {
        self.read_within(term, &mut { MOST_WORK })
    }

    fn read_within(&self, term: &Term, work: &mut usize) -> Option<(Value, Type)> {
        let type_of = |name| self.assumed.type_of_variable(name);
        value_of(term, Passing::of(self.calculus), |name| self.value_named(name), &type_of, work)
    }

    /// One step of a side, after which its total calls are values again. If there is none, what it is instead.
    pub fn step(&mut self, side: &Term) -> Result<Term, Next> {
        match self.calculus.step(&self.calculus.split(side.clone())) {
            Next::Step(_, program) => Ok(self.with_values(&program.term())),
            stopped => Err(stopped),
        }
    }

    /// `term` with its total calls simplified and embedded.
    pub fn with_values(&mut self, term: &Term) -> Term {
        let mut simplifier = self.assumed.simplifier();
        let mut put = |skeleton: &mut Skeleton, value: &Value| skeleton.embed(&simplifier.simplified(value));
        self.abstracted(term, &mut put, &mut Walk::new())
    }

    /// `term` with `put(value)` for each largest call that has a variable in it, is total, and gives data.
    fn abstracted(
        &mut self,
        term: &Term,
        put: &mut dyn FnMut(&mut Skeleton, &Value) -> Term,
        walk: &mut Walk,
    ) -> Term {
        if term.names().is_empty() || walk.work == 0 {
            return term.clone();
        }
        if let Some(known) = walk.done.get(&term.address()) {
            return known.clone();
        }
        // A function that is put together here need not be the very term that the call reaches. A variable's result is.
        let is_exact = |(value, of): &(Value, Type)| {
            of.is_first_order()
                || value
                    .subvalues()
                    .all(|part| !matches!(part.head(), Head::Function(_)) || self.is_data(part))
        };
        let call =
            matches!(term.kind(), Kind::App(_)).then(|| self.read_within(term, &mut walk.work)).flatten();
        let result = match call.filter(is_exact) {
            Some((value, _)) => put(self, &value),
            None => deep(|| term.map_children(|_, child| self.abstracted(child, put, walk))),
        };
        walk.done.insert(term.address(), result.clone());
        result
    }

    fn is_data(&self, value: &Value) -> bool {
        self.assumed.type_of(value).is_some_and(|of| of.is_first_order())
    }

    /// The sequent that relates `sides` under the same assumptions, before it is settled.
    pub fn sequent(&mut self, sides: &Pair) -> Sequent {
        if let Some(values) = self.calculus.terms_of(sides).and_then(|terms| self.as_values(&terms)) {
            return Sequent {
                values: values.map(|value| vec![value.clone()]),
                frame: None,
                ..self.assumed.clone()
            };
        }
        let mut put = |skeleton: &mut Skeleton, value: &Value| Term::var(skeleton.name_for(value));
        let sides = sides.map(|side| self.abstracted(side, &mut put, &mut Walk::new()));
        let holes = sides.map(Term::variables);
        let values = holes.map(|holes| holes.iter().map(|name| self.value_named(*name)).collect());
        let frame = Pair::from_fn(|side| sides[side].close(&holes[side]));
        Sequent { values, frame: Some(frame), ..self.assumed.clone() }
    }

    /// Two terms as values, if they are data of one type.
    pub fn as_values(&self, terms: &Pair) -> Option<Pair<Value>> {
        let (left, left_type) = self.read(&terms.left).filter(|(_, of)| of.is_first_order())?;
        let (right, right_type) = self.read(&terms.right).filter(|(_, of)| of.is_first_order())?;
        let mut unifier = Unifier::default();
        let types = Pair::new(unifier.instance(&left_type), unifier.instance(&right_type));
        unifier.unify(&types.left, &types.right).map(|()| Pair::new(left, right))
    }
}

/// The sides of `sequent`, with `write(value)` for each of their values.
fn filled(calculus: CalculusRef, sequent: &Sequent, mut write: impl FnMut(&Value) -> Term) -> Pair {
    let terms = sequent.values.map(|values| values.iter().map(&mut write).collect::<Vec<_>>());
    match &sequent.frame {
        Some(frame) => Pair::from_fn(|side| frame[side].instantiate(&terms[side])),
        None => {
            calculus.term_test(terms.map(|terms| Term::bound(0).instantiate(terms)), &mut sequent.names())
        }
    }
}

/// The sides as a user reads them. Nothing is concluded from these.
pub fn shown_sides(calculus: CalculusRef, sequent: &Sequent) -> Pair {
    let sides = filled(calculus, sequent, |value| shown(value, Passing::of(calculus)));
    if sequent.frame.is_some() && calculus.is_by_value() {
        sides.map(notation::with_fields_pending)
    } else {
        sides
    }
}

/// A term that reaches `value`, as a user would write it.
pub fn shown(value: &Value, passing: Passing) -> Term {
    let arguments: Vec<Term> = deep(|| value.arguments().iter().map(|it| shown(it, passing)).collect());
    let ready = arguments.iter().take_while(|argument| argument.is_value()).count();
    match value.head() {
        Head::Variable(name) => notation::operation(Term::var(*name), &arguments),
        Head::Constructor(constructor) if passing == Passing::ByName => {
            notation::constructed(*constructor, &arguments)
        }
        Head::Constructor(constructor) => {
            notation::strictly(&arguments, ready, |fields| notation::constructed(*constructor, fields))
        }
        Head::Function(function) => {
            let definition = function.definition();
            let (captured, own) = arguments.split_at(definition.captured.min(arguments.len()));
            let term = definition.term.body_at(captured).unwrap_or_else(|| definition.term.clone());
            match function.is_infix && passing == Passing::ByValue && own.len() == 2 {
                true => notation::strictly(own, ready.min(1), |operands| notation::operation(term, operands)),
                false => notation::operation(term, own),
            }
        }
    }
}
