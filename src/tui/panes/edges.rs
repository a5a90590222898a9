//! The edges of a pair, and moving through them, for the panes that draw the graph.

use crate::proof::{Link, Report};
use crate::tui::effect::Effect;
use crate::tui::state::{Focus, Spot, Workspace};
use petgraph::graph::NodeIndex;
use std::ops::Range;

pub struct Edges<'a> {
    report: &'a Report,
    from: NodeIndex,
    pub links: Vec<(&'a Link, NodeIndex)>,
    pub selected: Option<usize>,
}

impl<'a> Edges<'a> {
    pub fn of(workspace: &Workspace, report: &'a Report, from: NodeIndex) -> Edges<'a> {
        let links = report.graph().supports(from);
        let selection = workspace.selection;
        let mut selected = None;
        if selection.is_on_edge && from.index() == workspace.entry_index() {
            // A step inside a derivation belongs to the edge of the next leaf.
            let is_owed = |link: &Link| Some(link.label) == selection.edge;
            let next = links.iter().position(|(link, _)| is_owed(link) && link.line >= selection.premise);
            selected = next.or_else(|| links.iter().rposition(|(link, _)| is_owed(link)));
        }
        Edges { report, from, links, selected }
    }

    /// An obligation's first edge stands for all of it, unless its leaf is at fault. Any other stands for its leaf.
    pub fn spot(&self, number: usize) -> Spot {
        let (link, _) = self.links[number];
        let entry = &self.report.entries[self.from.index()];
        let edge = entry.edge_of(Some(link.label));
        let is_first = number == 0 || self.links[number - 1].0.label != link.label;
        let is_at_fault = entry.checked.edges()[edge].lines[link.line].fault.is_some();
        let line = if is_first && !is_at_fault { 0 } else { link.line };
        Spot::Edge { entry: self.from.index(), edge, line }
    }

    /// The numbers of at most `most` edges, the selected one among them.
    pub fn at_most(&self, most: usize) -> Range<usize> {
        let first = self.selected.map_or(0, |selected| (selected + 1).saturating_sub(most));
        first..self.links.len().min(first + most)
    }
}

/// Selects the next or the previous edge. Between the last and the first comes the pair itself.
pub fn move_among_edges(workspace: &Workspace, forwards: bool) -> Option<Effect> {
    let here = workspace.entry_index();
    let edges = Edges::of(workspace, workspace.report.as_ref()?, NodeIndex::new(here));
    let Some(last) = edges.links.len().checked_sub(1) else {
        return Some(Effect::say("This pair has no edge."));
    };
    let next = match (edges.selected, forwards) {
        (None, true) => Some(0),
        (None, false) => Some(last),
        (Some(number), true) => (number < last).then_some(number + 1),
        (Some(number), false) => number.checked_sub(1),
    };
    let spot = next.map_or(Spot::Entry(here), |number| edges.spot(number));
    Some(Effect::Focus(Focus::Graph).and(Effect::Select(spot)))
}
