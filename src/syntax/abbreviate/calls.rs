//! A name for a call that is under way.
//!
//! With `def run m s = (handle m () with { .. }) s`, the call `run f 0` soon is `(handle t with { .. }) 1`.
//! That is another term, so it gets a name of its own, `run'(t, 1)`, and the handler is written once.

use super::Abbreviation;
use super::template::around_calls;
use crate::notation::Passing;
use crate::syntax::{Claim, Origin, Printer, Scope};
use crate::term::{Kind, Name, Note, Term};

/// In words: a shorter body reads as well as a call.
const SHORTEST: usize = 6;
const MOST_NODES: u64 = 2_000;
const MOST_CALLS: usize = 32;

/// `taken` has the definitions and the other abbreviations.
pub fn of(claim: &Claim, taken: &Scope) -> Vec<Abbreviation> {
    let printer = Printer::of(claim).at_most(MOST_NODES);
    let stated = claim.chain().joined();
    let variables = stated.variables();
    let used = printer.used_in([stated]).into_iter().filter(|it| it.origin == Origin::Defined);
    let mut calls: Vec<Abbreviation> = Vec::new();
    for definition in used.filter_map(|it| claim.scope.get(it.name)) {
        let function = definition.body(Passing::of(claim.calculus));
        if definition.is_imported || definition.parameters > 0 || function.size() > MOST_NODES {
            continue;
        }
        let Some((parameters, body)) = body_of(function).and_then(|body| around_calls(&body, taken)) else {
            continue;
        };
        let words = printer.shown(&body).first().map_or(0, |whole| whole.words);
        let is_worth_it = !parameters.is_empty() && words >= SHORTEST.max(parameters.len() + 3);
        let is_free = |name: &Name| {
            let is_call = calls.iter().any(|call| call.name == *name);
            !is_call
                && !taken.is_defined_in_file(*name)
                && !claim.scope.is_defined_in_file(*name)
                && !variables.contains(name)
        };
        let mut names = (1..).map(|primes| Name::new(&format!("{}{}", definition.name, "'".repeat(primes))));
        if is_worth_it && let Some(name) = names.find(is_free) {
            calls.push(Abbreviation::new(name, parameters, body));
        }
        if calls.len() == MOST_CALLS {
            break;
        }
    }
    calls
}

/// What stands below the parameters of a function, with a variable for each.
fn body_of(function: &Term) -> Option<Term> {
    let mut variables = Vec::new();
    let mut body = function;
    while let Kind::Lam(hint, inside) = body.kind()
        && matches!(hint.note(), None | Some(Note::Parameter))
    {
        variables.push(Term::var(hint.unique()));
        body = inside;
    }
    (!variables.is_empty()).then(|| body.instantiate(&variables))
}
