//! Looking for the pairs of a relation that the kernel can refute. The work is counted, not timed.

use crate::kernel::Owner;
use crate::limits::{Budget, Limits};
use crate::proof::evidence::{Counterexample, Entry, Status, refutation};
use crate::proof::report::{Dependents, Report};
use crate::proof::verdict::{Accusation, FalsePair, refutes};
use crate::search::{Look, Sight, has_recipe, obvious_context};
use crate::stack::deep;
use crate::syntax::Claim;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::sync::Arc;

/// The look that each suspect gets in turn, until the work for all of them is spent.
struct Round {
    look: Look,
    work: u64,
}

/// Short enough to be part of every check.
const GLANCE: Round = Round { look: Look { work: 640, fuel: 250 }, work: 4_000 };
/// A glance passes over pairs of more nodes than this, whose steps are slow.
const GLANCE_SIZE: u64 = 1_000;

/// The first has room for every pair of a relation of 10,000.
const ROUNDS: [Round; 4] = [
    Round { look: Look { work: 320, fuel: 250 }, work: 8_000_000 },
    Round { look: Look { work: 2_500, fuel: 2_000 }, work: 1_000_000 },
    Round { look: Look { work: 20_000, fuel: 16_000 }, work: 500_000 },
    Round { look: Look { work: 100_000, fuel: u64::MAX }, work: 300_000 },
];

/// Ever longer looks at one pair.
pub(super) fn looks() -> [Look; 4] {
    ROUNDS.map(|round| round.look)
}

/// So many false pairs get the whole search for a separating context, and so many a short one.
const FULL_CONTEXTS: usize = 4;
const SHORT_CONTEXTS: usize = 200;

impl Report {
    /// The thorough search for false pairs. If it is interrupted, the report stays as it was.
    pub fn seek_false_pairs(&self, limits: &Limits) {
        if self.has_been_searched() || self.pairs().iter().all(|entry| entry.problems.is_empty()) {
            return;
        }
        let found = deep(|| seek(self, self.false_pairs(), &limits.start()));
        if !limits.is_stopped() {
            self.accuse_after_search(found);
        }
    }
}

/// A very short search. Of the pairs `known` to be false, those that are still in the relation are kept.
pub(super) fn glance(report: &Report, known: &[FalsePair], limits: &Limits) -> Vec<Accusation> {
    let budget = Limits { fuel: limits.fuel.min(GLANCE.work), ..limits.detached() }.start();
    let entries = &report.entries;
    let mut seeker = Seeker::new(&report.claim, entries, known, &budget);
    let mut work = 0;
    for index in suspects(entries) {
        let size = entries[index].checked.goal().size();
        if size <= GLANCE_SIZE && !seeker.is_false(index) {
            work += size / 4 + seeker.examine(index, GLANCE.look).1;
        }
        if work >= GLANCE.work {
            break;
        }
    }
    seeker.finish(0, 1)
}

/// The thorough search, which starts from the pairs `known` to be false.
pub(super) fn seek(report: &Report, known: &[FalsePair], budget: &Budget) -> Vec<Accusation> {
    let entries = &report.entries;
    let mut seeker = Seeker::new(&report.claim, entries, known, budget);
    let dependents = Dependents::new(entries);
    let mut queue = VecDeque::from(suspects(entries));
    let mut met: FxHashSet<usize> = queue.iter().copied().collect();
    // The goal is no pair.
    met.insert(0);
    for round in ROUNDS {
        let mut undecided = VecDeque::new();
        let mut work = 0;
        while work < round.work && budget.check().is_ok() {
            let Some(index) = queue.pop_front() else { break };
            if !seeker.is_false(index) {
                // The check has run a mismatch to its end already, however long that took.
                let fuel =
                    if entries[index].status() == Status::Mismatch { u64::MAX } else { round.look.fuel };
                let (is_settled, spent) = seeker.examine(index, Look { fuel, ..round.look });
                work += spent;
                if !is_settled {
                    undecided.push_back(index);
                }
            }
            // A closed pair can be false only by resting on a false one.
            if seeker.is_false(index) {
                queue.extend(dependents.of(index).iter().filter(|dependent| met.insert(**dependent)));
            }
        }
        undecided.append(&mut queue);
        queue = undecided;
    }
    seeker.finish(FULL_CONTEXTS, SHORT_CONTEXTS)
}

