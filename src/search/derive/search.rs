//! What every part of a search for a derivation has at hand: the relation, and the runs so far.

use super::relation::Relation;
use super::runs::{Run, Runs};
use super::typed_ways;
use crate::calculus::{Ending, Goal, Technique};
use crate::kernel::{By, Derivation, Kernel};
use crate::limits::Limit;
use crate::search::effort::REMEMBERED_STATES;
use crate::term::{Pair, Term};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// A relation to search in, and what is remembered from one obligation to the next.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub relation: &'a Relation<'a>,
    memory: &'a Memory,
}

/// Owns what a [`Search`] remembers.
#[derive(Default)]
pub struct Memory {
    runs: RefCell<FxHashMap<Term, Rc<Run>>>,
    states: Cell<usize>,
    /// Whether a run has used up all the fuel that the user allows.
    starved: Cell<bool>,
}

impl<'a> Search<'a> {
    pub fn new(relation: &'a Relation<'a>, memory: &'a Memory) -> Search<'a> {
        Search { relation, memory }
    }

    pub fn kernel(&self) -> Kernel<'a> {
        self.relation.kernel()
    }

    /// `refl`, a pair, a lemma or `result`: what closes a goal with no premise and no choice.
    pub fn leaf(&self, goal: &Goal) -> Option<Derivation> {
        let holds = |technique| self.kernel().premises(goal, &By::Technique(technique, None)).is_ok();
        let axiom = [Technique::Refl, Technique::Result].into_iter().find(|axiom| holds(*axiom));
        axiom.map(Derivation::axiom).or_else(|| self.cite(goal))
    }

    pub fn cite(&self, goal: &Goal) -> Option<Derivation> {
        let relation = self.relation;
        let found = relation.find_hypothesis(goal).or_else(|| relation.find(goal));
        found.or_else(|| relation.find_lemma(goal)).map(Derivation::cite)
    }

    /// The run of `term` for at least `fuel` steps, and the work that it took.
    pub fn run(&self, term: &Term, fuel: u64) -> (Rc<Run>, u64) {
        let Memory { runs, states, starved } = self.memory;
        let budget = self.relation.budget;
        let fuel = fuel.min(budget.fuel());
        let long_enough = |run: &Rc<Run>| !matches!(run.ending, Ending::Stopped(_)) || run.steps() >= fuel;
        let known = runs.borrow().get(term).cloned().filter(long_enough);
        let (run, work) = known.map(|run| (run, 1)).unwrap_or_else(|| {
            let run = Rc::new(Run::new(self.relation.calculus, term, fuel, budget));
            let work = run.steps() as usize + 1 + run.early()[0].context.depth();
            // Of a late state, only its shape is kept.
            let weight = run.early().len() + (work - run.early().len()) / 16;
            if states.replace(states.get() + weight) > REMEMBERED_STATES {
                runs.borrow_mut().clear();
                states.set(weight);
            }
            runs.borrow_mut().insert(term.clone(), run.clone());
            (run, work as u64)
        });
        if matches!(run.ending, Ending::Stopped(Limit::Fuel(used)) if used == budget.fuel()) {
            starved.set(true);
        }
        (run, work)
    }

    pub fn runs(&self, goal: &Goal, fuel: u64) -> Runs {
        goal.sides().map(|term| self.run(term, fuel).0)
    }

    pub fn full_runs(&self, goal: &Goal) -> Runs {
        self.runs(goal, u64::MAX)
    }

    /// The step `by`, if it applies to `goal` and `close` derives each of its premises.
    pub fn step(
        &self,
        goal: &Goal,
        by: By,
        close: impl FnMut(&Goal) -> Option<Derivation>,
    ) -> Option<Derivation> {
        let premises = self.kernel().premises(goal, &by).ok()?;
        Some(Derivation::new(by, premises.iter().map(close).collect::<Option<_>>()?))
    }

    /// How many steps take each side to its normal form, or to where it is blocked; 0 if none do.
    pub fn steps_to_end(&self, goal: &Goal) -> Pair<u64> {
        match goal.is_typed() {
            true => typed_ways::steps_to_end(*self, goal),
            false => self.full_runs(goal).map(|run| run.end()),
        }
    }

    /// The limit that the search has run into since it was last asked, if any.
    pub fn take_limit(&self) -> Option<Limit> {
        let budget = self.relation.budget;
        let starved = self.memory.starved.take().then_some(Limit::Fuel(budget.fuel()));
        budget.check().err().or(starved)
    }
}
