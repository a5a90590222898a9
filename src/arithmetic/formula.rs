//! Statements about integers, with negation pushed inwards.

use super::{Atom, Polynomial};
use crate::stack::deep;
use crate::term::Integer;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// `p >= 0`
    Natural(Arc<Polynomial>),
    /// `p == 0`
    Zero(Arc<Polynomial>),
    All(Arc<[Formula]>),
    Any(Arc<[Formula]>),
}

/// Formulas that are assumed. None is an `All`, and a certificate names each by its place.
#[derive(Clone, Debug, Default)]
pub struct Facts(Vec<Formula>);

impl Formula {
    pub fn truth(is_true: bool) -> Formula {
        if is_true { Formula::All(Arc::default()) } else { Formula::Any(Arc::default()) }
    }

    pub fn as_truth(&self) -> Option<bool> {
        match self {
            Formula::All(parts) if parts.is_empty() => Some(true),
            Formula::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn natural(polynomial: Polynomial) -> Formula {
        match polynomial.as_constant() {
            Some(value) => Formula::truth(value >= Integer::ZERO),
            None => Formula::Natural(Arc::new(polynomial)),
        }
    }

    pub fn zero(polynomial: Polynomial) -> Formula {
        match polynomial.as_constant() {
            Some(value) => Formula::truth(value == Integer::ZERO),
            None => Formula::Zero(Arc::new(polynomial.up_to_sign())),
        }
    }

    pub fn equal(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::zero(left - right)
    }

    pub fn at_most(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::natural(right - left)
    }

    pub fn less(left: &Polynomial, right: &Polynomial) -> Formula {
        Formula::natural((right - left).plus(-1))
    }

    pub fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(parts, true, Formula::All)
    }

    pub fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(parts, false, Formula::Any)
    }

    fn joined(
        parts: impl IntoIterator<Item = Formula>,
        neutral: bool,
        join: fn(Arc<[Formula]>) -> Formula,
    ) -> Formula {
        let parts: Vec<Formula> = parts.into_iter().filter(|part| part.as_truth() != Some(neutral)).collect();
        match &parts[..] {
            _ if parts.iter().any(|part| part.as_truth().is_some()) => Formula::truth(!neutral),
            [only] => only.clone(),
            _ => join(parts.into()),
        }
    }

    /// `if self then yes else no`
    pub fn choose(&self, yes: Formula, no: Formula) -> Formula {
        match (yes.as_truth(), no.as_truth()) {
            (Some(true), _) => Formula::any([self.clone(), no]),
            (_, Some(true)) => Formula::any([self.negated(), yes]),
            _ => Formula::any([Formula::all([self.clone(), yes]), Formula::all([self.negated(), no])]),
        }
    }

    pub fn negated(&self) -> Formula {
        let negative = |polynomial: &Polynomial| Formula::natural((-polynomial).plus(-1));
        match self {
            Formula::Natural(polynomial) => negative(polynomial),
            Formula::Zero(polynomial) => Formula::any([negative(polynomial), negative(&-&**polynomial)]),
            Formula::All(parts) => deep(|| Formula::any(parts.iter().map(Formula::negated))),
            Formula::Any(parts) => deep(|| Formula::all(parts.iter().map(Formula::negated))),
        }
    }

    pub fn holds_at(&self, value: &impl Fn(Atom) -> Integer) -> bool {
        match self {
            Formula::Natural(polynomial) => polynomial.at(value) >= Integer::ZERO,
            Formula::Zero(polynomial) => polynomial.at(value) == Integer::ZERO,
            Formula::All(parts) => deep(|| parts.iter().all(|part| part.holds_at(value))),
            Formula::Any(parts) => deep(|| parts.iter().any(|part| part.holds_at(value))),
        }
    }

    /// With repeats.
    pub fn atoms(&self) -> Vec<Atom> {
        match self {
            Formula::Natural(polynomial) | Formula::Zero(polynomial) => polynomial.atoms().collect(),
            Formula::All(parts) | Formula::Any(parts) => {
                deep(|| parts.iter().flat_map(Formula::atoms).collect())
            }
        }
    }

    /// Whether it has more than `most` parts, when each is counted as often as it is shared.
    pub fn is_larger_than(&self, most: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..most {
            match pending.pop() {
                Some(Formula::All(parts) | Formula::Any(parts)) => pending.extend(parts.iter()),
                Some(_) => {}
                None => return false,
            }
        }
        !pending.is_empty()
    }
}

impl Facts {
    /// An `All` is added as its parts, in order.
    pub fn add(&mut self, formula: Formula) {
        match formula {
            Formula::All(parts) => deep(|| parts.iter().cloned().for_each(|part| self.add(part))),
            other => self.0.push(other),
        }
    }

    pub fn with(&self, formula: Formula) -> Facts {
        let mut facts = self.clone();
        facts.add(formula);
        facts
    }

    /// Forgets all but the first `count`.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }
}

impl std::ops::Deref for Facts {
    type Target = [Formula];

    fn deref(&self) -> &[Formula] {
        &self.0
    }
}
