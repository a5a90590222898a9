//! Guesses what decreases from one call to the next.

use super::vocabulary::compared;
use crate::arithmetic::Polynomial;
use crate::search::state::elaborate::{Role, Subject};
use crate::search::state::infer::learn::{Era, Statement, Vocabulary};
use crate::search::state::infer::quantities::Leaf;
use crate::term::{Integer, Term, Type};

const MOST_MEASURES: usize = 30;

/// The likeliest first: data, the distance to each test, a distance from either side, and then two of these in turn.
pub fn candidates(subject: &Subject, entry: &Vocabulary) -> Vec<Vec<Term>> {
    let changing =
        subject.quantities.iter().filter(|it| matches!(it.role, Role::Parameter(_) | Role::Content(_)));
    let leaves: Vec<Leaf> = changing.flat_map(|it| Leaf::all(&it.term, &it.of, Era::NOW)).collect();
    let data = leaves.iter().filter(|it| it.is_opaque() && matches!(it.of, Type::Data(..)));
    let mut parts: Vec<Term> = data.map(|it| it.term.clone()).collect();
    let mut folded = Vec::new();
    let mut flags = Vec::new();
    let is_changing = |distance: &&Polynomial| {
        distance.atoms().any(|atom| leaves.iter().any(|leaf| leaf.term == entry.quantity(atom).term))
    };
    for distance in entry.tests.iter().filter_map(compared).filter(is_changing) {
        let [up, down] = [distance.clone(), -distance].map(|it| rounded(&it));
        parts.extend([entry.sum(&up), entry.sum(&down)]);
        // A call may turn a negative distance into its opposite.
        let is_above = entry.term(&Statement::natural(&up));
        folded.push(Term::conditional(is_above, entry.sum(&up), entry.sum(&(-&up).plus(1))));
    }
    for leaf in &leaves {
        if leaf.of == Type::Int {
            parts.push(leaf.term.clone());
        } else if leaf.of == Type::truth() {
            let count = |yes, no| Term::conditional(leaf.term.clone(), Term::integer(yes), Term::integer(no));
            flags.extend([count(1, 0), count(0, 1)]);
        }
    }
    let mut measures: Vec<Vec<Term>> = Vec::new();
    let single = parts.iter().chain(&folded).chain(&flags).map(|part| vec![part.clone()]);
    let pairs = flags.iter().chain(&parts).flat_map(|first| {
        parts.iter().filter(move |it| *it != first).map(move |it| vec![first.clone(), it.clone()])
    });
    for measure in single.chain(pairs) {
        measures.extend((!measures.contains(&measure)).then_some(measure));
    }
    // It serves where the guard of another block leaves no second round.
    measures.push(vec![Term::integer(0)]);
    measures.truncate(MOST_MEASURES);
    measures
}

/// `n - i` reads better than `n - i - 1`, and serves as well.
fn rounded(distance: &Polynomial) -> Polynomial {
    let constant = distance.at(&|_| Integer::ZERO);
    if constant < Integer::ZERO && constant > Integer::from(-4) {
        distance.plus(-constant)
    } else {
        distance.clone()
    }
}
