//! The equations and congruences that some points satisfy. Coordinate `i` of a point is the value of `Atom(i)`.

pub use super::sample::samples;

use super::ideal::{alone, divides, without};
use super::number::Number;
use super::reasons::weighted_sum;
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::term::Integer;
use rustc_hash::FxHashSet;
use std::cmp::Ordering;

/// Any `n` points satisfy a polynomial of `n + 1` terms, so a long one says more of the points than of their source.
const MOST_NONLINEAR_TERMS: usize = 16;
const MOST_DIVISION_STEPS: usize = 64;
const PRIME: u64 = (1 << 61) - 1;

/// Polynomials of at most this degree that vanish on the points, and from which the other such follow,
/// but for nonlinear ones of very many terms. Those of lower degree come first.
/// Each has no common factor, and gives its latest atom in terms of earlier ones as far as it can.
pub fn equalities(points: &[Vec<Integer>], degree: usize) -> Vec<Polynomial> {
    let mut seen = FxHashSet::default();
    let points: Vec<&[Integer]> =
        points.iter().map(Vec::as_slice).filter(|point| seen.insert(*point)).collect();
    let Some(width) = points.iter().map(|point| point.len()).min() else {
        return vec![Polynomial::constant(1)];
    };
    let residues: Vec<Vec<u64>> = points.iter().map(|point| point.iter().map(residue).collect()).collect();
    let mut found = Vec::new();
    for degree in 1..=degree {
        let mut echelon = Echelon::default();
        for monomial in monomials(width, degree) {
            if found.iter().any(|known| has_multiple_led_by(known, &monomial, degree)) {
                continue;
            }
            let at = |point: &Vec<u64>| {
                monomial.atoms().iter().fold(1, |all, atom| times(all, point[atom.0 as usize]))
            };
            let column = residues.iter().map(at).collect();
            let support = echelon.add(monomial, column);
            let support = support.filter(|support| degree == 1 || support.len() <= MOST_NONLINEAR_TERMS);
            let equality = support.and_then(|support| vanishing(&support, &points));
            found.extend(equality.filter(|equality| !follows(equality, &found)));
        }
    }
    found
}

/// Each `(p, k)` says that `k` divides `p` at every point, where `k >= 2` is as large as it can be.
/// `p` is a constant plus an atom, or plus a sum or a difference of two that says more than they do alone.
pub fn congruences(points: &[Vec<Integer>]) -> Vec<(Polynomial, Integer)> {
    let width = points.iter().map(Vec::len).min().unwrap_or(0);
    let period = |form: &Polynomial| {
        let first = value(form, &points[0]);
        points.iter().fold(Number::ZERO, |gcd, point| gcd.gcd(&(&value(form, point) - &first)))
    };
    let atoms: Vec<Polynomial> = (0..width).map(|place| Polynomial::atom(Atom(place as u32))).collect();
    let periods: Vec<Number> = atoms.iter().map(period).collect();
    let mut forms: Vec<(Polynomial, Number)> = atoms.iter().cloned().zip(periods.iter().cloned()).collect();
    for later in 0..width {
        for earlier in 0..later {
            let implied = periods[later].gcd(&periods[earlier]);
            let (difference, sum) = (&atoms[later] - &atoms[earlier], &atoms[later] + &atoms[earlier]);
            // Modulo 2, the sum is the difference.
            for (form, least) in [(difference, implied.clone()), (sum, implied.max(Number::Small(2)))] {
                let modulus = period(&form);
                if modulus > least {
                    forms.push((form, modulus));
                }
            }
        }
    }
    let congruence = |(form, modulus): (Polynomial, Number)| {
        let first = value(&form, &points[0]);
        let remainder = &first - &(&first.floor(&modulus) * &modulus);
        (form.plus(-remainder.integer()), modulus.integer())
    };
    forms.into_iter().filter(|(_, modulus)| *modulus > Number::ONE).map(congruence).collect()
}

fn value(polynomial: &Polynomial, point: &[Integer]) -> Number {
    Number::of(&polynomial.at(&|atom| point[atom.0 as usize].clone()))
}

/// A later atom outweighs any product of earlier ones.
fn lexical(first: &Monomial, second: &Monomial) -> Ordering {
    first.atoms().iter().rev().cmp(second.atoms().iter().rev())
}

fn leading(polynomial: &Polynomial) -> Option<&(Monomial, Integer)> {
    polynomial.terms().iter().max_by(|a, b| lexical(&a.0, &b.0))
}

