//! `rec f x. t`: the paper's `fix` by value, and Turing's by name. A recursive call is again the very same term.

use super::{Construct, Part, Passing, Recognised, applied, below, is_bound, lam, unapplied};
use crate::term::{Kind, Name, Note, Term};
use std::sync::LazyLock;

/// `\z x. x (\y. z z x y)`
static THETA: LazyLock<Term> = LazyLock::new(|| {
    let again = Term::lam(Name::new("y"), applied(Term::bound(2), [2, 1, 0].map(Term::bound)));
    lam("z", Note::Inner, lam("x", Note::Inner, Term::app(Term::bound(0), again)))
});

/// `\z x. x (z z x)`
static TURING: LazyLock<Term> = LazyLock::new(|| {
    let again = applied(Term::bound(1), [1, 0].map(Term::bound));
    Term::lam(Name::new("z"), lam("x", Note::Inner, Term::app(Term::bound(0), again)))
});

/// `rec f. body`: by value `\y. theta theta (\f. body) y`, and by name `turing turing (\f. body)`.
pub fn recursive(f: Name, body: Term, passing: Passing) -> Term {
    let function = Term::lam(f.noted(Note::Rec), body);
    match passing {
        Passing::ByValue => {
            let call = applied(THETA.clone(), [THETA.clone(), function.lift(1), Term::bound(0)]);
            Term::lam(Name::new("y"), call)
        }
        Passing::ByName => applied(TURING.clone(), [TURING.clone(), function]),
    }
}

/// The `f` and the `\f. body` of `rec f. body`, which has no loose index.
pub fn as_recursive(term: &Term, passing: Passing) -> Option<(Name, &Term)> {
    let (_, parts) = recognise(term, passing)?;
    let function = term.follow(parts[0].path.split_last()?.1).filter(|function| function.loose() == 0)?;
    if let Kind::Lam(name, _) = function.kind() { Some((Name::new(name.as_str()), function)) } else { None }
}

pub fn recognise(term: &Term, passing: Passing) -> Option<Recognised> {
    let (fixed, half, body) = match passing {
        Passing::ByValue => {
            let [fixed, y] = below(term, 1)?.children() else { return None };
            (is_bound(y, 0).then_some(fixed)?, &*THETA, Part::binding(vec![0, 0, 1, 0], 1..2))
        }
        Passing::ByName => (term, &*TURING, Part::binding(vec![1, 0], 0..1)),
    };
    if fixed.children().last()?.note() != Some(Note::Rec) {
        return None;
    }
    let (first, rest) = unapplied(fixed, 2)?;
    (first == half && rest[0] == half).then(|| (Construct::Rec, vec![body]))
}
