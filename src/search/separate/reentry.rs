//! Moves for a separating context that must tell one call of a variable from another.
//!
//! No calculus here has state, but a continuation knows which call it belongs to. A function can hand its own
//! out, to be re-entered with another result; under a reset it can leave each call to the context in turn.

use super::pieces::{call, capturing, function, undecided};
use crate::calculus::CalculusRef;
use crate::term::Term;

/// A function that returns `result(a, k)`, where `a` is its argument and `k` its continuation.
fn returning(calculus: CalculusRef, result: impl FnOnce(&Term, &Term) -> Term) -> Term {
    // `callcc` leaves the continuation in place, and `shift` has to put it back.
    capturing(calculus, |a, k| if calculus.has_resets() { call(k, [&result(a, k)]) } else { result(a, k) })
}

/// What a variable might do with its continuation, or with one that it is given.
pub fn behaviours(calculus: CalculusRef) -> Vec<Term> {
    let h = undecided;
    let mut all = vec![
        returning(calculus, |_, k| k.clone()),
        returning(calculus, |_, k| function(1, |_| call(k, [&h()]))),
        returning(calculus, |a, k| function(1, |s| call(&s[0], [a, k]))),
        // These use one argument, and keep the other for when they are re-entered.
        function(2, |a| call(&h(), [&call(&a[1], [&h()]), &a[0]])),
        function(2, |a| call(&h(), [&call(&a[0], [&h()]), &a[1]])),
        function(2, |a| call(&a[1], [&h()])),
        function(2, |a| call(&a[0], [&a[1]])),
        function(2, |a| call(&a[1], [&a[0]])),
    ];
    if calculus.has_resets() {
        all.push(capturing(calculus, |_, k| call(&h(), [&call(k, [&h()]), &call(k, [&h()])])));
        all.push(capturing(calculus, |a, k| call(k, [&call(k, [a])])));
        all.push(capturing(calculus, |a, k| function(1, |s| call(&s[0], [a, &call(k, [&h()])]))));
    }
    all
}

/// Just enough to make one call return something else than another, and to see that it has.
pub fn keeping(calculus: CalculusRef) -> Vec<Term> {
    let h = undecided;
    vec![
        returning(calculus, |_, k| k.clone()),
        function(1, |_| h()),
        function(1, |_| Term::omega()),
        function(1, |a| call(&a[0], [&h()])),
        function(1, |a| call(&h(), [&call(&a[0], [&h(), &h()]), &a[0]])),
        function(2, |a| call(&h(), [&call(&a[1], [&h()]), &a[0]])),
        function(2, |a| call(&h(), [&call(&a[0], [&h()]), &a[1]])),
    ]
}

#[cfg(test)]
mod tests {
    use crate::proof::Task;
    use crate::testing::{limits, reports};

    #[test]
    fn a_context_tells_one_call_from_another() {
        let twice = "let a = f x in let b = f x in";
        for calculus in ["callcc", "shift"] {
            for claim in [
                format!(r"{twice} \p. p a b !~ let a = f x in \p. p a a"),
                format!(r"{twice} \p. p a b !~ {twice} \p. p b a"),
                format!("{twice} g a b !~ let a = f x in g a a"),
            ] {
                let text = format!("calculus {calculus} claim c: {claim}");
                let report = &reports(&text, Task::Prove, limits(20_000))[0];
                assert!(report.counterexample().unwrap().separation.is_some(), "{text}");
            }
        }
    }
}
