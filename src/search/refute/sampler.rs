//! Refuting a goal with a header: on the smallest values of its types, and on some large ones, which are then shrunk.

use super::catalogue::{Catalogue, Row};
use super::data::Datum;
use super::instances::instances;
use super::numbers::numbers_in;
use super::refuter::{Progress, Refuter};
use crate::calculus::{CalculusRef, Ending, Goal, Header, Label};
use crate::limits::{Budget, Limit};
use crate::notation::{constructed, prelude};
use crate::search::effort::{
    HEAVIEST_SAMPLE, LARGEST_SAMPLE, MORE_LEADS, RANDOM_SIZE, SAMPLE_INSTANCES, SAMPLE_WORK, SAMPLES_WORK,
    SHRINK_WORK, SPREADS, VISIT,
};
use crate::term::{Instance, Name, Supply, Term, Type};
use fastrand::Rng;
use rustc_hash::FxHashSet;
use std::iter::from_fn;

/// An instance, and the path to a mismatch in it.
pub type Lead = (Instance, Vec<Label>);

/// The work that one sample may take, and the fuel for each of its runs.
#[derive(Clone, Copy)]
struct Allowance {
    work: u64,
    fuel: u64,
}

pub struct Sampler<'a> {
    trials: Trials<'a>,
    catalogue: Catalogue,
    /// Of the variables, with numbers for the type variables.
    types: Vec<Type>,
    /// What is tried last: any values, where no total function could tell. `None` if that makes no difference.
    other_types: Option<Vec<Type>>,
    /// Sizes at which the claim may change its behaviour.
    thresholds: Vec<usize>,
    rng: Rng,
}

struct Trials<'a> {
    calculus: CalculusRef,
    goal: &'a Goal,
    header: &'a Header,
    budget: &'a Budget,
    /// The samples that need no second try.
    settled: FxHashSet<Row>,
    work_done: u64,
    pairs: usize,
    /// Whether, in this search, some sample needed more than it was allowed.
    is_unfinished: bool,
}

