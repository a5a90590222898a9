//! The user's place in a claim of `ml`: a line of its proof, and a transition of its chart.

use super::Workspace;
use crate::calculus::Assertion;
use crate::proof::{Cause, Chart, Problem, Transition};
use crate::search::attack::Attack;
use std::cmp::Reverse;

/// The written line that a problem is with.
pub fn line_at_fault(problem: &Problem) -> Option<&Assertion> {
    if let Cause::Gap(shortfall) = &problem.cause { shortfall.line.as_ref() } else { None }
}

/// The numbers of the transitions, each followed by all that come of it.
pub fn in_reading_order(chart: &Chart) -> Vec<usize> {
    let mut due: Vec<usize> = chart.starts().flat_map(|start| leaving(chart, start)).collect();
    due.reverse();
    let mut order = Vec::new();
    while let Some(next) = due.pop() {
        order.push(next);
        due.extend(leaving(chart, chart.transitions[next].to).into_iter().rev());
    }
    order
}

/// The numbers of the transitions from a state.
pub fn leaving(chart: &Chart, state: usize) -> Vec<usize> {
    (0..chart.transitions.len()).filter(|number| chart.transitions[*number].from == state).collect()
}

impl Workspace {
    pub fn has_state(&self) -> bool {
        self.claim().is_some_and(|claim| claim.calculus.has_state())
    }

    /// What refutes the claim, or a link of it.
    pub fn attack(&self) -> Option<&Attack> {
        let report = self.report.as_ref()?;
        report.attack().or(report.false_link().map(|(_, attack)| attack))
    }

    /// The chart, unless an attack is what is shown.
    pub fn chart(&self) -> Option<&Chart> {
        self.report.as_ref().filter(|_| self.attack().is_none())?.chart()
    }

    pub fn transition(&self) -> Option<&Transition> {
        self.chart()?.transitions.get(self.selection.transition)
    }

    /// The numbers of the transitions with a problem. Those that break a line come first, and then the worst.
    pub fn faulty_transitions(&self) -> Vec<usize> {
        let Some(chart) = self.chart() else { return Vec::new() };
        let mut faulty = in_reading_order(chart);
        faulty.retain(|number| !chart.transitions[*number].problems.is_empty());
        faulty.sort_by_key(|number| {
            let transition = &chart.transitions[*number];
            Reverse((transition.problems.iter().any(|it| line_at_fault(it).is_some()), transition.status()))
        });
        faulty
    }

    /// Selects a line, and a transition that breaks it.
    pub(super) fn select_assertion(&mut self, line: Option<usize>) {
        let count = self.claim().map_or(0, |claim| claim.assertions().count());
        self.selection.assertion = line.and_then(|line| Some(line.min(count.checked_sub(1)?)));
        let breaks = |number: &usize| self.lines_broken_by(*number).any(|it| Some(it) == line);
        if let Some(number) = self.faulty_transitions().into_iter().find(breaks) {
            self.go_to_transition(number);
        }
    }

    /// Selects a transition, and a line that it breaks.
    pub(super) fn select_transition(&mut self, number: usize) {
        self.go_to_transition(number);
        let broken = self.lines_broken_by(number).next();
        self.selection.assertion = broken.or(self.selection.assertion);
    }

    /// With no problem, the selection stays as near as the chart allows.
    pub(super) fn select_first_fault(&mut self) {
        self.select_transition(
            self.faulty_transitions().first().copied().unwrap_or(self.selection.transition),
        );
    }

    pub(super) fn go_to_transition(&mut self, number: usize) {
        let Some(chart) = self.chart() else { return };
        let number = number.min(chart.transitions.len().saturating_sub(1));
        let link = chart.transitions.get(number).map(|transition| chart.states[transition.from].link);
        self.selection.transition = number;
        self.selection.edge = link.or(self.selection.edge);
    }

    fn lines_broken_by(&self, number: usize) -> impl Iterator<Item = usize> {
        let transition = self.chart().and_then(|chart| chart.transitions.get(number));
        let broken = transition.into_iter().flat_map(|it| &it.problems).filter_map(line_at_fault);
        broken.filter_map(|line| self.claim()?.assertions().position(|it| it == line))
    }
}
