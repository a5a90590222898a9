//! The ways in which a context can be refined at what the two sides are stuck on.

use super::pieces::{self, call, capturing, function, undecided};
use super::reentry;
use crate::calculus::{CalculusRef, Ending, NormalForm};
use crate::term::{Context, Frame, Name, Pair, Term};

/// Each set gets a search of its own: with all the moves at once, it branches too much to get deep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    Plain,
    /// Also those that tell one call from another.
    Reentering,
    /// Few, among them those that use a value and keep it for later.
    Keeping,
}

pub enum Refinement {
    Variable(Name, Term),
    ContextVariable(Name, Context),
    /// Puts one more frame around the whole.
    Surround(Context),
}

impl Refinement {
    pub fn apply(&self, term: &Term) -> Term {
        match self {
            Refinement::Variable(x, v) => term.subst(*x, v),
            Refinement::ContextVariable(c, context) => term.substc(*c, context),
            Refinement::Surround(context) => context.plug(term.clone()),
        }
    }
}

pub fn refinements(
    calculus: CalculusRef,
    moves: Moves,
    labels: &[Name],
    endings: &Pair<Ending>,
) -> Vec<Refinement> {
    let forms = || [&endings.left, &endings.right].into_iter().filter_map(Ending::normal_form);
    let mut heads: Vec<(Name, usize)> = (forms())
        .filter_map(|form| match form {
            NormalForm::OpenStuck { head, .. } => Some((*head, 1)),
            NormalForm::Neutral { head, spine } => Some((*head, spine.depth())),
            _ => None,
        })
        .collect();
    heads.dedup();
    let mut all = Vec::new();
    for &(y, arguments) in &heads {
        let values = match moves {
            Moves::Plain => behaviours(calculus, arguments),
            Moves::Reentering => [behaviours(calculus, arguments), reentry::behaviours(calculus)].concat(),
            Moves::Keeping => reentry::keeping(calculus),
        };
        let raising = labels.iter().flat_map(|label| pieces::raising(*label));
        all.extend(values.into_iter().chain(raising).map(|v| Refinement::Variable(y, v)));
    }
    let frames = |frames: &[Frame]| frames.iter().cloned().collect::<Context>();
    let mut seen = Vec::new();
    for form in forms().filter(|_| heads.is_empty() || !calculus.is_by_value()) {
        match form {
            NormalForm::ContextStuck { context: c, .. } => {
                let applied = frames(&[Frame::In(*c), Frame::AppliedTo(undecided())]);
                let looping = frames(&[Frame::ArgumentOf(function(1, |_| Term::omega()))]);
                all.extend([applied, looping].map(|context| Refinement::ContextVariable(*c, context)));
                if moves == Moves::Keeping {
                    let passed = frames(&[Frame::In(*c), Frame::ArgumentOf(undecided())]);
                    all.push(Refinement::ContextVariable(*c, passed));
                }
            }
            _ if seen.contains(&form.outcome()) || calculus.has_programs() => {}
            NormalForm::Unhandled { label, .. } => {
                let handlers = pieces::handlers(*label).into_iter();
                all.extend(handlers.map(|handler| Refinement::Surround(frames(&[handler]))));
            }
            NormalForm::ControlStuck { .. } => {
                all.push(Refinement::Surround(frames(&[Frame::Reset])));
                all.push(Refinement::Surround(frames(&[Frame::Reset, Frame::ArgumentOf(undecided())])));
            }
            _ => all.push(Refinement::Surround(frames(&[Frame::AppliedTo(undecided())]))),
        }
        seen.push(form.outcome());
    }
    if moves == Moves::Keeping && calculus.has_resets() {
        // A function can use the result twice, and under a reset it can capture.
        all.push(Refinement::Surround(frames(&[Frame::Reset, Frame::ArgumentOf(undecided())])));
    }
    // What is stuck now may need to be applied later, before its variable is used up.
    if calculus.is_by_value() && !heads.is_empty() && calculus.has_resets() {
        all.push(Refinement::Surround(frames(&[Frame::Reset])));
    }
    all
}

/// What a variable that is called with so many `arguments` might do.
fn behaviours(calculus: CalculusRef, arguments: usize) -> Vec<Term> {
    let tested = |a: &[Term]| call(&a[0], [&undecided()]);
    let arguments = arguments.min(12);
    let mut all = vec![function(arguments, |_| undecided()), function(arguments, |_| Term::omega())];
    let arities = if calculus.is_by_value() { 1..=3 } else { arguments..=arguments + 1 };
    for arity in arities {
        // A selector steers into one argument, and a tuple keeps them all for a later one.
        all.extend((0..arity).map(|chosen| function(arity, |a| a[chosen].clone())));
        all.push(function(arity + 1, |a| a[..arity].iter().cloned().fold(a[arity].clone(), Term::app)));
    }
    if !calculus.is_by_value() {
        all.extend([Term::omega(), function(arguments + 1, |_| undecided())]);
        return all;
    }
    all.push(function(1, tested));
    all.push(function(1, |a| call(&undecided(), [&tested(a)])));
    all.push(function(2, |a| call(&a[1], [&undecided(), &a[0]])));
    all.push(function(2, |_| Term::omega()));
    if calculus.has_resets() {
        all.push(capturing(calculus, |_, _| undecided()));
        all.push(capturing(calculus, |a, _| a.clone()));
        all.push(capturing(calculus, |_, k| k.clone()));
        all.push(capturing(calculus, |a, k| function(1, |s| call(&s[0], [a, k]))));
        all.push(capturing(calculus, |_, k| call(&undecided(), [&call(k, [&undecided()])])));
    }
    if calculus.has_programs() {
        let elsewhere = |t: Term| Term::abort(Term::within(Name::new("c").unique(), t));
        all.push(function(1, |_| Term::abort(Term::identity())));
        all.push(function(1, |a| elsewhere(a[0].clone())));
        all.push(capturing(calculus, |a, k| elsewhere(function(1, |s| call(&s[0], [a, k])))));
    }
    all
}
