//! What some points have in common: their equalities, bounds and congruences.

use super::statement::gcd_of;
use super::{Bounds, Domain, Era, Point, Statement, Vocabulary, value_at};
use crate::arithmetic::{Atom, Monomial, Polynomial};
use crate::term::{Integer, Op};
use dashu_int::ops::RemEuclid;
use rustc_hash::FxHashMap;

/// A higher degree is left out if it makes more columns than this.
const MOST_COLUMNS: usize = 90;
/// How many points must fit an equality with products before it is believed.
const CONFIRMATIONS: usize = 2;

/// What is measured of each class of points.
pub struct Frame {
    /// The integers, and then their products.
    columns: Vec<Monomial>,
    templates: Vec<Template>,
    thresholds: Vec<Integer>,
    moduli: Vec<Integer>,
}

/// A sum that gets a lower bound. Each is followed by its negative.
struct Template {
    /// Columns, with 1 or -1.
    parts: Vec<(usize, Integer)>,
    sum: Polynomial,
    has_thresholds: bool,
}

#[derive(Clone, Default)]
pub struct Hull {
    pub members: Vec<Point>,
    /// The columns at the first point.
    origin: Vec<Integer>,
    /// In reduced echelon form, each with its pivot. They span the differences from the origin.
    directions: Vec<(usize, Vec<Integer>)>,
    /// For each template.
    ranges: Vec<Range>,
}

#[derive(Clone)]
struct Range {
    first: Integer,
    least: Integer,
    /// All values differ by multiples of it.
    step: Integer,
}

impl Frame {
    pub fn new(vocabulary: &Vocabulary, domain: Domain) -> Frame {
        let numbers: Vec<Atom> = vocabulary.atoms().filter(|it| !vocabulary.quantity(*it).is_truth).collect();
        let near = |it: &Integer| [it - 1, it.clone(), it + 1].into_iter().flat_map(|it| [-&it, it]);
        let mut thresholds: Vec<Integer> = vocabulary.thresholds.iter().flat_map(near).collect();
        thresholds.extend(near(&Integer::ZERO));
        Frame {
            columns: monomials(&numbers, domain.degree),
            templates: templates(vocabulary, &numbers, domain.bounds),
            thresholds,
            moduli: vocabulary.moduli.clone(),
        }
    }
}

fn monomials(numbers: &[Atom], degree: usize) -> Vec<Monomial> {
    let mut all: Vec<Monomial> = numbers.iter().map(|atom| Monomial::of(vec![*atom])).collect();
    let mut highest = all.clone();
    for _ in 1..degree {
        let raised = |monomial: &Monomial| {
            let later = numbers.iter().filter(|atom| monomial.atoms().last() <= Some(atom));
            later.map(|atom| monomial.times(&Monomial::of(vec![*atom]))).collect::<Vec<_>>()
        };
        highest = highest.iter().flat_map(raised).collect();
        if all.len() + highest.len() > MOST_COLUMNS {
            break;
        }
        all.extend(highest.iter().cloned());
    }
    all
}

fn templates(vocabulary: &Vocabulary, numbers: &[Atom], bounds: Bounds) -> Vec<Template> {
    let mut templates = Vec::new();
    let mut add = |parts: &[(usize, i8)], has_thresholds: bool| {
        for sign in [1, -1] {
            let parts: Vec<_> =
                parts.iter().map(|(column, it)| (*column, Integer::from(sign * it))).collect();
            let terms = parts.iter().map(|(column, it)| (Monomial::of(vec![numbers[*column]]), it.clone()));
            templates.push(Template { sum: Polynomial::sum(terms), parts, has_thresholds });
        }
    };
    if bounds == Bounds::None {
        return Vec::new();
    }
    (0..numbers.len()).for_each(|column| add(&[(column, 1)], true));
    let has_pairs = vocabulary.wanted != Era::BOTH;
    for (later, earlier) in (0..numbers.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        let [now, old] = [later, earlier].map(|column| &vocabulary.quantity(numbers[column]).term);
        let is_change = matches!(old.as_op(), Some((Op::Old, [inner])) if inner == now);
        if is_change || has_pairs && bounds >= Bounds::Differences {
            add(&[(later, 1), (earlier, -1)], has_pairs && bounds == Bounds::Octagons);
        }
        if has_pairs && bounds == Bounds::Octagons {
            add(&[(later, 1), (earlier, 1)], true);
        }
    }
    templates
}

impl Template {
    fn at(&self, row: &[Integer]) -> Integer {
        self.parts.iter().map(|(column, sign)| sign * &row[*column]).sum()
    }
}

