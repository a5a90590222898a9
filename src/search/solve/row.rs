//! A linear form between two bounds. An equation is a row whose bounds meet.

use super::number::Number;
use super::outcome::{Failure, Outcome};
use super::reasons::{Reason, Reasons, Step};
use std::cmp::Ordering;

/// An atom or a product of atoms, by its place among the values.
pub type Variable = usize;

/// In the order of the variables, with no coefficient zero.
pub type Terms = Vec<(Variable, Number)>;

#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Number,
    pub reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub struct Range {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub terms: Terms,
    pub range: Range,
}

impl Range {
    pub fn at_least(value: Number, reason: Reason) -> Range {
        Range { lower: Some(Bound { value, reason }), upper: None }
    }

    pub fn at_most(value: Number, reason: Reason) -> Range {
        Range { lower: None, upper: Some(Bound { value, reason }) }
    }

    pub fn is_everything(&self) -> bool {
        self.lower.is_none() && self.upper.is_none()
    }

    pub fn contains(&self, value: &Number) -> bool {
        self.lower.as_ref().is_none_or(|lower| lower.value <= *value)
            && self.upper.as_ref().is_none_or(|upper| *value <= upper.value)
    }

    pub fn width(&self) -> Option<Number> {
        Some(&self.upper.as_ref()?.value - &self.lower.as_ref()?.value)
    }

    pub fn is_point(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower.value == upper.value)
    }

    pub fn is_above(&self, other: &Range) -> bool {
        matches!((&self.lower, &other.upper), (Some(lower), Some(upper)) if lower.value > upper.value)
    }

    pub fn is_within(&self, other: &Range) -> bool {
        !is_tighter(&other.lower, &self.lower, Ordering::Greater)
            && !is_tighter(&other.upper, &self.upper, Ordering::Less)
    }

    /// Fails if nothing is left.
    pub fn narrow(&mut self, other: &Range, reasons: &mut Reasons) -> Outcome {
        if is_tighter(&other.lower, &self.lower, Ordering::Greater) {
            self.lower.clone_from(&other.lower);
        }
        if is_tighter(&other.upper, &self.upper, Ordering::Less) {
            self.upper.clone_from(&other.upper);
        }
        self.check(reasons)
    }

    pub fn check(&self, reasons: &mut Reasons) -> Outcome {
        match (&self.lower, &self.upper) {
            (Some(lower), Some(upper)) if lower.value > upper.value => {
                let sum = reasons.add(Step::Sum([(Number::ONE, lower.reason), (Number::ONE, upper.reason)]));
                Err(Failure::absurd(sum, reasons))
            }
            _ => Ok(()),
        }
    }

    /// For the form with no terms.
    pub fn check_zero(&self, reasons: &Reasons) -> Outcome {
        let lower = self.lower.as_ref().filter(|lower| lower.value > Number::ZERO);
        let upper = self.upper.as_ref().filter(|upper| upper.value.is_negative());
        lower.or(upper).map_or(Ok(()), |bound| Err(Failure::absurd(bound.reason, reasons)))
    }

    /// The bounds that limit a multiple of the form by `factor`, from below and from above.
    pub fn facing(&self, factor: &Number) -> [Option<&Bound>; 2] {
        let (lower, upper) = (self.lower.as_ref(), self.upper.as_ref());
        if factor.is_negative() { [upper, lower] } else { [lower, upper] }
    }
}

fn is_tighter(new: &Option<Bound>, old: &Option<Bound>, inwards: Ordering) -> bool {
    new.as_ref().is_some_and(|new| old.as_ref().is_none_or(|old| new.value.cmp(&old.value) == inwards))
}

impl Row {
    pub fn coefficient(&self, variable: Variable) -> Option<&Number> {
        self.terms.iter().find(|term| term.0 == variable).map(|term| &term.1)
    }

    pub fn holds_at(&self, values: &[Number]) -> bool {
        self.range.contains(&value_at(&self.terms, values))
    }

