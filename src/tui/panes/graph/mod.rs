//! The graph on the whole screen, as boxes or as an overview.

mod arrange;
mod boxes;
mod detail;
mod kept;
mod layers;
mod overview;
mod states;
mod tree;
mod window;

pub use states::States;

use super::Pane;
use super::advice::advice;
use super::edges::move_among_edges;
use super::hints;
use super::rows::move_among_pairs;
use crate::proof::Report;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Pen, Row, padded, take_bottom, wrapped};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot, Workspace};
use kept::Kept;
use layers::Layers;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use tree::Trees;

#[derive(Default)]
pub struct Graph {
    is_overview: bool,
    layers: Kept<Layers>,
    trees: Kept<Trees>,
    /// The columns that the trees are laid out for.
    room: Cell<usize>,
}

impl Graph {
    fn layers(&self, report: &Arc<Report>) -> Rc<Layers> {
        self.layers.of(report, || Layers::new(report.graph()))
    }

    fn trees(&self, report: &Arc<Report>) -> Rc<Trees> {
        self.trees.of(report, || Trees::new(report.graph(), self.room.get()))
    }

    fn neighbour(&self, action: Action, workspace: &Workspace) -> Option<NodeIndex> {
        let report = workspace.report.as_ref()?;
        let here = NodeIndex::new(workspace.entry_index());
        let onwards = matches!(action, Action::Down | Action::Right);
        match (self.is_overview, matches!(action, Action::Down | Action::Up)) {
            (true, true) => self.trees(report).across(here, onwards),
            (true, false) => self.trees(report).beside(here, onwards),
            (false, true) => self.layers(report).across(report.graph(), here, onwards),
            (false, false) => self.layers(report).beside(here, onwards),
        }
    }

    fn draw_overview(&self, pen: &mut Pen, workspace: &Workspace, report: &Arc<Report>, mut area: Rect) {
        let columns = usize::from(padded(area).width);
        if self.room.replace(columns) != columns {
            self.trees.forget();
        }
        let trees = self.trees(report);
        if let (false, Some(entry), Some(printer)) =
            (workspace.selection.is_on_edge, workspace.entry(), pen.desk.printer())
        {
            // The pair may have the rows that the trees, their border and the edges leave.
            let height = usize::from(area.height);
            let most = height.saturating_sub(trees.rows.len() + 3).max(height / 3).max(2);
            put_below(pen, &mut area, &detail::pair(printer, entry.checked.goal(), columns, most));
        }
        detail::draw_edges(pen, workspace, report, padded(take_bottom(&mut area, 1)));
        overview::draw(pen, workspace, report, &trees, area);
    }
}

fn put_below(pen: &mut Pen, area: &mut Rect, rows: &[Row]) {
    pen.rows(padded(take_bottom(area, rows.len())), rows);
}

impl Pane for Graph {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        match action {
            Action::Open => Some(Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))),
            Action::NextPane | Action::PreviousPane => {
                move_among_edges(workspace, action == Action::NextPane)
            }
            Action::Overview => {
                self.is_overview = !self.is_overview;
                Some(Effect::Nothing)
            }
            Action::Down | Action::Up | Action::Left | Action::Right => {
                let next = self.neighbour(action, workspace);
                Some(next.map_or(Effect::Nothing, |next| Effect::Select(Spot::Entry(next.index()))))
            }
            _ => move_among_pairs(action, workspace),
        }
    }

    fn overhear(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        if action != Action::Overview || desk.claim().is_none() || desk.path().is_some() {
            return None;
        }
        self.is_overview = true;
        Some(Effect::Perform(Action::Graph))
    }

    fn draw(&self, pen: &mut Pen, mut area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let Some(report) = &workspace.report else {
            pen.frame(area, "Graph", true);
            return;
        };
        let mut advice = wrapped(&advice(pen.desk, workspace), area.width.saturating_sub(2));
        advice.truncate(usize::from(area.height / if workspace.selection.is_on_edge { 4 } else { 5 }));
        put_below(pen, &mut area, &advice);
        if workspace.selection.is_on_edge {
            put_below(pen, &mut area, detail::derivation(workspace).as_slice());
        }
        match self.is_overview {
            true => self.draw_overview(pen, workspace, report, area),
            false => boxes::draw(pen, workspace, report, &self.layers(report), area),
        }
    }

    fn hints(&self, desk: &Desk) -> Vec<Hint> {
        hints::of_graph(desk, self.is_overview)
    }
}