impl Hull {
    pub fn add(&mut self, point: &Point, frame: &Frame) {
        let product = |monomial: &Monomial| monomial.atoms().iter().map(|it| &point[it.0 as usize]).product();
        let row: Vec<Integer> = frame.columns.iter().map(product).collect();
        let values = frame.templates.iter().map(|template| template.at(&row));
        if self.members.is_empty() {
            self.ranges =
                values.map(|it| Range { least: it.clone(), first: it, step: Integer::ZERO }).collect();
            self.origin = row;
        } else {
            for (range, value) in self.ranges.iter_mut().zip(values) {
                range.step = gcd_of([&range.step, &(&value - &range.first)]);
                range.least = value.min(range.least.clone());
            }
            self.span(row.iter().zip(&self.origin).map(|(it, origin)| it - origin).collect());
        }
        self.members.push(point.clone());
    }

    fn span(&mut self, mut direction: Vec<Integer>) {
        for (pivot, known) in &self.directions {
            eliminate(&mut direction, known, *pivot);
        }
        let Some(pivot) = direction.iter().position(|it| !it.is_zero()) else { return };
        for (_, known) in &mut self.directions {
            eliminate(known, &direction, pivot);
        }
        self.directions.push((pivot, direction));
    }

    fn is_free(&self, column: usize) -> bool {
        self.directions.iter().any(|(pivot, _)| *pivot == column)
    }

    /// What holds of it and not of the `wider` hull that it is a part of.
    pub fn statements(&self, wider: Option<&Hull>, frame: &Frame) -> Vec<Statement> {
        [self.equalities(wider, frame), self.bounds(wider, frame), self.congruences(wider, frame)].concat()
    }

    fn equalities(&self, wider: Option<&Hull>, frame: &Frame) -> Vec<Statement> {
        let mut equalities = Vec::new();
        let mut bound: Vec<&Monomial> = Vec::new();
        let mut has_products = false;
        for (column, monomial) in frame.columns.iter().enumerate().filter(|(it, _)| !self.is_free(*it)) {
            if bound.iter().any(|factor| divides(factor, monomial)) {
                continue;
            }
            bound.push(monomial);
            let is_product = monomial.atoms().len() > 1;
            if is_product && self.members.len() <= self.directions.len() + CONFIRMATIONS {
                has_products = true;
            } else if wider.is_none_or(|wider| wider.is_free(column)) {
                equalities.push(Statement::zero(&self.equality(column, frame)));
            }
        }
        // Any few points lie on many curves. Listing them says as much, and needs no products.
        equalities.extend(has_products.then(|| self.listed(frame)));
        equalities
    }

    /// A column that is not free, in terms of earlier ones.
    fn equality(&self, column: usize, frame: &Frame) -> Polynomial {
        let change = |column: usize| {
            Polynomial::sum([(frame.columns[column].clone(), Integer::ONE)]).plus(-&self.origin[column])
        };
        let used = || self.directions.iter().filter(|(_, direction)| !direction[column].is_zero());
        let scale: Integer = used().map(|(pivot, direction)| &direction[*pivot]).product();
        used().fold(&change(column) * &Polynomial::constant(scale.clone()), |sum, (pivot, direction)| {
            let factor = &scale / &direction[*pivot] * &direction[column];
            &sum - &(&change(*pivot) * &Polynomial::constant(factor))
        })
    }

    fn listed(&self, frame: &Frame) -> Statement {
        let is_kept =
            |(column, monomial): &(usize, &Monomial)| monomial.atoms().len() == 1 && self.is_free(*column);
        let free = frame.columns.iter().enumerate().filter(is_kept);
        let free: Vec<Polynomial> = free.map(|(_, monomial)| Polynomial::atom(monomial.atoms()[0])).collect();
        let exactly = |point: &Point| {
            Statement::All(free.iter().map(|it| Statement::zero(&it.plus(-value_at(it, point)))).collect())
        };
        Statement::Any(self.members.iter().map(exactly).collect())
    }

    /// The widened lower bound of a template.
    fn bound(&self, index: usize, frame: &Frame) -> Option<Integer> {
        let (Range { first, least, .. }, template) = (&self.ranges[index], &frame.templates[index]);
        let small = [Integer::NEG_ONE, Integer::ZERO, Integer::ONE];
        let thresholds = if template.has_thresholds { &frame.thresholds[..] } else { &small[..] };
        let start = (template.parts.len() == 1).then_some(first);
        thresholds.iter().chain(start).filter(|it| *it <= least).max().cloned()
    }

    /// How a template varies, in lowest terms, and the factor taken out. The equalities tie two with the same course.
    fn course(&self, template: &Template) -> Option<(Vec<Integer>, Integer)> {
        let slopes: Vec<Integer> = self.directions.iter().map(|(_, it)| template.at(it)).collect();
        let scale = gcd_of(&slopes);
        (!scale.is_zero()).then(|| (slopes.iter().map(|slope| slope / &scale).collect(), scale))
    }

