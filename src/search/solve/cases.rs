//! The search: mends the values until every row holds, then splits a disjunction that they break.

use super::nonlinear::Licence;
use super::omega::Omega;
use super::outcome::{Failure, Outcome, Work, branch};
use super::premise::{Content, Disjunction, Premise};
use super::reasons::{Reason, Reasons};
use super::table::Table;
use crate::arithmetic::Formula;
use crate::stack::deep;
use std::rc::Rc;

pub struct Solver<'a> {
    pub table: Table,
    pub reasons: Reasons,
    pub work: Work<'a>,
    /// Set within an attempt at products of atoms.
    pub licence: Option<Licence>,
    /// The work that such attempts have taken.
    pub spent_on_products: usize,
    pub disjunctions: Vec<Rc<Disjunction>>,
    /// How often every case of a disjunction has failed.
    pub failures: usize,
}

impl<'a> Solver<'a> {
    pub fn new(work: Work<'a>) -> Solver<'a> {
        let (table, reasons) = Default::default();
        Solver {
            table,
            reasons,
            work,
            licence: None,
            spent_on_products: 0,
            disjunctions: Vec::new(),
            failures: 0,
        }
    }

    /// Also gives the premise that stands for each fact.
    pub fn assume_facts(&mut self, facts: &[Formula]) -> (Vec<Reason>, Outcome) {
        let mut premises = Vec::with_capacity(facts.len());
        let read = |(place, fact)| self.read(fact, place + 1 == facts.len(), &mut premises);
        let outcome = facts.iter().enumerate().try_for_each(read);
        let outcome = outcome.and_then(|()| self.assume(&premises));
        (premises.iter().map(|premise| premise.reason).collect(), outcome)
    }

    pub fn assume(&mut self, premises: &[Premise]) -> Outcome {
        for premise in premises {
            match &premise.content {
                Content::Constraint(constraint) => self.table.assume(constraint, &mut self.reasons)?,
                Content::Disjunction(disjunction) => self.disjunctions.push(disjunction.clone()),
            }
        }
        Ok(())
    }

    /// Forgets what `attempt` assumes, and its values too unless they are a model.
    pub fn within(&mut self, attempt: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.work.spend(1 + self.table.values.len() / 4)?;
        let (mark, count, licence) = (self.table.mark(), self.disjunctions.len(), self.licence);
        let outcome = deep(|| attempt(self));
        self.table.retract(&mark);
        self.disjunctions.truncate(count);
        self.licence = licence;
        if outcome.is_err() {
            self.table.restore_values(&mark);
        }
        outcome
    }

    /// As `within`, with at most so much work.
    pub fn with_work(&mut self, work: usize, attempt: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let limit = self.work.limit;
        self.work.limit = limit.min(self.work.spent + work);
        let outcome = self.within(attempt);
        self.work.limit = limit;
        outcome
    }

    pub fn search(&mut self) -> Outcome {
        self.mend()?;
        match self.most_pressing()? {
            Some(disjunction) => self.cases(&disjunction),
            None if self.table.is_linear() => Ok(()),
            None => deep(|| self.mend_products()),
        }
    }

    /// Makes every row hold, starting with those that are connected to the latest.
    pub fn mend(&mut self) -> Outcome {
        while let Some(broken) = self.table.broken(&self.table.values) {
            self.work.spend(self.table.rows().len())?;
            let rows = self.table.connected(broken, false);
            let values = &mut self.table.values;
            Omega { reasons: &mut self.reasons, work: &mut self.work, values }.decide(rows)?;
        }
        Ok(())
    }

    /// The parts that are nearest to holding go first.
    pub fn cases(&mut self, disjunction: &Disjunction) -> Outcome {
        let parts = &disjunction.parts;
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_cached_key(|place| {
            let part = &parts[*place];
            (
                self.table.excludes_part(part),
                part.iter().filter(|premise| !premise.holds(&self.table)).count(),
            )
        });
        let reasons = |place: usize| (place, parts[place].iter().map(|premise| premise.reason).collect());
        disjunction.is_split.set(true);
        let outcome = branch(Some(disjunction.reason), order.into_iter().map(reasons), |place| {
            self.within(|solver| {
                solver.assume(&parts[place])?;
                solver.search()
            })
        });
        disjunction.is_split.set(false);
        if matches!(&outcome, Err(Failure::Refuted(refutation)) if refutation.uses.contains(&disjunction.reason))
        {
            self.failures += 1;
            disjunction.last_needed.set(self.failures);
        }
        outcome
    }
}