impl<'a> Sampler<'a> {
    /// `None` for a goal with no header.
    pub fn new(calculus: CalculusRef, goal: &'a Goal, budget: &'a Budget) -> Option<Sampler<'a>> {
        let header = goal.header()?;
        let stated = || header.variables.iter().map(|(_, of)| of);
        let number = Type::Data(prelude::zero().of(), Vec::new());
        let is_seen = |leaf: &Type| stated().any(|of| !of.is_first_order() && of.has(&|part| part == leaf));
        let with_numbers_for = |is_number: &dyn Fn(&Type) -> bool| -> Vec<Type> {
            let change = &mut |leaf: &Type| if is_number(leaf) { number.clone() } else { Type::Any };
            stated().map(|of| of.map_leaves(change)).collect()
        };
        let types = with_numbers_for(&|_| true);
        let other_types = Some(with_numbers_for(&is_seen)).filter(|loose| *loose != types);
        let whole = header.condition.iter().cloned().fold(goal.sides().joined(), Term::app);
        let numbers = numbers_in(&whole).into_iter().filter(|number| *number <= LARGEST_SAMPLE);
        let thresholds = numbers.flat_map(|number| [number, number + 1]).collect();
        let settled = FxHashSet::default();
        let trials =
            Trials { calculus, goal, header, budget, settled, work_done: 0, pairs: 0, is_unfinished: false };
        Some(Sampler {
            trials,
            catalogue: Catalogue::default(),
            types,
            other_types,
            thresholds,
            rng: Rng::with_seed(0),
        })
    }

    /// Tries variables for the members of a type variable first, and numbers last.
    pub fn preferring_variables(mut self) -> Sampler<'a> {
        if let Some(other) = &mut self.other_types {
            std::mem::swap(&mut self.types, other);
        }
        self
    }

    pub fn work_done(&self) -> u64 {
        self.trials.work_done
    }

    pub fn pairs_met(&self) -> usize {
        self.trials.pairs
    }

    /// Goes on for about `work`. The error says why there is no lead.
    pub fn search(&mut self, work: u64, fuel: u64) -> Result<Lead, Progress> {
        let known = self.trials.settled.len();
        self.trials.is_unfinished = false;
        let whole = Allowance { work, fuel };
        let part = |share| Allowance { work: work / share, fuel };
        let found = (self.smallest(&self.types.clone(), HEAVIEST_SAMPLE, part(2)))
            .or_else(|| self.large(part(2), whole))
            .or_else(|| self.smallest(&self.other_types.clone()?, HEAVIEST_SAMPLE, part(8)));
        match (found, self.trials.budget.check()) {
            (Some(lead), _) => Ok(lead),
            (None, Err(limit)) => Err(Progress::Stopped(limit)),
            _ if self.trials.settled.len() > known => Err(Progress::Paused),
            _ if !self.trials.is_unfinished => Err(Progress::Exhausted),
            // Only so many samples exist, and the first has had all the fuel that there is.
            _ if work / SAMPLE_SHARE > 4 * self.trials.budget.fuel() => {
                Err(Progress::Stopped(Limit::Fuel(self.trials.budget.fuel())))
            }
            _ => Err(Progress::Paused),
        }
    }

    /// Tries the samples up to a weight, in order.
    fn smallest(&mut self, types: &[Type], heaviest: usize, all: Allowance) -> Option<Lead> {
        let until = self.trials.work_done.saturating_add(all.work);
        let mut slow = 0;
        for weight in 0..=heaviest {
            for row in self.catalogue.rows(types, weight).iter() {
                if self.trials.is_past(until) {
                    return None;
                }
                if let Some(lead) = self.trials.refute(row, all.after(slow)) {
                    return Some(lead);
                }
                slow += u64::from(!self.trials.settled.contains(row));
            }
        }
        None
    }

    /// Tries samples at random, of sizes that grow with the work.
    fn large(&mut self, all: Allowance, afterwards: Allowance) -> Option<Lead> {
        let until = self.trials.work_done.saturating_add(all.work);
        let largest = RANDOM_SIZE + all.work.isqrt() as usize / 32;
        let (mut slow, mut repeated) = (0, 0);
        while !self.trials.is_past(until) && repeated < MOST_REPEATS {
            let row = self.random_row(largest.min(LARGEST_SAMPLE))?;
            repeated = if self.trials.settled.contains(&row) { repeated + 1 } else { 0 };
            let allowance = all.after(slow);
            if let Some(lead) = self.trials.refute(&row, allowance) {
                return Some(self.shrunk(row, lead, allowance, afterwards));
            }
            slow += u64::from(!self.trials.settled.contains(&row));
        }
        None
    }

    fn random_row(&mut self, largest: usize) -> Option<Row> {
        let Sampler { catalogue, types, thresholds, rng, .. } = self;
        let size = |rng: &mut Rng| match rng.choice(&thresholds[..]) {
            Some(threshold) if rng.bool() => *threshold,
            _ => rng.usize(..=largest),
        };
        // A condition often wants two sizes to agree, or one to be small.
        let (shared, spread) = (size(rng), SPREADS[rng.usize(..SPREADS.len())]);
        let datum = |of| {
            let own = [shared, shared, size(rng), rng.usize(..3)][rng.usize(..4)];
            catalogue.random(of, own, spread, rng)
        };
        types.iter().map(datum).collect()
    }

    /// The lead at the smallest sample that can be reached from `row`, which has `lead`.
    fn shrunk(&mut self, mut row: Row, mut lead: Lead, each: Allowance, afterwards: Allowance) -> Lead {
        let until = self.trials.work_done + SHRINK_WORK;
        let mut index = 0;
        // How many variables in a row have had nothing smaller.
        let mut least = 0;
        while least < row.len() && !self.trials.is_past(until) {
            let mut smaller = None;
            self.catalogue.shrink(&self.types[index], &row[index], &mut |datum| {
                let mut changed = row.clone();
                changed[index] = datum;
                smaller = self.trials.refute(&changed, each).map(|lead| (changed, lead));
                smaller.is_some() || self.trials.is_past(until)
            });
            match smaller {
                Some(found) => ((row, lead), least) = (found, 0),
                None => (index, least) = ((index + 1) % row.len(), least + 1),
            }
        }
        let weight: usize = row.iter().map(Datum::weight).sum();
        self.smallest(&self.types.clone(), weight.min(HEAVIEST_SAMPLE), afterwards).unwrap_or(lead)
    }
}

