//! A trace: a box for each term, with the next redex marked in it.

use super::label::{Label, quoted};
use super::{Picture, Style, for_labels};
use crate::moves::Cells;
use crate::run::Trace;
use crate::syntax::{Marks, Role};
use crate::term::Term;

/// The identifiers of the boxes start with `id`.
pub fn draw(picture: &mut Picture, id: &str, trace: &Trace) {
    let printer = for_labels(trace.run.printer());
    let node = |picture: &mut Picture, index: usize, term: &Term, marks: &Marks, cells: &Cells| {
        let printed = printer.located(term, marks);
        picture.styles.extend(printed.runs().into_iter().filter_map(|(_, role)| match role {
            Role::Redex => Some(Style::Redex),
            Role::Captured => Some(Style::Captured),
            _ => None,
        }));
        let mut label = Label::default();
        label.term("", &printed);
        if !cells.store.is_empty() {
            label.rule();
            label.term("", &cells.printed(printer, Cells::IN_A_STEP));
            label.aside(&cells.remark(printer, Cells::IN_A_STEP).unwrap_or_default());
        }
        picture.add(format!("{id}{index} [label={label}];"));
    };
    for (index, ((term, marks), cells)) in trace.marked_terms().zip(trace.cells()).enumerate() {
        node(picture, index, term, &marks, &cells);
    }
    for (index, (taken, _)) in trace.steps.iter().enumerate() {
        let label = quoted(&[format!(" {}", taken.label())]);
        picture.add(format!("{id}{index} -> {id}{} [label={label}];", index + 1));
    }
    if let more @ 1.. = trace.left_out() {
        let from = trace.steps.len();
        let to = from + 1;
        node(picture, to, &trace.finished.evaluation.last.term(), &Marks::default(), &trace.finished.cells());
        picture.add(format!("{id}{from} -> {id}{to} [label=\" {more} more\", style=dotted];"));
    }
}
