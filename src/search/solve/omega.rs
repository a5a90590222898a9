//! Pugh's Omega test: decides rows over the integers by eliminating one variable at a time.
//!
//! The values at hand guide it. Each variable moves as little as it can, and the dark shadow is
//! taken only of a pair of bounds that turns out to have no integer between them.

use super::number::Number;
use super::outcome::{Outcome, Work, split};
use super::reasons::{Reason, Reasons};
use super::row::{Range, Row, Terms, Variable, added, value_at};
use crate::stack::deep;

/// With more pairs of bounds than this, a pair is resolved only once the values break it.
const MOST_EAGER_PAIRS: usize = 64;
/// A row this narrow is sooner cut into equations than a dark shadow is taken.
const NARROW: Number = Number::Small(16);

pub struct Omega<'a, 'b> {
    pub reasons: &'a mut Reasons,
    pub work: &'a mut Work<'b>,
    pub values: &'a mut [Number],
}

/// How the rows bound a variable, from below and from above.
#[derive(Clone, Copy, Default)]
struct Occurrences {
    rows: usize,
    bounds: [usize; 2],
    is_steep: [bool; 2],
}

impl Occurrences {
    /// Whether every integer solution of the shadow has an integer above it.
    fn is_exact(&self) -> bool {
        self.is_steep != [true, true]
    }

    fn pairs(&self) -> usize {
        if self.rows == 1 { 0 } else { self.bounds[0] * self.bounds[1] }
    }
}

impl Omega<'_, '_> {
    /// The rows are normalised and not empty, and no two have the same terms.
    pub fn decide(&mut self, mut rows: Vec<Row>) -> Outcome {
        self.work.spend(1 + 2 * rows.len())?;
        if rows.iter().all(|row| row.holds_at(self.values)) {
            return Ok(());
        }
        let equations = rows.iter().enumerate().filter(|(_, row)| row.range.is_point());
        let easiest = equations.min_by_key(|(_, row)| (pivot(row).1.abs(), row.terms.len()));
        match easiest.map(|(place, row)| (place, pivot(row).clone())) {
            Some((place, (variable, coefficient))) if coefficient.is_unit() => {
                let equation = rows.swap_remove(place);
                deep(|| self.substitute(rows, equation, variable))
            }
            Some((place, (variable, coefficient))) => {
                let others = rows[place].terms.iter().filter(|term| term.0 != variable);
                let quotients = others.map(|(other, factor)| (*other, factor.nearest(&coefficient)));
                let shift = quotients.filter(|term| !term.1.is_zero()).collect();
                deep(|| self.shear(rows, variable, shift))
            }
            None => deep(|| self.eliminate(rows)),
        }
    }

    fn insert(&mut self, rows: &mut Vec<Row>, row: Row) -> Outcome {
        self.work.spend(row.cost() + rows.len() / 8)?;
        if row.terms.is_empty() {
            return row.range.check_zero(self.reasons);
        }
        let row = row.normalised(self.reasons);
        match rows.iter_mut().find(|other| other.terms == row.terms) {
            Some(other) => other.range.narrow(&row.range, self.reasons),
            None => row.range.check(self.reasons).map(|()| rows.push(row)),
        }
    }

    fn substitute(&mut self, mut rows: Vec<Row>, equation: Row, variable: Variable) -> Outcome {
        for row in take_bounds(&mut rows, variable) {
            let resolvent = row.resolve(&equation, variable, self.reasons);
            self.insert(&mut rows, resolvent)?;
        }
        self.decide(rows)?;
        self.place(variable, &[equation]);
        Ok(())
    }

    /// Lets `variable` stand for itself plus `shift`: a step of Euclid's algorithm on an equation.
    /// Each row still means the same polynomial, so its reasons stay.
    fn shear(&mut self, mut rows: Vec<Row>, variable: Variable, shift: Terms) -> Outcome {
        for row in &mut rows {
            let Some(coefficient) = row.coefficient(variable) else { continue };
            row.terms = added(&Number::ONE, &row.terms, &-coefficient, &shift);
            if row.terms[0].1.is_negative() {
                row.negate();
            }
            self.work.spend(row.cost())?;
        }
        self.values[variable] = &self.values[variable] + &value_at(&shift, self.values);
        let outcome = self.decide(rows);
        self.values[variable] = &self.values[variable] - &value_at(&shift, self.values);
        outcome
    }

    fn eliminate(&mut self, mut rows: Vec<Row>) -> Outcome {
        let Some((variable, occurrences)) = self.cheapest(&rows) else { return Ok(()) };
        let bounds = take_bounds(&mut rows, variable);
        let is_eager = occurrences.pairs() <= MOST_EAGER_PAIRS;
        if is_eager && occurrences.pairs() > 0 {
            for (place, first) in bounds.iter().enumerate() {
                for second in &bounds[..place] {
                    let resolvent = first.resolve(second, variable, self.reasons);
                    self.insert(&mut rows, resolvent)?;
                }
            }
        }
        loop {
            let is_last_use = is_eager && occurrences.is_exact();
            self.decide(if is_last_use { std::mem::take(&mut rows) } else { rows.clone() })?;
            let Some([lower, upper]) = self.place(variable, &bounds) else { return Ok(()) };
            let resolvent = lower.resolve(upper, variable, self.reasons).normalised(self.reasons);
            if resolvent.holds_at(self.values) {
                rows.extend(bounds.iter().cloned());
                return self.close_gap(&rows, variable, [lower, upper]);
            }
            self.insert(&mut rows, resolvent)?;
        }
    }

