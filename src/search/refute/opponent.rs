//! The refuter for a claim, or one for each instance of a law in turn.

use super::instances::instances;
use super::refuter::{Progress, Refuter};
use super::sampler::Sampler;
use crate::calculus::{CalculusRef, Goal};
use crate::limits::{Budget, DEFAULT_FUEL, Limit};
use crate::search::effort::{Effort, INSTANCE_WORK, INSTANCES, REFUTE_FUEL, REFUTE_WORK, SAMPLES_WORK};
use crate::term::Instance;
use std::convert::identity;

pub struct Opponent<'a> {
    calculus: CalculusRef,
    goal: &'a Goal,
    budget: &'a Budget,
    /// If the goal has a header.
    sampler: Option<Sampler<'a>>,
    /// That of the claim, or of the last instance.
    pub refuter: Refuter,
    pub instance: Instance,
    pub pairs: usize,
}

impl<'a> Opponent<'a> {
    pub fn new(calculus: CalculusRef, goal: &'a Goal, budget: &'a Budget) -> Opponent<'a> {
        let refuter = Refuter::new(calculus, goal);
        let sampler = Sampler::new(calculus, goal, budget);
        Opponent { calculus, goal, budget, sampler, refuter, instance: Instance::default(), pairs: 0 }
    }

    /// Where numbers cannot be written, variables read better as the members of a type variable.
    pub fn with_numbers(self, has_numbers: bool) -> Opponent<'a> {
        let sampler = self.sampler.map(|it| if has_numbers { it } else { it.preferring_variables() });
        Opponent { sampler, ..self }
    }

    pub fn round(&mut self, effort: Effort) -> Progress {
        let Opponent { calculus, goal, .. } = *self;
        if let Some(sampler) = &mut self.sampler {
            let found = sampler.search(effort.scale(SAMPLES_WORK), u64::MAX);
            self.pairs = sampler.pairs_met();
            return found.map_or_else(identity, |(instance, path)| {
                self.instance = instance;
                Progress::Found(path)
            });
        }
        let fuel = effort.scale(REFUTE_FUEL);
        if !goal.has_unknowns() {
            return self.explore(effort.scale(REFUTE_WORK), fuel);
        }
        let mut all = instances(calculus, goal);
        let mut outcome = Progress::Exhausted;
        let mut pairs = 0;
        for instance in all.by_ref().take(effort.scale(INSTANCES) as usize) {
            self.refuter = Refuter::of_instance(calculus, goal, &instance);
            self.instance = instance;
            match self.explore(effort.scale(INSTANCE_WORK), fuel) {
                Progress::Exhausted => {}
                Progress::Stopped(Limit::Fuel(_)) if outcome == Progress::Paused => {}
                unfinished @ (Progress::Paused | Progress::Stopped(Limit::Fuel(_))) => outcome = unfinished,
                decisive => return decisive,
            }
            pairs += self.pairs;
        }
        self.pairs = pairs;
        if all.next().is_some() { Progress::Paused } else { outcome }
    }

    fn explore(&mut self, work: u64, fuel: u64) -> Progress {
        let Opponent { calculus, goal, budget, .. } = *self;
        let progress = self.refuter.explore(work, fuel, budget);
        self.pairs = self.refuter.pairs_met();
        match progress {
            Progress::Found(path) if self.refuter.may_have_missed_shorter(&path) => {
                let mut patient = Refuter::of_instance(calculus, goal, &self.instance);
                match patient.explore(self.refuter.work_done + 2 * DEFAULT_FUEL, u64::MAX, budget) {
                    Progress::Found(shorter) => Progress::Found(shorter),
                    _ => Progress::Found(path),
                }
            }
            other => other,
        }
    }
}
