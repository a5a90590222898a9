//! What a state knows, written in the language's own expressions.

use crate::arithmetic::{Atom, Formula, Polynomial};
use crate::kernel::state::{Knowledge, Meaning, Origin};
use crate::search::solve::Model;
use crate::stack::deep;
use crate::term::{Integer, Name, Primitive, Term, Type};
use rustc_hash::FxHashMap;

pub struct Expressions<'a> {
    knowledge: &'a Knowledge,
    /// With one, each integer and each truth is written as its value there.
    model: Option<&'a Model>,
    atoms: FxHashMap<Atom, Term>,
}

impl<'a> Expressions<'a> {
    pub fn new(knowledge: &'a Knowledge, model: Option<&'a Model>) -> Self {
        Expressions { knowledge, model, atoms: FxHashMap::default() }
    }

    pub fn term(&mut self, term: &Term) -> Term {
        self.unresolved(&self.knowledge.resolve(term))
    }

    fn variable(&mut self, name: Name) -> Term {
        match (self.knowledge.meaning(name), self.model) {
            (None, _) => Term::var(name),
            (Some(Meaning::Number(number)), None) => self.polynomial(number),
            (Some(Meaning::Truth(formula)), None) => self.formula(formula),
            (Some(Meaning::Number(number)), Some(model)) => Term::integer(number.at(&|it| model.value(it))),
            (Some(Meaning::Truth(formula)), Some(model)) => {
                Term::truth(formula.holds_at(&|it| model.value(it)))
            }
        }
    }

    pub fn formula(&mut self, formula: &Formula) -> Term {
        match formula {
            Formula::Natural(polynomial) => self.natural(polynomial),
            Formula::Zero(polynomial) => self.equation(Primitive::Equal, polynomial),
            Formula::All(parts) => {
                let and = |rest, part| Term::conditional(part, rest, Term::truth(false));
                self.formulas(parts).into_iter().rev().reduce(and).unwrap_or(Term::truth(true))
            }
            Formula::Any(parts) => match denied_equation(parts) {
                Some(polynomial) => self.equation(Primitive::Unequal, &polynomial),
                None => {
                    let or = |rest, part| Term::conditional(part, Term::truth(true), rest);
                    self.formulas(parts).into_iter().rev().reduce(or).unwrap_or(Term::truth(false))
                }
            },
        }
    }

    fn formulas(&mut self, formulas: &[Formula]) -> Vec<Term> {
        formulas.iter().map(|formula| deep(|| self.formula(formula))).collect()
    }

    fn natural(&mut self, polynomial: &Polynomial) -> Term {
        if let Some(truth) = self.as_truth(polynomial) {
            return self.atom(truth);
        }
        if let Some(truth) = self.as_truth(&(-polynomial).plus(-1)) {
            return Term::primitive(Primitive::Not, [self.atom(truth)]);
        }
        let (sign, difference) = match polynomial.at(&|_| Integer::ZERO) == Integer::NEG_ONE {
            true => (Primitive::Less, polynomial.plus(1)),
            false => (Primitive::AtMost, polynomial.clone()),
        };
        let (larger, smaller) = self.sides(&difference);
        Term::primitive(sign, [sum(smaller), sum(larger)])
    }

    fn equation(&mut self, sign: Primitive, polynomial: &Polynomial) -> Term {
        let (added, taken) = self.sides(polynomial);
        let mut sides = [sum(added), sum(taken)];
        sides.sort_by_key(|side| side.as_integer().is_some());
        Term::primitive(sign, sides)
    }

    /// The atom that the polynomial is, if that stands for a truth.
    fn as_truth(&self, polynomial: &Polynomial) -> Option<Atom> {
        let atom = polynomial.atoms().next().filter(|atom| *polynomial == Polynomial::atom(*atom))?;
        match self.knowledge.origin(atom)? {
            Origin::Variable(name) if self.knowledge.type_of(*name) != Some(&Type::Int) => Some(atom),
            Origin::Same(..) => Some(atom),
            _ => None,
        }
    }

