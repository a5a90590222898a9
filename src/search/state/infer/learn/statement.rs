//! Statements about the quantities of a vocabulary.

use super::value_at;
use crate::arithmetic::{Atom, Polynomial};
use crate::term::Integer;
use dashu_int::ops::{DivEuclid, Gcd};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Statement {
    Truth(Atom),
    Zero(Polynomial),
    Natural(Polynomial),
    Multiple(Polynomial, Integer),
    Not(Box<Statement>),
    /// Both hold, or neither does.
    Alike(Box<[Statement; 2]>),
    All(Vec<Statement>),
    Any(Vec<Statement>),
}

impl Statement {
    /// `p == 0`, in lowest terms.
    pub fn zero(polynomial: &Polynomial) -> Statement {
        let divisor = gcd_of(polynomial.terms().iter().map(|(_, coefficient)| coefficient));
        Statement::Zero(divided(polynomial, &divisor).up_to_sign())
    }

    /// `p >= 0`, in lowest terms.
    pub fn natural(polynomial: &Polynomial) -> Statement {
        let varying = polynomial.terms().iter().filter(|(monomial, _)| !monomial.atoms().is_empty());
        Statement::Natural(divided(polynomial, &gcd_of(varying.map(|(_, coefficient)| coefficient))))
    }

    pub fn negated(&self) -> Statement {
        match self {
            Statement::Not(inner) => (**inner).clone(),
            Statement::Natural(polynomial) => Statement::Natural((-polynomial).plus(-1)),
            _ => Statement::Not(Box::new(self.clone())),
        }
    }

    pub fn holds_at(&self, point: &[Integer]) -> bool {
        match self {
            Statement::Truth(atom) => !point[atom.0 as usize].is_zero(),
            Statement::Zero(polynomial) => value_at(polynomial, point).is_zero(),
            Statement::Natural(polynomial) => value_at(polynomial, point) >= Integer::ZERO,
            Statement::Multiple(polynomial, modulus) => (value_at(polynomial, point) % modulus).is_zero(),
            Statement::Not(inner) => !inner.holds_at(point),
            Statement::Alike(pair) => pair[0].holds_at(point) == pair[1].holds_at(point),
            Statement::All(parts) => parts.iter().all(|part| part.holds_at(point)),
            Statement::Any(parts) => parts.iter().any(|part| part.holds_at(point)),
        }
    }

    /// With repeats.
    pub fn atoms(&self) -> Vec<Atom> {
        match self {
            Statement::Truth(atom) => vec![*atom],
            Statement::Zero(it) | Statement::Natural(it) | Statement::Multiple(it, _) => it.atoms().collect(),
            Statement::Not(inner) => inner.atoms(),
            Statement::Alike(pair) => pair.iter().flat_map(Statement::atoms).collect(),
            Statement::All(parts) | Statement::Any(parts) => {
                parts.iter().flat_map(Statement::atoms).collect()
            }
        }
    }
}

/// Never negative, and zero only if all are.
pub fn gcd_of<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut divisor = Integer::ZERO;
    for number in numbers.into_iter().filter(|number| !number.is_zero()) {
        divisor = (&divisor).gcd(number).into();
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

/// Each coefficient is rounded down.
fn divided(polynomial: &Polynomial, divisor: &Integer) -> Polynomial {
    if divisor.is_zero() {
        return polynomial.clone();
    }
    let terms = polynomial.terms().iter();
    Polynomial::sum(terms.map(|(monomial, coefficient)| (monomial.clone(), coefficient.div_euclid(divisor))))
}
