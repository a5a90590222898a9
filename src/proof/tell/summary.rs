//! A chart as a short outline.

use crate::calculus::Label;
use crate::proof::report::{Chart, Moment, Phase, Transition};
use crate::syntax::{Printer, counted};

/// A line that has grown past this many characters takes no further transition.
const WIDTH: usize = 70;

/// At most `most` lines of plays, each indented under the one that it goes on from, and one that counts the rest.
pub fn summary(chart: &Chart, printer: Printer, most: usize) -> Vec<String> {
    // What a side does once it is alone only repeats a part of what the two do together.
    let shown =
        |state: usize| -> Vec<&Transition> { chart.leaving(state).filter(|it| it.alone.is_none()).collect() };
    let starts = chart.starts().filter(|start| chart.states[*start].programs.both(Option::is_some));
    let mut pending: Vec<(usize, &Transition)> = starts.flat_map(shown).map(|first| (0, first)).collect();
    pending.reverse();
    let mut lines = Vec::new();
    while lines.len() < most
        && let Some((depth, mut transition)) = pending.pop()
    {
        let mut line = told(transition, printer);
        // Where an island has several shapes, only the stores tell the transitions apart.
        if shown(transition.from).into_iter().filter(|other| told(other, printer) == line).count() > 1 {
            line += &stores(&chart.states[transition.to], printer)
                .map_or(String::new(), |it| format!(" with {it}"));
        }
        let start = &chart.states[transition.from];
        if start.phase == Phase::Start && start.link != Label::Goal {
            line = format!("{}: {line}", start.link);
        }
        while let [only] = shown(transition.to)[..]
            && chart.states[only.to].phase != Phase::Entered
            && line.len() < WIDTH
        {
            line += &format!("; {}", told(only, printer));
            transition = only;
        }
        lines.push("  ".repeat(depth) + &line);
        pending.extend(shown(transition.to).into_iter().rev().map(|next| (depth + 1, next)));
    }
    if !pending.is_empty() || chart.is_cut() {
        let more = if chart.is_cut() { "more than " } else { "" };
        lines.push(format!(".. of {more}{} in all", counted(chart.transitions.len(), "transition")));
    }
    lines
}

/// Those of both sides, if they have any cell.
pub(super) fn stores(state: &Moment, printer: Printer) -> Option<String> {
    let stores = [&state.stores.left, &state.stores.right].into_iter().filter(|store| !store.is_empty());
    stores.map(|store| printer.store(store).text).reduce(|left, right| format!("{left}, {right}"))
}

fn told(transition: &Transition, printer: Printer) -> String {
    match transition.case_in_words(printer) {
        Some(case) => format!("if {case}: {}", transition.words(printer)),
        None => transition.words(printer),
    }
}
