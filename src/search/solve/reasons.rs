//! Why each derived inequality holds. Recording a step is cheap, and few steps end up in a certificate.

use super::number::Number;
use crate::arithmetic::{Formula, Monomial, Polynomial};
use crate::stack::deep;
use crate::term::Integer;
use rustc_hash::FxHashMap;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// A step, by its place. It stands for `p >= 0`, so an equation has two. It rests only on earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Reason(u32);

#[derive(Clone, Debug)]
pub enum Step {
    /// A fact, a part of one, or a side of a split.
    Premise(Formula),
    /// `-p >= 0`, from the premise `p == 0`.
    Opposite(Reason),
    /// With weights that are not negative.
    Sum([(Number, Reason); 2]),
    /// Divided by the common factor of the coefficients, with the constant rounded down.
    Rounded(Reason),
    Product(Reason, Reason),
    /// `m p >= 0`, from `p >= 0` and `-p >= 0`. Neither `m` nor `p` is a constant.
    Multiple(Arc<Polynomial>, [Reason; 2]),
    /// `p (p + 1) >= 0`, where `p` is not a constant.
    Consecutive(Arc<Polynomial>),
}

#[derive(Default)]
pub struct Reasons {
    steps: Vec<Step>,
    polynomials: FxHashMap<Reason, Arc<Polynomial>>,
}

impl Reasons {
    pub fn add(&mut self, step: Step) -> Reason {
        self.steps.push(step);
        Reason(self.steps.len() as u32 - 1)
    }

    pub fn step(&self, reason: Reason) -> &Step {
        &self.steps[reason.0 as usize]
    }

    /// The premises `p >= 0` and `p <= -1`.
    pub fn sides(&mut self, polynomial: Polynomial) -> [Reason; 2] {
        let natural = Formula::natural(polynomial);
        let negative = natural.negated();
        [natural, negative].map(|side| self.add(Step::Premise(side)))
    }

    /// The premises that `reason` rests on, latest first.
    pub fn premises(&self, reason: Reason) -> Vec<Reason> {
        let mut premises = Vec::new();
        let mut pending = BinaryHeap::from([reason]);
        let mut last = None;
        while let Some(reason) = pending.pop() {
            if last.replace(reason) == Some(reason) {
                continue;
            }
            match self.step(reason) {
                Step::Premise(_) => premises.push(reason),
                Step::Opposite(source) | Step::Rounded(source) => pending.push(*source),
                Step::Sum([(_, a), (_, b)]) | Step::Product(a, b) | Step::Multiple(_, [a, b]) => {
                    pending.extend([*a, *b]);
                }
                Step::Consecutive(_) => {}
            }
        }
        premises
    }

    /// The `p` of `p >= 0`, over the atoms of the facts.
    pub fn polynomial(&mut self, reason: Reason) -> Arc<Polynomial> {
        if let Some(known) = self.polynomials.get(&reason) {
            return known.clone();
        }
        let polynomial = deep(|| self.work_out(reason));
        self.polynomials.insert(reason, polynomial.clone());
        polynomial
    }

    fn work_out(&mut self, reason: Reason) -> Arc<Polynomial> {
        Arc::new(match self.step(reason).clone() {
            Step::Premise(Formula::Natural(polynomial) | Formula::Zero(polynomial)) => return polynomial,
            Step::Premise(_) => Polynomial::default(),
            Step::Opposite(source) => -&*self.polynomial(source),
            Step::Sum([(a, first), (b, second)]) => {
                weighted_sum(&a, &self.polynomial(first), &b, &self.polynomial(second))
            }
            Step::Rounded(source) => {
                let polynomial = self.polynomial(source);
                let divisor = content(&polynomial);
                let divided = |(monomial, coefficient): &(Monomial, Integer)| {
                    (monomial.clone(), Number::of(coefficient).floor(&divisor).integer())
                };
                Polynomial::sum(polynomial.terms().iter().map(divided))
            }
            Step::Product(first, second) => &*self.polynomial(first) * &*self.polynomial(second),
            Step::Multiple(multiplier, [source, _]) => &*multiplier * &*self.polynomial(source),
            Step::Consecutive(polynomial) => &*polynomial * &polynomial.plus(1),
        })
    }
}

/// The greatest common factor of the coefficients other than the constant. It is 1 if there are none.
pub fn content(polynomial: &Polynomial) -> Number {
    let varying = polynomial.terms().iter().filter(|(monomial, _)| !monomial.atoms().is_empty());
    varying.fold(Number::ZERO, |gcd, (_, coefficient)| gcd.gcd(&Number::of(coefficient))).max(Number::ONE)
}

pub fn weighted_sum(a: &Number, first: &Polynomial, b: &Number, second: &Polynomial) -> Polynomial {
    Polynomial::sum(scaled_terms(first, a).chain(scaled_terms(second, b)))
}

pub fn scaled(polynomial: &Polynomial, factor: &Number) -> Polynomial {
    Polynomial::sum(scaled_terms(polynomial, factor))
}

fn scaled_terms(polynomial: &Polynomial, factor: &Number) -> impl Iterator<Item = (Monomial, Integer)> {
    let factor = factor.integer();
    polynomial.terms().iter().map(move |(monomial, coefficient)| (monomial.clone(), coefficient * &factor))
}
