//! A `match` with nested patterns is its [decision tree](super::decision), with the branches at the leaves.
//!
//! If the last pattern is a variable, a `let` around the tree names the subject.
//! Where the tree would be too large, the branches are tried [in turn](in_turn).

use super::decision::{Leaf, Tree};
use super::{Construct, Part, Pattern, Recognised, let_in};
use crate::term::{Cases, Fit, Host, Kind, Name, Note, Term, Written};

const MOST_LEAVES: usize = 20_000;
/// Nodes of branches that stand at more than one leaf.
const MOST_REPEATED: u64 = 100_000;

/// The patterns must be of one type and leave no value out. Each of the `bodies` stands below the variables of its own.
pub fn nested(cases: Cases, subject: &Term, bodies: &[Term]) -> Option<Term> {
    let tree = small_tree(cases, subject, &mut |leaf| Some(placed(&bodies[leaf.branch], leaf)));
    tree.or_else(|| in_turn(cases, subject, bodies))
}

fn small_tree(cases: Cases, subject: &Term, body: &mut dyn FnMut(&Leaf) -> Option<Term>) -> Option<Term> {
    let mut is_placed = vec![false; cases.fits().len()];
    let mut room = MOST_REPEATED;
    tree(cases, subject, MOST_LEAVES, &mut |leaf| {
        let body = body(&leaf)?;
        if std::mem::replace(&mut is_placed[leaf.branch], true) {
            room = room.checked_sub(body.size())?;
        }
        Some(body)
    })
}

fn tree(
    cases: Cases,
    subject: &Term,
    room: usize,
    leaf: &mut dyn FnMut(Leaf) -> Option<Term>,
) -> Option<Term> {
    let (Fit::Variable(name), others) = cases.fits().split_last()? else {
        return Tree { cases, root: Written::Cases(cases), room, path: Vec::new(), leaf }
            .build(subject.clone(), 0);
    };
    // What is left once the subject is put for its name.
    let root = Written::Cases(Cases::new(cases.host(), [others, &[Fit::Any]].concat()));
    let inside = Tree { cases, root, room, path: vec![0, 0], leaf }.build(Term::bound(0), 1)?;
    Some(Term::app(Term::lam(name.noted(Note::Subject(cases)), inside), subject.clone()))
}

/// `let v = t in let rest = \u. .. in match v with { p -> s | _ -> rest I }`, which has each branch once.
fn in_turn(cases: Cases, subject: &Term, bodies: &[Term]) -> Option<Term> {
    // No value gets past the last pattern.
    let mut rest = Term::omega();
    for (branch, (fit, body)) in cases.fits().iter().zip(bodies).enumerate().rev() {
        // Around it are the subject, and a `u` for each branch before it.
        let depth = branch as u32 + 1;
        let own = fit.variables().count() as u32;
        let below = |binders: u32| {
            body.map_loose(|index, inner| Term::bound(index + inner + if index < own { 0 } else { binders }))
        };
        rest = match fit {
            Fit::Any => below(depth),
            Fit::Variable(name) => let_in(*name, 0, Term::bound(depth - 1), below(depth)),
            _ => {
                let bodies = [below(depth + 1), call_of_rest()];
                let cases = Cases::new(Host::Match, vec![fit.clone(), Fit::Any]);
                let tried = tree(cases, &Term::bound(depth), usize::MAX, &mut |leaf| {
                    Some(placed(&bodies[leaf.branch], &leaf))
                })?;
                let_in(Name::new("rest"), 1, Term::lam(Name::new("u"), rest), tried)
            }
        };
    }
    Some(let_in(Name::new("v"), 0, subject.clone(), rest))
}

/// `rest I`, right below the binder of `rest`.
pub fn call_of_rest() -> Term {
    Term::app(Term::bound(0), Term::identity())
}

/// The body of a branch as it stands at `leaf`.
fn placed(body: &Term, leaf: &Leaf) -> Term {
    let own = leaf.variables.len() as u32;
    body.map_loose(|index, inner| match own.checked_sub(index + 1) {
        Some(variable) => Term::bound(leaf.depth - 1 - leaf.variables[variable as usize] + inner),
        None => Term::bound(index - own + leaf.depth + inner),
    })
}

/// Undoes [`placed`], unless `term` uses a binder of the tree that the pattern does not name.
fn taken_from(term: &Term, leaf: &Leaf) -> Option<Term> {
    let own = leaf.variables.len() as u32;
    let mut is_whole = true;
    let body = term.map_loose(|index, inner| {
        let Some(level) = leaf.depth.checked_sub(index + 1) else {
            return Term::bound(index - leaf.depth + own + inner);
        };
        let variable = leaf.variables.iter().rev().position(|it| *it == level);
        is_whole &= variable.is_some();
        Term::bound(variable.unwrap_or(0) as u32 + inner)
    });
    is_whole.then_some(body)
}

/// The patterns that `term` is noted with, and the path to its subject.
fn noted(term: &Term) -> Option<(Cases, Vec<usize>)> {
    let Kind::App([function, _]) = term.kind() else { return None };
    if let Some(Note::Subject(cases)) = function.note() {
        return Some((cases, vec![1]));
    }
    let (_, branches) = super::branches::taken_apart(term)?;
    branches.iter().find_map(|branch| match branch.note()? {
        Note::Branch(_, Written::Cases(cases)) => Some((cases, vec![0; branches.len()])),
        _ => None,
    })
}

pub fn recognise(term: &Term) -> Option<Recognised> {
    let (cases, to_subject) = noted(term)?;
    let mut found: Vec<Option<(Term, Part)>> = vec![None; cases.fits().len()];
    let rebuilt = small_tree(cases, term.follow(&to_subject)?, &mut |leaf| {
        if let Some((body, _)) = &found[leaf.branch] {
            return Some(placed(body, leaf));
        }
        let here = term.follow(leaf.path)?;
        let part = Part {
            written: leaf.variables.iter().map(|level| *level as usize).collect(),
            pattern: Some(Pattern::Nested(&cases.fits()[leaf.branch])),
            ..Part::at(leaf.path.to_vec())
        };
        found[leaf.branch] = Some((taken_from(here, leaf)?, part));
        Some(here.clone())
    })?;
    let construct = match cases.host() {
        Host::Match => Construct::Match,
        Host::Let => Construct::LetTuple,
        Host::Parameter => Construct::Parameter,
    };
    let branches = found.into_iter().map(|it| Some(it?.1));
    let parts = [Some(Part::at(to_subject))].into_iter().chain(branches).collect::<Option<_>>()?;
    (rebuilt == *term).then_some((construct, parts))
}
