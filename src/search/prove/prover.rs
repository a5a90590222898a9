//! Growing a relation: closing what the techniques close, and adding pairs for the rest.

use super::attempt::{Extension, Failure, Style, Task, Written};
use crate::calculus::{Ending, Goal, Label, Mode, NormalForm, Obligation, Technique};
use crate::kernel::{By, Defect, Derivation, Facts, Fault, Owner, debts};
use crate::search::derive::folding::Assume;
use crate::search::derive::guess::Guess;
use crate::search::derive::relation::Relation;
use crate::search::derive::runs::Run;
use crate::search::derive::search::{Memory, Search};
use crate::term::{Name, Pair};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::rc::Rc;

/// Guesses within guesses go this deep, or deeper where there is an unknown to get round.
const GUESS_DEPTH: u32 = 2;
const BLOCKED_GUESS_DEPTH: u32 = 12;
/// A goal is taken apart to this depth.
const APART_DEPTH: u32 = 12;

pub struct Prover<'a> {
    pub relation: Relation<'a>,
    pub memory: &'a Memory,
    pub style: Style,
    pub tasks: Vec<Task>,
    /// Under provisional names.
    pub added: Vec<Name>,
    pub banned: &'a [Goal],
    /// If set, goals are closed by folding and in no other way.
    pub folds: Option<Assume>,
    sketches: Written,
    /// Each pair still to be justified, with the guess that it comes from.
    queue: VecDeque<(Name, Option<Goal>)>,
}

impl<'a> Prover<'a> {
    pub fn new(relation: &Relation<'a>, memory: &'a Memory, style: Style, banned: &'a [Goal]) -> Prover<'a> {
        let queue = relation.pairs().map(|(name, _)| (*name, None)).collect();
        Prover {
            relation: relation.clone(),
            memory,
            style,
            tasks: Vec::new(),
            added: Vec::new(),
            banned,
            folds: None,
            sketches: Written::default(),
            queue,
        }
    }

    pub fn search(&self) -> Search<'_> {
        Search::new(&self.relation, self.memory)
    }

    /// Justifies the goal and every pair, or only the obligation `only` and the pairs that it adds.
    pub fn run(
        &mut self,
        goal: &Goal,
        written: &Written,
        only: Option<(Owner, Label)>,
    ) -> Result<(), Failure> {
        let is_wanted = |owner, label, added: &[Name]| {
            only.is_none_or(|only| only == (owner, label))
                || matches!(owner, Owner::Pair(name) if added.contains(&name))
        };
        if is_wanted(Owner::Goal, Label::Goal, &[]) {
            self.justify(Owner::Goal, &Obligation { label: Label::Goal, goal: goal.clone() }, written, None)?;
        }
        while let Some((name, origin)) = self.queue.pop_front() {
            let Some(pair) = self.relation.get(name) else { continue };
            let owed = debts(self.relation.calculus, pair, self.relation.budget);
            match (owed.defect, &origin) {
                (None, _) => {}
                // The user's own pair is for the kernel to report.
                _ if !name.is_unique() => continue,
                (Some(_), Some(guess)) => return Err(Failure::BadGuess(guess.clone())),
                (Some(Defect::Mismatch(_)), None) => return Err(Failure::Mismatch),
                (Some(Defect::Blocked(..)), None) => return Err(Failure::Blocked(pair.clone())),
                (Some(Defect::Stopped(..) | Defect::Foreign(_)), None) => return Err(Failure::Unfinished),
            }
            // The row goes first: with its pairs at hand, `step` is often trivial.
            for obligation in owed.obligations.iter().rev() {
                if is_wanted(Owner::Pair(name), obligation.label, &self.added) {
                    self.justify(Owner::Pair(name), obligation, written, origin.as_ref())?;
                }
            }
        }
        Ok(())
    }

    fn justify(
        &mut self,
        owner: Owner,
        obligation: &Obligation,
        written: &Written,
        origin: Option<&Goal>,
    ) -> Result<(), Failure> {
        let Obligation { label, goal } = obligation;
        let sketch = written
            .get(&(owner, *label))
            .map_or_else(Derivation::todo, |sketch| self.search().complete(goal, sketch));
        let open = self.open_premises(goal, &sketch);
        if !open.is_empty() {
            self.sketches.insert((owner, *label), sketch);
        }
        for (index, goal) in open {
            let derivation = match self.folds {
                Some(assume) => self.close_by_folding(&goal, assume)?,
                None => self.close(&goal, label.mode(), 0, origin)?,
            };
            self.tasks.push(Task { owner, label: *label, index, goal, derivation });
        }
        Ok(())
    }

    /// The last comes first, so that filling one leaves the numbers of the others as they are.
    fn open_premises(&self, goal: &Goal, sketch: &Derivation) -> Vec<(usize, Goal)> {
        let lines = if sketch.has_todo() { self.relation.kernel().lines(goal, sketch) } else { Vec::new() };
        lines
            .into_iter()
            .rev()
            .filter(|line| line.fault == Some(Fault::Todo))
            .map(|line| (line.index, line.goal))
            .collect()
    }

