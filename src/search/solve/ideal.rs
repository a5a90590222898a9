//! Equations used as rules that rewrite polynomials: a Gröbner basis, completed up to a degree.

use super::number::Number;
use super::outcome::{Failure, Outcome, Work};
use super::reasons::{Reason, Reasons, Step, weighted_sum};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::term::Integer;
use std::cmp::Ordering;
use std::sync::Arc;

const MOST_RULES: usize = 48;

/// `polynomial >= 0`, and `polynomial <= 0` too if there is an `opposite` reason.
#[derive(Clone, Debug)]
pub struct Known {
    pub polynomial: Polynomial,
    pub reason: Reason,
    pub opposite: Option<Reason>,
}

/// An equation, to be used for what its leading monomial divides.
#[derive(Clone)]
struct Rule {
    polynomial: Polynomial,
    reasons: [Reason; 2],
    leading: Monomial,
    coefficient: Number,
}

#[derive(Default)]
pub struct Ideal {
    rules: Vec<Rule>,
}

impl Known {
    pub fn holds_at(&self, value: &impl Fn(Atom) -> Integer) -> bool {
        let sign = self.polynomial.at(value).cmp(&Integer::ZERO);
        if self.opposite.is_some() { sign.is_eq() } else { sign.is_ge() }
    }
}

impl Rule {
    fn known(&self) -> Known {
        Known {
            polynomial: self.polynomial.clone(),
            reason: self.reasons[0],
            opposite: Some(self.reasons[1]),
        }
    }

    /// The reason for `cofactor * polynomial >= 0` on side 0, and for its opposite on side 1.
    fn reason_times(&self, cofactor: &Monomial, side: usize, reasons: &mut Reasons) -> Reason {
        if cofactor.atoms().is_empty() {
            return self.reasons[side];
        }
        let equation = [self.reasons[side], self.reasons[1 - side]];
        reasons.add(Step::Multiple(Arc::new(alone(cofactor)), equation))
    }

    fn times(&self, cofactor: &Monomial, reasons: &mut Reasons) -> Known {
        let [reason, opposite] = [0, 1].map(|side| self.reason_times(cofactor, side, reasons));
        Known { polynomial: &self.polynomial * &alone(cofactor), reason, opposite: Some(opposite) }
    }

    /// Cancels the term of `known` that is `coefficient * cofactor * leading`.
    fn cancel(
        &self,
        known: &Known,
        coefficient: &Number,
        cofactor: &Monomial,
        reasons: &mut Reasons,
    ) -> Known {
        let gcd = coefficient.gcd(&self.coefficient);
        let (scale, size) = (self.coefficient.abs().floor(&gcd), coefficient.abs().floor(&gcd));
        let side = usize::from(coefficient.is_negative() == self.coefficient.is_negative());
        let mut sum = |reason: Reason, side: usize| {
            let multiple = self.reason_times(cofactor, side, reasons);
            reasons.add(Step::Sum([(scale.clone(), reason), (size.clone(), multiple)]))
        };
        let weight = if side == 0 { size.clone() } else { -&size };
        Known {
            polynomial: weighted_sum(
                &scale,
                &known.polynomial,
                &weight,
                &(&self.polynomial * &alone(cofactor)),
            ),
            reason: sum(known.reason, side),
            opposite: known.opposite.map(|opposite| sum(opposite, 1 - side)),
        }
    }
}

impl Ideal {
    pub fn equations(&self) -> impl Iterator<Item = Known> {
        self.rules.iter().map(Rule::known)
    }

    pub fn rewrites(&self, monomial: &Monomial) -> bool {
        self.rules.iter().any(|rule| divides(&rule.leading, monomial))
    }

    pub fn reduce(&self, mut known: Known, reasons: &mut Reasons, work: &mut Work) -> Result<Known, Failure> {
        while let Some((rule, coefficient, cofactor)) = self.redex(&known.polynomial) {
            known = rule.cancel(&known, &coefficient, &cofactor, reasons);
            work.spend(cost(&known.polynomial) + cost(&rule.polynomial))?;
        }
        Ok(known)
    }

