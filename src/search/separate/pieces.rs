//! The small functions and handlers of which contexts are built.

use crate::calculus::CalculusRef;
use crate::search::refute::handling;
use crate::term::{Frame, Kind, Name, Term};

/// A part of the context that is still to be decided.
pub fn undecided() -> Term {
    Term::var(Name::new("h").unique())
}

/// `\a1 .. an. body(a1, .., an)`
pub fn function(arity: usize, body: impl FnOnce(&[Term]) -> Term) -> Term {
    let names: Vec<Name> = (0..arity).map(|i| Name::new(["a", "b", "e", "g"][i % 4]).unique()).collect();
    body(&names.iter().map(|x| Term::var(*x)).collect::<Vec<_>>()).bind(&names)
}

/// What a context might do about `label`: answer, look at the argument, resume, or hand out the continuation.
pub fn handlers(label: Name) -> Vec<Frame> {
    vec![
        handling(label, |_, _| undecided()),
        handling(label, |x, _| x),
        handling(label, |_, k| Term::app(k, undecided())),
        handling(label, |_, k| k),
    ]
}

/// The functions that raise `label`: at once, or from within a context of their own.
pub fn raising(label: Name) -> [Term; 3] {
    [
        Term::new(Kind::Do(label)),
        function(1, |_| Term::raise(label, undecided())),
        function(1, |_| Term::app(undecided(), Term::raise(label, undecided()))),
    ]
}

pub fn call<const N: usize>(f: &Term, arguments: [&Term; N]) -> Term {
    arguments.into_iter().cloned().fold(f.clone(), Term::app)
}

/// `\a. shift (\k. body(a, k))`, or the same with `callcc`.
pub fn capturing(calculus: CalculusRef, body: impl FnOnce(&Term, &Term) -> Term) -> Term {
    let operator = Term::new(if calculus.has_resets() { Kind::Shift } else { Kind::Callcc });
    function(1, |a| Term::app(operator, function(1, |k| body(&a[0], &k[0]))))
}
