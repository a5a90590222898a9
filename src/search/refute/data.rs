//! The values that stand in for typed variables: data, and small total functions with no recursion.

use crate::notation::{self, prelude};
use crate::stack::deep;
use crate::term::{Constructor, DataType, Name, Supply, Term, Written};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Datum {
    Made(Constructor, Rc<[Datum]>),
    /// Any value: it becomes a variable of its own.
    Opaque,
    /// Its body has one more local.
    Function(Rc<Datum>),
    /// A parameter or a field, counted from the first parameter.
    Local(usize),
    /// On a local. Each branch has the fields of its constructor as further locals.
    Match(usize, DataType, Rc<[Datum]>),
}

/// A tuple adds nothing to its fields, and a constructor with none is as small as can be.
pub fn weight_of(constructor: Constructor) -> usize {
    usize::from(constructor.fields() > 0 && !prelude::is_tuple(constructor))
}

impl Datum {
    /// What "smallest" means: `[0]` and `1` weigh 1, and `[1]` weighs 2.
    pub fn weight(&self) -> usize {
        let sum = |parts: &[Datum]| deep(|| parts.iter().map(Datum::weight).sum::<usize>());
        match self {
            Datum::Opaque => 0,
            Datum::Local(_) => 1,
            Datum::Function(body) => body.weight(),
            Datum::Made(constructor, fields) => weight_of(*constructor) + sum(fields),
            Datum::Match(_, _, branches) => 1 + sum(branches),
        }
    }

    /// As the notation writes it. The `supply` names what is opaque.
    pub fn term(&self, supply: &mut Supply) -> Term {
        self.among(&[], supply)
    }

    fn among(&self, locals: &[Name], supply: &mut Supply) -> Term {
        match self {
            Datum::Opaque => Term::var(supply.variable()),
            Datum::Local(index) => Term::var(locals[*index]),
            Datum::Made(constructor, fields) => {
                let fields: Vec<Term> = deep(|| fields.iter().map(|it| it.among(locals, supply)).collect());
                notation::constructed(*constructor, &fields)
            }
            Datum::Function(body) => {
                let all = with_more(locals, 1);
                body.among(&all, supply).bind(&all[locals.len()..])
            }
            Datum::Match(subject, of, bodies) => {
                let branch = |(constructor, body): (Constructor, &Datum)| {
                    let all =
                        with_more(locals, constructor.fields() + usize::from(notation::has_thunks(*of)));
                    let own = &all[locals.len()..];
                    let visible = &all[..locals.len() + constructor.fields()];
                    let body = body.among(visible, supply).close(own);
                    notation::branch(constructor, written(constructor), &own[..constructor.fields()], &body)
                };
                let branches = of.constructors().zip(bodies.iter()).map(branch).collect();
                notation::matching(*of, Term::var(locals[*subject]), branches)
            }
        }
    }
}

fn with_more(locals: &[Name], count: usize) -> Vec<Name> {
    let new = (locals.len()..).map(|index| Name::new(["x", "y", "z", "w"][index % 4]).unique());
    locals.iter().copied().chain(new.take(count)).collect()
}

fn written(constructor: Constructor) -> Written {
    match constructor {
        _ if prelude::is_tuple(constructor) => Written::Let,
        _ if constructor.of() == prelude::booleans() => Written::If,
        _ => Written::Arm(constructor.index()),
    }
}
