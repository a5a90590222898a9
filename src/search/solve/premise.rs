//! Formulas as the search holds them: over the forms of the table, each with its reason.

use super::cases::Solver;
use super::outcome::Outcome;
use super::reasons::{Reason, Step};
use super::table::{Constraint, Table};
use crate::arithmetic::{Atom, Formula};
use crate::stack::deep;
use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// A disjunction of more parts is likely the negation of an invariant, wherever it stands.
const MOST_PARTS_OF_A_CLAUSE: usize = 5;

/// A formula that is not an `All`.
pub struct Premise {
    pub reason: Reason,
    pub content: Content,
}

pub enum Content {
    Constraint(Constraint),
    Disjunction(Rc<Disjunction>),
}

pub struct Disjunction {
    pub reason: Reason,
    pub parts: Vec<Vec<Premise>>,
    /// Whether it seems to be, or to lie within, the negation of what is to be shown.
    pub is_goal: bool,
    /// When its cases were last all refuted. What mattered in one branch tends to matter in the next.
    pub last_needed: Cell<usize>,
    /// Whether the search is within one of its cases.
    pub is_split: Cell<bool>,
}

impl Solver<'_> {
    /// Adds the premises of `formula` in the order in which `Facts::add` would.
    pub fn read(&mut self, formula: &Formula, is_goal: bool, premises: &mut Vec<Premise>) -> Outcome {
        self.work.spend(4)?;
        let reason = self.reasons.add(Step::Premise(formula.clone()));
        let content = match formula {
            Formula::All(parts) => {
                return deep(|| parts.iter().try_for_each(|part| self.read(part, is_goal, premises)));
            }
            Formula::Any(parts) => {
                let is_goal = is_goal || parts.len() > MOST_PARTS_OF_A_CLAUSE;
                let mut read = |part| {
                    let mut premises = Vec::with_capacity(1);
                    self.read(part, is_goal, &mut premises).map(|()| premises)
                };
                let parts = deep(|| parts.iter().map(&mut read).collect::<Result<_, _>>())?;
                let (last_needed, is_split) = Default::default();
                Content::Disjunction(Rc::new(Disjunction { reason, parts, is_goal, last_needed, is_split }))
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
}

impl Premise {
    /// At the table's values.
    pub fn holds(&self, table: &Table) -> bool {
        match &self.content {
            Content::Constraint(constraint) => table.holds(constraint),
            Content::Disjunction(disjunction) => deep(|| disjunction.holds(table)),
        }
    }
}

impl Disjunction {
    fn holds(&self, table: &Table) -> bool {
        self.parts.iter().any(|part| part.iter().all(|premise| premise.holds(table)))
    }

    pub fn is_broken(&self, table: &Table) -> bool {
        !self.is_split.get() && !self.holds(table)
    }

    /// Whether one of its parts is already assumed.
    pub fn is_settled(&self, table: &Table) -> bool {
        let is_assumed = |premise: &Premise| match &premise.content {
            Content::Constraint(constraint) => table.implies(constraint),
            Content::Disjunction(inner) => deep(|| inner.is_settled(table)),
        };
        self.parts.iter().any(|part| part.iter().all(is_assumed))
    }

    pub fn mentions(&self, atoms: &BTreeSet<Atom>, table: &Table) -> bool {
        self.parts.iter().flatten().any(|premise| match &premise.content {
            Content::Constraint(constraint) => table.atoms(constraint).any(|atom| atoms.contains(atom)),
            Content::Disjunction(inner) => deep(|| inner.mentions(atoms, table)),
        })
    }
}

impl Drop for Disjunction {
    fn drop(&mut self) {
        deep(|| self.parts.clear());
    }
}

impl Table {
    /// Whether the bounds on its own forms rule it out.
    pub fn excludes_part(&self, part: &[Premise]) -> bool {
        part.iter().any(|premise| match &premise.content {
            Content::Constraint(constraint) => self.excludes(constraint),
            Content::Disjunction(inner) => deep(|| inner.parts.iter().all(|part| self.excludes_part(part))),
        })
    }
}
