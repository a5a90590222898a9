//! Inequalities that the rows imply about products of atoms, but that do not follow linearly.

use super::cases::Solver;
use super::ideal::{Ideal, Known, cost, divides, leading, without};
use super::number::Number;
use super::outcome::Failure;
use super::reasons::{Reason, Step, weighted_sum};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::term::Integer;
use std::collections::BTreeSet;
use std::sync::Arc;

const MOST_FACTORS: usize = 32;
const MOST_PRODUCTS: usize = 24;

/// The rows around a broken one, rewritten by the equations among them.
pub struct Neighbourhood {
    pub ideal: Ideal,
    /// The rows that are not constant once they are rewritten, and the equations themselves.
    pub known: Vec<Known>,
    /// Their monomials of degree two or more.
    pub monomials: BTreeSet<Monomial>,
}

impl Neighbourhood {
    fn is_present(&self, monomial: &Monomial) -> bool {
        monomial.atoms().len() < 2 || self.monomials.contains(monomial)
    }

    fn is_factor(&self, monomial: &Monomial) -> bool {
        monomial.atoms().len() < 2 || self.monomials.iter().any(|present| divides(monomial, present))
    }

    pub fn multiplied_atoms(&self) -> BTreeSet<Atom> {
        self.monomials.iter().flat_map(Monomial::atoms).copied().collect()
    }
}

impl Solver<'_> {
    /// Products of two inequalities that the values break, or that bound a factor of a monomial.
    /// If `is_wide`, also those that bring in other monomials.
    pub fn products(&mut self, near: &Neighbourhood, is_wide: bool) -> Result<Vec<Known>, Failure> {
        let atoms = near.multiplied_atoms();
        let inequalities = near.known.iter().rev().filter(|known| known.opposite.is_none());
        let mut factors: Vec<&Known> =
            inequalities.filter(|known| known.polynomial.atoms().any(|atom| atoms.contains(&atom))).collect();
        factors.sort_by_key(|known| (known.polynomial.degree(), known.polynomial.atoms().count()));
        factors.truncate(MOST_FACTORS);
        let mut products = self.squares(near)?;
        for known in near.known.iter().filter(|known| known.polynomial.degree() == 2) {
            let opposite = known.opposite.map(|opposite| (-&known.polynomial, opposite));
            for (polynomial, reason) in [(known.polynomial.clone(), known.reason)].into_iter().chain(opposite)
            {
                products.extend(self.without_squares(polynomial, reason)?);
            }
        }
        for (place, first) in factors.iter().enumerate() {
            for second in &factors[..=place] {
                if products.len() < MOST_PRODUCTS {
                    products.extend(self.product(first, second, near, is_wide)?);
                }
            }
        }
        Ok(products)
    }

    fn product(
        &mut self,
        first: &Known,
        second: &Known,
        near: &Neighbourhood,
        is_wide: bool,
    ) -> Result<Option<Known>, Failure> {
        self.work.spend(4)?;
        let (Some(a), Some(b)) = (leading(&first.polynomial), leading(&second.polynomial)) else {
            return Ok(None);
        };
        let top = a.0.times(&b.0);
        let is_promising =
            near.is_factor(&top) || near.ideal.rewrites(&top) || (is_wide && top.atoms().len() == 2);
        if !is_promising {
            return Ok(None);
        }
        self.work.spend(cost(&first.polynomial) * cost(&second.polynomial) / 8)?;
        let polynomial = &first.polynomial * &second.polynomial;
        let reason = self.reasons.add(Step::Product(first.reason, second.reason));
        self.if_useful(Known { polynomial, reason, opposite: None }, near, is_wide)
    }

    fn if_useful(
        &mut self,
        known: Known,
        near: &Neighbourhood,
        is_wide: bool,
    ) -> Result<Option<Known>, Failure> {
        let known = near.ideal.reduce(known, &mut self.reasons, &mut self.work)?;
        let mut monomials = known.polynomial.terms().iter().map(|term| &term.0);
        let is_useful = if monomials.clone().all(|monomial| near.is_present(monomial)) {
            self.table.value(&known.polynomial).is_negative()
        } else {
            monomials.clone().all(|monomial| near.is_factor(monomial))
                || (is_wide && monomials.any(|monomial| near.monomials.contains(monomial)))
        };
        Ok(is_useful.then_some(known))
    }

    /// Completes squares in a concave quadratic inequality, if that leaves a linear one that the values break.
    fn without_squares(
        &mut self,
        mut polynomial: Polynomial,
        mut reason: Reason,
    ) -> Result<Option<Known>, Failure> {
        while let Some((atom, weight)) = polynomial.terms().iter().find_map(negative_square) {
            // With `p = -w x x + ..` and its derivative `d`, `4 w p + d d` has no `x`.
            let slope = derivative(&polynomial, atom);
            let scale = &Number::Small(8) * &weight;
            polynomial = weighted_sum(&scale, &polynomial, &Number::Small(2), &(&slope * &slope));
            self.work.spend(4 * cost(&polynomial))?;
            let chords =
                [slope.plus(-1), slope].map(|root| self.reasons.add(Step::Consecutive(Arc::new(root))));
            let two_squares = self.reasons.add(Step::Sum(chords.map(|chord| (Number::ONE, chord))));
            reason = self.reasons.add(Step::Sum([(scale, reason), (Number::ONE, two_squares)]));
        }
        let is_useful = polynomial.degree() < 2 && self.table.value(&polynomial).is_negative();
        Ok(is_useful.then_some(Known { polynomial, reason, opposite: None }))
    }

    /// `p (p + 1) >= 0` for linear `p` that are 0 or -1 at the values: the chords that bound a square.
    fn squares(&mut self, near: &Neighbourhood) -> Result<Vec<Known>, Failure> {
        let mut squares = Vec::new();
        for base in bases(near) {
            let centred = base.plus(-self.table.value(&base).integer());
            for root in [centred.plus(-1), centred] {
                let polynomial = &root * &root.plus(1);
                self.work.spend(2 * cost(&polynomial))?;
                let reason = self.reasons.add(Step::Consecutive(Arc::new(root)));
                squares.extend(self.if_useful(Known { polynomial, reason, opposite: None }, near, false)?);
            }
        }
        Ok(squares)
    }
}