    fn polynomial(&mut self, polynomial: &Polynomial) -> Term {
        if let Some(value) = polynomial.as_constant() {
            return Term::integer(value);
        }
        let (added, taken) = self.sides(polynomial);
        let first = (!added.is_empty()).then(|| sum(added));
        let without = |whole, part| match whole {
            Some(whole) => Some(Term::primitive(Primitive::Subtract, [whole, part])),
            None => Some(Term::primitive(Primitive::Negate, [part])),
        };
        taken.into_iter().fold(first, without).unwrap_or(Term::integer(0))
    }

    /// The products that are added, and those that are taken away. A constant comes last.
    fn sides(&mut self, polynomial: &Polynomial) -> (Vec<Term>, Vec<Term>) {
        let (remainder, rest) = self.without_remainder(polynomial);
        let mut monomials = rest.terms().to_vec();
        monomials.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.atoms().len()));
        let mut products = Vec::from_iter(remainder.map(|(remainder, times)| (vec![remainder], times)));
        for (monomial, times) in monomials {
            products.push((monomial.atoms().iter().map(|atom| self.atom(*atom)).collect(), times));
        }
        let (mut added, mut taken) = (Vec::new(), Vec::new());
        for (factors, times) in products {
            match times < Integer::ZERO {
                true => taken.push(product(-times, factors)),
                false => added.push(product(times, factors)),
            }
        }
        (added, taken)
    }

    /// Arithmetic knows `m % n` as `m - n * (m / n)`. If that is added or taken away, this gives it, its sign and the rest.
    fn without_remainder(&mut self, polynomial: &Polynomial) -> (Option<(Term, Integer)>, Polynomial) {
        for atom in polynomial.atoms() {
            let Some(Origin::Quotient(m, n)) = self.knowledge.origin(atom) else { continue };
            let remainder = m - &(n * &Polynomial::atom(atom));
            for (sign, rest) in [(1, polynomial - &remainder), (-1, polynomial + &remainder)] {
                let variables =
                    |it: &Polynomial| it.terms().iter().filter(|it| !it.0.atoms().is_empty()).count();
                if rest.atoms().all(|it| it != atom) && variables(&rest) < variables(polynomial) {
                    let operands = [m, n].map(|it| deep(|| self.polynomial(it)));
                    return (Some((Term::primitive(Primitive::Remainder, operands), sign.into())), rest);
                }
            }
        }
        (None, polynomial.clone())
    }

    fn atom(&mut self, atom: Atom) -> Term {
        if let Some(known) = self.atoms.get(&atom) {
            return known.clone();
        }
        let term = deep(|| match self.knowledge.origin(atom) {
            Some(Origin::Variable(name)) => Term::var(*name),
            Some(Origin::Quotient(m, n)) => {
                Term::primitive(Primitive::Divide, [m, n].map(|it| self.polynomial(it)))
            }
            Some(Origin::Choice(condition, yes, no)) => {
                Term::conditional(self.formula(condition), self.polynomial(yes), self.polynomial(no))
            }
            Some(Origin::Measure(measure, name)) => Term::app(measure.clone(), Term::var(*name)),
            // Not resolved: a later value of a variable may mention this very atom.
            Some(Origin::Same(left, right)) => {
                Term::primitive(Primitive::Equal, [left, right].map(|it| self.unresolved(it)))
            }
            None => Term::var(Name::hole()),
        });
        self.atoms.insert(atom, term.clone());
        term
    }

    fn unresolved(&mut self, term: &Term) -> Term {
        let names: Vec<Name> = term.variables();
        let meanings: Vec<Term> = names.iter().map(|name| self.variable(*name)).collect();
        term.close(&names).instantiate(&meanings)
    }
}

/// The `p` of `p < 0 || p > 0`.
fn denied_equation(parts: &[Formula]) -> Option<Polynomial> {
    let [Formula::Natural(below), Formula::Natural(above)] = parts else { return None };
    (below.plus(1) == -&above.plus(1)).then(|| above.plus(1))
}

fn sum(terms: Vec<Term>) -> Term {
    terms
        .into_iter()
        .reduce(|sum, term| Term::primitive(Primitive::Add, [sum, term]))
        .unwrap_or(Term::integer(0))
}

fn product(times: Integer, factors: Vec<Term>) -> Term {
    let times = (times != Integer::ONE).then(|| Term::integer(times));
    let multiplied = |product, factor| Term::primitive(Primitive::Multiply, [product, factor]);
    times.into_iter().chain(factors).reduce(multiplied).unwrap_or(Term::integer(1))
}
