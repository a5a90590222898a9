//! What the selected pair owes, each obligation with its derivation as a tree.

use super::pen::{Pen, Row, mark, padded, row, sentence, take_bottom, take_top, wrapped};
use super::proof::pane;
use crate::calculus::Mode;
use crate::kernel::{By, Defect, Edge, Fault, Line};
use crate::proof::{Cause, Entry, Narrator, Status, Verdict};
use crate::syntax::{Expectation, Printer, fit};
use crate::tui::action::Action;
use crate::tui::app::{App, Pane, Paragraph, Target};
use crate::tui::state::Workspace;
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Levels of a tree that are drawn; deeper steps line up with the last.
const DEEPEST: usize = 8;

pub fn draw(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let title =
        workspace.entry().map_or("Obligations".into(), |entry| format!("Obligations of {}", entry.owner));
    let (mut inside, is_focused) = pane(pen, area, Pane::Obligations, &title);
    let (Some(entry), Some(printer)) = (workspace.entry(), pen.app.printer()) else { return };
    let edges = entry.checked.edges();
    // The row of each obligation's heading.
    let starts: Vec<usize> =
        edges.iter().scan(0, |row, edge| Some(std::mem::replace(row, *row + 1 + edge.lines.len()))).collect();
    let count = edges.last().zip(starts.last()).map_or(0, |(edge, start)| start + 1 + edge.lines.len());

    let advice = wrapped(&advice(pen.app, workspace), inside.width.saturating_sub(2));
    let room =
        usize::from(inside.height).saturating_sub(count.min(usize::from(inside.height) * 2 / 5 + 1) + 1);
    if !advice.is_empty() && room > 0 {
        let mut below = take_bottom(&mut inside, advice.len().min(room) + 1);
        let rule = take_top(&mut below, 1);
        pen.row(rule, &row![Ink::Border => "─".repeat(rule.width.into())]);
        pen.rows(padded(below), &advice);
    }
    let selected = starts.get(workspace.cursor.edge).map(|start| start + 1 + workspace.cursor.line);
    pen.list(inside, count, selected, is_focused, |row| {
        let edge = starts.partition_point(|start| *start <= row) - 1;
        match (row - starts[edge]).checked_sub(1) {
            None => (heading(entry, &edges[edge]), Some(Target::Line { edge, line: 0 })),
            Some(line) => (step(printer, &edges[edge], line), Some(Target::Line { edge, line })),
        }
    });
}

pub fn mode(mode: Mode) -> (Ink, String) {
    (if mode == Mode::Passive { Ink::Passive } else { Ink::Dim }, mode.name().to_uppercase())
}

fn heading(entry: &Entry, edge: &Edge) -> Row {
    let (label, status) = (edge.obligation.label, entry.status_of(edge.obligation.label));
    let (ink, sign) = mark(status);
    let mut row = row![ink => sign, Ink::Name => format!(" {label}  ")];
    row.push(mode(edge.mode()));
    row.extend((status != Status::Closed).then(|| (ink, format!("  {}", status.name()))));
    row.extend(
        (entry.was_searched(label) && *edge.derivation.by() != By::Todo)
            .then(|| (Ink::Dim, "  found by the check".into())),
    );
    row
}

fn step(printer: Printer, edge: &Edge, index: usize) -> Row {
    let line = &edge.lines[index];
    let is_violation =
        edge.violation.is_some() && line.by.technique().is_some_and(|technique| !technique.is_strong());
    let (ink, flag) = match (&line.fault, &line.by) {
        _ if is_violation => (Ink::Bad, " ✗ violation"),
        (Some(Fault::Todo), _) => (Ink::Warning, ""),
        (Some(Fault::Stopped(_)), _) => (Ink::Warning, " ?"),
        (Some(_), _) => (Ink::Bad, " ✗"),
        (None, By::Name(_)) => (Ink::Name, ""),
        (None, _) => (Ink::Key, ""),
    };
    let by = format!("{}{flag}  ", fit(&line.by.to_string(), 22, "…"));
    row![Ink::Border => format!("  {}", branches(&edge.lines, index)), ink => by, Ink::Text => printer.at_most(80).pair(&line.pair)]
}