/// Several ways to refute a goal with a header, since the smallest may have no separating context.
pub fn leads<'a>(
    calculus: CalculusRef,
    goal: &'a Goal,
    budget: &'a Budget,
) -> impl Iterator<Item = Lead> + 'a {
    let all = |mut sampler: Sampler<'a>| from_fn(move || sampler.search(SAMPLES_WORK.0, u64::MAX).ok());
    let sampler = || Sampler::new(calculus, goal, budget).into_iter();
    let with_variables = sampler().filter(|it| it.other_types.is_some()).map(Sampler::preferring_variables);
    sampler().flat_map(all).take(MORE_LEADS).chain(with_variables.flat_map(all).take(1))
}

/// The first slow sample gets one part in so many of the work, the second half of that, and so on.
const SAMPLE_SHARE: u64 = 3;
/// After so many random samples in a row that have been tried before, there are no more.
const MOST_REPEATS: usize = 32;

impl Allowance {
    /// That of one sample, after so many `slow` ones have used up theirs.
    fn after(self, slow: u64) -> Allowance {
        let work = (self.work / SAMPLE_SHARE / (slow + 1)).max(SAMPLE_WORK.min(self.work));
        Allowance { work, fuel: self.fuel.min(work) }
    }
}

impl Trials<'_> {
    fn is_past(&mut self, work: u64) -> bool {
        let is_past = self.work_done >= work || self.budget.check().is_err();
        self.is_unfinished |= is_past;
        is_past
    }

    fn refute(&mut self, row: &Row, Allowance { work, fuel }: Allowance) -> Option<Lead> {
        self.work_done += 1;
        if self.settled.contains(row) {
            return None;
        }
        self.work_done += VISIT + row.iter().map(Datum::weight).sum::<usize>() as u64;
        let data = self.instance(row);
        let mut is_settled = true;
        match self.meets_condition(&data, fuel) {
            Some(true) => {
                let until = self.work_done + work * SAMPLE_INSTANCES;
                for instance in instances(self.calculus, self.goal) {
                    if self.is_past(until) {
                        is_settled = false;
                        break;
                    }
                    let instance = Instance { variables: data.variables.clone(), ..instance };
                    let mut refuter = Refuter::of_instance(self.calculus, self.goal, &instance);
                    let progress = refuter.explore(work, fuel, self.budget);
                    self.work_done += refuter.work_done;
                    self.pairs += refuter.pairs_met();
                    match progress {
                        Progress::Found(path) => {
                            self.settled.insert(row.clone());
                            return Some((instance, path));
                        }
                        other => is_settled &= other == Progress::Exhausted,
                    }
                }
            }
            met => is_settled = met.is_some(),
        }
        self.is_unfinished |= !is_settled;
        if is_settled {
            self.settled.insert(row.clone());
        }
        None
    }

    fn instance(&self, row: &Row) -> Instance {
        let names = || self.header.variables.iter().map(|(name, _)| *name);
        let is_typed = |name: Name| names().any(|typed| typed == name);
        let mut supply = Supply::outside(&self.goal.sides().joined(), &is_typed);
        let variables = names().zip(row).map(|(name, datum)| (name, datum.term(&mut supply))).collect();
        Instance { variables, ..Instance::default() }
    }

    /// `None` if the fuel does not suffice to say.
    fn meets_condition(&mut self, data: &Instance, fuel: u64) -> Option<bool> {
        let Some(condition) = &self.header.condition else { return Some(true) };
        let run = self.calculus.evaluate(data.apply(condition), fuel.min(self.budget.fuel()), self.budget);
        self.work_done += run.steps;
        let truth = constructed(prelude::booleans().constructor(0), &[]);
        (!matches!(run.ending, Ending::Stopped(_))).then(|| run.last.term() == truth)
    }
}
