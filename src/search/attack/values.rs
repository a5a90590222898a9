//! What passes between a program and its context: data, with functions in it.

use crate::stack::deep;
use crate::term::{Constructor, Name, Term, Type};

/// The most constructors of a value with functions in it.
const MOST_PARTS: usize = 100_000;

/// Stands for a fresh function of the context.
pub fn callback() -> Term {
    Term::var(Name::hole())
}

/// The type with `Int` for each variable. Integers can stand for the values of any type, and can be compared.
pub fn instantiated(open: &Type) -> Type {
    open.map_leaves(&mut |_| Type::Int)
}

/// Each constructor of a type of data, with the types of its fields.
pub fn forms(of: &Type) -> Vec<(Constructor, Vec<Type>)> {
    let Type::Data(data, arguments) = of else { return Vec::new() };
    data.constructors().filter_map(|it| Some((it, it.field_types(arguments)?))).collect()
}

/// `0`, `false`, `[]` and so on. Some declared types have no value.
pub fn simplest(of: &Type) -> Option<Term> {
    let mut tries = MOST_PARTS;
    (0..64).find_map(|height| no_higher(of, height, &mut tries))
}

fn no_higher(of: &Type, height: usize, tries: &mut usize) -> Option<Term> {
    *tries = tries.checked_sub(1)?;
    match of {
        Type::Int => Some(Term::integer(0)),
        Type::Function(..) => Some(callback()),
        _ if *of == Type::truth() => Some(Term::truth(false)),
        _ => forms(of).into_iter().find_map(|(constructor, fields)| {
            let fields = fields.iter().map(|field| no_higher(field, height.checked_sub(1)?, tries));
            Some(Term::construct(constructor, fields.collect::<Option<Vec<_>>>()?))
        }),
    }
}

/// A function inside a value.
pub struct Found {
    pub function: Term,
    pub argument: Type,
    pub result: Type,
    /// The fields to follow from the root of the value, or the first few of them.
    pub path: Vec<usize>,
}

/// The value with [`callback`] for each function, and those in reading order. `None` if it is not of that type.
pub fn take_apart(value: &Term, of: &Type) -> Option<(Term, Vec<Found>)> {
    let mut walk = Walk { found: Vec::new(), path: Vec::new(), parts: MOST_PARTS };
    let data = walk.part(value, of)?;
    Some((data, walk.found))
}

/// Puts `functions` for the variables of `data`, in reading order.
pub fn fill(data: &Term, functions: &mut impl Iterator<Item = Term>) -> Term {
    if data.is_var() {
        functions.next().unwrap_or_else(callback)
    } else if data.names().is_empty() {
        data.clone()
    } else {
        deep(|| data.map_children(|_, field| fill(field, functions)))
    }
}

struct Walk {
    found: Vec<Found>,
    path: Vec<usize>,
    parts: usize,
}

impl Walk {
    fn part(&mut self, value: &Term, of: &Type) -> Option<Term> {
        self.parts = self.parts.checked_sub(1)?;
        match of {
            Type::Int => value.as_integer().map(|_| value.clone()),
            Type::Function(argument, result) => {
                self.found.push(Found {
                    function: value.clone(),
                    argument: (**argument).clone(),
                    result: (**result).clone(),
                    path: self.path.iter().copied().take(8).collect(),
                });
                Some(callback())
            }
            Type::Data(data, arguments) => {
                let (constructor, fields) = value.as_construction().filter(|(it, _)| it.of() == *data)?;
                let types = constructor.field_types(arguments).filter(|types| types.len() == fields.len())?;
                let mut parts = Vec::new();
                for (index, (field, of)) in fields.iter().zip(&types).enumerate() {
                    self.path.push(index);
                    parts.push(deep(|| self.part(field, of))?);
                    self.path.pop();
                }
                Some(Term::construct(constructor, parts))
            }
            _ => None,
        }
    }
}