/// In lexical order.
fn monomials(width: usize, degree: usize) -> Vec<Monomial> {
    let mut all = vec![Monomial::default()];
    for place in 0..width {
        let atom = Monomial::of(vec![Atom(place as u32)]);
        let mut next = 0;
        while let Some(monomial) = all.get(next) {
            if monomial.atoms().len() < degree {
                all.push(monomial.times(&atom));
            }
            next += 1;
        }
    }
    all.sort_by(lexical);
    all
}

fn has_multiple_led_by(known: &Polynomial, monomial: &Monomial, degree: usize) -> bool {
    leading(known).is_some_and(|(leading, _)| {
        divides(leading, monomial)
            && known.degree() + monomial.atoms().len() - leading.atoms().len() <= degree
    })
}

/// Whether division by the known polynomials soon leaves nothing.
fn follows(polynomial: &Polynomial, known: &[Polynomial]) -> bool {
    let mut rest = polynomial.clone();
    for _ in 0..MOST_DIVISION_STEPS {
        let Some((monomial, a)) = leading(&rest) else { return true };
        let mut divisors = known.iter().filter_map(|divisor| Some((divisor, leading(divisor)?)));
        let Some((divisor, (top, b))) = divisors.find(|(_, (top, _))| divides(top, monomial)) else { break };
        let multiple = divisor * &alone(&without(monomial, top));
        rest = weighted_sum(&Number::of(b), &rest, &-&Number::of(a), &multiple);
    }
    false
}

/// The polynomial over these monomials that vanishes on the points, worked out exactly.
fn vanishing(support: &[Monomial], points: &[&[Integer]]) -> Option<Polynomial> {
    let mut basis: Vec<Polynomial> = support.iter().map(alone).collect();
    for point in points {
        let mut values: Vec<Number> = basis.iter().map(|polynomial| value(polynomial, point)).collect();
        let Some(place) = values.iter().position(|value| !value.is_zero()) else { continue };
        let (pivot, weight) = (basis.remove(place), values.remove(place));
        for (polynomial, value) in basis.iter_mut().zip(values).filter(|(_, value)| !value.is_zero()) {
            *polynomial = primitive(&weighted_sum(&weight, polynomial, &-&value, &pivot));
        }
    }
    basis.pop()
}

/// With no common factor, and a positive leading coefficient.
fn primitive(polynomial: &Polynomial) -> Polynomial {
    let gcd = polynomial.terms().iter().fold(Number::ZERO, |gcd, term| gcd.gcd(&Number::of(&term.1)));
    let is_negative = leading(polynomial).is_some_and(|term| term.1 < Integer::ZERO);
    let divisor = if is_negative { -gcd.integer() } else { gcd.integer() };
    Polynomial::sum(polynomial.terms().iter().map(|(monomial, factor)| (monomial.clone(), factor / &divisor)))
}

/// Gaussian elimination modulo a prime, which is quick and tells which monomials an equality has.
#[derive(Default)]
struct Echelon {
    independent: Vec<Monomial>,
    /// Each with the place of its pivot, which is 1. After the values at the points come the
    /// weights of the independent monomials whose sum it is.
    columns: Vec<(usize, Vec<u64>)>,
}

impl Echelon {
    /// If the monomial's values depend on earlier ones, gives the monomials of that dependency.
    fn add(&mut self, monomial: Monomial, mut column: Vec<u64>) -> Option<Vec<Monomial>> {
        let points = column.len();
        column.resize(points + self.independent.len(), 0);
        for (pivot, earlier) in &self.columns {
            if column[*pivot] != 0 {
                let factor = PRIME - column[*pivot];
                for (entry, other) in column.iter_mut().zip(earlier) {
                    *entry = reduced(*entry + times(factor, *other));
                }
            }
        }
        let Some(pivot) = column[..points].iter().position(|entry| *entry != 0) else {
            let used = self.independent.iter().zip(&column[points..]).filter(|(_, weight)| **weight != 0);
            return Some(used.map(|(earlier, _)| earlier.clone()).chain([monomial]).collect());
        };
        column.push(1);
        let scale = inverse(column[pivot]);
        self.columns.push((pivot, column.into_iter().map(|entry| times(entry, scale)).collect()));
        self.independent.push(monomial);
        None
    }
}

fn residue(integer: &Integer) -> u64 {
    let prime = Integer::from(PRIME);
    u64::try_from((integer % &prime + &prime) % &prime).unwrap_or(0)
}

/// Of a number below twice the prime.
fn reduced(number: u64) -> u64 {
    if number >= PRIME { number - PRIME } else { number }
}

fn times(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    reduced((product as u64 & PRIME) + (product >> 61) as u64)
}

/// By Fermat's little theorem.
fn inverse(number: u64) -> u64 {
    (0..61).rev().fold(1, |power, bit| {
        let square = times(power, power);
        if (PRIME - 2) >> bit & 1 == 1 { times(square, number) } else { square }
    })
}
