//! Why some facts cannot all hold of integers.

use super::{Facts, Formula, Polynomial};
use crate::stack::deep;
use crate::term::Integer;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Certificate {
    /// The fact is an `Any`. Each branch refutes the facts with one of its parts added.
    Cases { fact: usize, branches: Vec<Certificate> },
    /// The first branch adds `p >= 0`, and the second `p <= -1`. Nothing lies between, so this makes every cut.
    Split(Polynomial, Box<[Certificate; 2]>),
    /// Farkas: none of the products is negative, and yet their sum is a negative constant.
    Sum(Vec<Product>),
}

/// A multiplier times some facts `p >= 0` or `p == 0`.
/// Unless one of them is an equation, the multiplier is a constant that is not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub multiplier: Polynomial,
    pub facts: Vec<usize>,
}

impl Certificate {
    pub fn refutes(&self, facts: &Facts) -> bool {
        self.refutes_within(&mut facts.clone())
    }

    fn refutes_within(&self, facts: &mut Facts) -> bool {
        match self {
            Certificate::Cases { fact, branches } => {
                let Some(Formula::Any(parts)) = facts.get(*fact).cloned() else { return false };
                parts.len() == branches.len()
                    && parts
                        .iter()
                        .zip(branches)
                        .all(|(part, branch)| branch.refutes_with(facts, part.clone()))
            }
            Certificate::Split(polynomial, branches) => {
                let natural = Formula::natural(polynomial.clone());
                let negative = natural.negated();
                branches[0].refutes_with(facts, natural) && branches[1].refutes_with(facts, negative)
            }
            Certificate::Sum(products) => {
                let add = |sum: Polynomial, product: &Product| Some(&sum + &product.natural(facts)?);
                let sum = products.iter().try_fold(Polynomial::default(), add);
                sum.and_then(|sum| sum.as_constant()).is_some_and(|sum| sum < Integer::ZERO)
            }
        }
    }

    fn refutes_with(&self, facts: &mut Facts, added: Formula) -> bool {
        let count = facts.len();
        facts.add(added);
        let refutes = deep(|| self.refutes_within(facts));
        facts.truncate(count);
        refutes
    }
}

impl Product {
    /// The product, if the facts show that it is not negative.
    fn natural(&self, facts: &Facts) -> Option<Polynomial> {
        let mut product = self.multiplier.clone();
        let mut is_natural = product.as_constant().is_some_and(|constant| constant >= Integer::ZERO);
        for fact in &self.facts {
            let factor = match facts.get(*fact)? {
                Formula::Natural(factor) => factor,
                Formula::Zero(factor) => {
                    is_natural = true;
                    factor
                }
                Formula::All(_) | Formula::Any(_) => return None,
            };
            product = &product * factor;
        }
        is_natural.then_some(product)
    }
}
