//! Says what a program has computed or asked in terms of some quantities, which gives new quantities and tests.
//! It works on symbolic values, so it sees through the program's own functions.

use super::learn::{Quantity, Statement, Vocabulary};
use crate::arithmetic::{Atom, Formula, Monomial, Polynomial};
use crate::kernel::state::{Knowledge, Origin};
use crate::term::{Integer, Primitive, Term};

const MOST_QUANTITIES: usize = 40;
const MOST_TESTS: usize = 24;
/// A larger formula or polynomial is no part of a readable condition.
const LARGEST: usize = 12;

pub struct Miner<'a> {
    vocabulary: &'a mut Vocabulary,
    knowledge: &'a Knowledge,
    /// Atoms of the knowledge, each as a sum over a quantity.
    known: Vec<(Atom, Polynomial)>,
}

impl<'a> Miner<'a> {
    /// `values` says what some of the quantities are here. An earlier one is preferred.
    pub fn new(
        vocabulary: &'a mut Vocabulary,
        knowledge: &'a Knowledge,
        values: &[(Atom, Polynomial)],
    ) -> Self {
        let solved = |(quantity, value): &(Atom, Polynomial)| {
            let [atom] = value.atoms().collect::<Vec<_>>()[..] else { return None };
            let (_, sign) = value.terms().last().filter(|(_, it)| *it == it.signum())?;
            let is_plain = matches!(knowledge.origin(atom)?, Origin::Variable(_) | Origin::Measure(..));
            let offset = value.at(&|_| Integer::ZERO);
            let shifted = Polynomial::atom(*quantity).plus(-offset);
            is_plain.then(|| (atom, &shifted * &Polynomial::constant(sign.clone())))
        };
        Miner { vocabulary, knowledge, known: values.iter().filter_map(solved).collect() }
    }

    /// Adds the comparisons in a formula as tests.
    pub fn formula(&mut self, formula: &Formula) {
        if formula.is_larger_than(LARGEST) {
            return;
        }
        match formula {
            Formula::Zero(polynomial) => self.test(polynomial, Statement::zero),
            Formula::Natural(polynomial) => self.test(polynomial, Statement::natural),
            Formula::All(parts) | Formula::Any(parts) => match formula_as_unequal(formula) {
                Some(polynomial) => self.test(&polynomial, Statement::zero),
                None => parts.iter().for_each(|part| self.formula(part)),
            },
        }
    }

    fn test(&mut self, polynomial: &Polynomial, statement: fn(&Polynomial) -> Statement) {
        let Some(polynomial) = self.number(polynomial) else { return };
        if self.vocabulary.tests.len() < MOST_TESTS && self.vocabulary.era_of(polynomial.atoms()).now {
            self.vocabulary.add_test(statement(&polynomial));
        }
    }

    /// The value as a sum over quantities. Each quotient, remainder and product in it becomes one.
    pub fn number(&mut self, value: &Polynomial) -> Option<Polynomial> {
        if value.terms().len() > LARGEST || !value.atoms().all(|atom| self.can_say(atom, 0)) {
            return None;
        }
        let (value, mut sum) = self.without_remainders(value)?;
        let mut expanded = Polynomial::default();
        for (monomial, coefficient) in value.terms() {
            let mut product = Polynomial::constant(coefficient.clone());
            for atom in monomial.atoms() {
                product = &product * &self.atom(*atom)?;
            }
            expanded = &expanded + &product;
        }
        for (monomial, coefficient) in expanded.terms() {
            let linear = match monomial.atoms() {
                [] | [_] => monomial.clone(),
                atoms => {
                    let product = self.vocabulary.sum(&Polynomial::sum([(monomial.clone(), Integer::ONE)]));
                    Monomial::of(vec![self.derive(product, atoms.iter().copied())?])
                }
            };
            sum = &sum + &Polynomial::sum([(linear, coefficient.clone())]);
        }
        Some(sum)
    }

    fn can_say(&self, atom: Atom, depth: usize) -> bool {
        match self.knowledge.origin(atom) {
            Some(Origin::Quotient(m, n)) => {
                depth < 3 && m.atoms().chain(n.atoms()).all(|it| self.can_say(it, depth + 1))
            }
            _ => self.known.iter().any(|(known, _)| *known == atom),
        }
    }

    /// `k * (m / k)` is `m - m % k`. The answer is what is left, and the remainders that were taken out.
    fn without_remainders(&mut self, value: &Polynomial) -> Option<(Polynomial, Polynomial)> {
        let knowledge = self.knowledge;
        let multiple = |(monomial, coefficient): &(Monomial, Integer)| {
            let [atom] = monomial.atoms() else { return None };
            let Origin::Quotient(m, n) = knowledge.origin(*atom)? else { return None };
            let k = n.as_constant().filter(|k| !k.is_zero() && (coefficient % k).is_zero())?;
            Some((m, n, &Polynomial::atom(*atom) * n, Polynomial::constant(coefficient / k)))
        };
        let (mut value, mut remainders) = (value.clone(), Polynomial::default());
        while let Some((m, n, whole, times)) = value.terms().iter().rev().find_map(multiple) {
            value = &value + &(&times * &(m - &whole));
            remainders = &remainders - &(&times * &self.division(Primitive::Remainder, m, n)?);
        }
        Some((value, remainders))
    }

    fn atom(&mut self, atom: Atom) -> Option<Polynomial> {
        match self.knowledge.origin(atom)? {
            Origin::Quotient(m, n) => self.division(Primitive::Divide, m, n),
            _ => self.known.iter().find(|(known, _)| *known == atom).map(|(_, sum)| sum.clone()),
        }
    }

    fn division(&mut self, operation: Primitive, m: &Polynomial, n: &Polynomial) -> Option<Polynomial> {
        let (m, n) = (self.number(m)?, self.number(n)?);
        let term = Term::primitive(operation, [self.vocabulary.sum(&m), self.vocabulary.sum(&n)]);
        self.derive(term, m.atoms().chain(n.atoms())).map(Polynomial::atom)
    }

    fn derive(&mut self, term: Term, from: impl Iterator<Item = Atom>) -> Option<Atom> {
        let quantities = &self.vocabulary.quantities;
        let has_room = quantities.len() < MOST_QUANTITIES || quantities.iter().any(|it| it.term == term);
        let era = self.vocabulary.era_of(from);
        has_room.then(|| self.vocabulary.add(Quantity { term, is_truth: false, era }))
    }
}

/// The `p` of `p != 0`.
fn formula_as_unequal(formula: &Formula) -> Option<Polynomial> {
    let Formula::Any(parts) = formula else { return None };
    let [Formula::Natural(below), Formula::Natural(above)] = &parts[..] else { return None };
    let polynomial = above.plus(1);
    (below.plus(1) == -&polynomial).then_some(polynomial)
}
