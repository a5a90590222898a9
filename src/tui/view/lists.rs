//! The left column: the claims, the pairs, and the graph around the selected pair.

use super::graph::stroke;
use super::pen::{Pen, Row, mark, row, verdict_mark};
use super::proof::pane;
use crate::proof::{Status, Vertex};
use crate::tui::app::{Pane, Target};
use crate::tui::state::Workspace;
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;

pub fn claims(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let (inside, is_focused) =
        pane(pen, area, Pane::Claims, if workspace.is_tutorial { "Lessons" } else { "Claims" });
    pen.list(inside, workspace.claims().len(), Some(workspace.cursor.claim), is_focused, |index| {
        let report = workspace.checking.session.ready(index);
        let (ink, sign) = match report {
            // A lesson is done once its claim is decided, either way.
            Some(report) if workspace.is_tutorial && report.counterexample().is_some() => mark(Status::Closed),
            Some(report) => verdict_mark(report),
            None => (Ink::Dim, "…"),
        };
        let verdict = report.filter(|_| inside.width > 30).map_or("", |report| report.verdict.name());
        (row![ink => sign, Ink::Text => format!(" {} ", workspace.claims()[index].name), Ink::Dim => verdict], Some(Target::Claim(index)))
    });
}

pub fn relation(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let title = workspace
        .filter
        .as_ref()
        .map_or("Relation".into(), |filter| format!("Relation /{} ({})", filter.query, filter.matches.len()));
    let (inside, is_focused) = pane(pen, area, Pane::Relation, &title);
    let (Some(report), Some(printer)) = (&workspace.report, pen.app.printer()) else { return };
    let matches = workspace.filter.as_ref().map(|filter| &filter.matches);
    let selected = matches
        .map_or(Some(workspace.cursor.entry), |matches| matches.binary_search(&workspace.cursor.entry).ok());
    let column = report
        .entries
        .iter()
        .take(50)
        .map(|entry| entry.owner.to_string().chars().count())
        .max()
        .unwrap_or(0)
        .min(8);
    pen.list(inside, matches.map_or(report.entries.len(), Vec::len), selected, is_focused, |row| {
        let index = matches.map_or(row, |matches| matches[row]);
        let entry = &report.entries[index];
        let ((ink, sign), pair) = (mark(entry.status()), printer.at_most(40).pair(entry.checked.pair()));
        (
            row![ink => sign, Ink::Name => format!(" {:<column$} ", entry.owner), Ink::Text => pair],
            Some(Target::Entry(index)),
        )
    });
}

/// Each pair near the selected one, with an arrow to each thing that it rests on.
pub fn graph(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let (inside, is_focused) = pane(pen, area, Pane::Graph, "Graph");
    let Some(report) = &workspace.report else { return };
    let (graph, here, reach) = (report.graph(), workspace.cursor.entry, usize::from(inside.height));
    let (mut rows, mut selected) = (Vec::<(Row, Option<Target>)>::new(), None);
    for index in here.saturating_sub(reach)..report.entries.len().min(here + reach + 1) {
        let (entry, target) = (&report.entries[index], Some(Target::Entry(index)));
        let ((ink, sign), supports) = (mark(entry.status()), graph.supports(NodeIndex::new(index)));
        selected = selected.or((index == here).then_some(rows.len()));
        rows.push((row![ink => sign, Ink::Name => format!(" {}", entry.owner)], target));
        for (number, (link, to)) in supports.iter().enumerate().take(reach) {
            let ((ink, across, _), corner) =
                (stroke(link), if number + 1 == supports.len() { "╰" } else { "├" });
            let name = match &graph.0[*to] {
                Vertex::Entry(_) if to.index() == index => format!("{} ↺", entry.owner),
                vertex => vertex.name(),
            };
            let caption = link.violation.map_or(link.caption(), |technique| format!("✗ {technique}"));
            let caption_ink = if link.violation.is_some() { Ink::Bad } else { Ink::Dim };
            rows.push((row![ink => format!("{corner}{across}▶"), Ink::Text => format!(" {name} "), caption_ink => caption], target));
        }
    }
    pen.list(inside, rows.len(), selected, is_focused, |index| rows[index].clone());
}
