//! What is assumed at a point of the search, as bounds on linear forms, and the values being tried.
//! A product of atoms is a variable of its own here.

use super::Model;
use super::number::Number;
use super::outcome::Outcome;
use super::reasons::{Reason, Reasons};
use super::row::{Bound, Range, Row, Terms, Variable, value_at};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use rustc_hash::FxHashMap;

/// A range for one of the table's forms.
#[derive(Clone, Debug)]
pub struct Constraint {
    form: usize,
    range: Range,
}

#[derive(Default)]
pub struct Table {
    pub monomials: Vec<Monomial>,
    pub values: Vec<Number>,
    variables: FxHashMap<Monomial, Variable>,
    /// Each variable that is a product, with its factors.
    products: Vec<(Variable, Vec<Variable>)>,
    /// Every form that has been met, with what is assumed of it.
    rows: Vec<Row>,
    forms: FxHashMap<Terms, usize>,
    /// The forms that have a bound, in the order in which they got one.
    active: Vec<usize>,
    /// The ranges that were narrowed, as they were before.
    trail: Vec<Constraint>,
}

/// A state of the table to go back to.
pub struct Mark {
    trail: usize,
    values: Vec<Number>,
}

impl Table {
    pub fn variable(&mut self, monomial: &Monomial) -> Variable {
        if let Some(variable) = self.variables.get(monomial) {
            return *variable;
        }
        let mut value = Number::ZERO;
        if monomial.atoms().len() > 1 {
            let factors = monomial.atoms().iter().map(|atom| self.variable(&Monomial::of(vec![*atom])));
            let factors: Vec<Variable> = factors.collect();
            value = product(&factors, &self.values);
            self.products.push((self.values.len(), factors));
        }
        self.variables.insert(monomial.clone(), self.values.len());
        self.monomials.push(monomial.clone());
        self.values.push(value);
        self.values.len() - 1
    }

    /// `polynomial >= 0` for the `reason`, and `polynomial <= 0` too if there is an `opposite` one.
    pub fn constraint(
        &mut self,
        polynomial: &Polynomial,
        reason: Reason,
        opposite: Option<Reason>,
        reasons: &mut Reasons,
    ) -> Constraint {
        let mut value = Number::ZERO;
        let mut terms = Vec::with_capacity(polynomial.terms().len());
        for (monomial, coefficient) in polynomial.terms() {
            match monomial.atoms() {
                [] => value = -&Number::of(coefficient),
                _ => terms.push((self.variable(monomial), Number::of(coefficient))),
            }
        }
        terms.sort_unstable_by_key(|term| term.0);
        let upper = opposite.map(|reason| Bound { value: value.clone(), reason });
        let range = Range { lower: Some(Bound { value, reason }), upper };
        let Row { terms, range } = Row { terms, range }.normalised(reasons);
        let form = *self.forms.entry(terms).or_insert_with_key(|terms| {
            self.rows.push(Row { terms: terms.clone(), range: Range::default() });
            self.rows.len() - 1
        });
        Constraint { form, range }
    }

