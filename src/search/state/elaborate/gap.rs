//! Where a proof is not whole, and why.

use super::Subject;
use super::subject::Holding;
use crate::kernel::state::{Duty, Flaw, Knowledge, Moments, Owed, State, Stop};
use crate::limits::Limit;
use crate::search::solve::Model;
use crate::term::{Name, Pair, Side, Term};
use std::sync::Arc;

#[derive(Clone)]
pub struct Gap {
    /// The children to follow from the proof's trees.
    pub path: Vec<usize>,
    pub state: State,
    /// Values that meet the state's facts, if the solver found any.
    pub model: Option<Model>,
    pub problem: Problem,
    /// The line at fault.
    pub assertion: Option<usize>,
    /// At a breach of an invariant: the island's shape.
    pub(super) shape: usize,
}

#[derive(Clone, Debug)]
pub enum Problem {
    /// Something that is owed may fail. The state's facts say when.
    Breach {
        duty: Duty,
        owed: Option<Arc<Owed>>,
        subject: Option<Arc<Subject>>,
    },
    /// The sides differ here, and nothing excuses it.
    Mismatch,
    /// A loop or a recursion that no line accounts for. `is_handed_over` if it goes on giving the context new functions.
    Unbounded {
        functions: Pair<Option<Name>>,
        is_handed_over: bool,
    },
    /// The cells or the results are of no shape that the lines allow.
    NoShape {
        subject: Arc<Subject>,
    },
    Stuck(Side, Stop),
    Flaw(Flaw),
    Limit(Limit),
}

impl From<Flaw> for Problem {
    fn from(flaw: Flaw) -> Problem {
        if let Flaw::Limit(limit) = flaw { Problem::Limit(limit) } else { Problem::Flaw(flaw) }
    }
}

impl Problem {
    /// Whether the other paths would only run into the same.
    pub(super) fn is_final(&self) -> bool {
        matches!(self, Problem::Unbounded { .. } | Problem::Limit(_) | Problem::Flaw(_))
    }

    pub(super) fn blamed_line(&self, latest: Option<&Subject>) -> Option<usize> {
        match self {
            Problem::Breach { owed: Some(owed), subject, .. } => {
                subject.as_ref()?.line_with(|it| *it == owed.condition.term)
            }
            Problem::Flaw(Flaw::Undeclared(name)) => latest?.line_with(|it| it.variables().contains(name)),
            Problem::Flaw(Flaw::Hidden(cell)) => latest?.line_with(|it| it.cells().contains(cell)),
            _ => None,
        }
    }
}

impl Gap {
    /// At a breach: what an expression, written as in a line, is there. Its atoms are added to `knowledge`,
    /// which starts as the state's.
    pub fn value_of(&self, expression: &Term, knowledge: &mut Knowledge) -> Option<Term> {
        let Problem::Breach { owed: Some(owed), .. } = &self.problem else { return None };
        let expression = owed.binding.apply(&self.resolve(expression)?);
        knowledge.evaluate(&expression, Moments { now: owed.now.as_ref(), old: owed.old.as_ref() }).ok()
    }

    /// Whether this is a breach of that condition, written as in a line.
    pub fn breaches(&self, condition: &Term) -> bool {
        let Problem::Breach { owed: Some(owed), .. } = &self.problem else { return false };
        self.resolve(&condition.erased()).as_ref() == Some(&owed.condition.term)
    }

    /// At a breach of an invariant: which of the island's `holds` lines the cells have met.
    pub fn holds_line(&self) -> Option<usize> {
        self.holding()?.line
    }

    fn holding(&self) -> Option<&Holding> {
        let Problem::Breach { duty: Duty::Invariant(_), subject, .. } = &self.problem else { return None };
        subject.as_ref()?.holdings.get(self.shape)
    }

    fn resolve(&self, expression: &Term) -> Option<Term> {
        let Problem::Breach { subject: Some(subject), .. } = &self.problem else { return None };
        let templates = self.holding().into_iter().flat_map(|holding| &holding.templates);
        let expression =
            templates.fold(expression.clone(), |term, (name, template)| term.subst(*name, template));
        Some(subject.resolve(&expression, self.state.knowledge()))
    }
}
