//! A bounded look for a refutation of one pair of a relation.

use super::instances::instances;
use super::refuter::{Progress, Refuter};
use super::sampler::Sampler;
use crate::calculus::{CalculusRef, Goal, Label};
use crate::limits::Budget;
use crate::search::effort::{GLANCE_FUEL, GLANCE_INSTANCES, GLANCE_WORK, LOOK_SAMPLES, SAMPLE_WORK, VISIT};
use crate::term::Instance;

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
    pub fn at(self, calculus: CalculusRef, goal: &Goal, budget: &Budget) -> (Sight, u64) {
        if goal.is_typed() {
            return self.at_samples(calculus, goal, budget);
        }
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

    /// A typed goal is false only at values of its types. A premise of one has no header to take them from.
    fn at_samples(self, calculus: CalculusRef, goal: &Goal, budget: &Budget) -> (Sight, u64) {
        let Some(mut sampler) = Sampler::new(calculus, goal, budget) else { return (Sight::Clear, 0) };
        let sight = match sampler.search(self.work + LOOK_SAMPLES, self.fuel.max(SAMPLE_WORK)) {
            Ok((instance, path)) => Sight::Mismatch(instance, path),
            Err(Progress::Exhausted) => Sight::Clear,
            Err(_) => Sight::Unfinished,
        };
        (sight, sampler.work_done())
    }
}

/// Whether a short look refutes `goal`, or one of its first instances.
pub fn is_plainly_false(calculus: CalculusRef, goal: &Goal, budget: &Budget) -> bool {
    if goal.is_typed() {
        let glance = Look { work: GLANCE_WORK, fuel: GLANCE_FUEL };
        return matches!(glance.at(calculus, goal, budget).0, Sight::Mismatch(..));
    }
    instances(calculus, goal).take(GLANCE_INSTANCES).any(|instance| {
        let mut refuter = Refuter::of_instance(calculus, goal, &instance);
        matches!(refuter.explore(GLANCE_WORK, GLANCE_FUEL, budget), Progress::Found(_))
    })
}
