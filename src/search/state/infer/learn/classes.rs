//! Divides the points into classes by some guards, and says what is special about each class.

use super::hull::{Frame, Hull};
use super::{Domain, Point, Split, Statement, Vocabulary};
use crate::arithmetic::Polynomial;
use crate::term::Integer;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The hull of each class by its guards, and how many of all the points it has been offered.
pub type Hulls = FxHashMap<Vec<Statement>, (Rc<Hull>, usize)>;

pub struct Classes<'a> {
    pub vocabulary: &'a Vocabulary,
    pub domain: Domain,
    pub frame: &'a Frame,
    pub points: &'a [Point],
    pub hulls: &'a mut Hulls,
}

impl Classes<'_> {
    pub fn hypothesis(&mut self) -> Vec<Statement> {
        let mut clauses = Vec::new();
        self.describe(&[], None, &self.guards(), &mut clauses);
        clauses
    }

    fn guards(&self) -> Vec<Statement> {
        let (truths, numbers): (Vec<_>, Vec<_>) =
            self.vocabulary.atoms().partition(|atom| self.vocabulary.quantity(*atom).is_truth);
        let mut guards: Vec<Statement> = truths.into_iter().map(Statement::Truth).collect();
        if self.domain.split == Split::None {
            return guards;
        }
        guards.extend(self.vocabulary.tests.iter().cloned());
        for atom in numbers {
            let mut values: Vec<&Integer> = self.points.iter().map(|point| &point[atom.0 as usize]).collect();
            values.sort();
            values.dedup();
            if (2..=self.domain.few_values).contains(&values.len()) {
                let is_value =
                    values.into_iter().map(|it| Statement::zero(&Polynomial::atom(atom).plus(-it)));
                let new: Vec<Statement> = is_value.filter(|guard| !guards.contains(guard)).collect();
                guards.extend(new);
            }
        }
        guards
    }

    fn hull(&mut self, path: &[Statement]) -> Rc<Hull> {
        let (hull, offered) = self.hulls.entry(path.to_vec()).or_default();
        for point in &self.points[*offered..] {
            if path.iter().all(|guard| guard.holds_at(point)) {
                Rc::make_mut(hull).add(point, self.frame);
            }
        }
        *offered = self.points.len();
        hull.clone()
    }

    /// Adds the clauses about the points that pass all of `path`, and about their classes.
    fn describe(
        &mut self,
        path: &[Statement],
        wider: Option<&Hull>,
        guards: &[Statement],
        clauses: &mut Vec<Statement>,
    ) {
        let hull = self.hull(path);
        let mut found = hull.statements(wider, self.frame);
        let mut open: Vec<(&Statement, Vec<bool>)> = Vec::new();
        for guard in guards {
            let truths: Vec<bool> = hull.members.iter().map(|point| guard.holds_at(point)).collect();
            let course: Vec<bool> = truths.iter().map(|truth| *truth == truths[0]).collect();
            if !course.contains(&false) {
                found.extend((!hull.decides(guard, self.frame)).then(|| signed(guard, truths[0])));
            } else if let Some((like, _)) = open.iter().find(|(_, other)| *other == course) {
                let is_same = like.holds_at(&hull.members[0]) == truths[0];
                found.push(Statement::Alike(Box::new([(*like).clone(), signed(guard, is_same)])));
            } else {
                open.push((guard, course));
            }
        }
        for statement in found.into_iter().filter(|it| !path.contains(it)) {
            let unless = path.iter().map(Statement::negated);
            clauses.push(if path.is_empty() {
                statement
            } else {
                Statement::Any(unless.chain([statement]).collect())
            });
        }
        let open: Vec<Statement> = open.into_iter().map(|(guard, _)| guard.clone()).collect();
        let splitting = match self.domain.split {
            Split::Each if path.is_empty() => open.len(),
            Split::Tree => 1,
            _ => 0,
        };
        for (index, guard) in open.iter().enumerate().take(splitting) {
            for holds in [true, false] {
                let path = [path, &[signed(guard, holds)]].concat();
                self.describe(&path, Some(&hull), &open[index + 1..], clauses);
            }
        }
    }
}

fn signed(guard: &Statement, holds: bool) -> Statement {
    if holds { guard.clone() } else { guard.negated() }
}
