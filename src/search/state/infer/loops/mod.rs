//! Finds the `calls` and `functions` blocks of a proof.
//!
//! A *plan* has a `way` for some functions. An attempt learns the lines of their `contracts`, along with the islands'.
//! If it comes to a recursion that the plan does not account for, each way for that makes a longer plan.

mod body;
mod contracts;
mod measures;
mod rungs;
mod runs;
mod vocabulary;
mod ways;

pub use contracts::Contracts;

use super::attempt::Attempt;
use super::strategy::{self, Strategy};
use super::survey::Survey;
use super::{Task, minimise};
use crate::calculus::Assertion;
use crate::search::state::elaborate::{Effort, Problem, Sites};
use crate::term::Pair;
use contracts::Lack;
use rungs::Rung;
use std::cmp::Reverse;
use ways::Way;

const LONGEST_PLAN: usize = 10;

pub fn prove(task: &Task, level: u32, survey: &mut Survey) -> Option<Vec<Assertion>> {
    if !ways::may_recur(&task.sites) || level == 0 && !is_past_unrolling(task)? {
        return None;
    }
    let rungs = rungs::of_level(level);
    for effort in rungs::efforts(level) {
        let task = Task { sites: Sites::of(task.goal), effort, ..*task };
        let mut search = Search { task: &task, level, survey };
        match search.attempt(&[], rungs.first()?.0) {
            Ok(lines) => return Some(lines),
            Err(lacks) if lacks.is_empty() => {}
            Err(lacks) => {
                return rungs.iter().find_map(|(rung, most_cost)| search.plans(&lacks, *rung, *most_cost));
            }
        }
    }
    None
}

/// Whether the next level, which unrolls further, is likely to stop at a recursion too.
fn is_past_unrolling(task: &Task) -> Option<bool> {
    let effort = Effort { rounds: strategy::effort(1).rounds, ..task.effort };
    let gaps = task.elaborate_with(task.written, Pair::default(), effort)?.gaps;
    Some(gaps.iter().any(|gap| matches!(gap.problem, Problem::Unbounded { .. })))
}

struct Search<'a> {
    task: &'a Task<'a>,
    level: u32,
    survey: &'a mut Survey,
}

impl Search<'_> {
    /// Tries the plans that cost at most so much, the cheapest first, and of those the longest.
    fn plans(&mut self, lacks: &[Lack], rung: Rung, most_cost: u32) -> Option<Vec<Assertion>> {
        let mut pending = self.longer_plans(&[], 0, lacks);
        let mut tried: Vec<Vec<Way>> = Vec::new();
        while tried.len() < rungs::most_plans(self.level) && self.task.budget.check().is_ok() {
            let cheapest =
                (0..pending.len()).min_by_key(|index| (pending[*index].0, Reverse(pending[*index].1.len())));
            let cheapest = cheapest.filter(|index| pending[*index].0 <= most_cost)?;
            let (cost, plan) = pending.remove(cheapest);
            if tried.iter().any(|it| it.len() == plan.len() && it.iter().all(|way| plan.contains(way))) {
                continue;
            }
            match self.attempt(&plan, rung) {
                Ok(lines) => return Some(lines),
                Err(lacks) => pending.extend(self.longer_plans(&plan, cost, &lacks)),
            }
            tried.push(plan);
        }
        None
    }

    /// Each with its cost.
    fn longer_plans(&self, plan: &[Way], cost: u32, lacks: &[Lack]) -> Vec<(u32, Vec<Way>)> {
        let ways = lacks.iter().flat_map(|lack| ways::for_lack(lack, plan, &self.task.sites));
        let ways = ways.filter(|_| plan.len() < LONGEST_PLAN);
        ways.map(|(more, way)| (cost + more, [plan, &[way]].concat())).collect()
    }

    /// Tries a plan with the cheap strategies for islands, until one proves the claim or shows what the plan lacks.
    fn attempt(&mut self, plan: &[Way], rung: Rung) -> Result<Vec<Assertion>, Vec<Lack>> {
        let mut tried: Vec<Strategy> = Vec::new();
        let mut lacks = Vec::new();
        while let Some(strategy) = self.strategies().into_iter().find(|it| !tried.contains(it)) {
            tried.push(strategy);
            let mut contracts = Contracts::new(plan, rung, rungs::most_quantities(self.level));
            let unnameable = self.survey.unnameable.len();
            if let Some(found) = Attempt::new(self.task, strategy, self.survey).with(&mut contracts).run() {
                let candidates = minimise::minimise(self.task, found, strategy.alone);
                return self.task.finish(candidates, strategy.alone).ok_or(lacks);
            }
            if self.survey.unnameable.len() > unnameable {
                tried.pop();
            }
            lacks = contracts.lacks;
            if !lacks.is_empty() || self.task.budget.check().is_err() {
                break;
            }
        }
        Err(lacks)
    }

    fn strategies(&self) -> Vec<Strategy> {
        let mut strategies = strategy::strategies(0, self.survey);
        if self.survey.islands.is_empty() {
            let mut seen = Vec::new();
            strategies.retain(|it| {
                let is_new = !seen.contains(&it.alone);
                seen.push(it.alone);
                is_new
            });
        }
        strategies.truncate(rungs::most_strategies(self.level));
        strategies
    }
}

#[cfg(test)]
mod tests;