    /// The least and the greatest amount that can be added to `variable` so that the row holds.
    pub fn moves(&self, variable: Variable, values: &[Number]) -> [Option<Number>; 2] {
        let Some(coefficient) = self.coefficient(variable) else { return [None, None] };
        let value = value_at(&self.terms, values);
        let distance = |bound: &Bound| {
            if coefficient.is_negative() { &value - &bound.value } else { &bound.value - &value }
        };
        let [from, to] = self.range.facing(coefficient).map(|bound| bound.map(distance));
        let size = coefficient.abs();
        [from.map(|from| from.ceiling(&size)), to.map(|to| to.floor(&size))]
    }

    /// What it costs to make, which grows with the square of the length of its numbers.
    pub fn cost(&self) -> usize {
        let bounds = self.range.lower.iter().chain(&self.range.upper).map(|bound| &bound.value);
        let numbers = self.terms.iter().map(|term| &term.1).chain(bounds);
        numbers.map(|number| 1 + 8 * number.excess().pow(2)).sum()
    }

    pub fn negate(&mut self) {
        let range = &mut self.range;
        std::mem::swap(&mut range.lower, &mut range.upper);
        let bounds = range.lower.iter_mut().chain(&mut range.upper).map(|bound| &mut bound.value);
        for number in self.terms.iter_mut().map(|term| &mut term.1).chain(bounds) {
            *number = -&*number;
        }
    }

    /// With a positive first coefficient, no common factor, and the bounds rounded inwards.
    pub fn normalised(mut self, reasons: &mut Reasons) -> Row {
        if self.terms.first().is_some_and(|term| term.1.is_negative()) {
            self.negate();
        }
        let divisor = self.terms.iter().fold(Number::ZERO, |gcd, term| gcd.gcd(&term.1));
        if divisor > Number::ONE {
            self.terms.iter_mut().for_each(|term| term.1 = term.1.floor(&divisor));
            let mut rounded =
                |bound: Bound, value| Bound { value, reason: reasons.add(Step::Rounded(bound.reason)) };
            let Range { lower, upper } = self.range;
            self.range = Range {
                lower: lower.map(|lower| rounded(lower.clone(), lower.value.ceiling(&divisor))),
                upper: upper.map(|upper| rounded(upper.clone(), upper.value.floor(&divisor))),
            };
        }
        self
    }

    /// `a first + b second`, with the bounds that follow.
    pub fn sum(a: &Number, first: &Row, b: &Number, second: &Row, reasons: &mut Reasons) -> Row {
        let (firsts, seconds) = (first.range.facing(a), second.range.facing(b));
        let [lower, upper] = [0, 1].map(|side| {
            let (first, second) = (firsts[side]?, seconds[side]?);
            let reason = reasons.add(Step::Sum([(a.abs(), first.reason), (b.abs(), second.reason)]));
            Some(Bound { value: &(a * &first.value) + &(b * &second.value), reason })
        });
        let range = Range { lower, upper };
        let terms = if range.is_everything() { Vec::new() } else { added(a, &first.terms, b, &second.terms) };
        Row { terms, range }
    }

    /// What follows from the two rows without `variable`, which both have.
    pub fn resolve(&self, other: &Row, variable: Variable, reasons: &mut Reasons) -> Row {
        let [a, b] = [self, other].map(|row| row.coefficient(variable).cloned().unwrap_or(Number::ONE));
        let gcd = a.gcd(&b);
        Row::sum(&b.floor(&gcd), self, &-&a.floor(&gcd), other, reasons)
    }
}

pub fn value_at(terms: &[(Variable, Number)], values: &[Number]) -> Number {
    terms.iter().fold(Number::ZERO, |sum, (variable, coefficient)| &sum + &(coefficient * &values[*variable]))
}

/// `a first + b second`, where neither weight is zero.
pub fn added(a: &Number, first: &[(Variable, Number)], b: &Number, second: &[(Variable, Number)]) -> Terms {
    let mut sum = Vec::with_capacity(first.len() + second.len());
    let mut second = second.iter().map(|(variable, coefficient)| (*variable, b * coefficient)).peekable();
    for (variable, coefficient) in first {
        while let Some(earlier) = second.next_if(|term| term.0 < *variable) {
            sum.push(earlier);
        }
        let mut total = a * coefficient;
        if let Some((_, like)) = second.next_if(|term| term.0 == *variable) {
            total = &total + &like;
        }
        if !total.is_zero() {
            sum.push((*variable, total));
        }
    }
    sum.extend(second);
    sum
}
