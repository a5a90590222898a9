//! What a path has assumed of its integers, with values at which all of that holds.
//!
//! The values say for free which way a test may go. Only the other way needs the solver,
//! and it sees just the facts that bear on the test.

use super::oracle::Oracle;
use crate::arithmetic::{Atom, Formula, Monomial, Polynomial};
use crate::limits::Budget;
use crate::term::Integer;
use dashu_int::ops::{DivEuclid, UnsignedAbs};
use rpds::{List, RedBlackTreeMap};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Conditions {
    /// What is known of one atom alone is kept as its range, so a loop's tests do not pile up.
    ranges: RedBlackTreeMap<Atom, Range>,
    facts: List<Rc<Fact>>,
    /// An atom that is missing is 0.
    values: RedBlackTreeMap<Atom, Integer>,
}

struct Fact {
    formula: Formula,
    atoms: Vec<Atom>,
}

#[derive(Clone, Default, PartialEq, Eq)]
struct Range {
    least: Option<Integer>,
    most: Option<Integer>,
}

impl Conditions {
    pub fn value(&self, atom: Atom) -> Integer {
        self.values.get(&atom).cloned().unwrap_or_default()
    }

    pub fn holds(&self, formula: &Formula) -> bool {
        formula.holds_at(&|atom| self.value(atom))
    }

    /// The polynomial with its value for each atom that can have only one.
    pub fn simplified(&self, polynomial: &Polynomial) -> Polynomial {
        let only = |atom: &Atom| {
            self.ranges.get(atom).and_then(|it| it.least.as_ref().filter(|_| it.least == it.most))
        };
        if !polynomial.atoms().any(|atom| only(&atom).is_some()) {
            return polynomial.clone();
        }
        Polynomial::sum(polynomial.terms().iter().map(|(monomial, coefficient)| {
            let open = monomial.atoms().iter().filter(|atom| only(atom).is_none()).copied().collect();
            let factors = monomial.atoms().iter().filter_map(only);
            (Monomial::of(open), factors.fold(coefficient.clone(), |product, it| product * it))
        }))
    }

    /// Adds a fact that defines a new atom, which has this value.
    pub fn define(&mut self, atom: Atom, value: Integer, definition: Formula) {
        if !self.values.contains_key(&atom) {
            self.values.insert_mut(atom, value);
            self.record(definition);
        }
    }

    /// Whether the formula holds here. If it could also go the other way, this is narrowed, and the rest is given.
    pub fn decide(
        &mut self,
        formula: &Formula,
        oracle: &mut Oracle,
        budget: &Budget,
    ) -> (bool, Option<Conditions>) {
        let holds = self.holds(formula);
        let (own, other) =
            if holds { (formula.clone(), formula.negated()) } else { (formula.negated(), formula.clone()) };
        if other.as_truth().is_some() || self.facts.iter().any(|fact| fact.formula == own) {
            return (holds, None);
        }
        let rest = self.with(self.narrowed(other), oracle, budget);
        if rest.is_some() {
            self.record(self.narrowed(own));
        }
        (holds, rest)
    }

    /// The conditions with a formula that does not hold at their values, if other values can be found.
    fn with(&self, formula: Formula, oracle: &mut Oracle, budget: &Budget) -> Option<Conditions> {
        if formula.as_truth() == Some(false) {
            return None;
        }
        let mut atoms = atoms_of(&formula);
        let mut more = self.clone();
        more.record(formula);
        if let [atom] = atoms[..]
            && let Some(range) = more.ranges.get(&atom)
        {
            more.values.insert_mut(atom, range.nearest_to(self.value(atom)));
            if more.facts.iter().all(|fact| !fact.atoms.contains(&atom) || more.holds(&fact.formula)) {
                return Some(more);
            }
        }
        let question = more.bearing_on(&mut atoms);
        for (atom, value) in atoms.iter().zip(oracle.values(question, atoms.len(), budget)?) {
            more.values.insert_mut(*atom, value);
        }
        Some(more)
    }

    /// The formula without the cases that a range rules out.
    fn narrowed(&self, formula: Formula) -> Formula {
        if let Formula::Any(cases) = &formula {
            return Formula::any(cases.iter().map(|case| self.narrowed(case.clone())));
        }
        match as_range(&formula) {
            Some((atom, range)) if self.within(atom, range.clone()).is_empty() => Formula::truth(false),
            _ => formula,
        }
    }

