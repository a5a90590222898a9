//! Rewriting a finished derivation into one that is easier to follow.

use crate::calculus::Goal;
use crate::calculus::Technique::{self, App, Ectx, Ectxpure, Lam, Pctx, Refl};
use crate::kernel::{By, Derivation, Witness};
use crate::search::derive::Search;
use crate::search::effort::{READABLE_STEPS, SIMPLIFIED_STEPS};
use crate::search::unify::subst_at;
use crate::stack::deep;
use crate::term::{Note, Pair, Position, Term};

type Rewrite = fn(&Goal, &Derivation) -> Option<Derivation>;

/// A derivation of `goal` that is no larger, and is strong if this one is.
pub fn simplify(search: Search, goal: &Goal, derivation: &Derivation) -> Derivation {
    if derivation.size() > SIMPLIFIED_STEPS {
        return derivation.clone();
    }
    if let Some(short) = by_value_test(search, goal, derivation) {
        return short;
    }
    let plain = rewritten(search, goal, derivation, as_application);
    rewritten(search, goal, &plain, as_one_branch)
}

/// `subst[0, 0](refl, p)`, for two functions whose calls are a pair or a lemma, in place of a long way through their bodies.
fn by_value_test(search: Search, goal: &Goal, derivation: &Derivation) -> Option<Derivation> {
    if derivation.size() <= READABLE_STEPS || !goal.sides().both(Term::is_value) {
        return None;
    }
    let by = subst_at(goal.sides().map(|_| vec![Position(0)]));
    search.step(goal, by, |premise| search.leaf(premise))
}

/// Applies `rewrite` wherever the kernel accepts the result, from the conclusion up.
fn rewritten(search: Search, goal: &Goal, derivation: &Derivation, rewrite: Rewrite) -> Derivation {
    if !derivation.steps().any(|by| matches!(by.technique(), Some(App | Ectx | Pctx | Ectxpure))) {
        return derivation.clone();
    }
    let new = rewrite(goal, derivation).filter(|new| gives(search, goal, new));
    let new = new.as_ref().unwrap_or(derivation);
    let Ok(goals) = search.kernel().premises(goal, new.by()) else { return derivation.clone() };
    let premises = goals.iter().zip(new.premises());
    let premises = premises.map(|(goal, premise)| deep(|| rewritten(search, goal, premise, rewrite)));
    Derivation::new(new.by().clone(), premises.collect())
}

fn gives(search: Search, goal: &Goal, derivation: &Derivation) -> bool {
    search.kernel().lines(goal, derivation).iter().all(|line| line.fault.is_none())
}

/// `app(d, refl)` for `ectx(d, refl)` around a function, and `app(refl, d)` around an argument.
fn as_application(goal: &Goal, derivation: &Derivation) -> Option<Derivation> {
    let By::Technique(Ectx | Pctx | Ectxpure, Some(Witness::Holes(holes))) = derivation.by() else {
        return None;
    };
    let [inside, around] = derivation.premises() else { return None };
    let paths = Pair::from_fn(|side| goal.sides()[side].path_to(holes[side])).transpose()?;
    let below = usize::from(goal.sides().left.names_its_context());
    let premises = match paths.left.get(below..).filter(|_| paths.left == paths.right)? {
        [0] => [inside, around],
        [1] => [around, inside],
        _ => return None,
    };
    Some(Derivation::new(By::Technique(App, None), premises.map(Derivation::clone).into()))
}

/// `subst(refl, red(d))` for the `app`s that lead to the one branch in which two matches differ, and its `lam(d)`.
fn as_one_branch(goal: &Goal, derivation: &Derivation) -> Option<Derivation> {
    let mut path = vec![0; usize::from(goal.sides().left.names_its_context())];
    let above = path.len();
    let mut rest = derivation;
    while is(rest, App) {
        let [function, argument] = rest.premises() else { return None };
        let child = [argument, function].iter().position(|other| is(other, Refl))?;
        path.push(child);
        rest = &rest.premises()[child];
    }
    let at = goal.sides().map(|side| branch_at(side, &path)).transpose()?;
    let [body] = rest.premises() else { return None };
    if path.len() == above || !is(rest, Lam) {
        return None;
    }
    let by = subst_at(at.map(|at| vec![*at]));
    Some(Derivation::new(by, vec![Derivation::axiom(Refl), after_one_step(body)]))
}

/// The position at the end of `path`, if a branch of a match stands there.
fn branch_at(mut term: &Term, path: &[usize]) -> Option<Position> {
    let mut position = Position(0);
    for &child in path {
        position = position.child(term, child);
        term = term.children().get(child)?;
    }
    matches!(term.note(), Some(Note::Branch(..))).then_some(position)
}

fn is(derivation: &Derivation, technique: Technique) -> bool {
    derivation.by().technique() == Some(technique)
}

/// `red[1, 1](derivation)`, as one `red` if that starts with another.
fn after_one_step(derivation: &Derivation) -> Derivation {
    match (derivation.by(), derivation.premises()) {
        (By::Technique(_, Some(Witness::Steps(steps))), [rest]) => {
            Derivation::red(steps.map(|n| n + 1), rest.clone())
        }
        _ => Derivation::red(Pair::new(1, 1), derivation.clone()),
    }
}