/// The lines of the tree to the left of a step.
fn branches(lines: &[Line], index: usize) -> String {
    let depth = lines[index].depth;
    let has_later_sibling = |level: usize| {
        lines[index + 1..]
            .iter()
            .take(500)
            .find(|line| line.depth <= level)
            .is_some_and(|line| line.depth == level)
    };
    let piece = |level: usize| match (level == depth, has_later_sibling(level)) {
        (true, true) => "├─",
        (true, false) => "╰─",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    (depth.saturating_sub(DEEPEST) + 1..=depth).map(piece).collect()
}

/// What is wrong with the selection, and what to press.
pub fn advice(app: &App, workspace: &Workspace) -> Vec<Paragraph> {
    let (Some(report), Some(entry), Some(printer)) = (&workspace.report, workspace.entry(), app.printer())
    else {
        return Vec::new();
    };
    let (narrator, key) = (Narrator::new(report, printer), |action| app.key(action));
    let label = workspace.edge().map(|edge| edge.obligation.label);
    let is_in_view = |problem: &&crate::proof::Problem| {
        problem.label.is_none() || problem.label == label || matches!(problem.cause, Cause::NotOwed)
    };
    let mut paragraphs: Vec<Paragraph> = report
        .gave_up
        .iter()
        .map(|gave_up| Paragraph::new(Ink::Warning, format!("unknown: {}.", narrator.gave_up(gave_up))))
        .collect();

    if let Some(problem) = entry
        .problems
        .iter()
        .filter(is_in_view)
        .take(100)
        .reduce(|a, b| if b.status() > a.status() { b } else { a })
    {
        let cause = match &problem.cause {
            Cause::NotOwed => format!(
                "`by {}`: {}.",
                problem.label.map_or(String::new(), |label| label.to_string()),
                narrator.problem(problem)
            ),
            _ => sentence(&narrator.problem(problem)),
        };
        let remedy = match &problem.cause {
            Cause::Violation { .. } => format!("Press {} to do that.", key(Action::AddPair)),
            Cause::Defect(Defect::Mismatch(_)) => format!(
                "{} runs both; {} removes the pair; {} looks for a refutation.",
                key(Action::Run),
                key(Action::Remove),
                key(Action::AutoClaim)
            ),
            Cause::Defect(Defect::Blocked(..)) => format!(
                "Use it on the obligation that cites this pair. {} plugs in an instance.",
                key(Action::Instance)
            ),
            Cause::Defect(_) | Cause::NotOwed => String::new(),
            _ if report.claim.expectation == Expectation::NotBisimilar => {
                format!("{} searches.", key(Action::Auto))
            }
            _ => format!(
                "{} picks a technique, {} adds it as a pair, {} searches.",
                key(Action::Technique),
                key(Action::AddPair),
                key(Action::Auto)
            ),
        };
        paragraphs.push(Paragraph::new(
            if problem.status() > Status::Unknown { Ink::Bad } else { Ink::Text },
            format!("{cause} {remedy}"),
        ));
    } else if entry.checked.edges().is_empty() {
        paragraphs.push(Paragraph::plain("This pair owes nothing."));
    } else if let Some(other) = report.problems().next() {
        paragraphs.push(Paragraph::plain(format!(
            "This is closed, but {} has a problem; {} goes there.",
            other.owner,
            key(Action::NextProblem)
        )));
    } else if matches!(report.verdict, Verdict::Bisimilar(_)) && !report.holds() {
        paragraphs.push(Paragraph::new(
            Ink::Bad,
            "The terms are bisimilar, so the claim that they are not is false.",
        ));
    }
    if let Some(mend) = report.mend.as_ref().filter(|_| !workspace.is_tutorial) {
        let pairs: Vec<String> =
            mend.pairs.iter().take(3).map(|(_, pair)| printer.at_most(40).pair(pair)).collect();
        let more =
            if mend.pairs.len() > 3 { format!(" and {} more", mend.pairs.len() - 3) } else { String::new() };
        let how = if pairs.is_empty() {
            "with no new pair".into()
        } else {
            format!("by adding {}{more}", pairs.join(" and "))
        };
        paragraphs.push(Paragraph::plain(format!(" mends the proof {how}.")).labelled(key(Action::Mend)));
    }
    let comment = report
        .claim
        .pair_text(entry.owner)
        .map(|text| text.commentary())
        .filter(|comment| !comment.is_empty());
    paragraphs.extend(comment.map(|comment| Paragraph::new(Ink::Dim, fit(&comment, 1000, "…"))));
    paragraphs
}
