//! `let`, `;`, and the binders of the control operators.

use super::{Construct, Part, Recognised, lam};
use crate::term::{Kind, Name, Note, Term};

/// `(\x. body) value`. `parameters` says how many binders of the value were written beside `x`.
pub fn let_in(x: Name, parameters: usize, value: Term, body: Term) -> Term {
    Term::app(Term::lam(x.noted(Note::Let(parameters)), body), value)
}

/// `(\_. second) first`
pub fn sequence(first: Term, second: Term) -> Term {
    Term::app(lam("u", Note::Sequence, second), first)
}

/// `operator (\k. body)`
pub fn capture(operator: Term, k: Name, body: Term) -> Term {
    Term::app(operator, Term::lam(k.noted(Note::Captures), body))
}

pub fn recognise(term: &Term) -> Option<Recognised> {
    let Kind::App([function, argument]) = term.kind() else { return None };
    let captures = |operator| {
        let body = Part::binding(vec![1, 0], 0..1);
        (argument.note() == Some(Note::Captures)).then(|| (Construct::Capture(operator), vec![body]))
    };
    match (function.kind(), function.note()) {
        (Kind::Shift, _) => captures("shift"),
        (Kind::Callcc, _) => captures("callcc"),
        (_, Some(Note::Let(parameters))) => {
            Some((Construct::Let(parameters), vec![Part::at(vec![1]), Part::binding(vec![0, 0], 0..1)]))
        }
        (_, Some(Note::Subject(_))) => {
            Some((Construct::Let(0), vec![Part::at(vec![1]), Part::binding(vec![0, 0], 0..1)]))
        }
        (_, Some(Note::Sequence)) => {
            Some((Construct::Sequence, vec![Part::at(vec![1]), Part::at(vec![0, 0])]))
        }
        _ => None,
    }
}
