//! What the panes and the notes say about types: the keys, a header that is missing, and where a search is stuck.

use crate::proof::{Legible, Report};
use crate::syntax::Printer;
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, assumptions};
use crate::tui::state::Desk;
use crate::tui::theme::Ink;

/// What to press on an open goal with types.
pub fn typed_keys(desk: &Desk) -> String {
    let actions = [Action::Induction, Action::Cases, Action::Law, Action::Technique, Action::Auto];
    let [induction, cases, law, all, search] = actions.map(|action| desk.key(action));
    format!(
        "{induction} does induction, {cases} splits, {law} rewrites, {all} lists every technique, {search} searches."
    )
}

/// The header that the claim needs, if what refutes it is no data.
pub fn missing_header(desk: &Desk, report: &Report, printer: Printer) -> Option<Paragraph> {
    let typed = report.typed()?;
    let header = printer.header(&typed.header);
    let words = format!(" adds the header {header}, for data alone. The verdict is then {}.", typed.verdict);
    Some(Paragraph::new(Ink::Good, words).labelled(desk.key(Action::Mend)))
}

/// The goal at which the search got no further, with what it assumes.
pub fn stuck(report: &Report, printer: Printer) -> Vec<Paragraph> {
    let Some(stuck) = report.stuck() else { return Vec::new() };
    let mut paragraphs = assumptions::paragraphs(printer, &stuck.goal);
    let sides = Legible::of(report.claim.calculus, &stuck.goal).sides(printer.at_most(400));
    paragraphs.push(Paragraph::new(Ink::Name, sides).labelled("show  ".into()));
    paragraphs
}

/// The lemma that would help the search.
pub fn missing_lemma(desk: &Desk, report: &Report, printer: Printer) -> Option<Paragraph> {
    let lemma = printer.at_most(200).claim(report.wanted()?);
    let words = format!(" adds the lemma {lemma}, which passes its tests and is not proved.");
    Some(Paragraph::plain(words).labelled(desk.key(Action::Mend)))
}
