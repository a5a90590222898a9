//! Learns conditions from below: from some points, the strongest conditions of a domain that hold at all of them.
//!
//! Each domain has only finite chains. So if every new point breaks the conditions so far, they settle.

mod classes;
mod hull;
mod observe;
mod statement;
mod wording;

pub use observe::Observation;
pub use statement::Statement;
pub use wording::{all_of, any_of, conjuncts, disjuncts, negation};

use crate::arithmetic::{Atom, Polynomial};
use crate::term::{Integer, Term};
use classes::{Classes, Hulls};
use hull::Frame;

/// A value for each quantity. A truth is 0 or 1.
pub type Point = Vec<Integer>;

/// An expression that conditions are made of.
#[derive(Clone, Debug, PartialEq)]
pub struct Quantity {
    pub term: Term,
    /// Otherwise it is an integer.
    pub is_truth: bool,
    pub era: Era,
}

/// Which of two moments something speaks of. A variable that never changes speaks of neither.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Era {
    pub old: bool,
    pub now: bool,
}

impl Era {
    pub const FIXED: Era = Era { old: false, now: false };
    pub const OLD: Era = Era { old: true, now: false };
    pub const NOW: Era = Era { old: false, now: true };
    pub const BOTH: Era = Era { old: true, now: true };

    pub fn with(self, other: Era) -> Era {
        Era { old: self.old || other.old, now: self.now || other.now }
    }
}

/// What conditions may be made of. `Atom(i)` stands for the quantity at place `i`.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// An equality gives a later one in terms of earlier ones, so the plain and the old come first.
    pub quantities: Vec<Quantity>,
    /// What the programs ask about the quantities.
    pub tests: Vec<Statement>,
    /// Bounds are widened to these, their neighbours and their negatives.
    pub thresholds: Vec<Integer>,
    /// A congruence is modulo a divisor of one of these.
    pub moduli: Vec<Integer>,
    /// Only conditions that speak of these moments are wanted: both for a guarantee, and `NOW` for a result.
    pub wanted: Era,
}

/// The forms that conditions may take. Each has the affine equalities.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Domain {
    pub bounds: Bounds,
    /// Of the equalities.
    pub degree: usize,
    pub split: Split,
    /// The points are also split by each integer that takes at most so many values.
    pub few_values: usize,
}

/// Which sums get bounds and congruences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bounds {
    None,
    /// Each quantity, and how much it has changed.
    Single,
    /// Also `x - y`, whose bounds are near zero.
    Differences,
    /// Also `x + y`, and any threshold.
    Octagons,
}

/// How the truths and the tests divide the points into classes, each with conditions of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Split {
    None,
    /// By one at a time.
    Each,
    /// By all together.
    Tree,
}

pub struct Learner {
    vocabulary: Vocabulary,
    domain: Domain,
    frame: Frame,
    points: Vec<Point>,
    hulls: Hulls,
    hypothesis: Vec<Statement>,
    /// Statements that are too hard for the solver.
    abandoned: Vec<Statement>,
}

impl Vocabulary {
    /// The atom for a quantity, which is added if it is new.
    pub fn add(&mut self, quantity: Quantity) -> Atom {
        let known = self.quantities.iter().position(|it| it.term == quantity.term);
        let place = known.unwrap_or(self.quantities.len());
        if known.is_none() {
            self.quantities.push(quantity);
        }
        Atom(place as u32)
    }

    pub fn quantity(&self, atom: Atom) -> &Quantity {
        &self.quantities[atom.0 as usize]
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (0..self.quantities.len() as u32).map(Atom)
    }

    pub fn era_of(&self, atoms: impl IntoIterator<Item = Atom>) -> Era {
        atoms.into_iter().fold(Era::FIXED, |era, atom| era.with(self.quantity(atom).era))
    }

    pub fn add_test(&mut self, test: Statement) {
        if !self.tests.contains(&test) && !self.tests.contains(&test.negated()) {
            self.tests.push(test);
        }
    }

    fn is_wanted(&self, statement: &Statement) -> bool {
        let era = self.era_of(statement.atoms());
        era.with(self.wanted) == era
    }
}

impl Learner {
    /// With no point yet, its hypothesis is `false`.
    pub fn new(vocabulary: Vocabulary, domain: Domain) -> Learner {
        let frame = Frame::new(&vocabulary, domain);
        let hypothesis = vec![Statement::Any(Vec::new())];
        Learner {
            vocabulary,
            domain,
            frame,
            points: Vec::new(),
            hulls: Hulls::default(),
            hypothesis,
            abandoned: Vec::new(),
        }
    }

    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The hypothesis. A condition about a class is a disjunction.
    pub fn conditions(&self) -> Vec<Term> {
        self.hypothesis.iter().map(|statement| self.vocabulary.term(statement)).collect()
    }

    /// The conditions that speak of the moments that are wanted. An invariant or a `requires` says the rest.
    pub fn wanted_conditions(&self) -> Vec<Term> {
        let wanted = self.hypothesis.iter().filter(|statement| self.vocabulary.is_wanted(statement));
        wanted.map(|statement| self.vocabulary.term(statement)).collect()
    }

    /// Weakens the hypothesis to hold at these points too.
    pub fn add(&mut self, points: impl IntoIterator<Item = Point>) {
        let before = self.points.len();
        for point in points {
            if !self.points.contains(&point) {
                self.points.push(point);
            }
        }
        if self.points.len() > before {
            let Learner { vocabulary, domain, frame, points, hulls, .. } = self;
            self.hypothesis = Classes { vocabulary, domain: *domain, frame, points, hulls }.hypothesis();
            self.hypothesis.retain(|statement| !self.abandoned.contains(statement));
        }
    }

    /// Does without the conditions that pass `test`, for good. The answer is whether there was one.
    pub fn abandon(&mut self, test: impl Fn(&Term) -> bool) -> bool {
        let before = self.abandoned.len();
        let is_hard = |statement: &mut Statement| test(&self.vocabulary.term(statement));
        self.abandoned.extend(self.hypothesis.extract_if(.., is_hard));
        self.abandoned.len() > before
    }
}

fn value_at(polynomial: &Polynomial, point: &[Integer]) -> Integer {
    polynomial.at(&|atom| point[atom.0 as usize].clone())
}
#[cfg(test)]
mod tests;
