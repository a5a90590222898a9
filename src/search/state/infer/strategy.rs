//! The ways in which a proof is tried, the cheap and the readable first.

use super::learn::{Bounds, Domain, Split};
use super::shapes::{Closures, has_code, has_shapes};
use super::survey::Survey;
use crate::search::state::elaborate::{Effort, Role};
use crate::term::{Pair, Side, Type};

pub const LEVELS: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strategy {
    pub domain: Domain,
    pub words: Words,
    /// Whether it learns guarantees, and what always holds.
    pub has_changes: bool,
    pub has_depth: bool,
    /// With none, it writes no `holds` line.
    pub closures: Option<Closures>,
    /// Whether an island takes in the cells that the same call shares later.
    pub is_merging: bool,
    pub alone: Pair<bool>,
    /// The island that may be doomed, by its place in the survey.
    pub doomed: Option<usize>,
}

/// What a vocabulary takes from the programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Words {
    /// The types of the cells.
    Plain,
    /// Also what they compute from the cells, and ask of them.
    Mined,
    /// Also every constant.
    All,
}

pub fn effort(level: u32) -> Effort {
    match level {
        0 => Effort { steps: 20_000, rounds: 12, rules: 5_000, gaps: 64 },
        1 => Effort { steps: 100_000, rounds: 40, rules: 50_000, gaps: 64 },
        _ => Effort { gaps: 64, ..Effort::REPLAY },
    }
}

/// Each with its level.
fn ladder() -> Vec<(u32, Strategy)> {
    let rung = |words, bounds, split, few_values| Strategy {
        domain: Domain { bounds, degree: 1, split, few_values },
        words,
        has_changes: true,
        has_depth: false,
        closures: None,
        is_merging: false,
        alone: Pair::default(),
        doomed: None,
    };
    let of_degree = |degree, bounds, split| {
        let linear = rung(Words::Plain, bounds, split, 0);
        Strategy { domain: Domain { degree, ..linear.domain }, has_changes: false, ..linear }
    };
    let deep = |strategy| Strategy { has_depth: true, ..strategy };
    let unchanging = |strategy| Strategy { has_changes: false, ..strategy };
    vec![
        (0, unchanging(rung(Words::Plain, Bounds::None, Split::None, 0))),
        (0, rung(Words::Plain, Bounds::Single, Split::None, 0)),
        (0, unchanging(rung(Words::Mined, Bounds::None, Split::Each, 0))),
        (0, unchanging(rung(Words::Mined, Bounds::Differences, Split::Each, 0))),
        (0, rung(Words::Mined, Bounds::Differences, Split::Each, 0)),
        (1, unchanging(rung(Words::Mined, Bounds::Differences, Split::Tree, 4))),
        (1, rung(Words::Mined, Bounds::Differences, Split::Each, 4)),
        (1, deep(rung(Words::Mined, Bounds::Differences, Split::Tree, 3))),
        (2, of_degree(2, Bounds::None, Split::Each)),
        (2, of_degree(2, Bounds::Single, Split::Each)),
        (2, deep(rung(Words::All, Bounds::Octagons, Split::Each, 8))),
        (3, unchanging(rung(Words::All, Bounds::Octagons, Split::Tree, 32))),
        (3, deep(rung(Words::All, Bounds::Octagons, Split::Tree, 8))),
        (3, of_degree(3, Bounds::None, Split::None)),
    ]
}

/// The strategies of a level that suit what the survey has found.
pub fn strategies(level: u32, survey: &Survey) -> Vec<Strategy> {
    let has_changes = survey.islands.iter().any(|notes| notes.is_waited_on || notes.is_seen_later);
    let is_waited_on = survey.islands.iter().any(|notes| notes.is_waited_on);
    let suited = |rung: Strategy| Strategy {
        has_changes: rung.has_changes && has_changes,
        has_depth: rung.has_depth && is_waited_on,
        ..rung
    };
    let rungs = ladder().into_iter().filter(|(own, _)| *own == level);
    rungs.flat_map(|(_, rung)| variants(suited(rung), survey)).collect()
}

fn variants(rung: Strategy, survey: &Survey) -> Vec<Strategy> {
    let has_cell = |test: fn(&Type) -> bool| {
        let mut quantities = survey.islands.iter().flat_map(|notes| &notes.subject.quantities);
        quantities.any(|it| it.role != Role::Outer && test(&it.of))
    };
    let mut closures = vec![None];

    if has_cell(has_code) {
        use Closures::*;
        closures.extend([Related, Exact, RelatedLater, RelatedOrAnything, Anything].map(Some));
    } else if has_cell(has_shapes) {
        closures.push(Some(Closures::Exact));
    }
    let mut variants: Vec<_> = closures.into_iter().map(|closures| Strategy { closures, ..rung }).collect();
    if !survey.merged().is_empty() {
        variants.extend(variants.clone().into_iter().map(|it| Strategy { is_merging: true, ..it }));
    }
    if Side::BOTH.iter().any(|side| survey.strays[*side]) {
        let alone: Vec<_> = variants.iter().map(|it| Strategy { alone: survey.strays, ..*it }).collect();
        variants.extend(&alone);
        for doomed in (0..survey.islands.len().min(3)).filter(|_| rung.domain.split != Split::None) {
            variants.extend(alone.iter().map(|it| Strategy { doomed: Some(doomed), has_depth: true, ..*it }));
        }
    }
    variants
}
