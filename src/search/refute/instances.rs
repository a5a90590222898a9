//! Small instances of a law, by which a false one is refuted.

use super::labels::{handling, labels_to_try};
use crate::calculus::{CalculusRef, Goal};
use crate::term::{Abstraction, Context, Frame, Instance, Kind, Name, Term};

enum Choice {
    Term(Abstraction),
    Context(Context),
}

/// The instances without unknowns, simplest first.
/// A pair that has no unknowns has one: itself.
pub fn instances(calculus: CalculusRef, law: &Goal) -> impl Iterator<Item = Instance> + use<> {
    let mut taken = law.names();
    let needs_labels = law.has_unknowns() && calculus.has_handlers();
    let labels = if needs_labels { labels_to_try(law.sides()) } else { Vec::new() };
    let choices: Vec<(Name, Vec<Choice>)> = (law.unknowns().into_iter())
        .map(|(name, parameters)| {
            let own = ["f", "g", "h"].map(Name::new).into_iter().find(|name| !taken.may_contain(*name));
            let f = Term::var(taken.variable_like(own.unwrap_or(Name::hole())));
            match parameters {
                Some(count) => (name, terms(calculus, &f, count, &labels)),
                None => (name, contexts(calculus, &f, &labels)),
            }
        })
        .collect();
    let sizes: Vec<usize> = choices.iter().map(|(_, choices)| choices.len()).collect();
    // With many unknowns, trying the same kind for all of them reaches further, sooner.
    let count = sizes.len();
    let uniform = (0..if count > 1 { 6 } else { 0 }).map(move |rank| vec![rank; count]);
    let by_total =
        (0..=sizes.iter().map(|size| size - 1).sum()).flat_map(move |total| ranks(sizes.clone(), total));
    uniform.chain(by_total).map(move |ranks| {
        let mut instance = Instance::default();
        for ((name, choices), rank) in choices.iter().zip(ranks) {
            match &choices[rank % choices.len()] {
                Choice::Term(term) => {
                    instance.terms.insert(*name, term.clone());
                }
                Choice::Context(context) => {
                    instance.contexts.insert(*name, context.clone());
                }
            }
        }
        instance
    })
}

/// Every choice of one rank below each of `sizes` that adds up to `total`.
fn ranks(sizes: Vec<usize>, total: usize) -> impl Iterator<Item = Vec<usize>> {
    // Puts `amount` into the first `places` ranks, as far to the front as it goes.
    let pour = |sizes: &[usize], ranks: &mut [usize], places: usize, mut amount: usize| {
        for (rank, size) in ranks.iter_mut().zip(sizes).take(places) {
            *rank = amount.min(size - 1);
            amount -= *rank;
        }
    };
    let mut first = vec![0; sizes.len()];
    pour(&sizes, &mut first, sizes.len(), total);
    std::iter::successors(Some(first), move |ranks| {
        let lowest = ranks.iter().position(|rank| *rank > 0)?;
        let place = (lowest + 1..sizes.len()).find(|place| ranks[*place] + 1 < sizes[*place])?;
        let mut next = ranks.clone();
        next[place] += 1;
        pour(&sizes, &mut next, place, ranks[..place].iter().sum::<usize>() - 1);
        Some(next)
    })
}

fn terms(calculus: CalculusRef, f: &Term, parameters: usize, labels: &[Name]) -> Vec<Choice> {
    let id = Term::identity();
    let omega = Term::omega();
    let xs: Vec<Term> = (0..parameters as u32).rev().map(Term::bound).collect();
    let apply = |head: &Term, arguments: &[Term]| arguments.iter().cloned().fold(head.clone(), Term::app);
    let constant = |body: &Term| Term::lam(Name::new("u"), body.lift(1));
    // A call that nothing else makes, and that shows every parameter.
    let call = if xs.is_empty() { Term::app(f.clone(), id.clone()) } else { apply(f, &xs) };
    let control =
        |operator: Kind, body: Term| Term::app(Term::new(operator), Term::lam(Name::new("k"), body));
    let resume = |value: Term| Term::app(Term::bound(0), value);

    let mut bodies = vec![id.clone(), omega.clone(), call.clone(), f.clone()];
    bodies.extend(xs.iter().cloned());
    if calculus.has_resets() {
        bodies.push(control(Kind::Shift, f.clone()));
        bodies.push(control(Kind::Shift, resume(resume(f.clone()))));
        bodies.push(control(
            Kind::Shift,
            apply(&Term::app(f.clone(), Term::bound(0)), &xs.iter().map(|x| x.lift(1)).collect::<Vec<_>>()),
        ));
        bodies.push(Term::reset(call.clone()));
    }
    if calculus.has_programs() {
        bodies.extend([Term::abort(id.clone()), Term::abort(call.clone())]);
        bodies.push(Term::app(Term::new(Kind::Callcc), f.clone()));
    }
    bodies.extend(labels.iter().map(|label| Term::raise(*label, f.clone())));
    let passing_on = |label: &Name| handling(*label, |x, k| apply(f, &[x, k])).plug(call.clone());
    bodies.extend(labels.iter().map(passing_on));
    bodies.extend(xs.iter().map(|x| Term::app(x.clone(), f.clone())));
    bodies.extend([constant(&omega), constant(&call), constant(f)]);
    bodies.into_iter().map(|body| Choice::Term(Abstraction { parameters, body })).collect()
}

fn contexts(calculus: CalculusRef, f: &Term, labels: &[Name]) -> Vec<Choice> {
    let constant = |body: Term| Frame::ArgumentOf(Term::lam(Name::new("u"), body));
    let mut frames = vec![Frame::AppliedTo(f.clone()), Frame::AppliedTo(Term::omega())];
    if calculus.is_by_value() {
        frames.insert(1, Frame::ArgumentOf(f.clone()));
        frames.extend([constant(Term::omega()), constant(Term::identity())]);
    }
    if calculus.has_resets() {
        frames.push(Frame::ArgumentOf(Term::new(Kind::Shift)));
    }
    if calculus.has_programs() {
        frames.extend([Frame::ArgumentOf(Term::new(Kind::Callcc)), constant(Term::abort(Term::identity()))]);
    }
    // An unknown context may raise, but has no handler around its hole.
    frames.extend(labels.iter().map(|label| Frame::ArgumentOf(Term::new(Kind::Do(*label)))));
    let twice = Context::from_iter([Frame::AppliedTo(Term::identity()), Frame::AppliedTo(f.clone())]);
    let single = frames.into_iter().map(|frame| Context::default().push(frame));
    [Context::default()].into_iter().chain(single).chain([twice]).map(Choice::Context).collect()
}
