//! Comparing terms: up to bound names, and up to an injective renaming of the free ones.

use super::{Kind, Name, Term};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// Pairs of shared nodes already found to agree, so that sharing never costs exponential time.
type Agreed = FxHashSet<(usize, usize)>;

fn children_agree(
    a: &Term,
    b: &Term,
    agreed: &mut Agreed,
    mut agree: impl FnMut(&Term, &Term, &mut Agreed) -> bool,
) -> bool {
    if (a.is_shared() || b.is_shared()) && !agreed.insert((a.address(), b.address())) {
        return true;
    }
    let mut all = || a.children().iter().zip(b.children()).all(|(a, b)| agree(a, b, agreed));
    if a.size() > super::WORTH_REMEMBERING { deep(all) } else { all() }
}

fn equal(a: &Term, b: &Term, agreed: &mut Agreed) -> bool {
    a.address() == b.address()
        || a.shape() == b.shape()
            && (a.names(), a.0.spelling) == (b.names(), b.0.spelling)
            && a.same_constructor(b)
            && children_agree(a, b, agreed, equal)
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        equal(self, other, &mut Agreed::default())
    }
}

impl Eq for Term {}

/// A one-to-one map between names.
#[derive(Default)]
struct Injection {
    forward: FxHashMap<Name, Name>,
    backward: FxHashMap<Name, Name>,
}

impl Injection {
    fn relate(&mut self, from: Name, to: Name) -> bool {
        *self.forward.entry(from).or_insert(to) == to && *self.backward.entry(to).or_insert(from) == from
    }
}

/// An injective renaming of variables and of context variables, found by comparing terms.
#[derive(Default)]
pub struct Renaming {
    variables: Injection,
    contexts: Injection,
}

impl Renaming {
    /// Extends the renaming so that it takes `from` to `to`. After a failure it is spoilt.
    pub fn extend(&mut self, from: &Term, to: &Term) -> bool {
        self.relate(from, to, &mut Agreed::default())
    }

    pub(super) fn extend_context_variable(&mut self, from: Name, to: Name) -> bool {
        self.contexts.relate(from, to)
    }

    fn relate(&mut self, from: &Term, to: &Term, agreed: &mut Agreed) -> bool {
        if from.shape() != to.shape() {
            return false;
        }
        if from.address() == to.address() && from.names().is_empty() {
            return true;
        }
        let roots_agree = match (from.kind(), to.kind()) {
            (Kind::Var(x), Kind::Var(y)) => self.variables.relate(*x, *y),
            (Kind::In(c, _), Kind::In(d, _)) => self.contexts.relate(*c, *d),
            _ => from.same_constructor(to),
        };
        roots_agree && children_agree(from, to, agreed, |a, b, agreed| self.relate(a, b, agreed))
    }
}
