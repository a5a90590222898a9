//! A bounded look for a refutation of one pair of a relation.

use super::instances::instances;
use super::refuter::{Progress, Refuter};
use crate::calculus::{CalculusRef, Goal, Label};
use crate::limits::Budget;
use crate::search::effort::{GLANCE_FUEL, GLANCE_INSTANCES, GLANCE_WORK, VISIT};
use crate::term::{Instance, Pair};

/// How far to look, in reduction steps.
#[derive(Clone, Copy, Debug)]
pub struct Look {
    pub work: u64,
    /// For each evaluation.
    pub fuel: u64,
}

pub enum Sight {
    Mismatch(Instance, Vec<Label>),
    /// A longer look would see no more.
    Clear,
    Unfinished,
}

impl Look {
    /// What is seen of a pair or its first instances, and the work it took.
    pub fn at(self, calculus: CalculusRef, sides: &Pair, budget: &Budget) -> (Sight, u64) {
        let goal = &Goal::new(sides.clone());
        let share = if goal.has_unknowns() { self.work / 4 } else { self.work };
        let mut sight = Sight::Clear;
        let mut work = 0;
        for instance in instances(calculus, goal) {
            if work >= self.work {
                return (Sight::Unfinished, work);
            }
            let mut refuter = Refuter::of_instance(calculus, goal, &instance);
            let progress = refuter.explore(share, self.fuel, budget);
            work += refuter.work_done.max(VISIT);
            match progress {
                Progress::Found(path) => return (Sight::Mismatch(instance, path), work),
                Progress::Exhausted => {}
                Progress::Paused | Progress::Stopped(_) => sight = Sight::Unfinished,
            }
        }
        (sight, work)
    }
}

/// Whether a short look refutes `goal`, or one of its first instances.
pub fn is_plainly_false(calculus: CalculusRef, goal: &Goal, budget: &Budget) -> bool {
    instances(calculus, goal).take(GLANCE_INSTANCES).any(|instance| {
        let mut refuter = Refuter::of_instance(calculus, goal, &instance);
        matches!(refuter.explore(GLANCE_WORK, GLANCE_FUEL, budget), Progress::Found(_))
    })
}
