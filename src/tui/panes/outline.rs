//! The graph pane: each pair near the selected one, with an arrow to each thing that it rests on.

use super::Pane;
use super::edges::{Edges, move_among_edges};
use super::hints;
use super::rows::move_among_pairs;
use crate::calculus::Technique;
use crate::proof::{Link, Vertex};
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Pen, Row, Target, edge_caption, entry_mark, row, stroke};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;

#[derive(Default)]
pub struct Outline;

impl Pane for Outline {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        match action {
            Action::Open => Some(Effect::Show(Screen::Graph)),
            _ => move_among_pairs(action, desk.shown()?),
        }
    }

    fn overhear(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown().filter(|workspace| workspace.path().is_none())?;
        match action {
            Action::NextEdge | Action::PreviousEdge => {
                move_among_edges(workspace, action == Action::NextEdge)
            }
            _ => None,
        }
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let (inside, is_focused) = pen.pane(area, Focus::Graph, "Graph");
        let Some(report) = &workspace.report else { return };
        let (here, reach) = (workspace.entry_index(), usize::from(inside.height));
        let (mut rows, mut selected) = (Vec::<(Row, Option<Target>)>::new(), None);
        for index in here.saturating_sub(reach)..report.entries.len().min(here + reach + 1) {
            let owner = report.entries[index].owner;
            let (ink, sign) = entry_mark(report, index);
            if index == here {
                selected = Some(rows.len());
            }
            rows.push((
                row![ink => sign, Ink::Name => format!(" {owner}")],
                Some(Target::Spot(Spot::Entry(index))),
            ));
            let edges = Edges::of(workspace, report, NodeIndex::new(index));
            for number in edges.at_most(reach) {
                let (link, to) = edges.links[number];
                let name = match &report.graph().0[to] {
                    Vertex::Entry(_) if to.index() == index => format!("{owner} ↺"),
                    vertex => vertex.name(),
                };
                if edges.selected == Some(number) {
                    selected = Some(rows.len());
                }
                let row = arrow(link, &name, number + 1 == edges.links.len());
                rows.push((row, Some(Target::Spot(edges.spot(number)))));
            }
        }
        pen.list(inside, rows.len(), selected, is_focused, |index| rows[index].clone());
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        hints::of_outline()
    }
}

fn arrow(link: &Link, name: &str, is_last: bool) -> Row {
    let (ink, across, _) = stroke(link);
    let corner = if is_last { "╰" } else { "├" };
    let (caption_ink, caption) = match link.violation {
        _ if link.is_broken => (Ink::Bad, "✗ no fit".into()),
        Some(Technique::Induction) => (Ink::Bad, "✗ not smaller".into()),
        Some(technique) => (Ink::Bad, format!("✗ {technique}")),
        None => (Ink::Dim, edge_caption(link)),
    };
    row![ink => format!("{corner}{across}▶"), Ink::Text => format!(" {name} "), caption_ink => caption]
}
