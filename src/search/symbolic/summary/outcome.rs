//! What a call can come to, and how a pure function says so.

use crate::kernel::typed::shown;
use crate::notation::{self, Passing, prelude};
use crate::search::symbolic::generalise::{fresh_name, more_exact};
use crate::term::{Constructor, DataType, FieldType, Name, Term, Type, Written};
use crate::values::{Sequent, Value};

/// What the cases so far have in one place.
#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Unseen,
    Fixed(Value),
    Varies(Type),
}

impl Slot {
    pub fn take_in(&mut self, value: &Value, sequent: &Sequent) -> Option<()> {
        let of = sequent.type_of(value).filter(Type::is_first_order)?;
        *self = match &self {
            Slot::Unseen if value.variables().next().is_none() => Slot::Fixed(value.clone()),
            Slot::Fixed(own) if own == value => return Some(()),
            Slot::Varies(own) => Slot::Varies(more_exact(own, &of)),
            Slot::Unseen | Slot::Fixed(_) => Slot::Varies(of),
        };
        Some(())
    }

    /// A term for what it holds: its one value, or a new variable, which joins the `new`.
    fn term(&self, new: &mut Vec<(Name, Type)>, taken: &mut Vec<Name>) -> Option<Term> {
        match self {
            Slot::Unseen => None,
            Slot::Fixed(value) => Some(term(value)),
            Slot::Varies(of) => {
                let name = fresh_name(of, taken);
                new.push((name, of.clone()));
                Some(Term::var(name))
            }
        }
    }
}

/// A call returns a result and leaves states, or it exits with an answer.
/// The function gives a tuple of what varies, in an `Option` or an `Either` if there is an exit.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The result, and then each state.
    pub slots: Vec<Slot>,
    pub exit: Slot,
    /// The context variable that an exit goes to.
    pub target: Option<Name>,
    /// Whether frames are left around the delimiters. A second function puts them around its last argument.
    pub wraps: bool,
}

/// What follows a call that has returned.
pub struct Resumption {
    pub result: Term,
    pub states: Vec<Term>,
    pub variables: Vec<(Name, Type)>,
}

pub fn term(value: &Value) -> Term {
    shown(value, Passing::ByValue)
}

fn sum(name: &str, constructors: [(&str, Option<usize>); 2]) -> DataType {
    let parameters = constructors.iter().filter(|(_, field)| field.is_some()).count();
    let declared =
        constructors.map(|(name, field)| (Name::new(name), Vec::from_iter(field.map(FieldType::Parameter))));
    DataType::typed(Name::new(name), parameters, declared.into())
}

/// `match subject with ..`, where each branch has the variables for its fields.
pub fn matching(of: DataType, subject: Term, branches: Vec<(Vec<Name>, Term)>) -> Term {
    let branch = |(constructor, (fields, body)): (Constructor, (Vec<Name>, Term))| {
        let written = match prelude::is_tuple(constructor) {
            true => Written::Let,
            false if of == prelude::booleans() => Written::If,
            false => Written::Arm(constructor.index()),
        };
        let thunk = notation::has_thunks(of).then(|| Name::hole().unique());
        let binders: Vec<Name> = fields.iter().copied().chain(thunk).collect();
        notation::branch(constructor, written, &fields, &body.close(&binders))
    };
    notation::matching(of, subject, of.constructors().zip(branches).map(branch).collect())
}

pub fn let_in(name: Name, named: Term, body: Term) -> Term {
    if body == Term::var(name) { named } else { notation::let_in(name, 0, named, body.close(&[name])) }
}

impl Outcome {
    fn exits(&self) -> Option<DataType> {
        match self.exit {
            Slot::Unseen => None,
            Slot::Fixed(_) => Some(sum("Option", [("None", None), ("Some", Some(0))])),
            Slot::Varies(_) => Some(sum("Either", [("Left", Some(0)), ("Right", Some(1))])),
        }
    }

    /// What the function gives if the call returns with these `values`, one for each slot.
    pub fn returning(&self, values: &[Value]) -> Term {
        let varying = values.iter().zip(&self.slots).filter(|(_, slot)| matches!(slot, Slot::Varies(_)));
        let parts: Vec<Value> = varying.map(|(value, _)| value.clone()).collect();
        let tuple = if let [one] = &parts[..] {
            one.clone()
        } else {
            Value::made(prelude::tuple(parts.len()), parts)
        };
        term(&self.exits().map_or(tuple.clone(), |of| Value::made(of.constructor(1), vec![tuple])))
    }

    /// What it gives if the call exits with `answer`.
    pub fn exiting(&self, answer: &Value) -> Option<Term> {
        let constructor = self.exits()?.constructor(0);
        Some(term(&Value::made(constructor, vec![answer.clone(); constructor.fields()])))
    }

    /// `None` until some case has returned.
    pub fn resumption(&self, taken: &mut Vec<Name>) -> Option<Resumption> {
        let mut variables = Vec::new();
        let mut terms =
            self.slots.iter().map(|slot| slot.term(&mut variables, taken)).collect::<Option<Vec<_>>>()?;
        Some(Resumption { result: terms.remove(0), states: terms, variables })
    }

    /// Takes apart what `call` gives. It goes on with `rest`, or with `on_exit` of the answer.
    pub fn consume(
        &self,
        call: Term,
        resumption: &Resumption,
        rest: Term,
        taken: &mut Vec<Name>,
        on_exit: impl FnOnce(&Value) -> Option<Term>,
    ) -> Option<Term> {
        let mut names: Vec<Name> = resumption.variables.iter().map(|(name, _)| *name).collect();
        let used = rest.variables();
        if !names.iter().any(|name| used.contains(name)) {
            names.clear();
        }
        let mut fresh = || fresh_name(&Type::Data(prelude::booleans(), Vec::new()), taken);
        let opened = |tuple: Term| match names[..] {
            [] => rest.clone(),
            [name] => let_in(name, tuple, rest.clone()),
            _ => matching(prelude::tuple(names.len()).of(), tuple, vec![(names.clone(), rest.clone())]),
        };
        let Some(of) = self.exits() else { return Some(opened(call)) };
        let (answer, tuple) = (fresh(), fresh());
        let exit = match &self.exit {
            Slot::Fixed(value) => (Vec::new(), on_exit(value)?),
            _ => (vec![answer], on_exit(&Value::variable(answer))?),
        };
        let goes_on = if let [_] = names[..] {
            (names.clone(), rest.clone())
        } else {
            (vec![tuple], opened(Term::var(tuple)))
        };
        Some(matching(of, call, vec![exit, goes_on]))
    }
}
