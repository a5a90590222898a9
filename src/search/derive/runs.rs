//! Evaluations that the search remembers, and the points at which two of them meet.

use super::relation::Relation;
use crate::calculus::{CalculusRef, Ending, Evaluator, Goal, Next};
use crate::limits::Budget;
use crate::search::effort::{KEPT_STATES, MEETINGS, SHALLOW};
use crate::term::{Pair, Program, Term};
use std::cell::OnceCell;
use std::rc::Rc;

/// Those of the two sides of a goal.
pub type Runs = Pair<Rc<Run>>;

pub struct Run {
    calculus: CalculusRef,
    start: Term,
    /// Of every state, the start included.
    shapes: Vec<u64>,
    early: Vec<Program>,
    early_terms: OnceCell<Vec<Term>>,
    /// Each shape with its step, sorted.
    sorted: OnceCell<Vec<(u64, u64)>>,
    last: Program,
    pub ending: Ending,
}

impl Run {
    pub fn new(calculus: CalculusRef, start: &Term, fuel: u64, budget: &Budget) -> Run {
        let mut evaluator = Evaluator::new(calculus, start.clone());
        let (mut shapes, mut early) = (Vec::new(), Vec::new());
        let ending = loop {
            shapes.push(evaluator.program().shape());
            if early.len() < KEPT_STATES {
                early.push(evaluator.program().clone());
            }
            if let Err(ending) = evaluator.step(fuel, budget) {
                break ending;
            }
        };
        let last = evaluator.program().clone();
        Run {
            calculus,
            start: start.clone(),
            shapes,
            early,
            early_terms: OnceCell::new(),
            sorted: OnceCell::new(),
            last,
            ending,
        }
    }

    pub fn steps(&self) -> u64 {
        self.shapes.len() as u64 - 1
    }

    /// How far it is worth reducing: to the end, if there is one.
    pub fn end(&self) -> u64 {
        if matches!(self.ending, Ending::Normal(_) | Ending::Blocked(_)) { self.steps() } else { 0 }
    }

    pub fn early(&self) -> &[Program] {
        &self.early
    }

    /// The early states as terms; none if they are deep, and so slow to build.
    pub fn early_terms(&self) -> &[Term] {
        let shallow = |program: &&Program| program.context.depth() < SHALLOW;
        self.early_terms.get_or_init(|| self.early.iter().take_while(shallow).map(Program::term).collect())
    }

    /// The term after `steps` steps, and the work that it took to get.
    pub fn term(&self, steps: u64) -> (Term, u64) {
        if steps == 0 {
            return (self.start.clone(), 0);
        }
        let kept = (steps as usize).min(self.early.len() - 1);
        let (mut program, again) = match steps == self.steps() {
            true => (self.last.clone(), 0),
            false => (self.early[kept].clone(), steps - kept as u64),
        };
        if again > 0 {
            program = states(self.calculus, program).nth(again as usize).unwrap_or_else(|| self.last.clone());
        }
        (program.term(), again + program.context.depth() as u64)
    }

    pub fn goes_through(&self, shape: u64) -> bool {
        self.steps_to(shape).next().is_some()
    }

    fn steps_to(&self, shape: u64) -> impl Iterator<Item = u64> {
        let sorted = self.sorted.get_or_init(|| {
            let mut sorted: Vec<(u64, u64)> = self.shapes.iter().copied().zip(0..).collect();
            sorted.sort_unstable();
            sorted
        });
        let from = &sorted[sorted.partition_point(|(other, _)| *other < shape)..];
        from.iter().take_while(move |(other, _)| *other == shape).take(4).map(|(_, step)| *step)
    }
}

/// The steps after which the two sides have the same shape, or the shapes of a pair. Nearest first.
pub fn meetings(runs: &Runs, relation: &Relation) -> Vec<Pair<u64>> {
    let mut points = Vec::new();
    let mut alike = 0;
    let right = &runs.right;
    for (&shape, m) in runs.left.shapes.iter().zip(0..) {
        // Once two runs have met they stay together, so the first meetings and the last tell all.
        if alike < 3 || m == runs.left.steps() {
            let before = points.len();
            points.extend(right.steps_to(shape).map(|n| Pair::new(m, n)));
            alike += usize::from(points.len() > before);
        }
        match relation.partners(shape).filter(|_| points.len() < 16 * MEETINGS) {
            Some(partners) if partners.len() <= right.shapes.len() => {
                points.extend(
                    partners.iter().flat_map(|partner| right.steps_to(*partner)).map(|n| Pair::new(m, n)),
                );
            }
            Some(partners) => {
                let paired = right.shapes.iter().zip(0..).filter(|(shape, _)| partners.contains(shape));
                points.extend(paired.map(|(_, n)| Pair::new(m, n)));
            }
            None => {}
        }
    }
    points.sort_unstable_by_key(|steps| (steps.left + steps.right, steps.left));
    points.dedup();
    points.truncate(MEETINGS);
    points
}

/// `goal`, whose `runs` these are, after so many `steps`.
pub fn reduct(goal: &Goal, runs: &Runs, steps: Pair<u64>) -> Goal {
    goal.with_sides(Pair::from_fn(|side| runs[side].term(steps[side]).0))
}

/// A split `program` and each state after it, with no limit and no watch for loops.
pub fn states(calculus: CalculusRef, program: Program) -> impl Iterator<Item = Program> {
    std::iter::successors(Some(program), move |program| match calculus.step(program) {
        Next::Step(_, next) => Some(next),
        _ => None,
    })
}
