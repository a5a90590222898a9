//! Case analysis: `match t with { Leaf -> s | Node l r -> s' }` is `t (\_. s) (\l r _. s') I`.
//!
//! The `_` and the `I` keep a branch with no fields from running too early. A type with no such branch does without.

use super::{Construct, Part, Pattern, Recognised, applied, below, to_argument, unapplied};
use crate::term::{Constructor, DataType, Kind, Name, Note, Term, Written};

pub fn has_thunks(of: DataType) -> bool {
    of.constructors().any(|constructor| constructor.fields() == 0)
}

pub fn binders(constructor: Constructor) -> usize {
    constructor.fields() + usize::from(has_thunks(constructor.of()))
}

/// `body` stands below `fields` and the thunk's binder. For `Written::Otherwise` it stands below none.
pub fn branch(constructor: Constructor, written: Written, fields: &[Name], body: &Term) -> Term {
    let count = binders(constructor);
    let body = if written == Written::Otherwise { body.lift(count as u32) } else { body.clone() };
    with_binders(constructor, written, fields, body)
}

/// `term` stands below all the binders of the branch.
pub fn with_binders(constructor: Constructor, written: Written, fields: &[Name], mut term: Term) -> Term {
    for index in (0..binders(constructor)).rev() {
        let note = if index == 0 { Note::Branch(constructor, written) } else { Note::Inner };
        term = Term::lam(fields.get(index).copied().unwrap_or(Name::new("u")).noted(note), term);
    }
    term
}

/// `branches` are in the order of the constructors.
pub fn matching(of: DataType, subject: Term, branches: Vec<Term>) -> Term {
    applied(subject, branches.into_iter().chain(has_thunks(of).then(Term::identity)))
}

fn type_of_last_branch(term: &Term) -> Option<DataType> {
    let Kind::App([_, last]) = term.kind() else { return None };
    let Note::Branch(constructor, _) = last.note()? else { return None };
    Some(constructor.of())
}

/// The type that `term` matches on, and all that the subject is applied to.
pub fn taken_apart(term: &Term) -> Option<(DataType, Vec<&Term>)> {
    let Kind::App([function, last]) = term.kind() else { return None };
    let of = match type_of_last_branch(term).filter(|of| !has_thunks(*of)) {
        Some(of) => of,
        None => type_of_last_branch(function).filter(|of| has_thunks(*of) && *last == Term::identity())?,
    };
    let count = of.constructors().len() + usize::from(has_thunks(of));
    Some((of, unapplied(term, count)?.1))
}

/// The type, the subject and the branches of a flat match.
pub fn as_match(term: &Term) -> Option<(DataType, &Term, Vec<&Term>)> {
    let (of, mut branches) = taken_apart(term)?;
    let (subject, _) = unapplied(term, branches.len())?;
    branches.truncate(of.constructors().len());
    let is_own = |(constructor, branch): (Constructor, &&Term)| matches!(branch.note(), Some(Note::Branch(own, _)) if own == constructor);
    of.constructors().zip(&branches).all(is_own).then_some((of, subject, branches))
}

pub fn recognise(term: &Term) -> Option<Recognised> {
    let (of, branches) = taken_apart(term)?;
    let count = branches.len();
    let mut arms = Vec::new();
    let mut otherwise: Option<(Term, Part)> = None;
    let mut construct = Construct::Match;
    for (constructor, branch) in of.constructors().zip(branches) {
        let Note::Branch(own, written) = branch.note()? else { return None };
        let body = below(branch, binders(constructor)).filter(|_| own == constructor)?;
        let path = [to_argument(constructor.index(), count), vec![0; binders(constructor)]].concat();
        let rank = match written {
            Written::Arm(rank) => rank,
            Written::Cases(_) | Written::Deeper => constructor.index(),
            Written::Otherwise => {
                let body = body.lower(binders(constructor) as u32)?;
                let part = Part { pattern: Some(Pattern::Otherwise), ..Part::at(path) };
                (otherwise.get_or_insert((body.clone(), part)).0 == body).then_some(())?;
                continue;
            }
            Written::If | Written::And | Written::Or => {
                construct = Construct::If;
                0
            }
            Written::Let => {
                construct = Construct::LetTuple;
                0
            }
        };
        arms.push((
            rank,
            Part { pattern: Some(Pattern::Of(constructor)), ..Part::binding(path, 0..constructor.fields()) },
        ));
    }
    // A search may put together the branches of different matches.
    if arms.is_empty() {
        return None;
    }
    if otherwise.is_some() {
        construct = Construct::Match;
    }
    if construct == Construct::Match {
        arms.sort_by_key(|(rank, _)| *rank);
    }
    let mut parts = vec![Part::at(vec![0; count])];
    parts.extend(arms.into_iter().map(|(_, part)| part));
    parts.extend(otherwise.map(|(_, part)| part));
    Some((construct, parts))
}
