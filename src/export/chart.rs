//! What the figures of a proof in `ml` show of its chart.

use crate::calculus::Assertion;
use crate::proof::{Chart, Phase};

/// A state that is shown, and how many forks lie above it.
#[derive(Clone, Copy)]
pub struct Shown {
    pub state: usize,
    pub level: usize,
}

/// The first `most` states and the way to each problem. What follows a state comes right after it.
pub fn in_reading_order(chart: &Chart, most: usize) -> Vec<Shown> {
    let mut is_kept: Vec<bool> = (0..chart.states.len()).map(|state| state < most).collect();
    for transition in chart.transitions.iter().rev() {
        is_kept[transition.to] |= !transition.problems.is_empty();
        is_kept[transition.from] |= is_kept[transition.to];
    }
    let mut pending: Vec<Shown> = chart.starts().map(|state| Shown { state, level: 0 }).collect();
    pending.reverse();
    let mut order = Vec::new();
    while let Some(shown) = pending.pop() {
        let next: Vec<usize> = chart.leaving(shown.state).map(|it| it.to).filter(|to| is_kept[*to]).collect();
        let level = shown.level + usize::from(next.len() > 1);
        pending.extend(next.into_iter().rev().map(|state| Shown { state, level }));
        order.push(shown);
    }
    order
}

/// Whether the figure leaves something out.
pub fn is_partial(chart: &Chart, shown: &[Shown]) -> bool {
    chart.is_cut() || shown.len() < chart.states.len()
}

/// The conditions of the islands that are made on the way to a state.
pub fn new_conditions(chart: &Chart, state: usize) -> impl Iterator<Item = &Assertion> {
    let known = chart.arriving(state).map_or(0, |transition| chart.states[transition.from].islands.len());
    chart.states[state].islands.iter().skip(known).flatten()
}

pub fn phase_in_words(phase: Phase) -> &'static str {
    match phase {
        Phase::Start => "start",
        Phase::Entered => "a call begins",
        Phase::Waiting => "the call waits",
        Phase::Resumed => "the call goes on",
        Phase::Returned => "returned",
        Phase::Endless => "never ends",
        Phase::Stuck => "stuck",
    }
}
