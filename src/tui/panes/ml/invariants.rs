//! Whether an invariant is true of the stores of a play. This is for the eye, and no verdict rests on it.

use crate::calculus::{Assertion, Ending, ML, NormalForm, Word};
use crate::limits::Limits;
use crate::term::{Name, Pair, Program, Side, Store, Term};

const FUEL: u64 = 2_000;

/// `None` for another line, or for one that is about more than one cell for each name.
pub fn is_true(line: &Assertion, stores: &Pair<Store>, limits: &Limits) -> Option<bool> {
    if line.word != Word::Invariant || !line.variables.is_empty() {
        return None;
    }
    line.terms.iter().try_fold(true, |all, term| Some(truth(term, stores, limits)? && all))
}

fn truth(term: &Term, stores: &Pair<Store>, limits: &Limits) -> Option<bool> {
    let names = term.variables();
    let mut store = Store::default();
    let mut copy = |name: &Name| Some(Term::cell(store.allocate(*name, content(*name, stores)?.clone())));
    let cells = names.iter().map(&mut copy).collect::<Option<Vec<Term>>>()?;
    let program = Program { store, ..term.close(&names).instantiate(&cells).into() };
    match ML.evaluate(program, FUEL, &limits.start()).ending {
        Ending::Normal(NormalForm::Value(value)) => value.as_truth(),
        _ => None,
    }
}

/// What the only cell of that name holds. A name of the right side has a prime.
fn content(name: Name, stores: &Pair<Store>) -> Option<&Term> {
    let (side, hint) =
        name.as_str().strip_suffix('\'').map_or((Side::Left, name.as_str()), |it| (Side::Right, it));
    let mut named = stores[side].iter().filter(|(cell, _)| cell.hint().as_str() == hint);
    let (_, content) = named.next()?;
    (named.next().is_none() && content.cells().is_empty()).then_some(content)
}
