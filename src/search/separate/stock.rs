//! The functions that a test with data tries for a variable that is called.

use super::pieces::undecided;
use crate::calculus::CalculusRef;
use crate::notation;
use crate::term::{Kind, Name, Term};

/// Each is searched alone, as every further function multiplies the tests.
#[derive(Clone, Copy, Debug)]
pub enum Stock {
    /// Those that make the simplest contexts.
    Plain,
    /// Those that tell one call from another, and so show the order and the number of the calls.
    Probing,
}

impl Stock {
    /// `labels` are those that a function may raise.
    pub fn functions(self, calculus: CalculusRef, labels: &[Name]) -> Vec<Term> {
        let argument = Term::bound(0);
        let mut bodies = vec![argument.clone(), undecided(), Term::omega()];
        match self {
            Stock::Plain => bodies.push(Term::lam(Name::new("u"), argument.lift(1))),
            Stock::Probing => {
                bodies.extend(escapes(calculus));
                // Each argument then decides what its own call does.
                bodies.push(Term::app(argument, undecided()));
            }
        }
        bodies.extend(labels.iter().map(|label| Term::raise(*label, undecided())));
        bodies.into_iter().map(|body| Term::lam(Name::new("a"), body)).collect()
    }
}

/// Hands the rest of the run to the context, or ends the program.
fn escapes(calculus: CalculusRef) -> Option<Term> {
    if calculus.has_resets() {
        return Some(notation::capture(Term::new(Kind::Shift), Name::new("k"), Term::bound(0)));
    }
    calculus.has_programs().then(|| Term::abort(undecided()))
}
