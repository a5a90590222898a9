//! The passive rule: what a passive obligation may not use, at any depth of its tree.

use super::{By, Derivation, Line, Witness};
use crate::calculus::{Goal, Label, Mode, Technique};
use crate::term::{Kind, Name, Side};

/// The first technique that breaks the rule. `lines` is the kernel's reading of `derivation`.
pub(super) fn passive_rule(label: Label, derivation: &Derivation, lines: &[Line]) -> Option<Technique> {
    if label.mode() == Mode::Active {
        return None;
    }
    // The lines stop at a step that fails, and a weak technique above it is still shown.
    let weak = derivation.steps().filter_map(By::technique).find(|technique| !technique.is_strong());
    weak.or_else(|| lines.iter().find(|line| !permits(label, line))?.by.technique())
}

/// A passive obligation permits strong techniques only. In `do l`, `subst` is strong unless it takes out `do l`:
/// a pair that calls a variable would then stand in for the operation, and no clause would ever run.
pub(super) fn permits(label: Label, line: &Line) -> bool {
    let is_strong = line.by.technique().is_none_or(Technique::is_strong);
    match label {
        Label::Do(l) => is_strong && !operations_taken_out(&line.goal, &line.by).contains(&l),
        _ => is_strong || label.mode() == Mode::Active,
    }
}

/// The labels of the operations that `by` generalises in `goal`.
pub fn operations_taken_out(goal: &Goal, by: &By) -> Vec<Name> {
    let By::Technique(Technique::Subst, Some(Witness::Occurrences(at))) = by else { return Vec::new() };
    let operation = |side: Side| match goal.sides()[side].at(*at[side].first()?)?.kind() {
        Kind::Do(label) => Some(*label),
        _ => None,
    };
    Side::BOTH.into_iter().filter_map(operation).collect()
}
