//! The search: mends the values until every row holds, then splits a disjunction that they break.

use super::nonlinear::Licence;
use super::omega::Omega;
use super::outcome::{Failure, Outcome, Work, branch};
use super::reasons::{Reason, Reasons, Step};
use super::table::{Constraint, Table};
use crate::arithmetic::{Atom, Formula};
use crate::stack::deep;
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A formula that is not an `All`, over the forms of the table.
struct Premise {
    reason: Reason,
    content: Content,
}

enum Content {
    Constraint(Constraint),
    Disjunction(Rc<Disjunction>),
}

struct Disjunction {
    reason: Reason,
    parts: Vec<Vec<Premise>>,
    /// When its cases were last all refuted. What mattered in one branch tends to matter in the next.
    last_needed: Cell<usize>,
    /// Whether one of its parts is assumed.
    is_split: Cell<bool>,
}

pub struct Solver<'a> {
    pub table: Table,
    pub reasons: Reasons,
    pub work: Work<'a>,
    /// Set within an attempt at products of atoms.
    pub licence: Option<Licence>,
    /// The work that such attempts have taken.
    pub spent_on_products: usize,
    disjunctions: Vec<Rc<Disjunction>>,
}

impl<'a> Solver<'a> {
    pub fn new(work: Work<'a>) -> Solver<'a> {
        let (table, reasons) = Default::default();
        Solver { table, reasons, work, licence: None, spent_on_products: 0, disjunctions: Vec::new() }
    }

    /// Adds the premises of `formula` in the order in which `Facts::add` would.
    fn read(&mut self, formula: &Formula, premises: &mut Vec<Premise>) -> Outcome {
        self.work.spend(4)?;
        let reason = self.reasons.add(Step::Premise(formula.clone()));
        let content = match formula {
            Formula::All(parts) => {
                return deep(|| parts.iter().try_for_each(|part| self.read(part, premises)));
            }
            Formula::Any(parts) => {
                let mut read = |part| {
                    let mut premises = Vec::with_capacity(1);
                    self.read(part, &mut premises).map(|()| premises)
                };
                let parts = deep(|| parts.iter().map(&mut read).collect::<Result<_, _>>())?;
                let (last_needed, is_split) = Default::default();
                Content::Disjunction(Rc::new(Disjunction { reason, parts, last_needed, is_split }))
            }
            Formula::Natural(polynomial) => {
                Content::Constraint(self.table.constraint(polynomial, reason, None, &mut self.reasons))
            }
            Formula::Zero(polynomial) => {
                let opposite = Some(self.reasons.add(Step::Opposite(reason)));
                Content::Constraint(self.table.constraint(polynomial, reason, opposite, &mut self.reasons))
            }
        };
        premises.push(Premise { reason, content });
        Ok(())
    }

    /// Also gives the premise that stands for each fact.
    pub fn assume_facts(&mut self, facts: &[Formula]) -> (Vec<Reason>, Outcome) {
        let mut premises = Vec::with_capacity(facts.len());
        let outcome = facts.iter().try_for_each(|fact| self.read(fact, &mut premises));
        let outcome = outcome.and_then(|()| self.assume(&premises));
        (premises.iter().map(|premise| premise.reason).collect(), outcome)
    }

    pub fn assume_formula(&mut self, formula: &Formula) -> Outcome {
        self.assume_facts(std::slice::from_ref(formula)).1
    }

    fn assume(&mut self, premises: &[Premise]) -> Outcome {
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
        self.work.spend(2 * self.disjunctions.len())?;
        match self.most_pressing() {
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

    /// The broken disjunction with the fewest parts left, so that one with a single part is propagated.
    fn most_pressing(&self) -> Option<Rc<Disjunction>> {
        let broken = self.disjunctions.iter().rev().filter(|disjunction| self.is_broken(disjunction));
        let urgency = |disjunction: &&Rc<Disjunction>| {
            let left = disjunction.parts.iter().filter(|part| !self.excludes(part)).take(2).count();
            (left, Reverse(disjunction.last_needed.get()))
        };
        broken.min_by_key(urgency).cloned()
    }

    /// Splits the latest disjunction that speaks of one of these atoms, although it holds at the values.
    pub fn split_about(&mut self, atoms: &BTreeSet<Atom>) -> Option<Outcome> {
        let mut whole = self.disjunctions.iter().rev().filter(|disjunction| !disjunction.is_split.get());
        let disjunction = whole.find(|whole| !self.is_settled(whole) && self.mentions(whole, atoms))?.clone();
        Some(self.cases(&disjunction))
    }

    /// Whether one of its parts is already assumed.
    fn is_settled(&self, disjunction: &Disjunction) -> bool {
        let is_assumed = |premise: &Premise| match &premise.content {
            Content::Constraint(constraint) => self.table.implies(constraint),
            Content::Disjunction(inner) => deep(|| self.is_settled(inner)),
        };
        disjunction.parts.iter().any(|part| part.iter().all(is_assumed))
    }

    fn mentions(&self, disjunction: &Disjunction, atoms: &BTreeSet<Atom>) -> bool {
        disjunction.parts.iter().flatten().any(|premise| match &premise.content {
            Content::Constraint(constraint) => self.table.atoms(constraint).any(|atom| atoms.contains(atom)),
            Content::Disjunction(inner) => deep(|| self.mentions(inner, atoms)),
        })
    }

    pub fn disjunctions_hold(&self) -> bool {
        !self.disjunctions.iter().any(|disjunction| self.is_broken(disjunction))
    }

    fn is_broken(&self, disjunction: &Disjunction) -> bool {
        !disjunction.is_split.get() && !self.has_true_part(disjunction)
    }

    fn has_true_part(&self, disjunction: &Disjunction) -> bool {
        disjunction.parts.iter().any(|part| part.iter().all(|premise| self.holds(premise)))
    }

    fn holds(&self, premise: &Premise) -> bool {
        match &premise.content {
            Content::Constraint(constraint) => self.table.holds(constraint),
            Content::Disjunction(disjunction) => deep(|| self.has_true_part(disjunction)),
        }
    }

    fn excludes(&self, part: &[Premise]) -> bool {
        part.iter().any(|premise| match &premise.content {
            Content::Constraint(constraint) => self.table.excludes(constraint),
            Content::Disjunction(inner) => deep(|| inner.parts.iter().all(|part| self.excludes(part))),
        })
    }

    /// The parts that are nearest to holding go first.
    fn cases(&mut self, disjunction: &Disjunction) -> Outcome {
        let parts = &disjunction.parts;
        let mut order: Vec<usize> = (0..parts.len()).collect();
        order.sort_by_cached_key(|place| {
            let part = &parts[*place];
            (self.excludes(part), part.iter().filter(|premise| !self.holds(premise)).count())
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
            disjunction.last_needed.set(self.work.spent);
        }
        outcome
    }
}