    fn close(
        &mut self,
        goal: &Goal,
        mode: Mode,
        level: u32,
        origin: Option<&Goal>,
    ) -> Result<Derivation, Failure> {
        self.relation.budget.check().map_err(|_| Failure::Unfinished)?;
        let search = self.search();
        let effort = self.style.effort;
        if let Some(leaf) = search.leaf(goal) {
            return Ok(leaf);
        }
        let runs = goal.sides().map(|term| search.run(term, effort.scale(20_000, 8)).0);
        let direct = match self.style.guess {
            Some(_) => search.derive(goal, mode, effort),
            None => search.derive_directly(goal, effort),
        };
        if let Some(derivation) = direct {
            return Ok(derivation);
        }

        if self.style.guess.is_some()
            && let Some(derivation) = self.by_loops(goal, &runs)
        {
            return Ok(derivation);
        }
        if let Some(sketch) = self.taken_apart(goal, mode, &runs).filter(|_| level < APART_DEPTH) {
            return self.close_guesses(goal, sketch, mode, level);
        }

        let is_blocked = runs.either(|run| matches!(run.ending, Ending::Blocked(_)));
        // A passive goal with a step to take does better as a pair: that step is active.
        let is_stuck = is_blocked && (mode == Mode::Active || runs.either(|run| run.steps() == 0));
        let guess = self.style.guess.filter(|guess| match is_stuck {
            true => level < BLOCKED_GUESS_DEPTH,
            false => level < GUESS_DEPTH && *guess > Guess::WhenBlocked,
        });
        let may_generalise = self.style.guess.is_some() && is_blocked && level < BLOCKED_GUESS_DEPTH;
        let by_variable = may_generalise.then(|| self.unknown_as_variable(goal, &runs)).flatten();
        let by_guess =
            || guess.and_then(|guess| self.search().conjecture(goal, mode, effort, guess, self.banned));
        if let Some(sketch) = by_variable.or_else(by_guess) {
            return self.close_guesses(goal, sketch, mode, level);
        }
        if is_stuck {
            return Err(origin
                .map_or_else(|| Failure::Blocked(goal.clone()), |guess| Failure::BadGuess(guess.clone())));
        }
        let has_normal_forms = runs.both(|run| run.ending.normal_form().is_some());
        let fuel = self.relation.budget.fuel();
        if runs.either(|run| matches!(run.ending, Ending::Stopped(_)) && run.steps() >= fuel) {
            return Err(Failure::OutOfFuel);
        }
        if !has_normal_forms && runs.either(|run| run.steps() > 1000)
            || self.added.len() >= self.style.most_pairs
        {
            return Err(Failure::Unfinished);
        }

        // Two values owe a passive obligation again, where the unevaluated pair owes an active one.
        let is_value = |run: &Rc<Run>| {
            matches!(run.ending, Ending::Normal(NormalForm::Value(_) | NormalForm::ContextStuck { .. }))
        };
        let keeps_steps = mode == Mode::Passive
            && self.style.guess.is_some()
            && runs.both(|run| is_value(run) && run.steps() > 0);
        let reduces = has_normal_forms && !keeps_steps && self.relation.allows(Technique::Red);
        let steps = runs.map(|run| if reduces { run.steps() } else { 0 });
        let reduct = goal.with_sides(Pair::from_fn(|side| runs[side].term(steps[side]).0));
        let may_guess = self.style.guess > Some(Guess::WhenBlocked) && level < BLOCKED_GUESS_DEPTH;
        if let Some(sketch) = may_guess.then(|| self.growth_as_variable(&reduct)).flatten() {
            return self.close_guesses(goal, Derivation::red(steps, sketch), mode, level);
        }
        let name = Name::new("p").unique();
        self.relation.add(name, reduct);
        self.added.push(name);
        self.queue.push_back((name, origin.cloned()));
        Ok(Derivation::red(steps, Derivation::cite(name)))
    }

    fn close_guesses(
        &mut self,
        goal: &Goal,
        mut sketch: Derivation,
        mode: Mode,
        level: u32,
    ) -> Result<Derivation, Failure> {
        for (index, premise) in self.open_premises(goal, &sketch) {
            sketch = sketch.replace(index, &self.close(&premise, mode, level + 1, Some(&premise))?);
        }
        Ok(sketch)
    }

    /// What has been found, with the pairs that are still in use named `p1`, `p2`, ..
    pub fn extension(mut self) -> Extension {
        let mut next = 1;
        let names: FxHashMap<Name, Name> =
            self.added.iter().map(|old| (*old, self.relation.unused_name(&mut next))).collect();
        let rename = |name| *names.get(&name).unwrap_or(&name);
        let mut derivations = Written::default();
        for Task { owner, label, index, derivation, .. } in &self.tasks {
            let sketch = self.sketches.entry((*owner, *label)).or_insert_with(Derivation::todo);
            *sketch = sketch.replace(*index, &derivation.map_names(&|name| By::Name(rename(name))));
            let owner = if let Owner::Pair(name) = owner { Owner::Pair(rename(*name)) } else { *owner };
            derivations.insert((owner, *label), sketch.clone());
        }
        let pairs =
            self.added.iter().filter_map(|name| Some((rename(*name), self.relation.get(*name)?.clone())));
        Extension { pairs: pairs.collect(), derivations }
    }
}
