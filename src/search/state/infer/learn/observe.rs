//! Takes points from a symbolic state, until the hypothesis holds for all its values.

use super::{Learner, Point, Statement, Vocabulary};
use crate::arithmetic::{Atom, Facts, Formula, Polynomial};
use crate::kernel::state::{Knowledge, Meaning};
use crate::limits::Budget;
use crate::search::solve::{Answer, Model, solve};
use crate::term::{Integer, Term};

/// A learner with more points than this is not settling.
const MOST_POINTS: usize = 400;

/// What each quantity is in some state, and what is known there.
#[derive(Clone)]
pub struct Observation {
    pub knowledge: Knowledge,
    pub meanings: Vec<Meaning>,
}

impl Observation {
    /// `read` evaluates a quantity's term. One that has no value of its sort may be anything.
    pub fn new(
        vocabulary: &Vocabulary,
        knowledge: &Knowledge,
        mut read: impl FnMut(&mut Knowledge, &Term) -> Option<Term>,
    ) -> Observation {
        let mut knowledge = knowledge.clone();
        let mut meanings = Vec::new();
        for quantity in &vocabulary.quantities {
            let value = read(&mut knowledge, &quantity.term);
            meanings.push(value.and_then(|value| match quantity.is_truth {
                true => knowledge.truth(&value).map(Meaning::Truth),
                false => knowledge.number(&value).map(Meaning::Number),
            }));
        }
        let mut unused = Unused::after(&knowledge, 0);
        let or_anything = |(meaning, quantity): (Option<Meaning>, &super::Quantity)| {
            let anything = unused.next();
            meaning.unwrap_or(match quantity.is_truth {
                true => Meaning::Truth(Formula::natural(anything)),
                false => Meaning::Number(anything),
            })
        };
        let meanings = meanings.into_iter().zip(&vocabulary.quantities).map(or_anything).collect();
        Observation { knowledge, meanings }
    }

    pub fn point(&self, model: &Model) -> Point {
        let value = |atom| model.value(atom);
        let of = |meaning: &Meaning| match meaning {
            Meaning::Number(number) => number.at(&value),
            Meaning::Truth(formula) => Integer::from(formula.holds_at(&value)),
        };
        self.meanings.iter().map(of).collect()
    }

    /// The facts, and that some statement fails.
    fn against(&self, statements: &[Statement]) -> Facts {
        let mut unused = Unused::after(&self.knowledge, self.meanings.len());
        let failures = statements.iter().map(|statement| self.formula(statement, false, &mut unused));
        self.knowledge.facts().with(Formula::any(failures))
    }

    fn polynomial(&self, of_quantities: &Polynomial) -> Polynomial {
        let mut sum = Polynomial::default();
        for (monomial, coefficient) in of_quantities.terms() {
            let mut product = Polynomial::constant(coefficient.clone());
            for atom in monomial.atoms() {
                if let Meaning::Number(number) = &self.meanings[atom.0 as usize] {
                    product = &product * number;
                }
            }
            sum = &sum + &product;
        }
        sum
    }

    /// Can be met just where the statement `holds`, or fails.
    fn formula(&self, statement: &Statement, holds: bool, unused: &mut Unused) -> Formula {
        let signed = |formula: Formula| if holds { formula } else { formula.negated() };
        match statement {
            Statement::Truth(atom) => signed(match &self.meanings[atom.0 as usize] {
                Meaning::Truth(formula) => formula.clone(),
                Meaning::Number(number) => Formula::zero(number.clone()).negated(),
            }),
            Statement::Zero(polynomial) => signed(Formula::zero(self.polynomial(polynomial))),
            Statement::Natural(polynomial) => signed(Formula::natural(self.polynomial(polynomial))),
            Statement::Multiple(polynomial, modulus) => {
                let modulus = Polynomial::constant(modulus.clone());
                let rest = &self.polynomial(polynomial) - &(&modulus * &unused.next());
                match holds {
                    true => Formula::zero(rest),
                    false => Formula::all([Formula::natural(rest.plus(-1)), Formula::less(&rest, &modulus)]),
                }
            }
            Statement::Not(inner) => self.formula(inner, !holds, unused),
            Statement::Alike(pair) => Formula::any([true, false].map(|first| {
                Formula::all([
                    self.formula(&pair[0], first, unused),
                    self.formula(&pair[1], first == holds, unused),
                ])
            })),
            Statement::All(parts) | Statement::Any(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, holds, unused));
                if matches!(statement, Statement::All(_)) == holds {
                    Formula::all(parts)
                } else {
                    Formula::any(parts)
                }
            }
        }
    }
}

/// Atoms of which the facts say nothing.
struct Unused(u32);

impl Unused {
    fn after(knowledge: &Knowledge, skipped: usize) -> Unused {
        Unused((knowledge.origins().count() + skipped) as u32)
    }

    fn next(&mut self) -> Polynomial {
        self.0 += 1;
        Polynomial::atom(Atom(self.0 - 1))
    }
}

impl Learner {
    /// Weakens the hypothesis until it holds for all values of the state, as far as the solver can tell.
    /// The answer is whether it has gained a point.
    pub fn cover(&mut self, observation: &Observation, budget: &Budget) -> bool {
        let before = self.points.len();
        while self.points.len() < MOST_POINTS && budget.check().is_ok() {
            let Answer::Possible(model) = solve(&observation.against(&self.hypothesis), budget) else {
                break;
            };
            let point = observation.point(&model);
            if self.points.contains(&point) {
                break;
            }
            self.add([point]);
        }
        self.points.len() > before
    }
}