    fn within(&self, atom: Atom, range: Range) -> Range {
        let Some(Range { least, most }) = self.ranges.get(&atom).cloned() else { return range };
        Range { least: least.max(range.least), most: most.into_iter().chain(range.most).min() }
    }

    fn record(&mut self, formula: Formula) {
        match as_range(&formula) {
            Some((atom, range)) => self.ranges.insert_mut(atom, self.within(atom, range)),
            None => self.facts.push_front_mut(Rc::new(Fact { atoms: atoms_of(&formula), formula })),
        }
    }

    /// The facts that `atoms` depend on. It adds the atoms of those, and numbers each by its place.
    pub fn bearing_on(&self, atoms: &mut Vec<Atom>) -> Vec<Formula> {
        let mut places: FxHashMap<Atom, u32> = atoms.iter().copied().zip(0..).collect();
        let mut others: Vec<&Fact> = self.facts.iter().map(|fact| &**fact).collect();
        let mut facts = Vec::new();
        while let Some(found) =
            others.iter().position(|fact| fact.atoms.iter().any(|it| places.contains_key(it)))
        {
            let fact = others.remove(found);
            for atom in &fact.atoms {
                places.entry(*atom).or_insert_with(|| {
                    atoms.push(*atom);
                    atoms.len() as u32 - 1
                });
            }
            facts.push(renumbered(&fact.formula, &|atom| Atom(places[&atom])));
        }
        for (atom, place) in atoms.iter().zip(0..) {
            let Some(range) = self.ranges.get(atom) else { continue };
            let atom = Polynomial::atom(Atom(place));
            facts.extend(range.least.iter().map(|least| Formula::natural(atom.plus(-least))));
            facts.extend(range.most.iter().map(|most| Formula::natural((-&atom).plus(most.clone()))));
        }
        facts
    }
}

impl Range {
    fn is_empty(&self) -> bool {
        self.least.as_ref().zip(self.most.as_ref()).is_some_and(|(least, most)| least > most)
    }

    fn nearest_to(&self, value: Integer) -> Integer {
        let raised = self.least.iter().fold(value, |value, least| value.max(least.clone()));
        self.most.iter().fold(raised, |value, most| value.min(most.clone()))
    }
}

/// Reads `a * x + b >= 0` or `a * x + b == 0` as a range of `x`.
fn as_range(formula: &Formula) -> Option<(Atom, Range)> {
    let (Formula::Natural(polynomial) | Formula::Zero(polynomial)) = formula else { return None };
    let (b, (monomial, a)) = match polynomial.terms() {
        [term] => (Integer::ZERO, term),
        [(one, b), term] if one.atoms().is_empty() => (b.clone(), term),
        _ => return None,
    };
    let [atom] = monomial.atoms() else { return None };
    let size = Integer::from(a.unsigned_abs());
    // With `y` for `x` or `-x`, as `a` is positive or not.
    let least = Some(-(&b).div_euclid(&size));
    let most = matches!(formula, Formula::Zero(_)).then(|| (-b).div_euclid(&size));
    let negated = |bound: Option<Integer>| bound.map(|it| -it);
    Some((
        *atom,
        if *a > Integer::ZERO {
            Range { least, most }
        } else {
            Range { least: negated(most), most: negated(least) }
        },
    ))
}

fn atoms_of(formula: &Formula) -> Vec<Atom> {
    let mut atoms: Vec<Atom> = match formula {
        Formula::Natural(polynomial) | Formula::Zero(polynomial) => polynomial.atoms().collect(),
        Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(atoms_of).collect(),
    };
    atoms.sort();
    atoms.dedup();
    atoms
}

fn renumbered(formula: &Formula, number: &impl Fn(Atom) -> Atom) -> Formula {
    let polynomial = |polynomial: &Polynomial| {
        let monomial = |it: &Monomial| Monomial::of(it.atoms().iter().copied().map(number).collect());
        Polynomial::sum(
            polynomial.terms().iter().map(|(it, coefficient)| (monomial(it), coefficient.clone())),
        )
    };
    match formula {
        Formula::Natural(it) => Formula::natural(polynomial(it)),
        Formula::Zero(it) => Formula::zero(polynomial(it)),
        Formula::All(parts) => Formula::all(parts.iter().map(|part| renumbered(part, number))),
        Formula::Any(parts) => Formula::any(parts.iter().map(|part| renumbered(part, number))),
    }
}