    fn bounds(&self, wider: Option<&Hull>, frame: &Frame) -> Vec<Statement> {
        struct Best {
            index: usize,
            slack: Integer,
            scale: Integer,
            bound: Integer,
            is_new: bool,
        }
        let mut best: FxHashMap<Vec<Integer>, Best> = FxHashMap::default();
        for (index, template) in frame.templates.iter().enumerate() {
            let inherited = wider.and_then(|wider| wider.bound(index, frame));
            let Some(bound) = self.bound(index, frame).max(inherited.clone()) else { continue };
            let Some((course, scale)) = self.course(template) else { continue };
            let known = inherited.max(self.bound_of_parts(template, frame));
            let is_new = known.as_ref() < Some(&bound);
            let bound = known.filter(|_| !is_new).unwrap_or(bound);
            let slack = &self.ranges[index].least - &bound;
            let is_better =
                |other: &Best| (&slack * &other.scale, is_new) < (&other.slack * &scale, other.is_new);
            if best.get(&course).is_none_or(is_better) {
                best.insert(course, Best { index, slack, scale, bound, is_new });
            }
        }
        let mut new: Vec<Best> = best.into_values().filter(|it| it.is_new).collect();
        new.sort_by_key(|it| it.index);
        new.iter().map(|it| Statement::natural(&frame.templates[it.index].sum.plus(-&it.bound))).collect()
    }

    /// For a template of two parts, what follows from their own bounds.
    fn bound_of_parts(&self, template: &Template, frame: &Frame) -> Option<Integer> {
        let [_, _] = &template.parts[..] else { return None };
        let single = |(column, sign): &(usize, Integer)| 2 * column + usize::from(!sign.is_one());
        template.parts.iter().map(|part| self.bound(single(part), frame)).sum()
    }

    fn modulus(&self, index: usize, frame: &Frame) -> Integer {
        let divisors = frame.moduli.iter().map(|modulus| gcd_of([modulus, &self.ranges[index].step]));
        divisors.max().unwrap_or(Integer::ONE)
    }

    fn congruences(&self, wider: Option<&Hull>, frame: &Frame) -> Vec<Statement> {
        let mut congruences = Vec::new();
        let mut courses = Vec::new();
        for (index, template) in frame.templates.iter().enumerate().step_by(2) {
            let modulus = self.modulus(index, frame);
            let is_of_parts = template.parts.len() == 2
                && template.parts.iter().all(|(it, _)| (&self.ranges[2 * it].step % &modulus).is_zero());
            if modulus.is_one() || is_of_parts {
                continue;
            }
            let Some((course, _)) = self.course(template) else { continue };
            let opposite: Vec<Integer> = course.iter().map(|slope| -slope).collect();
            if !courses.contains(&course) && wider.is_none_or(|wider| wider.modulus(index, frame) != modulus)
            {
                let residue = Integer::from((&self.ranges[index].first).rem_euclid(&modulus));
                congruences.push(Statement::Multiple(template.sum.plus(-residue), modulus));
            }
            courses.extend([course, opposite]);
        }
        congruences
    }

    /// Whether its statements plainly decide a test that all its points agree on.
    pub fn decides(&self, test: &Statement, frame: &Frame) -> bool {
        let (Statement::Zero(polynomial) | Statement::Natural(polynomial)) = test else { return false };
        let first = value_at(polynomial, &self.members[0]);
        if polynomial.degree() == 1 && self.members.iter().all(|it| value_at(polynomial, it) == first) {
            return true;
        }
        let is_above_zero = |it: &Polynomial| {
            frame.templates.iter().enumerate().any(|(index, template)| {
                let shift = (it - &template.sum).as_constant();
                shift.is_some_and(|shift| {
                    self.bound(index, frame).is_some_and(|it| it + shift > Integer::ZERO)
                })
            })
        };
        let is_natural = matches!(test, Statement::Natural(_));
        is_above_zero(&polynomial.plus(u8::from(is_natural))) || is_above_zero(&-polynomial)
    }
}

/// Makes `row` zero at the pivot of `by`.
fn eliminate(row: &mut [Integer], by: &[Integer], pivot: usize) {
    let factor = row[pivot].clone();
    if factor.is_zero() {
        return;
    }
    for (entry, other) in row.iter_mut().zip(by) {
        *entry = &*entry * &by[pivot] - other * &factor;
    }
    let divisor = gcd_of(&*row);
    if divisor > Integer::ONE {
        row.iter_mut().for_each(|entry| *entry /= &divisor);
    }
}

fn divides(factor: &Monomial, product: &Monomial) -> bool {
    let mut rest = product.atoms().iter();
    factor.atoms().iter().all(|atom| rest.any(|it| it == atom))
}
