//! `a && b` is `if a then b else False`, and `a || b` is `if a then True else b`.

use super::branches::{branch, matching, taken_apart};
use super::{Construct, Operator, Part, Recognised, constructed, prelude, to_argument};
use crate::term::{Note, Term, Written};

/// `right` stands below the binder of its branch.
pub fn connective(operator: Operator, left: Term, right: &Term) -> Term {
    let (written, goes_on) = if operator == Operator::And { (Written::And, 0) } else { (Written::Or, 1) };
    let branches = prelude::booleans().constructors().map(|answer| {
        let body = if answer.index() == goes_on { right.clone() } else { constructed(answer, &[]) };
        branch(answer, written, &[], &body)
    });
    matching(prelude::booleans(), left, branches.collect())
}

pub fn recognise(term: &Term) -> Option<Recognised> {
    let (_, branches) = taken_apart(term).filter(|(of, _)| *of == prelude::booleans())?;
    let (operator, goes_on) = match branches[0].note()? {
        Note::Branch(_, Written::And) => (Operator::And, 0),
        Note::Branch(_, Written::Or) => (Operator::Or, 1),
        _ => return None,
    };
    let left = Part::at(vec![0; branches.len()]);
    let right = Part::at([to_argument(goes_on, branches.len()), vec![0]].concat());
    let rebuilt = connective(operator, term.follow(&left.path)?.clone(), term.follow(&right.path)?);
    (rebuilt == *term).then(|| (Construct::Operation(operator), vec![left, right]))
}
