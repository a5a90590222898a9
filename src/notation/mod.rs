//! The notation of programs, as lambda terms. The kernel knows nothing of it.
//!
//! Each file builds some constructs and recognises them again. A [`Note`] on a binder says where to look,
//! but only the term decides: what is recognised would be built again as the very same term.

mod binding;
mod branches;
mod connectives;
mod coverage;
mod data;
mod decision;
mod nested;
mod operands;
mod recursion;
mod results;

pub use crate::term::builtin as prelude;
pub use binding::{capture, let_in, sequence};
pub use branches::{as_match, branch, has_thunks, matching};
pub use connectives::connective;
pub use coverage::{Coverage, TooIntricate};
pub use data::{church_number, constructed, constructor_function, maker, natural_number};
pub use nested::{call_of_rest, nested};
pub use operands::{Operator, operation, strictly};
pub use recursion::{as_recursive, recursive};
pub use results::{as_data, forced, has_data, type_matched_by, with_fields_pending};

use crate::calculus::CalculusRef;
use crate::term::{Constructor, Fit, Kind, Name, Note, Term};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// All that the notation needs to know of a calculus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    ByValue,
    ByName,
}

impl Passing {
    pub fn of(calculus: CalculusRef) -> Passing {
        if calculus.is_by_value() { Passing::ByValue } else { Passing::ByName }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construct {
    /// With the number of its parameters. Its parts are the value and the body.
    Let(usize),
    Sequence,
    /// With the name of its operator.
    Capture(&'static str),
    Rec,
    Data(Constructor),
    Operation(Operator),
    If,
    /// `let (x, y) = t in s`
    LetTuple,
    /// The same, where the pattern was written in the place of a parameter.
    Parameter,
    Match,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Of(Constructor),
    Otherwise,
    Nested(&'static Fit),
}

impl Pattern {
    /// Those that it is written with.
    pub fn constructors(self) -> Vec<Constructor> {
        let named = |fit: &Fit| match fit {
            Fit::Made(constructor, _) => Some(*constructor),
            Fit::Number(_) => Some(prelude::zero()),
            Fit::Any | Fit::Variable(_) => None,
        };
        match self {
            Pattern::Of(constructor) => vec![constructor],
            Pattern::Otherwise => Vec::new(),
            Pattern::Nested(fit) => fit.all().filter_map(named).collect(),
        }
    }
}

/// A subterm that the user wrote inside a construct.
#[derive(Clone, Debug)]
pub struct Part {
    /// The children to follow from the root of the construct.
    pub path: Vec<usize>,
    /// Which of the binders on that path the user wrote, in reading order. The part does not use the others.
    pub written: Vec<usize>,
    pub pattern: Option<Pattern>,
    /// Whether it is an operand that is a value, but has yet to be taken in.
    pub is_pending: bool,
}

impl Part {
    fn at(path: Vec<usize>) -> Part {
        Part::binding(path, 0..0)
    }

    pub fn binding(path: Vec<usize>, written: Range<usize>) -> Part {
        Part { path, written: written.collect(), pattern: None, is_pending: false }
    }

    /// The names of the written binders, given those of all the binders on its path.
    pub fn names(&self, hints: &[Name]) -> Vec<Name> {
        match self.pattern {
            // Branches share the binders of a tree, and each has its own names for them.
            Some(Pattern::Nested(fit)) => fit.variables().collect(),
            _ => self.written.iter().map(|binder| hints[*binder]).collect(),
        }
    }
}

pub type Recognised = (Construct, Vec<Part>);

/// The construct at the root of `term`, with its parts in reading order. `operator` tells the function of an operator.
pub fn recognise(
    term: &Term,
    passing: Passing,
    operator: &dyn Fn(&Term) -> Option<Operator>,
) -> Option<Recognised> {
    nested::recognise(term)
        .or_else(|| connectives::recognise(term))
        .or_else(|| recognise_flat(term, passing, operator))
}

/// As [`recognise`], with nested patterns, `&&` and `||` as the flat matches that they stand for.
pub fn recognise_flat(
    term: &Term,
    passing: Passing,
    operator: &dyn Fn(&Term) -> Option<Operator>,
) -> Option<Recognised> {
    match term.kind() {
        Kind::Lam(..) => data::recognise(term, passing).or_else(|| recursion::recognise(term, passing)),
        Kind::App(_) => binding::recognise(term)
            .or_else(|| branches::recognise(term))
            .or_else(|| recursion::recognise(term, passing))
            .or_else(|| operands::recognise(term, passing, operator)),
        _ => None,
    }
}

/// Whether two equal terms also mean the same data. `0`, `[]`, `True` and `\x y. x` are one lambda term.
pub fn mean_the_same(a: &Term, b: &Term) -> bool {
    let meaning = |term: &Term| match term.note() {
        Some(Note::Branch(constructor, _)) => Some(Note::Made(constructor)),
        note @ Some(Note::Made(_) | Note::Numeral | Note::Operand(_)) => note,
        _ => None,
    };
    let mut seen = FxHashSet::default();
    let mut pending = vec![(a, b)];
    while let Some((a, b)) = pending.pop() {
        if a.address() == b.address() || a.size() > 64 && !seen.insert((a.address(), b.address())) {
            continue;
        }
        if meaning(a) != meaning(b) {
            return false;
        }
        pending.extend(a.children().iter().zip(b.children()));
    }
    true
}

fn applied(function: Term, arguments: impl IntoIterator<Item = Term>) -> Term {
    arguments.into_iter().fold(function, Term::app)
}

/// The function and the last `count` arguments of an application.
fn unapplied(term: &Term, count: usize) -> Option<(&Term, Vec<&Term>)> {
    let mut function = term;
    let mut arguments = Vec::new();
    for _ in 0..count {
        let Kind::App([inner, argument]) = function.kind() else { return None };
        arguments.push(argument);
        function = inner;
    }
    arguments.reverse();
    Some((function, arguments))
}

/// The path to one of the last `count` arguments of an application.
fn to_argument(index: usize, count: usize) -> Vec<usize> {
    let mut path = vec![0; count - 1 - index];
    path.push(1);
    path
}

/// The body of `count` abstractions.
fn below(term: &Term, count: usize) -> Option<&Term> {
    (0..count).try_fold(term, |term, _| if let Kind::Lam(_, body) = term.kind() { Some(body) } else { None })
}

fn is_bound(term: &Term, index: usize) -> bool {
    matches!(term.kind(), Kind::Bound(own) if *own as usize == index)
}

fn lam(hint: &str, note: Note, body: Term) -> Term {
    Term::lam(Name::new(hint).noted(note), body)
}