    pub fn assume(&mut self, constraint: &Constraint, reasons: &mut Reasons) -> Outcome {
        let Row { terms, range } = &mut self.rows[constraint.form];
        if terms.is_empty() {
            return constraint.range.check_zero(reasons);
        }
        if range.is_within(&constraint.range) {
            return Ok(());
        }
        if range.is_everything() {
            self.active.push(constraint.form);
        }
        self.trail.push(Constraint { form: constraint.form, range: range.clone() });
        range.narrow(&constraint.range, reasons)
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), values: self.values.clone() }
    }

    /// Forgets what was assumed since the mark.
    pub fn retract(&mut self, mark: &Mark) {
        for Constraint { form, range } in self.trail.drain(mark.trail..).rev() {
            if range.is_everything() {
                self.active.pop();
            }
            self.rows[form].range = range;
        }
    }

    pub fn restore_values(&mut self, mark: &Mark) {
        self.values[..mark.values.len()].clone_from_slice(&mark.values);
    }

    pub fn holds(&self, constraint: &Constraint) -> bool {
        constraint.range.contains(&value_at(&self.rows[constraint.form].terms, &self.values))
    }

    pub fn atoms(&self, constraint: &Constraint) -> impl Iterator<Item = &Atom> {
        self.rows[constraint.form].terms.iter().flat_map(|term| self.monomials[term.0].atoms())
    }

    /// Whether what is assumed of the same form says as much.
    pub fn implies(&self, constraint: &Constraint) -> bool {
        self.rows[constraint.form].range.is_within(&constraint.range)
    }

    /// Whether what is assumed of the same form rules it out.
    pub fn excludes(&self, constraint: &Constraint) -> bool {
        let range = &self.rows[constraint.form].range;
        range.is_above(&constraint.range) || constraint.range.is_above(range)
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &Row> + ExactSizeIterator + Clone {
        self.active.iter().map(|form| &self.rows[*form])
    }

    /// The latest row that does not hold.
    pub fn broken(&self, values: &[Number]) -> Option<&Row> {
        self.rows().rev().find(|row| !row.holds_at(values))
    }

    /// The rows that a chain of shared variables joins to `row`, or of shared atoms if `through_products`.
    pub fn connected(&self, row: &Row, through_products: bool) -> Vec<Row> {
        let mut classes = Classes((0..self.values.len()).collect());
        for pair in self.rows().flat_map(|row| row.terms.windows(2)) {
            classes.join(pair[0].0, pair[1].0);
        }
        for (variable, factors) in self.products.iter().filter(|_| through_products) {
            factors.iter().for_each(|factor| classes.join(*variable, *factor));
        }
        let class = classes.find(row.terms[0].0);
        self.rows().filter(|other| classes.find(other.terms[0].0) == class).cloned().collect()
    }

    pub fn is_linear(&self) -> bool {
        self.products.is_empty()
    }

    /// The values, with each product worked out from its factors.
    pub fn true_values(&self) -> Vec<Number> {
        let mut values = self.values.clone();
        for (variable, factors) in &self.products {
            values[*variable] = product(factors, &self.values);
        }
        values
    }

    pub fn polynomial(&self, terms: &Terms) -> Polynomial {
        Polynomial::sum(
            terms.iter().map(|(variable, factor)| (self.monomials[*variable].clone(), factor.integer())),
        )
    }

    /// Its value when each product has the value of its variable.
    pub fn value(&mut self, polynomial: &Polynomial) -> Number {
        polynomial.terms().iter().fold(Number::ZERO, |sum, (monomial, coefficient)| {
            if monomial.atoms().is_empty() {
                return &sum + &Number::of(coefficient);
            }
            let variable = self.variable(monomial);
            &sum + &(&Number::of(coefficient) * &self.values[variable])
        })
    }

    pub fn model(&self) -> Model {
        let atom = |(monomial, value): (&Monomial, &Number)| match monomial.atoms() {
            [atom] if !value.is_zero() => Some((*atom, value.integer())),
            _ => None,
        };
        let mut values: Vec<(Atom, _)> = self.monomials.iter().zip(&self.values).filter_map(atom).collect();
        values.sort_unstable_by_key(|entry| entry.0);
        Model(values)
    }
}

fn product(factors: &[Variable], values: &[Number]) -> Number {
    factors.iter().fold(Number::ONE, |product, factor| &product * &values[*factor])
}

/// Union-find: each variable's parent.
struct Classes(Vec<Variable>);

impl Classes {
    fn find(&mut self, mut variable: Variable) -> Variable {
        while self.0[variable] != variable {
            self.0[variable] = self.0[self.0[variable]];
            variable = self.0[variable];
        }
        variable
    }

    fn join(&mut self, first: Variable, second: Variable) {
        let (first, second) = (self.find(first), self.find(second));
        self.0[second] = first;
    }
}
