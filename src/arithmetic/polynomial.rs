//! Polynomials with integer coefficients, in normal form.

use crate::term::Integer;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// An integer that is not known, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub u32);

/// A product of atoms, in order. The empty one is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(Vec<Atom>);

/// The monomials are in order and no coefficient is zero, so equal polynomials are `==`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, Integer)>);

impl Monomial {
    pub fn of(mut atoms: Vec<Atom>) -> Monomial {
        atoms.sort();
        Monomial(atoms)
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.0
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        Monomial::of([self.atoms(), other.atoms()].concat())
    }
}

impl Polynomial {
    pub fn constant(value: impl Into<Integer>) -> Polynomial {
        Polynomial::sum([(Monomial::default(), value.into())])
    }

    pub fn atom(atom: Atom) -> Polynomial {
        Polynomial(vec![(Monomial(vec![atom]), Integer::ONE)])
    }

    pub fn sum(terms: impl IntoIterator<Item = (Monomial, Integer)>) -> Polynomial {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 += &later.1;
            }
            is_like
        });
        terms.retain(|(_, coefficient)| *coefficient != Integer::ZERO);
        Polynomial(terms)
    }

    /// The constant comes first, if there is one.
    pub fn terms(&self) -> &[(Monomial, Integer)] {
        &self.0
    }

    pub fn as_constant(&self) -> Option<Integer> {
        match self.terms() {
            [] => Some(Integer::ZERO),
            [(monomial, value)] if monomial.atoms().is_empty() => Some(value.clone()),
            _ => None,
        }
    }

    /// With repeats.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.0.iter().flat_map(|(monomial, _)| monomial.atoms()).copied()
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|(monomial, _)| monomial.atoms().len()).max().unwrap_or(0)
    }

    pub fn plus(&self, value: impl Into<Integer>) -> Polynomial {
        self + &Polynomial::constant(value)
    }

    pub fn at(&self, value: &impl Fn(Atom) -> Integer) -> Integer {
        let product = |(monomial, coefficient): &(Monomial, Integer)| {
            monomial.atoms().iter().fold(coefficient.clone(), |product, atom| product * value(*atom))
        };
        self.0.iter().map(product).sum()
    }

    /// Of `p` and `-p`, the one that stands for both in `p == 0`.
    pub fn up_to_sign(self) -> Polynomial {
        match self.0.last().map(|(_, coefficient)| coefficient.cmp(&Integer::ZERO)) {
            Some(Ordering::Less) => -&self,
            _ => self,
        }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        Polynomial::sum(self.0.iter().chain(&other.0).cloned())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial(self.0.iter().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect())
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: &Polynomial) -> Polynomial {
        let products = self.0.iter().flat_map(|(m, a)| other.0.iter().map(move |(n, b)| (m.times(n), a * b)));
        Polynomial::sum(products)
    }
}
