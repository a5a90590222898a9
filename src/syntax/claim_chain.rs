//! The terms that a claim states: two, or more in a chain `t ~ u ~ s`.

use super::{Claim, Scope};
use crate::calculus::{CalculusRef, Goal, Obligation};
use crate::kernel::links;
use crate::term::{Kind, Pair, Term};

/// `ends.left ~ via[0] ~ .. ~ ends.right`
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub ends: Pair,
    pub via: Vec<Term>,
}

impl Chain {
    /// `None` for fewer than two terms.
    pub fn of(terms: &[Term]) -> Option<Chain> {
        let [first, via @ .., last] = terms else { return None };
        Some(Chain { ends: Pair::new(first.clone(), last.clone()), via: via.to_vec() })
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.ends.left].into_iter().chain(&self.via).chain([&self.ends.right])
    }

    /// All its terms as one, to collect their names in reading order.
    pub fn joined(&self) -> Term {
        self.terms().skip(1).cloned().fold(self.ends.left.clone(), Term::app)
    }

    /// As `calculus` relates terms: in `callcc`, all in one fresh context.
    pub fn tested(self, calculus: CalculusRef) -> Chain {
        let ends = calculus.term_test(self.ends.clone(), &mut self.joined().names());
        let via = match ends.left.kind() {
            Kind::In(c, _) => self.via.into_iter().map(|term| Term::within(*c, term)).collect(),
            _ => self.via,
        };
        Chain { ends, via }
    }

    /// The terms alone, if all are in one context that occurs in none of them.
    pub fn in_fresh_context(&self) -> Option<Chain> {
        let inside = |term: &Term| {
            let beside_first = Pair::new(self.ends.left.clone(), term.clone());
            Some(beside_first.terms_in_fresh_context()?.right)
        };
        let via = self.via.iter().map(inside).collect::<Option<_>>()?;
        Some(Chain { ends: self.ends.terms_in_fresh_context()?, via })
    }
}

impl Claim {
    pub fn is_chain(&self) -> bool {
        !self.via.is_empty()
    }

    pub fn chain(&self) -> Chain {
        Chain { ends: self.goal.sides().clone(), via: self.via.clone() }
    }

    /// The same claim of other terms, with no proof.
    pub fn restated(&self, calculus: CalculusRef, Chain { ends, via }: Chain) -> Claim {
        Claim { calculus, goal: self.goal.with_sides(ends), via, parts: Vec::new(), ..self.clone() }
    }

    /// The definitions that its terms see: not those among its pairs.
    pub fn scope_of_goal(&self) -> Scope {
        self.scope.first(self.definitions_before)
    }

    /// What it owes: `goal`, or `goal1`, `goal2`, ..
    pub fn links(&self) -> Vec<Obligation> {
        links(&self.goal, &self.via)
    }

    /// The pairs of its relation, and then its links.
    pub fn all_pairs(&self) -> impl Iterator<Item = Goal> {
        let pairs = self.pairs().map(|(_, pair)| pair.clone());
        pairs.chain(self.links().into_iter().map(|link| link.goal))
    }
}