fn negative_square((monomial, coefficient): &(Monomial, Integer)) -> Option<(Atom, Number)> {
    match monomial.atoms() {
        [atom, other] if atom == other && *coefficient < Integer::ZERO => {
            Some((*atom, -&Number::of(coefficient)))
        }
        _ => None,
    }
}

fn derivative(polynomial: &Polynomial, atom: Atom) -> Polynomial {
    let factor = Monomial::of(vec![atom]);
    Polynomial::sum(polynomial.terms().iter().map(|(monomial, coefficient)| {
        let power = monomial.atoms().iter().filter(|other| **other == atom).count();
        (without(monomial, &factor), coefficient * power)
    }))
}

/// Atoms whose square is present, and the sums and differences of two whose product is present too.
fn bases(near: &Neighbourhood) -> Vec<Polynomial> {
    let product = |a: Atom, b: Atom| Monomial::of(vec![a, b]);
    let mut squared = near.multiplied_atoms();
    squared.retain(|atom| near.is_factor(&product(*atom, *atom)));
    let mut bases = Vec::new();
    for second in &squared {
        bases.push(Polynomial::atom(*second));
        for first in squared.range(..second).filter(|first| near.is_present(&product(**first, *second))) {
            let (first, second) = (Polynomial::atom(*first), Polynomial::atom(*second));
            bases.extend(
                [1, -1].map(|sign| weighted_sum(&Number::ONE, &first, &Number::Small(sign), &second)),
            );
        }
    }
    bases
}
