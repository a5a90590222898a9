//! The labels of a claim, and the small handlers that the searches make of them.

use crate::search::effort::LABELS_TRIED;
use crate::term::{Features, Frame, Handler, Kind, Name, Pair, Term};
use rustc_hash::FxHashSet;

/// The labels that `pair` raises or handles, in reading order.
pub fn labels(pair: &Pair) -> Vec<Name> {
    let whole = pair.joined();
    let mut visited = FxHashSet::default();
    let mut known = FxHashSet::default();
    let mut labels = Vec::new();
    whole.visit(|term| {
        if let Kind::Do(label) | Kind::Clause(label, _) = term.kind()
            && known.insert(*label)
        {
            labels.push(*label);
        }
        term.features().has(Features::HANDLERS) && visited.insert(term.address())
    });
    labels
}

/// `stem`, with a number if that is among the labels `taken`.
pub fn fresh_label(stem: &str, taken: &[Name]) -> Name {
    let mut label = Name::new(stem);
    let mut number = 0;
    while taken.contains(&label) {
        number += 1;
        label = Name::new(&format!("{stem}{number}"));
    }
    label
}

/// The first labels of `pair`, and one that it does not know.
pub fn labels_to_try(pair: &Pair) -> Vec<Name> {
    let mut labels = labels(pair);
    let fresh = fresh_label("op", &labels);
    labels.truncate(LABELS_TRIED);
    labels.push(fresh);
    labels
}

/// `handle _ with { label x k -> body(x, k) }`
pub fn handling(label: Name, body: impl FnOnce(Term, Term) -> Term) -> Frame {
    let [x, k] = ["x", "k"].map(|name| Name::new(name).unique());
    let clause = body(Term::var(x), Term::var(k)).bind(&[x, k]);
    Frame::Handle(Handler::build(vec![(label, clause)], Term::identity()))
}
