//! A goal as the search sees it: its skeleton, and the runs of the two sides.

use super::limits::LARGEST_FRAME;
use super::spine::entered;
use crate::calculus::{CalculusRef, Goal, Header, Next, NormalForm};
use crate::kernel::typed::{Skeleton, shown};
use crate::limits::Budget;
use crate::notation::{self, Passing, prelude};
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Side, Term, Type, Written, mix};
use crate::values::{Sequent, Value};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

/// What an untyped goal assumes.
static NOTHING: LazyLock<Sequent> = LazyLock::new(|| Sequent {
    variables: Vec::new(),
    facts: Vec::new(),
    values: Pair::default(),
    frame: Some(Pair::new(Term::identity(), Term::identity())),
    hypothesis: None,
});

pub struct View<'g> {
    pub calculus: CalculusRef,
    pub goal: &'g Goal,
    pub sequent: &'g Sequent,
    pub skeleton: Skeleton<'g>,
    pub sides: Pair,
}

pub enum End {
    Normal(NormalForm),
    /// For the constructor of this value.
    Waits(Value),
    Blocked,
    Loops,
    Stopped,
}

pub struct Run {
    pub states: Vec<Term>,
    pub end: End,
    /// The last state that enters a recursive function, and the shape of that function.
    pub call: Option<(usize, u64)>,
}

impl<'g> View<'g> {
    /// `goal` is untyped, or has been opened.
    pub fn of(calculus: CalculusRef, goal: &'g Goal) -> View<'g> {
        let sequent = goal.sequent().unwrap_or(&NOTHING);
        let skeleton = Skeleton::of(calculus, sequent);
        let sides = if goal.is_typed() { skeleton.sides.clone() } else { goal.sides().clone() };
        View { calculus, goal, sequent, skeleton, sides }
    }

    pub fn is_equation(&self) -> bool {
        self.sequent.frame.is_none()
    }

    pub fn run(&mut self, side: Side, fuel: u64, budget: &Budget) -> Run {
        let mut term = self.sides[side].clone();
        let mut states = Vec::new();
        let mut seen = FxHashSet::default();
        let mut call = None;
        let end = loop {
            if !seen.insert(term.clone()) {
                break End::Loops;
            }
            states.push(term.clone());
            let next = match self.step(&term) {
                Ok(next) => next,
                Err(Next::Normal(form)) => break self.ending(form),
                Err(_) => break End::Blocked,
            };
            if states.len() as u64 > fuel || next.size() > LARGEST_FRAME || budget.check().is_err() {
                break End::Stopped;
            }
            // Arithmetic on constants is run, but it is no loop of the goal.
            let is_constant = |call: &Term| call.names().is_empty() && self.skeleton.read(call).is_some();
            if let Some((function, first)) =
                entered(self.calculus, &term).filter(|(_, call)| !is_constant(call))
            {
                // `iter f` and `iter (iter f)` are two loops.
                let fixed = first
                    .children()
                    .last()
                    .filter(|it| it.names().is_empty() && it.is_value() && notation::as_data(it).is_none());
                call = Some((states.len() - 1, mix(function.shape(), fixed.map_or(0, Term::shape))));
            }
            term = next;
        };
        Run { states, end, call }
    }

    fn step(&mut self, term: &Term) -> Result<Term, Next> {
        if self.goal.is_typed() {
            return self.skeleton.step(term);
        }
        match self.calculus.step(&self.calculus.split(term.clone())) {
            Next::Step(_, program) => Ok(program.term()),
            stopped => Err(stopped),
        }
    }

    fn ending(&self, form: NormalForm) -> End {
        let head = match &form {
            NormalForm::OpenStuck { head, .. } => Some(*head),
            NormalForm::Neutral { head, spine } if spine.depth() > 0 => Some(*head),
            _ => None,
        };
        head.and_then(|head| self.splittable(head)).map_or(End::Normal(form), End::Waits)
    }

    /// What `name` stands for, if that is of a data type.
    pub fn splittable(&self, name: Name) -> Option<Value> {
        let value = self.skeleton.value_named(name);
        matches!(self.sequent.type_of(&value), Some(Type::Data(..))).then_some(value)
    }

    /// The value that a part of the skeleton is, if it is a variable or typed data.
    pub fn value(&self, term: &Term) -> Option<Value> {
        if let Kind::Var(name) = term.kind() {
            return Some(self.skeleton.value_named(*name));
        }
        let is_candidate = notation::as_data(term).is_some() || term.names().is_empty() && !term.is_lam();
        let (value, _) =
            is_candidate.then(|| self.skeleton.read(term))?.filter(|(_, of)| of.is_first_order())?;
        Some(self.sequent.simplifier().simplified(&value))
    }

    /// A part of the skeleton as a user would write it.
    pub fn written(&self, term: &Term) -> Term {
        if term.names().is_empty() {
            return term.clone();
        }
        match self.value(term) {
            Some(value) => shown(&value, Passing::of(self.calculus)),
            None => deep(|| term.map_children(|_, child| self.written(child))),
        }
    }

    /// The facts about booleans, as one condition.
    pub fn condition(&self) -> Option<Term> {
        let booleans = prelude::booleans();
        let choice = |subject: Term, branches: [Term; 2]| {
            let branch = |(index, body): (usize, Term)| {
                notation::branch(booleans.constructor(index), Written::If, &[], &body)
            };
            notation::matching(booleans, subject, branches.into_iter().enumerate().map(branch).collect())
        };
        let [yes, no] = [0, 1].map(|index| notation::constructed(booleans.constructor(index), &[]));
        self.sequent.facts.iter().rev().fold(None, |rest, fact| {
            let Some(made) = fact.right.constructor().filter(|made| made.of() == booleans) else {
                return rest;
            };
            let subject = shown(&fact.left, Passing::of(self.calculus));
            Some(match (made.index(), rest) {
                (0, None) => subject,
                (0, Some(rest)) => choice(subject, [rest, no.clone()]),
                (_, rest) => choice(subject, [no.clone(), rest.unwrap_or_else(|| yes.clone())]),
            })
        })
    }
}

/// The claim or the pair about `sides`, with those of the `variables` that it needs.
pub fn stated(variables: &[(Name, Type)], condition: Option<Term>, sides: Pair) -> Goal {
    let mut used = sides.joined().variables();
    used.extend(condition.iter().flat_map(Term::variables));
    let is_needed = |(name, of): &&(Name, Type)| used.contains(name) && *of != Type::Any;
    Goal::typed(Header { variables: variables.iter().filter(is_needed).cloned().collect(), condition }, sides)
}
