//! Total functions: lambda terms that the kernel has read as pure programs, typed, and shown to end.

use super::Polynomial;
use crate::term::{Constructor, DataType, Name, Term, Type};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

/// What a function does with its parameters.
#[derive(Clone, Debug)]
pub enum Body {
    /// A parameter, a field or what a `let` names, counted from the first parameter.
    Local(usize),
    Made(Constructor, Vec<Body>),
    /// A function with its first arguments.
    Call(Callee, Vec<Body>),
    Apply(Box<Body>, Vec<Body>),
    /// The second has the first as one more local.
    Let(Box<Body>, Box<Body>),
    /// A branch for each constructor, which has its fields as further locals.
    Match(DataType, Box<Body>, Vec<Body>),
}

#[derive(Clone, Debug)]
pub enum Callee {
    Known(Function),
    /// One of the functions that are defined together, by its number.
    Sibling(usize),
}

#[derive(Debug)]
pub struct Definition {
    /// `\c1 .. cn. t`, where `t` is the term as it was met and the `c`s are the variables that were free in it.
    pub term: Term,
    /// How many such `c`s there are. They are the first parameters.
    pub captured: usize,
    pub parameters: usize,
    /// From the parameters to the result. Each `Unknown` stands for any type.
    pub scheme: Type,
    pub body: Body,
    /// The name after `rec`.
    pub name: Option<Name>,
    pub number: usize,
    pub(super) polynomial: OnceLock<Option<Polynomial<usize>>>,
    pub(super) limit: OnceLock<Option<usize>>,
}

impl Definition {
    pub fn new(
        term: Term,
        captured: usize,
        parameters: usize,
        scheme: Type,
        body: Body,
        number: usize,
    ) -> Self {
        Definition {
            term,
            captured,
            parameters,
            scheme,
            body,
            name: None,
            number,
            polynomial: OnceLock::new(),
            limit: OnceLock::new(),
        }
    }
}

/// Two are the same if their terms and their types are.
#[derive(Clone)]
pub struct Function {
    /// Those that call each other, in the order of their numbers.
    group: Arc<[Definition]>,
    index: usize,
    /// Whether it was written between its operands. It is only for showing.
    pub is_infix: bool,
}

impl Function {
    /// The functions of a group that has been shown to be total.
    pub fn group(definitions: Vec<Definition>) -> Vec<Function> {
        let group: Arc<[Definition]> = definitions.into();
        (0..group.len()).map(|index| Function { group: group.clone(), index, is_infix: false }).collect()
    }

    pub fn definition(&self) -> &Definition {
        &self.group[self.index]
    }

    pub fn parameters(&self) -> usize {
        self.definition().parameters
    }

    /// The function that `callee` means in this one's body.
    pub fn resolve(&self, callee: &Callee) -> Function {
        match callee {
            Callee::Known(function) => function.clone(),
            Callee::Sibling(number) => {
                let index = number - self.group[0].number;
                Function { group: self.group.clone(), index, is_infix: self.is_infix && index == self.index }
            }
        }
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        let (own, other) = (self.definition(), other.definition());
        std::ptr::eq(own, other)
            || own.term == other.term
                && (own.captured, own.parameters) == (other.captured, other.parameters)
                && own.scheme == other.scheme
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.definition().term.shape());
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.definition().name {
            Some(name) => write!(f, "{name}"),
            None => write!(f, "fn{:03}", self.definition().term.shape() % 1000),
        }
    }
}
