//! Telling the terms in a tree from the parts of its handlers, for which no variable or unknown can stand.

use crate::term::{Features, Kind, Position, Term};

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

/// Whether what stands at `position` in `root` is a term.
pub fn is_term_at(root: &Term, position: Position) -> bool {
    if !root.features().has(Features::HANDLERS) {
        return true;
    }
    let down = |(sort, term): (Sort, _), index| (sort.child(term, index), &Term::children(term)[index]);
    let path = root.path_to(position);
    path.is_some_and(|path| path.into_iter().fold((Sort::Term, root), down).0 == Sort::Term)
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
            for position in (0..term.size()).map(Position) {
                let replaced = term.replace_at(&[position], &mut |_| Term::var(Name::hole()));
                assert_eq!(is_term_at(&term, position), HANDLERS.admits(&replaced), "{term:?} {position:?}");
            }
        }
    }
}
