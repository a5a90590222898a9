//! Values at which some facts hold.

use crate::arithmetic::{Atom, Facts, Formula, Polynomial};
use crate::limits::Budget;
use crate::search::solve::{Answer, Model, solve};
use crate::term::Integer;
use rustc_hash::FxHashMap;

const MOST_ANSWERS: usize = 4_000;
/// How far from 0 a factor is tried, where products are too much for the solver.
const WIDEST_FACTOR: i32 = 24;

/// The solver, and its answers so far.
#[derive(Default)]
pub struct Oracle {
    answers: FxHashMap<Vec<Formula>, Option<Vec<Integer>>>,
    /// Whether some facts were left that may hold after all.
    pub has_failed: bool,
    /// In steps of the stepper, roughly.
    pub work: u64,
}

impl Oracle {
    /// Values for the first `count` atoms.
    pub fn values(&mut self, question: Vec<Formula>, count: usize, budget: &Budget) -> Option<Vec<Integer>> {
        self.work += 2 * question.len() as u64;
        if let Some(known) = self.answers.get(&question) {
            return known.clone();
        }
        let mut facts = Facts::default();
        question.iter().for_each(|fact| facts.add(fact.clone()));
        let model = match self.solve(&facts, budget) {
            Answer::Possible(model) => Some(model),
            Answer::Impossible(_) => None,
            Answer::Unknown => self.with_a_factor_fixed(&facts, budget),
        };
        let values = model.map(|model| (0..count as u32).map(|atom| model.value(Atom(atom))).collect());
        if self.answers.len() == MOST_ANSWERS {
            self.answers.clear();
        }
        self.answers.insert(question, values.clone());
        values
    }

    fn solve(&mut self, facts: &Facts, budget: &Budget) -> Answer {
        let size = facts.len() as u64;
        let answer = solve(facts, budget);
        self.work += 20 + size * (8 + size) + if matches!(answer, Answer::Unknown) { 5_000 } else { 0 };
        answer
    }

    fn with_a_factor_fixed(&mut self, facts: &Facts, budget: &Budget) -> Option<Model> {
        let mut failures = 0;
        if let Some(factor) = facts.iter().find_map(factor).map(Polynomial::atom) {
            for value in (1..=WIDEST_FACTOR).flat_map(|size| [size, 1 - size]) {
                match self.solve(&facts.with(Formula::zero(factor.plus(-value))), budget) {
                    Answer::Possible(model) => return Some(model),
                    Answer::Unknown if failures == 1 => break,
                    Answer::Unknown => failures += 1,
                    Answer::Impossible(_) => {}
                }
            }
        }
        self.has_failed = true;
        None
    }
}

/// An atom of some product.
fn factor(formula: &Formula) -> Option<Atom> {
    match formula {
        Formula::Natural(polynomial) | Formula::Zero(polynomial) => {
            polynomial.terms().iter().find_map(|(monomial, _)| monomial.atoms().get(1).copied())
        }
        Formula::All(parts) | Formula::Any(parts) => parts.iter().find_map(factor),
    }
}
