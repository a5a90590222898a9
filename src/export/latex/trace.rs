//! A trace as a column of arrows.

use super::formula::{Break, Formula};
use super::page::{Page, for_pages};
use super::text::{capitalised, text};
use crate::moves::Cells;
use crate::run::Trace;
use crate::syntax::{Printed, Printer, Role};

/// A term of a trace, and the move that led to it.
pub struct State {
    pub term: Formula,
    pub reductions: u64,
    pub label: String,
}

/// `t | c = 1`, or just `t` while there is no cell.
fn with_store(printer: Printer, term: &Printed, cells: &Cells) -> Formula {
    if cells.store.is_empty() {
        return Formula::of(term);
    }
    let mut store = Formula::of(&cells.printed(printer, Cells::IN_A_STEP));
    if cells.store.len() > Cells::IN_A_STEP {
        store = store.then(Formula::sign(r",\ \dots", 2.0));
    }
    let bar = Formula::sign(r"\;\big|\;", 1.0);
    Formula::of(term).grouped().space(Break::WithGroup).then(bar).space(Break::Never).then(store.grouped())
}

pub fn states(trace: &Trace) -> Vec<State> {
    let printer = for_pages(trace.run.printer());
    let moves = trace.steps.iter().map(|(taken, _)| (taken.reductions, text(taken.word())));
    let state = |(((term, marks), cells), (reductions, label))| State {
        term: with_store(printer, &printer.located(term, &marks), &cells),
        reductions,
        label,
    };
    let mut states: Vec<State> = trace
        .marked_terms()
        .zip(trace.cells())
        .zip(std::iter::once((0, String::new())).chain(moves))
        .map(state)
        .collect();
    let last = trace.finished.evaluation.last.term();
    if let more @ 1.. = trace.left_out() {
        states.push(State {
            term: with_store(printer, &printer.term(&last), &trace.finished.cells()),
            reductions: more,
            label: format!("{more} more"),
        });
    }
    states
}

pub fn legend(trace: &Trace) -> String {
    format!(
        "In \\textsf{{{}}}, with each $\\nfbredex{{\\text{{redex}}}}$ marked{}:",
        trace.run.calculus.name(),
        if states(trace).iter().any(|state| state.term.has(Role::Captured)) {
            " and what a control operator $\\nfbcaptured{\\text{captures}}$"
        } else if !trace.finished.cells().store.is_empty() {
            ", and the store after a bar"
        } else {
            ""
        }
    )
}

pub fn outcome(trace: &Trace) -> String {
    format!("{}.", text(&capitalised(&trace.finished.summary())))
}

pub fn write(page: &mut Page, trace: &Trace) {
    page.introduce(&legend(trace));
    page.gap();
    for State { term, reductions, label } in states(trace) {
        for (number, row) in term.grouped().rows(page.width() - 9.0).iter().enumerate() {
            let arrow = match (number, reductions) {
                (1.., _) | (_, 0) => String::new(),
                (_, 1) => r"$\nfbreduces{}$".into(),
                _ => format!("$\\nfbreduces{{{reductions}}}$"),
            };
            let tag = if arrow.is_empty() { String::new() } else { format!("\\nfbtechnique{{{label}}}") };
            let room = 1.5 + 0.4 * reductions.to_string().len().max(2) as f32;
            page.line(&format!("\\makebox[{room:.1}em][l]{{{arrow}}}{}", row.tex), &tag);
        }
    }
    page.gap();
    page.say(&outcome(trace));
}
