//! Statements as the terms that a person would write.

use super::{Statement, Vocabulary};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::term::{Integer, Op, Primitive, Term, builtin};
use dashu_int::ops::Abs;

impl Vocabulary {
    pub fn term(&self, statement: &Statement) -> Term {
        match statement {
            Statement::Truth(atom) => self.quantity(*atom).term.clone(),
            Statement::Zero(polynomial) => self.equation(polynomial),
            Statement::Natural(polynomial) => self.inequality(polynomial),
            Statement::Multiple(polynomial, modulus) => {
                let operands = [self.sum(polynomial), Term::integer(modulus.clone())];
                let remainder = Term::primitive(Primitive::Remainder, operands);
                Term::primitive(Primitive::Equal, [remainder, Term::integer(0)])
            }
            Statement::Not(inner) => negation(&self.term(inner)),
            Statement::Alike(pair) => Term::primitive(Primitive::Equal, pair.iter().map(|it| self.term(it))),
            Statement::All(parts) => all_of(parts.iter().map(|it| self.term(it)).collect()),
            Statement::Any(parts) => any_of(parts.iter().map(|it| self.term(it)).collect()),
        }
    }

    pub fn sum(&self, polynomial: &Polynomial) -> Term {
        sum(polynomial, &|atom| self.quantity(atom).term.clone())
    }

    /// Solved for the part that stands alone best.
    fn equation(&self, polynomial: &Polynomial) -> Term {
        let parts = || polynomial.terms().iter().filter(|(monomial, _)| !monomial.atoms().is_empty());
        let awkwardness = |(monomial, coefficient): &&(Monomial, Integer)| {
            let atoms = monomial.atoms();
            let repeats = polynomial.atoms().filter(|atom| atoms.contains(atom)).count();
            let of_its_sign = parts().filter(|(_, other)| other.sign() == coefficient.sign()).count();
            (!self.era_of(atoms.iter().copied()).now, repeats, coefficient.abs(), of_its_sign)
        };
        let Some((monomial, coefficient)) = parts().min_by_key(awkwardness) else {
            return Term::truth(polynomial.terms().is_empty());
        };
        let subject = Polynomial::sum([(monomial.clone(), coefficient.abs())]);
        let rest = if *coefficient > Integer::ZERO { &subject - polynomial } else { &subject + polynomial };
        Term::primitive(Primitive::Equal, [self.sum(&subject), self.sum(&rest)])
    }

    fn inequality(&self, polynomial: &Polynomial) -> Term {
        let positive_part = |of: &Polynomial| {
            let is_kept =
                |(monomial, it): &&(Monomial, Integer)| !monomial.atoms().is_empty() && *it > Integer::ZERO;
            Polynomial::sum(of.terms().iter().filter(is_kept).cloned())
        };
        let (larger, smaller) = (positive_part(polynomial), positive_part(&-polynomial));
        let constant = polynomial - &(&larger - &smaller);
        let (sign, smaller, larger) = match constant.as_constant() {
            Some(it) if it == Integer::NEG_ONE => (Primitive::Less, smaller, larger),
            _ if smaller.terms().is_empty() => (Primitive::AtMost, -&constant, larger),
            _ => (Primitive::AtMost, smaller, &larger + &constant),
        };
        Term::primitive(sign, [self.sum(&smaller), self.sum(&larger)])
    }
}

/// What is added comes before what is taken away, and a constant last among its kind.
fn sum(polynomial: &Polynomial, term: &dyn Fn(Atom) -> Term) -> Term {
    let mut parts: Vec<_> = polynomial.terms().iter().collect();
    parts.sort_by_key(|(monomial, it)| (*it < Integer::ZERO, monomial.atoms().is_empty()));
    let product = |monomial: &Monomial, coefficient: Integer| {
        let factor = (!coefficient.is_one()).then(|| Term::integer(coefficient));
        let factors = factor.into_iter().chain(monomial.atoms().iter().map(|atom| term(*atom)));
        factors.reduce(|a, b| Term::primitive(Primitive::Multiply, [a, b])).unwrap_or(Term::integer(1))
    };
    let mut total: Option<Term> = None;
    for (monomial, coefficient) in parts {
        let sign = if *coefficient < Integer::ZERO { Primitive::Subtract } else { Primitive::Add };
        total = Some(match total {
            Some(earlier) => Term::primitive(sign, [earlier, product(monomial, coefficient.abs())]),
            None if *coefficient == Integer::NEG_ONE && !monomial.atoms().is_empty() => {
                Term::primitive(Primitive::Negate, [product(monomial, Integer::ONE)])
            }
            None => product(monomial, coefficient.clone()),
        });
    }
    total.unwrap_or(Term::integer(0))
}

pub fn negation(condition: &Term) -> Term {
    use Primitive::*;
    match condition.as_op() {
        Some((Op::Primitive(Not), [inner])) => inner.clone(),
        Some((Op::Primitive(Equal), operands)) => Term::primitive(Unequal, operands.to_vec()),
        Some((Op::Primitive(Unequal), operands)) => Term::primitive(Equal, operands.to_vec()),
        Some((Op::Primitive(Less), [a, b])) => Term::primitive(AtMost, [b.clone(), a.clone()]),
        Some((Op::Primitive(AtMost), [a, b])) => Term::primitive(Less, [b.clone(), a.clone()]),
        _ => Term::primitive(Not, [condition.clone()]),
    }
}

/// `a && b && ..`
pub fn all_of(parts: Vec<Term>) -> Term {
    let both = |rest, first| Term::conditional(first, rest, Term::truth(false));
    parts.into_iter().rev().reduce(both).unwrap_or(Term::truth(true))
}

/// `a || b || ..`
pub fn any_of(parts: Vec<Term>) -> Term {
    let either = |rest, first| Term::conditional(first, Term::truth(true), rest);
    parts.into_iter().rev().reduce(either).unwrap_or(Term::truth(false))
}

/// The inverse of [`any_of`].
pub fn disjuncts(mut condition: &Term) -> Vec<Term> {
    let mut parts = Vec::new();
    while let Some((Op::Match(of), [first, then, rest])) = condition.as_op()
        && *of == builtin::booleans()
        && then.as_truth() == Some(true)
    {
        parts.push(first.clone());
        condition = rest;
    }
    parts.push(condition.clone());
    parts
}

/// The inverse of [`all_of`].
pub fn conjuncts(mut condition: &Term) -> Vec<Term> {
    let mut parts = Vec::new();
    while let Some((Op::Match(of), [first, rest, otherwise])) = condition.as_op()
        && *of == builtin::booleans()
        && otherwise.as_truth() == Some(false)
    {
        parts.push(first.clone());
        condition = rest;
    }
    parts.push(condition.clone());
    parts
}
