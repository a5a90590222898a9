//! Exploring obligations breadth first, with no techniques, in search of a mismatch.

use crate::calculus::{CalculusRef, Ending, Evaluator, Goal, Label};
use crate::limits::{Budget, Limit, MAX_PAIRS};
use crate::search::effort::{SEEN_ALIKE, VISIT};
use crate::term::{Instance, Pair, Program, Renaming};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Debug, PartialEq, Eq)]
pub enum Progress {
    Found(Vec<Label>),
    /// Every obligation has been met before, or is trivial.
    Exhausted,
    /// The work or the fuel allowed for now is used up.
    Paused,
    Stopped(Limit),
}

struct Node {
    parent: usize,
    label: Label,
}

/// A pair waits under its depth and its number.
type Queue = BTreeMap<(usize, usize), Pair<Evaluator>>;

pub struct Refuter {
    calculus: CalculusRef,
    nodes: Vec<Node>,
    queue: Queue,
    /// Pairs whose evaluation was cut short. They wait for more fuel, and so hold up no other.
    starved: Queue,
    /// The least depth at which that has happened.
    shallowest_starved: usize,
    seen: FxHashMap<u64, Vec<Pair<Program>>>,
    pub work_done: u64,
    pub depth_reached: usize,
}

impl Refuter {
    pub fn new(calculus: CalculusRef, goal: &Goal) -> Refuter {
        Refuter {
            calculus,
            nodes: vec![Node { parent: 0, label: Label::Goal }],
            queue: [((0, 0), goal.sides().map(|term| Evaluator::new(calculus, term.clone())))].into(),
            starved: Queue::new(),
            shallowest_starved: usize::MAX,
            seen: FxHashMap::default(),
            work_done: 0,
            depth_reached: 0,
        }
    }

    pub fn of_instance(calculus: CalculusRef, law: &Goal, instance: &Instance) -> Refuter {
        Refuter::new(calculus, &law.with_sides(law.sides().map(|side| instance.apply(side))))
    }

    pub fn pairs_met(&self) -> usize {
        self.nodes.len()
    }

    /// Goes on for about `work` more, giving each evaluation up to `fuel` steps.
    pub fn explore(&mut self, work: u64, fuel: u64, budget: &Budget) -> Progress {
        let fuel = fuel.min(budget.fuel());
        let until = self.work_done.saturating_add(work);
        self.queue.append(&mut self.starved);
        while self.work_done < until {
            if let Err(limit) = budget.check() {
                return Progress::Stopped(limit);
            }
            if self.nodes.len() >= MAX_PAIRS {
                return Progress::Stopped(Limit::Pairs);
            }
            let Some((key, pair)) = self.queue.pop_first() else {
                return match self.starved.is_empty() {
                    true => Progress::Exhausted,
                    false if fuel == budget.fuel() => Progress::Stopped(Limit::Fuel(fuel)),
                    false => Progress::Paused,
                };
            };
            budget.count_explored();
            if self.is_mismatch(key, pair, fuel, budget) {
                return Progress::Found(self.path_to(key.1));
            }
        }
        Progress::Paused
    }

    /// Whether a slow evaluation may have hidden a path shorter than `path`.
    pub fn may_have_missed_shorter(&self, path: &[Label]) -> bool {
        self.shallowest_starved < path.len()
    }

    fn is_mismatch(
        &mut self,
        (depth, node): (usize, usize),
        mut pair: Pair<Evaluator>,
        fuel: u64,
        budget: &Budget,
    ) -> bool {
        self.work_done += VISIT;
        self.depth_reached = self.depth_reached.max(depth);
        if pair.left.program() == pair.right.program() {
            return false;
        }
        let before = pair.left.steps() + pair.right.steps();
        let (left, right) = (pair.left.run(fuel, budget), pair.right.run(fuel, budget));
        self.work_done += left.steps + right.steps - before;
        match (&left.ending, &right.ending) {
            (Ending::Normal(a), Ending::Normal(b)) => {
                let taken = left.last.names() | right.last.names();
                if left.last == right.last || !self.is_new(Pair::new(left.last, right.last)) {
                    return false;
                }
                let Ok(row) = self.calculus.row(Pair::new(a, b), taken) else { return true };
                for owed in row {
                    let pair = owed.pair.map(|program| Evaluator::new(self.calculus, program.clone()));
                    self.queue.insert((depth + 1, self.nodes.len()), pair);
                    self.nodes.push(Node { parent: node, label: owed.label });
                }
                false
            }
            (Ending::Normal(_), Ending::Loops(_)) | (Ending::Loops(_), Ending::Normal(_)) => true,
            (Ending::Stopped(_), _) | (_, Ending::Stopped(_)) => {
                self.shallowest_starved = self.shallowest_starved.min(depth);
                self.starved.insert((depth, node), pair);
                false
            }
            _ => false,
        }
    }

    fn is_new(&mut self, pair: Pair<Program>) -> bool {
        let renames_to = |known: &Pair<Program>, left, right| {
            let mut renaming = Renaming::default();
            renaming.extend_program(&known.left, left) && renaming.extend_program(&known.right, right)
        };
        let stands_for_it =
            |known| renames_to(known, &pair.left, &pair.right) || renames_to(known, &pair.right, &pair.left);
        let alike =
            self.seen.entry(pair.map(Program::shape).unordered()).or_insert_with(|| Vec::with_capacity(1));
        self.work_done += alike.len() as u64;
        let is_new = !alike.iter().any(stands_for_it);
        // Comparing with every pair of one shape would be quadratic; forgetting some is only slow.
        if is_new && alike.len() < SEEN_ALIKE {
            alike.push(pair);
        }
        is_new
    }

    fn path_to(&self, node: usize) -> Vec<Label> {
        let ancestors = std::iter::successors(Some(node), |node| Some(self.nodes[*node].parent));
        let mut path: Vec<Label> =
            ancestors.take_while(|node| *node != 0).map(|node| self.nodes[node].label).collect();
        path.reverse();
        path
    }
}