/// Mismatches first, then the two ends of each citation that does not fit, then the other pairs with problems.
fn suspects(entries: &[Arc<Entry>]) -> Vec<usize> {
    let problems = entries.iter().flat_map(|entry| &entry.problems);
    let miscited: FxHashSet<Owner> =
        problems.filter_map(|problem| problem.unfit_citation()).map(Owner::Pair).collect();
    let mut ranks: [Vec<usize>; 3] = Default::default();
    for (index, entry) in entries.iter().enumerate().skip(1) {
        let miscites = || entry.problems.iter().any(|problem| problem.unfit_citation().is_some());
        match entry.status() {
            Status::Mismatch => ranks[0].push(index),
            _ if miscited.contains(&entry.owner) || miscites() => ranks[1].push(index),
            Status::Closed => {}
            _ => ranks[2].push(index),
        }
    }
    ranks.concat()
}

struct Seeker<'a> {
    claim: &'a Claim,
    entries: &'a [Arc<Entry>],
    budget: &'a Budget,
    /// By the index of the entry.
    found: FxHashMap<usize, Accusation>,
}

impl<'a> Seeker<'a> {
    fn new(claim: &'a Claim, entries: &'a [Arc<Entry>], known: &[FalsePair], budget: &'a Budget) -> Self {
        let known: FxHashMap<Owner, &FalsePair> =
            known.iter().map(|pair| (Owner::Pair(pair.name), pair)).collect();
        let mut found = FxHashMap::default();
        for (index, entry) in entries.iter().enumerate() {
            if let Some(pair) = known.get(&entry.owner)
                && refutes(&pair.counterexample, claim.calculus, entry.checked.goal())
            {
                found.insert(index, Accusation::clone(pair));
            }
        }
        Seeker { claim, entries, budget, found }
    }

    fn is_false(&self, index: usize) -> bool {
        self.found.contains_key(&index)
    }

    /// Returns whether no longer look is needed, and the work that this one took.
    fn examine(&mut self, index: usize, look: Look) -> (bool, u64) {
        let Some((name, pair)) = self.entries[index].as_pair() else { return (true, 0) };
        let (sight, work) = look.at(self.claim.calculus, pair, self.budget);
        let Sight::Mismatch(instance, path) = sight else { return (matches!(sight, Sight::Clear), work) };
        if let Ok(refutation) = refutation(self.claim, pair, instance, &path, self.budget) {
            let counterexample = Arc::new(Counterexample::new(self.claim, refutation, self.budget));
            self.found.insert(index, Accusation { name, counterexample });
        }
        (true, work)
    }

    /// The likeliest culprit first. The first `full` get the whole search for a context, the first `short` a short one.
    fn finish(mut self, full: usize, short: usize) -> Vec<Accusation> {
        let mut found: Vec<_> = self.found.drain().collect();
        found.sort_by_key(|(index, pair)| {
            let is_closed = self.entries[*index].problems.is_empty();
            (pair.counterexample.refutation.stages().len(), is_closed, *index)
        });
        let mut found: Vec<Accusation> = found.into_iter().map(|(_, pair)| pair).collect();
        let has_recipe = has_recipe(self.claim.calculus);
        for (rank, pair) in found.iter_mut().enumerate() {
            // What an earlier look has left may be the recipe's context, which is long.
            let may_gain = pair.counterexample.separation.is_none() || has_recipe && rank < full;
            if rank < short && may_gain && self.budget.check().is_ok() {
                self.separate(Arc::make_mut(&mut pair.counterexample), rank < full);
            }
            if has_recipe && pair.counterexample.separation.is_none() {
                Arc::make_mut(&mut pair.counterexample).follow_recipe(self.claim, self.budget);
            }
        }
        found
    }

    fn separate(&self, counterexample: &mut Counterexample, in_full: bool) {
        if in_full {
            return counterexample.separate(self.claim, self.budget);
        }
        let refuted = counterexample.refutation.refuted();
        counterexample.separation = obvious_context(self.claim.calculus, refuted, self.budget);
    }
}
