//! What a typed goal assumes: the types of its variables, its facts and its hypothesis.

use super::{Paragraph, Row, wrapped};
use crate::calculus::Goal;
use crate::syntax::Printer;

/// Nodes that are printed of each term.
const NODES: u64 = 120;

/// Empty for a goal with no types.
pub fn paragraphs(printer: Printer, goal: &Goal) -> Vec<Paragraph> {
    let assumed = printer.at_most(NODES).assumptions(goal);
    let hypothesis = assumed.hypothesis.map(|law| match assumed.smaller {
        Some(order) => format!("{law},  if {order}"),
        None => law,
    });
    let lines = [
        ("for   ", assumed.variables.join(",  ")),
        ("given ", assumed.facts.join(",  ")),
        ("ih    ", hypothesis.unwrap_or_default()),
    ];
    let lines = lines.into_iter().filter(|(_, text)| !text.is_empty());
    lines.map(|(label, text)| Paragraph::plain(text).labelled(label.into())).collect()
}

pub fn rows(printer: Printer, goal: &Goal, width: u16) -> Vec<Row> {
    wrapped(&paragraphs(printer, goal), width)
}

/// Where the hypothesis may be used.
pub fn order(printer: Printer, goal: &Goal) -> Option<String> {
    printer.at_most(NODES).assumptions(goal).smaller
}

/// The facts that `premise` has and `goal` has not, as the end of a sentence.
pub fn new_facts(printer: Printer, goal: &Goal, premise: &Goal) -> Option<String> {
    let [old, mut new] = [goal, premise].map(|it| printer.at_most(NODES).assumptions(it).facts);
    new.retain(|fact| !old.contains(fact));
    (!new.is_empty()).then(|| format!(",  given {}", new.join(", ")))
}
