//! Scott's encoding: with constructors `C1 .. Cn`, the value `Ci v w` is `\c1 .. cn. ci v w`.

use super::{
    Construct, Part, Passing, Recognised, applied, below, is_bound, lam, prelude, to_argument, unapplied,
};
use crate::term::{Constructor, Kind, Name, Note, Term};

pub fn constructed(constructor: Constructor, fields: &[Term]) -> Term {
    let all = constructor.of().constructors();
    let count = all.len();
    let selector = Term::bound((count - 1 - constructor.index()) as u32);
    let mut term = applied(selector, fields.iter().map(|field| field.lift(count as u32)));
    for other in all.rev() {
        let initial = other.name().as_str().chars().next().filter(char::is_ascii_alphabetic).unwrap_or('c');
        let note = if other.index() == 0 { Note::Made(constructor) } else { Note::Inner };
        term = lam(&initial.to_ascii_lowercase().to_string(), note, term);
    }
    term
}

/// What the name of a constructor stands for: `\x y. C x y`.
pub fn constructor_function(constructor: Constructor, fields: &[Name]) -> Term {
    let variables: Vec<Term> = (0..fields.len() as u32).rev().map(Term::bound).collect();
    let mut term = constructed(constructor, &variables);
    for (after, field) in fields.iter().rev().enumerate() {
        term = Term::lam(field.noted(Note::Operand(after + 1)), term);
    }
    term
}

/// The constructor of which `term` is the [function](constructor_function).
pub fn maker(term: &Term) -> Option<Constructor> {
    let count = match term.note()? {
        Note::Operand(count) => count,
        _ => 0,
    };
    let (constructor, fields) = taken_apart(below(term, count)?)?;
    let binders = constructor.of().constructors().len();
    let are_variables =
        fields.iter().rev().enumerate().all(|(index, field)| is_bound(field, binders + index));
    (fields.len() == count && are_variables).then_some(constructor)
}

/// The fields are as they stand, below the binders of the value.
pub(super) fn taken_apart(term: &Term) -> Option<(Constructor, Vec<&Term>)> {
    let Note::Made(constructor) = term.note()? else { return None };
    let count = constructor.of().constructors().len();
    let (selector, fields) = unapplied(below(term, count)?, constructor.fields())?;
    is_bound(selector, count - 1 - constructor.index()).then_some((constructor, fields))
}

fn to_field(constructor: Constructor, index: usize) -> Vec<usize> {
    let mut path = vec![0; constructor.of().constructors().len()];
    path.extend(to_argument(index, constructor.fields()));
    path
}

pub fn recognise(term: &Term, passing: Passing) -> Option<Recognised> {
    let (constructor, fields) = taken_apart(term)?;
    if passing == Passing::ByValue && !fields.iter().all(|field| field.is_value()) {
        return None;
    }
    let parts = (0..fields.len()).map(|index| Part::at(to_field(constructor, index)));
    Some((Construct::Data(constructor), parts.collect()))
}

/// The `n` of a Church numeral `\f x. body`, where `body` is `f (.. (f x))`.
pub fn church_number(body: &Term) -> Option<usize> {
    let mut rest = body;
    let mut number = 0;
    while let Kind::App([function, argument]) = rest.kind()
        && matches!(function.kind(), Kind::Bound(1))
    {
        rest = argument;
        number += 1;
    }
    matches!(rest.kind(), Kind::Bound(0)).then_some(number)
}

/// The number that `term` is, if it is a natural of the prelude. If not, the error is the number of `Succ` around something else.
pub fn natural_number(term: &Term) -> Result<usize, usize> {
    let mut rest = term;
    let mut number = 0;
    loop {
        match taken_apart(rest) {
            Some((constructor, _)) if constructor == prelude::zero() => return Ok(number),
            Some((constructor, fields)) if constructor == prelude::succ() => rest = fields[0],
            _ => return Err(number),
        }
        number += 1;
    }
}
