//! The graph on the whole screen.

mod arrange;
mod boxes;
mod layers;

use super::Pane;
use super::advice::advice;
use super::hints;
use super::rows::move_among_pairs;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Pen, padded, take_bottom, wrapped};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot};
use layers::Layers;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;

#[derive(Default)]
pub struct Graph;

impl Pane for Graph {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        let layers = || Some(Layers::new(workspace.report.as_ref()?.graph()));
        let here = NodeIndex::new(workspace.entry_index());
        let next = match action {
            Action::Open => return Some(Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))),
            Action::Down | Action::Up => layers()?.across(here, action == Action::Down),
            Action::Left | Action::Right => layers()?.beside(here, action == Action::Right),
            _ => return move_among_pairs(action, workspace),
        };
        Some(next.map_or(Effect::Nothing, |next| Effect::Select(Spot::Entry(next.index()))))
    }

    fn draw(&self, pen: &mut Pen, mut area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let advice = wrapped(&advice(pen.desk, workspace), area.width.saturating_sub(2));
        let room = usize::from(area.height / 5);
        pen.rows(padded(take_bottom(&mut area, advice.len().min(room))), &advice);
        boxes::draw(pen, workspace, area);
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        hints::of_graph()
    }
}
