//! What is said of the selected transition: its problem, the stores, the invariant, and the calls that wait.

use super::text;
use crate::proof::{Chart, Narrator, Phase, Problem, Report, Status, Transition, Verdict};
use crate::syntax::Printer;
use crate::term::Side;
use crate::tui::action::Action;
use crate::tui::draw::{Paragraph, Row, sentence, wrapped};
use crate::tui::state::{Desk, Workspace, line_at_fault};
use crate::tui::theme::Ink;

/// The columns of a label.
const LABEL: usize = 7;

pub fn rows(desk: &Desk, workspace: &Workspace, width: u16) -> Vec<Row> {
    let (Some(report), Some(printer)) = (&workspace.report, desk.printer()) else { return Vec::new() };
    let mut rows = wrapped(&advice(desk, workspace, report, printer), width);
    let (Some(chart), Some(transition)) = (workspace.chart(), workspace.transition()) else { return rows };
    for side in Side::BOTH {
        let store = &chart.states[transition.to].stores[side];
        let cells =
            text::store(printer, store, &transition.changed, usize::from(width).saturating_sub(LABEL));
        let labels = std::iter::once(label(&side.to_string())).chain(std::iter::repeat(label("")));
        rows.extend(labels.zip(cells).map(|(label, cells)| [vec![(Ink::Key, label)], cells].concat()));
    }
    rows.extend(wrapped(&standing(printer.at_most(80), chart, transition), width));
    rows
}

fn label(word: &str) -> String {
    format!("{word:<LABEL$}")
}

/// What is known at the end of a transition, besides the stores.
fn standing(printer: Printer, chart: &Chart, transition: &Transition) -> Vec<Paragraph> {
    let state = &chart.states[transition.to];
    let mut paragraphs = Vec::new();
    for line in state.islands.iter().flatten().filter(|line| !line.word.is_heading()) {
        let is_broken = transition.problems.iter().any(|it| line_at_fault(it) == Some(line));
        let ink = if is_broken { Ink::Bad } else { Ink::Text };
        let word = if paragraphs.is_empty() { "keeps" } else { "" };
        paragraphs.push(Paragraph::new(ink, printer.assertion(line)).labelled(label(word)));
    }
    let [call, awaited] =
        [&state.call, &state.waits_for].map(|it| it.as_ref().map(|it| printer.term(it).text));
    let waits = match (call.filter(|_| state.phase != Phase::Returned), awaited) {
        (Some(call), Some(awaited)) => format!("`{call}`, for `{awaited}`, and any older calls"),
        (None, Some(awaited)) => format!("the program, for `{awaited}`"),
        (Some(call), None) => format!("any calls older than `{call}`"),
        (None, None) if state.call.is_some() => "any older calls".into(),
        (None, None) => "no call".into(),
    };
    paragraphs.push(Paragraph::plain(waits).labelled(label("waits")));
    let facts: Vec<String> = state.facts.iter().map(|fact| printer.term(fact).text).collect();
    if !facts.is_empty() {
        paragraphs.push(Paragraph::new(Ink::Dim, facts.join(", ")).labelled(label("given")));
    }
    paragraphs
}

/// What is wrong, and what to press.
fn advice(desk: &Desk, workspace: &Workspace, report: &Report, printer: Printer) -> Vec<Paragraph> {
    let narrator = Narrator::new(report, printer);
    let [add, change, search, next] =
        [Action::TypePair, Action::Change, Action::Auto, Action::NextProblem].map(|action| desk.key(action));
    let explained = |problem: &Problem| {
        let remedy = match line_at_fault(problem) {
            Some(_) => format!("{change} changes the line, {search} searches."),
            None => format!("{add} adds a line, {search} searches."),
        };
        let ink = if problem.status() > Status::Unknown { Ink::Bad } else { Ink::Text };
        // `sentence` takes a first letter that stands alone for a variable.
        let cause = sentence(&narrator.problem(problem));
        let cause = cause.strip_prefix("a ").map_or(cause.clone(), |rest| format!("A {rest}"));
        Paragraph::new(ink, format!("{cause} {remedy}"))
    };
    let own = workspace.transition().map_or(&[][..], |transition| &transition.problems);
    if let Some(problem) = own.iter().find(|it| line_at_fault(it).is_some()).or(own.first()) {
        return vec![explained(problem)];
    }
    let words = workspace.transition().map(|it| sentence(&it.words(printer.at_most(100))));
    let mut paragraphs: Vec<Paragraph> = words.into_iter().map(Paragraph::plain).collect();
    if !workspace.faulty_transitions().is_empty() {
        paragraphs.push(Paragraph::new(Ink::Dim, format!("This is closed; {next} goes to a problem.")));
    } else if matches!(report.verdict, Verdict::Bisimilar(_)) && !report.holds() {
        let words = "The terms are bisimilar, so the claim that they are not is false.";
        paragraphs.push(Paragraph::new(Ink::Bad, words));
    } else {
        paragraphs.extend(report.problems().next().map(explained));
    }
    paragraphs
}
