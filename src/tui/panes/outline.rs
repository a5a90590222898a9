//! The graph pane: each pair near the selected one, with an arrow to each thing that it rests on.

use super::Pane;
use super::rows::move_among_pairs;
use crate::proof::Vertex;
use crate::tui::action::Action;
use crate::tui::draw::{Pen, Row, Target, mark, row, stroke};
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

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let (inside, is_focused) = pen.pane(area, Focus::Graph, "Graph");
        let Some(report) = &workspace.report else { return };
        let (graph, here, reach) = (report.graph(), workspace.entry_index(), usize::from(inside.height));
        let (mut rows, mut selected) = (Vec::<(Row, Option<Target>)>::new(), None);
        for index in here.saturating_sub(reach)..report.entries.len().min(here + reach + 1) {
            let (entry, target) = (&report.entries[index], Some(Target::Spot(Spot::Entry(index))));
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
}
