//! The terms that a claim states: two, or more in a chain `t ~ u ~ s`.

use super::{Claim, Scope};
use crate::calculus::{CalculusRef, Goal, Header, Obligation};
use crate::kernel::links;
use crate::term::{Kind, Names, Pair, Term};

/// `ends.left ~ via[0] ~ .. ~ ends.right`
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    pub header: Header,
    pub ends: Pair,
    pub via: Vec<Term>,
}

impl Chain {
    /// `None` for fewer than two terms.
    pub fn of(terms: &[Term]) -> Option<Chain> {
        let [first, via @ .., last] = terms else { return None };
        Some(Chain {
            header: Header::default(),
            ends: Pair::new(first.clone(), last.clone()),
            via: via.to_vec(),
        })
    }

    pub fn stating(goal: &Goal) -> Chain {
        Chain {
            header: goal.header().cloned().unwrap_or_default(),
            ends: goal.sides().clone(),
            via: Vec::new(),
        }
    }

    /// What it says of its ends.
    pub fn goal(&self) -> Goal {
        Goal::typed(self.header.clone(), self.ends.clone())
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.ends.left].into_iter().chain(&self.via).chain([&self.ends.right])
    }

    /// All its terms and its condition as one, to collect their names in reading order.
    pub fn joined(&self) -> Term {
        self.terms().skip(1).chain(&self.header.condition).cloned().fold(self.ends.left.clone(), Term::app)
    }

    /// As `calculus` relates terms: in `callcc`, all in one fresh context.
    pub fn tested(self, calculus: CalculusRef) -> Chain {
        let typed = self.header.variables.iter().map(|(name, _)| Names::of(*name));
        let mut names = typed.fold(self.joined().names(), |all, name| all | name);
        let ends = calculus.term_test(self.ends.clone(), &mut names);
        let via = match ends.left.kind() {
            Kind::In(c, _) => self.via.into_iter().map(|term| Term::within(*c, term)).collect(),
            _ => self.via,
        };
        Chain { header: self.header, ends, via }
    }

    /// The terms alone, if all are in one context that occurs in none of them.
    pub fn in_fresh_context(&self) -> Option<Chain> {
        let inside = |term: &Term| {
            let beside_first = Pair::new(self.ends.left.clone(), term.clone());
            Some(beside_first.terms_in_fresh_context()?.right)
        };
        let via = self.via.iter().map(inside).collect::<Option<_>>()?;
        Some(Chain { header: self.header.clone(), ends: self.ends.terms_in_fresh_context()?, via })
    }
}

impl Claim {
    pub fn is_chain(&self) -> bool {
        !self.via.is_empty()
    }

    pub fn chain(&self) -> Chain {
        Chain { via: self.via.clone(), ..Chain::stating(&self.goal) }
    }

    /// The same claim of other terms, with no proof.
    pub fn restated(&self, calculus: CalculusRef, chain: Chain) -> Claim {
        Claim { calculus, goal: chain.goal(), via: chain.via, parts: Vec::new(), ..self.clone() }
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
