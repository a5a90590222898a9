//! The goal or one pair of a claim, with what the kernel said of it.

use super::{Cause, Problem, Status};
use crate::calculus::{Goal, Label};
use crate::kernel::typed::hypothesis_name;
use crate::kernel::{Checked, Line, Owner};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// The goal or a pair, as the kernel checked it.
#[derive(Debug)]
pub struct Entry {
    pub owner: Owner,
    pub checked: Checked,
    /// The `by` lines that it was checked with, whether they are owed or not.
    pub written: Vec<(Label, crate::kernel::Derivation)>,
    pub problems: Vec<Problem>,
}

/// Where there is no hypothesis, `ih` is a name like any other.
pub fn uses_hypothesis(line: &Line) -> bool {
    line.goal.sequent().is_some_and(|it| it.hypothesis.is_some())
        && line.by.cites() == Some(hypothesis_name())
}

impl Entry {
    /// `None` for the goal.
    pub fn as_pair(&self) -> Option<(Name, &Goal)> {
        if let Owner::Pair(name) = self.owner { Some((name, self.checked.goal())) } else { None }
    }

    /// Puts the falsity of each link in the place of its other problems.
    pub fn blame_links(goal: &mut Arc<Entry>, links: &FxHashSet<Label>) {
        // The goal of a chain is checked afresh for each report, so no other has it.
        let Some(Entry { problems, .. }) = Arc::get_mut(goal) else { return };
        problems.retain(|problem| problem.label.is_none_or(|label| !links.contains(&label)));
        let falsity =
            |link: &Label| Problem { owner: Owner::Goal, label: Some(*link), cause: Cause::FalseLink };
        problems.extend(links.iter().map(falsity));
        problems.sort_by_key(|problem| problem.label);
    }

    /// The pair or the lemma of each accepted step that uses one.
    pub fn cited(&self) -> impl Iterator<Item = Name> {
        let lines = self.checked.edges().iter().flat_map(|edge| &edge.lines);
        lines.filter(|line| line.fault.is_none() && !uses_hypothesis(line)).filter_map(|line| line.by.cites())
    }

    pub fn status(&self) -> Status {
        Status::worst(&self.problems)
    }

    pub fn status_of(&self, label: Label) -> Status {
        Status::worst(self.problems.iter().filter(|problem| problem.label == Some(label)))
    }

    pub fn is_only_weakly_closable(&self, label: Label) -> bool {
        self.problems
            .iter()
            .any(|problem| problem.label == Some(label) && matches!(problem.cause, Cause::OnlyWeak(_)))
    }

    /// The number of an obligation among those that it owes, or else that of the first.
    pub fn edge_of(&self, label: Option<Label>) -> usize {
        self.checked.edges().iter().position(|edge| Some(edge.obligation.label) == label).unwrap_or(0)
    }

    /// Whether the search, and not a `by` line, gave the derivation.
    pub fn was_searched(&self, label: Label) -> bool {
        self.written.iter().all(|(written, _)| *written != label)
    }
}
