//! Writes a refutation as a certificate. A step that is not a sum of products becomes a lemma:
//! a `Split` whose first branch goes on with it, and whose second refutes its negation.

use super::number::Number;
use super::outcome::{Branch, Refutation, Shape};
use super::reasons::{Reason, Reasons, Step, content, scaled};
use crate::arithmetic::{Certificate, Formula, Polynomial, Product};
use crate::stack::deep;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// `facts` are the premises that stand for the facts, in order.
pub fn certificate(refutation: &Refutation, facts: Vec<Reason>, reasons: &mut Reasons) -> Certificate {
    Writer { reasons, facts, lemmas: Vec::new(), written: FxHashMap::default() }.write(refutation)
}

struct Writer<'a> {
    reasons: &'a mut Reasons,
    /// The facts as the checker will have them at this point, lemmas apart.
    facts: Vec<Reason>,
    /// Those of the leaf at hand, each with the refutation of its negation.
    lemmas: Vec<(Polynomial, Certificate)>,
    written: FxHashMap<Reason, Vec<Product>>,
}

impl Writer<'_> {
    fn write(&mut self, refutation: &Refutation) -> Certificate {
        match &refutation.shape {
            Shape::Absurd(reason) => self.leaf(*reason),
            Shape::Branches { disjunction: Some(disjunction), branches } => Certificate::Cases {
                fact: self.place(*disjunction),
                branches: branches.iter().map(|branch| self.branch(branch)).collect(),
            },
            Shape::Branches { disjunction: None, branches } => {
                let polynomial = (*self.reasons.polynomial(branches[0].premises[0])).clone();
                Certificate::Split(polynomial, Box::new([0, 1].map(|side| self.branch(&branches[side]))))
            }
        }
    }

    fn branch(&mut self, branch: &Branch) -> Certificate {
        let count = self.facts.len();
        self.facts.extend(&branch.premises);
        let certificate = deep(|| self.write(&branch.refutation));
        self.facts.truncate(count);
        certificate
    }

    fn place(&self, premise: Reason) -> usize {
        self.facts.iter().rposition(|fact| *fact == premise).expect("a refutation rests on premises in scope")
    }

    fn leaf(&mut self, reason: Reason) -> Certificate {
        let sum = Certificate::Sum(self.products(reason));
        self.written.clear();
        let lemmas = self.lemmas.drain(..).rev();
        lemmas.fold(sum, |rest, (lemma, denial)| Certificate::Split(lemma, Box::new([rest, denial])))
    }

    /// Products that add up to the polynomial of `reason`.
    fn products(&mut self, reason: Reason) -> Vec<Product> {
        let mut products = Vec::new();
        let mut weights = BTreeMap::from([(reason, Number::ONE)]);
        while let Some((reason, weight)) = weights.pop_last() {
            let mut pass = |source: Reason, factor: &Number| {
                let total = weights.entry(source).or_insert(Number::ZERO);
                *total = &*total + &(factor * &weight);
            };
            match self.reasons.step(reason) {
                Step::Sum(parts) => parts.iter().for_each(|(factor, source)| pass(*source, factor)),
                Step::Opposite(source) => pass(*source, &Number::Small(-1)),
                Step::Premise(_) => products.push(product(&weight, vec![self.place(reason)])),
                _ => products.extend(self.shared(reason).iter().map(|part| Product {
                    multiplier: scaled(&part.multiplier, &weight),
                    facts: part.facts.clone(),
                })),
            }
        }
        merged(products)
    }

    fn shared(&mut self, reason: Reason) -> &[Product] {
        if !self.written.contains_key(&reason) {
            let products = deep(|| self.unfold(reason));
            self.written.insert(reason, products);
        }
        &self.written[&reason]
    }

    fn unfold(&mut self, reason: Reason) -> Vec<Product> {
        match self.reasons.step(reason).clone() {
            Step::Rounded(source) => {
                let mut denial = self.products(source);
                denial.push(product(&content(&self.reasons.polynomial(source)), vec![self.next_place()]));
                self.lemma(reason, Certificate::Sum(denial))
            }
            Step::Product(first, second) => times(&self.products(first), &self.products(second)),
            Step::Multiple(multiplier, equation) => self.multiple(reason, &multiplier, equation),
            Step::Consecutive(polynomial) => {
                // With `n = -p - 1`, `n (n + 1)` is `p (p + 1)`, so one sum serves for both signs.
                let (denied, sign) = (self.next_place(), self.next_place() + 1);
                let parts = [vec![denied], vec![sign], vec![sign, sign]];
                let sum = Certificate::Sum(parts.map(|facts| product(&Number::ONE, facts)).into());
                self.lemma(reason, Certificate::Split((*polynomial).clone(), Box::new([sum.clone(), sum])))
            }
            Step::Premise(_) | Step::Opposite(_) | Step::Sum(_) => self.products(reason),
        }
    }

    /// An equation that rests on inequalities can be multiplied only once the multiplier's sign is known.
    fn multiple(&mut self, reason: Reason, multiplier: &Polynomial, equation: [Reason; 2]) -> Vec<Product> {
        let natural = self.products(equation[0]);
        if natural.iter().all(|part| part.facts.iter().any(|fact| self.is_equation(*fact))) {
            return times(&natural, &[Product { multiplier: multiplier.clone(), facts: Vec::new() }]);
        }
        let opposite = self.products(equation[1]);
        let denied = [product(&Number::ONE, vec![self.next_place()])];
        let sign = [product(&Number::ONE, vec![self.next_place() + 1])];
        let if_natural = [&denied[..], &times(&natural, &sign)].concat();
        let if_negative = [&denied[..], &times(&opposite, &sign), &opposite].concat();
        let branches = Box::new([if_natural, if_negative].map(Certificate::Sum));
        self.lemma(reason, Certificate::Split(multiplier.clone(), branches))
    }

    fn is_equation(&self, place: usize) -> bool {
        let step = self.facts.get(place).map(|fact| self.reasons.step(*fact));
        matches!(step, Some(Step::Premise(Formula::Zero(_))))
    }

    fn next_place(&self) -> usize {
        self.facts.len() + self.lemmas.len()
    }

    fn lemma(&mut self, reason: Reason, denial: Certificate) -> Vec<Product> {
        let place = self.next_place();
        self.lemmas.push(((*self.reasons.polynomial(reason)).clone(), denial));
        vec![product(&Number::ONE, vec![place])]
    }
}

fn product(weight: &Number, facts: Vec<usize>) -> Product {
    Product { multiplier: Polynomial::constant(weight.integer()), facts }
}

fn times(first: &[Product], second: &[Product]) -> Vec<Product> {
    let pair = |a: &Product, b: &Product| {
        let mut facts = [&a.facts[..], &b.facts[..]].concat();
        facts.sort_unstable();
        Product { multiplier: &a.multiplier * &b.multiplier, facts }
    };
    merged(first.iter().flat_map(|a| second.iter().map(|b| pair(a, b))).collect())
}

fn merged(mut products: Vec<Product>) -> Vec<Product> {
    products.sort_by(|a, b| a.facts.cmp(&b.facts));
    products.dedup_by(|later, earlier| {
        let is_like = later.facts == earlier.facts;
        if is_like {
            earlier.multiplier = &earlier.multiplier + &later.multiplier;
        }
        is_like
    });
    products.retain(|product| !product.multiplier.terms().is_empty());
    products
}
