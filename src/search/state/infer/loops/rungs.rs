//! The forms that a contract's conditions may take, and how much each level tries.

use crate::search::state::elaborate::Effort;
use crate::search::state::infer::learn::{Bounds, Domain, Split};

#[derive(Clone, Copy, Debug)]
pub struct Rung {
    pub requires: Domain,
    /// What calls ensure that need not return.
    pub relation: Domain,
    /// What a call ensures that has a measure.
    pub summary: Domain,
    /// The least integer in the runs that a summary starts from. With none, it starts from what the callers provide.
    pub runs_from: Option<i32>,
    /// Whether it may speak of remainders, and of the products that the calls compute.
    pub has_derived: bool,
}

/// Each with the most that a plan may cost.
pub fn of_level(level: u32) -> Vec<(Rung, u32)> {
    let domain = |bounds, degree, split| Domain { bounds, degree, split, few_values: 0 };
    let plain = Rung {
        requires: domain(Bounds::Differences, 1, Split::None),
        relation: domain(Bounds::None, 1, Split::None),
        summary: domain(Bounds::None, 2, Split::Tree),
        runs_from: Some(-4),
        has_derived: false,
    };
    let piecewise = domain(Bounds::Differences, 1, Split::Each);
    let bounded = Rung { requires: piecewise, relation: piecewise, summary: piecewise, ..plain };
    let derived = Rung { summary: domain(Bounds::Single, 1, Split::Tree), has_derived: true, ..bounded };
    let curved = Rung {
        relation: domain(Bounds::None, 2, Split::None),
        summary: domain(Bounds::None, 3, Split::Tree),
        ..plain
    };
    let from_callers = Rung {
        requires: domain(Bounds::Differences, 2, Split::None),
        relation: domain(Bounds::Single, 2, Split::Each),
        summary: domain(Bounds::Single, 2, Split::Each),
        runs_from: None,
        has_derived: false,
    };
    let finest = Domain { few_values: 4, ..domain(Bounds::Octagons, 1, Split::Tree) };
    let fine = Rung { requires: finest, relation: finest, summary: finest, ..derived };
    match level {
        0 => vec![(plain, 2), (Rung { summary: plain.relation, ..curved }, 0)],
        1 => vec![
            (plain, 2),
            (bounded, 1),
            (derived, 1),
            (Rung { runs_from: Some(0), ..plain }, 1),
            (curved, 1),
            (plain, 4),
        ],
        2 => vec![
            (bounded, 4),
            (Rung { has_derived: true, ..plain }, 3),
            (curved, 3),
            (Rung { runs_from: Some(0), ..curved }, 1),
            (from_callers, 1),
        ],
        _ => vec![
            (plain, 8),
            (derived, 5),
            (Rung { runs_from: None, ..bounded }, 3),
            (fine, 3),
            (from_callers, 3),
        ],
    }
}

/// A contract's proof has few rounds, so a recursion shows early. The last is for one whose short runs are too many.
pub fn efforts(level: u32) -> Vec<Effort> {
    let rounds: &[u32] = match level {
        0 => &[12],
        1 | 2 => &[12, 4],
        _ => &[24, 6],
    };
    rounds
        .iter()
        .map(|rounds| Effort { steps: 20_000, rounds: *rounds, rules: 5_000 << level, gaps: 64 })
        .collect()
}

/// For each rung.
pub fn most_plans(level: u32) -> usize {
    24 << level
}

/// For islands, with each plan.
pub fn most_strategies(level: u32) -> usize {
    2 << level
}

/// Of what a contract requires. Calls with more are costly to learn, and often end within a bound.
pub fn most_quantities(level: u32) -> usize {
    [10, 12, 16, 48][level.min(3) as usize]
}
