//! Walking one term, or two side by side to find where they differ.

use crate::calculus::CalculusRef;
use crate::stack::deep;
use crate::term::{Kind, Pair, Position, Term};

/// Tells the terms in a tree from the parts of its handlers, for which no variable or unknown can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Term,
    /// The clauses from some label on, or the binder of `return`.
    Clauses,
    /// The `x` of `l x k -> t`.
    ArgumentBinder,
    /// Its `k`.
    ContinuationBinder,
}

impl Sort {
    /// The sort of a child of `parent`, which itself is of this sort.
    pub fn child(self, parent: &Term, index: usize) -> Sort {
        match (parent.kind(), index) {
            (Kind::Handle(_) | Kind::Clause(..), 1) => Sort::Clauses,
            (Kind::Clause(..), _) => Sort::ArgumentBinder,
            _ if self == Sort::ArgumentBinder => Sort::ContinuationBinder,
            _ => Sort::Term,
        }
    }
}

/// A part of a term, and where it stands in the whole.
#[derive(Clone, Copy)]
pub struct Subterm<'t> {
    pub term: &'t Term,
    pub position: Position,
    pub sort: Sort,
}

impl<'t> Subterm<'t> {
    pub fn root(term: &'t Term) -> Self {
        Subterm { term, position: Position(0), sort: Sort::Term }
    }

    fn child(self, index: usize) -> Self {
        let Subterm { term, position, sort } = self;
        let position = position.child(term, index);
        Subterm { term: &term.children()[index], position, sort: sort.child(term, index) }
    }

    /// Whether `subst` can put a variable for it.
    pub fn is_replaceable(self, calculus: CalculusRef) -> bool {
        self.sort == Sort::Term && self.term.loose() == 0 && calculus.substitutes(self.term)
    }
}

/// `term` and its parts in reading order, but for those that are not `wanted` and all inside them.
pub fn subterms(term: &Term, wanted: fn(&Term) -> bool) -> impl Iterator<Item = Subterm<'_>> {
    let mut pending = vec![Subterm::root(term)];
    std::iter::from_fn(move || {
        let next = pending.pop()?;
        let children = (0..next.term.children().len()).rev().map(|index| next.child(index));
        pending.extend(children.filter(|child| wanted(child.term)));
        Some(next)
    })
}

/// Whether the two agree at the root, up to the name of a context variable.
pub fn alike(a: &Term, b: &Term) -> bool {
    a.same_constructor(b) || a.names_its_context() && b.names_its_context()
}

/// The one walk over two terms. Each use says what counts as a difference, and what it makes of one.
pub trait Walk<'t> {
    type Found;

    /// `None` if the two have nothing in common, so that the difference lies further out.
    fn compare(&mut self, here: Pair<Subterm<'t>>) -> Option<Self::Found>;

    /// What is found in each child, if the roots are [`alike`] and all the children compare.
    fn inside(&mut self, here: Pair<Subterm<'t>>) -> Option<Vec<Self::Found>> {
        let compare = |index| deep(|| self.compare(here.map(|parent| parent.child(index))));
        let children = 0..here.left.term.children().len();
        alike(here.left.term, here.right.term).then(|| children.map(compare).collect())?
    }
}

pub fn roots<'t>(left: &'t Term, right: &'t Term) -> Pair<Subterm<'t>> {
    Pair::new(Subterm::root(left), Subterm::root(right))
}

/// Whether `whole` or a part of it passes `test`. Parts of up to `size` nodes are not entered.
pub fn has_part(whole: &Term, size: u64, test: impl Fn(&Term) -> bool) -> bool {
    let mut is_found = false;
    whole.visit(|part| {
        is_found |= test(part);
        !is_found && part.size() > size
    });
    is_found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::HANDLERS;
    use crate::term::Name;
    use crate::testing::{Random, cases};

    #[test]
    fn a_term_stands_just_where_a_variable_could() {
        for seed in cases(100) {
            let term = Random::new(HANDLERS, seed).term(20);
            for Subterm { position, sort, .. } in subterms(&term, |_| true) {
                let replaced = term.replace_at(&[position], &mut |_| Term::var(Name::hole()));
                assert_eq!(sort == Sort::Term, HANDLERS.admits(&replaced), "{term:?} {position:?}");
            }
        }
    }
}
