//! The graph with names only.

use super::tree::{Part, Trees};
use super::window::{Window, legend};
use crate::proof::Report;
use crate::tui::draw::{Pen, Target, entry_mark, row};
use crate::tui::panes::edges::Edges;
use crate::tui::state::{Spot, Workspace};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

pub fn draw(pen: &mut Pen, workspace: &Workspace, report: &Report, trees: &Trees, area: Rect) {
    let inside = pen.frame(area, "Graph: overview", true);
    legend(pen, area, trees.has_broken_edge);
    let selected = NodeIndex::new(workspace.entry_index());
    let (y, x) = trees.place(selected);
    let mut window = Window::new(pen, inside, (trees.width, trees.rows.len()), (x, y));
    let mut edges_of = FxHashMap::default();
    for y in window.rows() {
        for piece in trees.rows.get(y).into_iter().flatten() {
            window.write(piece.x, y, &row![piece.ink => piece.text]);
            let (spot, is_selected) = match piece.part {
                Part::Pair(pair) => {
                    let (ink, sign) = entry_mark(report, pair.index());
                    window.write(piece.x, y, &row![ink => sign]);
                    (Spot::Entry(pair.index()), pair == selected)
                }
                Part::Edge(from, number) => {
                    let edges = edges_of.entry(from).or_insert_with(|| Edges::of(workspace, report, from));
                    (edges.spot(number), edges.selected == Some(number))
                }
                Part::Filler => continue,
            };
            let place = window.place(piece.x, y, piece.text.width(), 1);
            window.pen.target(place, Target::Spot(spot));
            if is_selected {
                window.pen.tint(place, Ink::Selection);
            }
        }
    }
}