    fn redex(&self, polynomial: &Polynomial) -> Option<(&Rule, Number, Monomial)> {
        let terms = polynomial.terms().iter().filter(|term| self.rewrites(&term.0));
        let (monomial, coefficient) = terms.max_by(|a, b| graded(&a.0, &b.0))?;
        let rule = self.rules.iter().find(|rule| divides(&rule.leading, monomial))?;
        Some((rule, Number::of(coefficient), without(monomial, &rule.leading)))
    }

    /// Adds an equation, and rewrites the rules whose leading monomial it divides.
    pub fn add(&mut self, equation: Known, reasons: &mut Reasons, work: &mut Work) -> Outcome {
        let mut pending = vec![equation];
        while let Some(equation) = pending.pop() {
            let Known { polynomial, reason, opposite } = self.reduce(equation, reasons, work)?;
            let (Some(opposite), Some((leading, coefficient))) = (opposite, leading(&polynomial)) else {
                continue;
            };
            let (leading, coefficient) = (leading.clone(), Number::of(coefficient));
            if leading.atoms().is_empty() {
                return Err(Failure::absurd(
                    if coefficient.is_negative() { reason } else { opposite },
                    reasons,
                ));
            }
            let outdated = self.rules.extract_if(.., |rule| divides(&leading, &rule.leading));
            pending.extend(outdated.map(|rule| rule.known()));
            self.rules.push(Rule { polynomial, reasons: [reason, opposite], leading, coefficient });
        }
        Ok(())
    }

    /// One round of Buchberger's algorithm, on the overlaps of at most this degree.
    pub fn complete(&mut self, degree: usize, reasons: &mut Reasons, work: &mut Work) -> Outcome {
        let rules: Vec<Rule> =
            self.rules.iter().filter(|rule| rule.leading.atoms().len() > 1).cloned().collect();
        for (place, first) in rules.iter().enumerate() {
            for second in &rules[..place] {
                let cofactor = without(&second.leading, &first.leading);
                let overlap = first.leading.times(&cofactor);
                if cofactor == second.leading
                    || overlap.atoms().len() > degree
                    || self.rules.len() >= MOST_RULES
                {
                    continue;
                }
                let multiple = first.times(&cofactor, reasons);
                let difference = second.cancel(
                    &multiple,
                    &first.coefficient,
                    &without(&overlap, &second.leading),
                    reasons,
                );
                work.spend(2 * cost(&difference.polynomial))?;
                self.add(difference, reasons, work)?;
            }
        }
        Ok(())
    }
}

/// The work of making a polynomial.
pub fn cost(polynomial: &Polynomial) -> usize {
    let term = |(monomial, coefficient): &(Monomial, Integer)| {
        4 + monomial.atoms().len() + 8 * Number::of(coefficient).excess().pow(2)
    };
    4 + polynomial.terms().iter().map(term).sum::<usize>()
}

/// By degree, and then by the latest atoms.
fn graded(first: &Monomial, second: &Monomial) -> Ordering {
    let (first, second) = (first.atoms(), second.atoms());
    first.len().cmp(&second.len()).then_with(|| first.iter().rev().cmp(second.iter().rev()))
}

pub fn leading(polynomial: &Polynomial) -> Option<&(Monomial, Integer)> {
    polynomial.terms().iter().max_by(|a, b| graded(&a.0, &b.0))
}

pub fn divides(divisor: &Monomial, monomial: &Monomial) -> bool {
    let mut atoms = monomial.atoms().iter();
    divisor.atoms().iter().all(|wanted| atoms.any(|atom| atom == wanted))
}

/// What is left of `monomial` when the factors that it shares with `other` are taken out.
pub fn without(monomial: &Monomial, other: &Monomial) -> Monomial {
    let mut atoms = monomial.atoms().to_vec();
    for shared in other.atoms() {
        if let Some(place) = atoms.iter().position(|atom| atom == shared) {
            atoms.remove(place);
        }
    }
    Monomial::of(atoms)
}

pub fn alone(monomial: &Monomial) -> Polynomial {
    Polynomial::sum([(monomial.clone(), Integer::ONE)])
}