    fn cheapest(&mut self, rows: &[Row]) -> Option<(Variable, Occurrences)> {
        let mut table = vec![Occurrences::default(); self.values.len()];
        for row in rows {
            for (variable, coefficient) in &row.terms {
                let entry = &mut table[*variable];
                entry.rows += 1;
                for (side, bound) in row.range.facing(coefficient).iter().enumerate() {
                    entry.bounds[side] += usize::from(bound.is_some());
                    entry.is_steep[side] |= bound.is_some() && !coefficient.is_unit();
                }
            }
        }
        let present = table.into_iter().enumerate().rev().filter(|(_, entry)| entry.rows > 0);
        present.min_by_key(|(_, entry)| (!entry.is_exact(), entry.pairs()))
    }

    /// Moves `variable` within its bounds, or gives the lower and the upper one that leave it no room.
    fn place<'r>(&mut self, variable: Variable, bounds: &'r [Row]) -> Option<[&'r Row; 2]> {
        let mut least: Option<(Number, &Row)> = None;
        let mut most: Option<(Number, &Row)> = None;
        for row in bounds {
            let [from, to] = row.moves(variable, self.values);
            if let Some(from) = from.filter(|from| least.as_ref().is_none_or(|least| *from > least.0)) {
                least = Some((from, row));
            }
            if let Some(to) = to.filter(|to| most.as_ref().is_none_or(|most| *to < most.0)) {
                most = Some((to, row));
            }
        }
        let step = match (least, most) {
            (Some(least), Some(most)) if least.0 > most.0 => return Some([least.1, most.1]),
            (Some((least, _)), _) if least > Number::ZERO => least,
            (_, Some((most, _))) if most.is_negative() => most,
            _ => Number::ZERO,
        };
        self.values[variable] = &self.values[variable] + &step;
        None
    }

    /// There is a fraction between the two bounds, but no integer.
    fn close_gap(&mut self, rows: &[Row], variable: Variable, [lower, upper]: [&Row; 2]) -> Outcome {
        let mut halves = [half(lower, variable, false), half(upper, variable, true)];
        halves.sort_by(|a, b| a.0.cmp(&b.0));
        let [(a, gentle), (b, steep)] = halves;
        let strips = rows.iter().filter(|row| row.coefficient(variable).is_some());
        let narrowest = strips.filter_map(|row| Some((row.range.width()?, row))).min_by(|x, y| x.0.cmp(&y.0));
        if let Some((width, row)) = narrowest.filter(|(width, _)| *width <= a || *width <= NARROW) {
            let halves = self.cut(row, &(&width.floor(&Number::Small(2)) + &Number::ONE));
            return self.either(rows, halves.map(|(side, half)| (side, vec![half])));
        }
        let shadow = Row::sum(&b, &gentle, &a, &steep, self.reasons);
        let [thin, dark] = self.cut(&shadow, &(&(&a - &Number::ONE) * &(&b - &Number::ONE)));
        // Outside the dark shadow, the gentler bound is nearly met.
        let splinters = Row::sum(&Number::ONE, &thin.1, &-&a, &steep, self.reasons);
        self.either(rows, [(dark.0, vec![dark.1]), (thin.0, vec![thin.1, splinters])])
    }

    /// The form is less than `distance` above its lower bound, or it is not.
    fn cut(&mut self, row: &Row, distance: &Number) -> [(Reason, Row); 2] {
        let lower = row.range.lower.as_ref().expect("only a row with a lower bound is cut");
        let polynomial = self.reasons.polynomial(lower.reason).plus(-distance.integer());
        let [far, near] = self.reasons.sides(polynomial);
        let border = &lower.value + distance;
        let below = Range::at_most(&border - &Number::ONE, near);
        let sides = [(near, below), (far, Range::at_least(border, far))];
        sides.map(|(side, range)| (side, Row { terms: row.terms.clone(), range }))
    }

    fn either(&mut self, rows: &[Row], sides: [(Reason, Vec<Row>); 2]) -> Outcome {
        self.work.spend(100)?;
        split([sides[0].0, sides[1].0], |side| {
            let mut rows = rows.to_vec();
            sides[side].1.iter().try_for_each(|row| self.insert(&mut rows, row.clone()))?;
            self.decide(rows)
        })
    }
}

/// The term with the least coefficient, and the latest of those.
fn pivot(row: &Row) -> &(Variable, Number) {
    row.terms.iter().rev().min_by_key(|term| term.1.abs()).expect("no row is empty")
}

fn take_bounds(rows: &mut Vec<Row>, variable: Variable) -> Vec<Row> {
    rows.extract_if(.., |row| row.coefficient(variable).is_some()).collect()
}

/// The size of the variable's coefficient, and one of its bounds as a row with a lower bound alone.
fn half(row: &Row, variable: Variable, is_upper: bool) -> (Number, Row) {
    let coefficient = row.coefficient(variable).cloned().unwrap_or(Number::ONE);
    let mut half = row.clone();
    if coefficient.is_negative() != is_upper {
        half.negate();
    }
    half.range.upper = None;
    (coefficient.abs(), half)
}
