//! What is said of the selection below the graph.

use crate::calculus::Goal;
use crate::proof::Report;
use crate::syntax::{Expectation, Printer, fit, wrap_words};
use crate::tui::draw::{Pen, Row, Target, entry_mark, mark, mode, row, stroke, take_left, width};
use crate::tui::panes::edges::Edges;
use crate::tui::state::Workspace;
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

/// The columns that an edge is expected to take beside the name of its pair.
const EDGE: usize = 22;

/// The selected obligation and its derivation, and the premise if it is one that is selected.
pub fn derivation(workspace: &Workspace) -> Option<Row> {
    let (entry, edge) = (workspace.entry()?, workspace.edge()?);
    let label = edge.obligation.label;
    let (ink, sign) = mark(entry.status_of(label));
    let mut row = row![ink => sign, Ink::Name => format!(" {} ", entry.owner.obligation(label))];
    row.push(mode(edge.mode()));
    if workspace.selection.premise > 0 {
        row.extend(row![Ink::Dim => " at ", Ink::Key => fit(&workspace.line()?.by.to_string(), 22, "…")]);
    }
    let word = if workspace.selection.premise > 0 { " in " } else { " by " };
    row.extend(row![Ink::Dim => word, Ink::Text => edge.derivation]);
    Some(row)
}

/// The name of the selected pair and its edges, those to axioms too.
pub fn draw_edges(pen: &mut Pen, workspace: &Workspace, report: &Report, mut area: Rect) {
    let here = workspace.entry_index();
    let (ink, sign) = entry_mark(report, here);
    let name = row![ink => sign, Ink::Name => format!(" {} ", report.entries[here].owner)];
    pen.row(take_left(&mut area, width(&name)), &name);
    let edges = Edges::of(workspace, report, NodeIndex::new(here));
    let shown = edges.at_most((usize::from(area.width) / EDGE).max(1));
    let more = edges.links.len() - shown.len();
    for number in shown {
        let (link, to) = edges.links[number];
        let (ink, across, _) = stroke(link);
        let is_selected = edges.selected == Some(number);
        let row = row![
            Ink::Focus => if is_selected { "▸" } else { " " },
            ink => format!("{} {across}▶ ", link.case.clone().unwrap_or_else(|| link.label.to_string())),
            Ink::Name => format!("{} ", fit(&report.graph().0[to].name(), 16, "…")),
        ];
        let place = take_left(&mut area, width(&row));
        pen.row(place, &row);
        pen.target(place, Target::Spot(edges.spot(number)));
        if is_selected {
            pen.tint(place, Ink::Selection);
        }
    }
    if more > 0 {
        pen.row(area, &row![Ink::Dim => format!(" and {more} more")]);
    }
}

/// A pair in full, if that takes at most `most` rows. If not, each side is shortened alone.
pub fn pair(printer: Printer, pair: &Goal, columns: usize, most: usize) -> Vec<Row> {
    let header = pair.header().filter(|_| most > 2).map(|header| row![Ink::Dim => printer.header(header)]);
    let sides = sides(printer, pair, columns, most - usize::from(header.is_some()));
    header.into_iter().chain(sides).collect()
}

fn sides(printer: Printer, pair: &Goal, columns: usize, most: usize) -> Vec<Row> {
    let sides = printer.at_most((columns * most) as u64).sides(pair.sides());
    let sign = printer.glyphs().sign(Expectation::Bisimilar);
    let whole = format!("{} {sign} {}", sides.left.text, sides.right.text);
    if whole.width() <= columns {
        return vec![row![Ink::Text => whole]];
    }
    let room = columns.saturating_sub(4).max(8);
    let [left, right] = [&sides.left, &sides.right].map(|side| wrap_words(&side.text, room));
    let left_rows = left.len().min(most.saturating_sub(right.len()).max(most / 2));
    let mut rows = Vec::new();
    for (lines, count, sign) in [(left, left_rows, " "), (right, most - left_rows, sign)] {
        for (index, line) in lines.iter().enumerate().take(count) {
            let lead = if index == 0 { sign } else { " " };
            let end = if index + 1 == count && count < lines.len() { " …" } else { "" };
            rows.push(row![Ink::Key => lead, Ink::Text => format!(" {line}{end}")]);
        }
    }
    rows
}
