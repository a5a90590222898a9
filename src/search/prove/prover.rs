//! Growing a relation: closing what the techniques close, and adding pairs for the rest.

use super::attempt::{Attempt, Failure, Task, Written};
use super::opening::{Opening, Tactic};
use super::tactics::tactics;
use crate::calculus::{Goal, Label, Obligation};
use crate::kernel::{Defect, Derivation, Fault, Owner, debts};
use crate::term::Name;

pub struct Prover<'p, 'a> {
    attempt: &'p mut Attempt<'a>,
    tactics: Vec<Tactic>,
}

impl<'p, 'a> Prover<'p, 'a> {
    pub fn new(attempt: &'p mut Attempt<'a>) -> Self {
        Prover { tactics: tactics(attempt.relation.calculus, attempt.style), attempt }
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
        while let Some((name, origin)) = self.attempt.queue.pop_front() {
            let Some(pair) = self.attempt.relation.get(name) else { continue };
            let owed = debts(self.attempt.relation.calculus, pair, self.attempt.relation.budget);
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
                if is_wanted(Owner::Pair(name), obligation.label, &self.attempt.added) {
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
            .map_or_else(Derivation::todo, |sketch| self.attempt.search().complete(goal, sketch));
        let open = self.open_premises(goal, &sketch);
        if !open.is_empty() {
            self.attempt.sketches.insert((owner, *label), sketch);
        }
        for (index, goal) in open {
            let derivation = self.close(&Opening::new(&goal, label.mode(), 0, origin))?;
            self.attempt.tasks.push(Task { owner, label: *label, index, goal, derivation });
        }
        Ok(())
    }

    /// The last comes first, so that filling one leaves the numbers of the others as they are.
    fn open_premises(&self, goal: &Goal, sketch: &Derivation) -> Vec<(usize, Goal)> {
        let kernel = self.attempt.relation.kernel();
        let lines = if sketch.has_todo() { kernel.lines(goal, sketch) } else { Vec::new() };
        let open = lines.into_iter().rev().filter(|line| line.fault == Some(Fault::Todo));
        open.map(|line| (line.index, line.goal)).collect()
    }

    /// The first tactic that has a say decides. The premises that it leaves are guesses, closed in turn.
    fn close(&mut self, opening: &Opening) -> Result<Derivation, Failure> {
        self.attempt.relation.budget.check().map_err(|_| Failure::Unfinished)?;
        let said = self.tactics.iter().find_map(|tactic| tactic(self.attempt, opening));
        let mut sketch = said.unwrap_or(Err(Failure::Unfinished))?;
        for (index, guess) in self.open_premises(opening.goal, &sketch) {
            let inner = Opening::new(&guess, opening.mode, opening.level + 1, Some(&guess));
            sketch = sketch.replace(index, &self.close(&inner)?);
        }
        Ok(sketch)
    }
}
