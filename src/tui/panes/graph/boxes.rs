//! The graph drawn in full: each pair is a box, with a row for each of its edges.

use super::arrange::{Arrow, Outline, arrange};
use super::layers::Layers;
use super::window::{Window, legend};
use crate::calculus::Goal;
use crate::proof::{Report, Standing, Vertex};
use crate::syntax::{Printer, fit, wrap_words};
use crate::tui::draw::{self, Pen, Row, Target, entry_mark, pair_within, row, stroke};
use crate::tui::panes::edges::Edges;
use crate::tui::state::{Spot, Workspace};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;

pub const WIDEST: usize = 44;
pub const MOST_EDGES: usize = 8;
/// The columns of `… ≈ …`.
const NARROWEST_PAIR: u16 = 5;

#[derive(Default)]
pub struct Node<'a> {
    pub vertex: NodeIndex,
    pub layer: usize,
    pub title: Row,
    /// What a click on it selects.
    pub spot: Option<Spot>,
    /// With the number of rows that it takes, which come first.
    pub pair: Option<(&'a Goal, usize)>,
    pub rows: Vec<Row>,
}

pub struct Edge {
    /// Its ink, and the characters for its horizontal and vertical runs.
    pub stroke: (Ink, &'static str, &'static str),
    pub spot: Spot,
    pub is_selected: bool,
    pub from: usize,
    pub row: usize,
    /// The box that it leads to, if that is drawn.
    pub to: Option<usize>,
}

impl Edge {
    fn arrow(&self) -> Option<Arrow> {
        Some(Arrow { from: self.from, row: self.row, to: self.to?, stroke: self.stroke.1 })
    }

    fn ink(&self) -> Ink {
        if self.is_selected { Ink::Focus } else { self.stroke.0 }
    }
}

/// A box without its edges.
fn node<'a>(report: &'a Report, vertex: NodeIndex, layer: usize, printer: Printer) -> Node<'a> {
    let name = fit(&report.graph().0[vertex].name(), 24, "…");
    let mut node = Node { vertex, layer, title: row![Ink::Name => format!(" {name} ")], ..Node::default() };
    let Some(entry) = report.entries.get(vertex.index()) else { return node };
    let (ink, sign) = entry_mark(report, vertex.index());
    node.spot = Some(Spot::Entry(vertex.index()));
    node.title.insert(0, (ink, format!(" {sign}")));
    let standing = report.standing(vertex.index());
    let remark = standing.remark().filter(|_| !matches!(standing, Standing::RestsOn(_)));
    node.title.extend(remark.map(|remark| (ink, format!("{remark} "))));
    let pair = pair_within(printer, entry.checked.goal(), 2 * WIDEST - 8);
    node.rows = wrap_words(&pair, WIDEST).into_iter().map(|line| row![Ink::Text => line]).collect();
    node.pair = Some((entry.checked.goal(), node.rows.len()));
    node
}

/// Gives each box a row for each of its edges. Also returns whether one of them is broken.
fn add_edges(nodes: &mut [Node], workspace: &Workspace, report: &Report) -> (Vec<Edge>, bool) {
    let mut all = Vec::new();
    let mut has_broken_edge = false;
    for from in 0..nodes.len() {
        let edges = Edges::of(workspace, report, nodes[from].vertex);
        for number in edges.at_most(MOST_EDGES) {
            let (link, target) = edges.links[number];
            let (ink, across, _) = stroke(link);
            let mut row = row![ink => fit(&draw::edge_caption(link), WIDEST - 14, "…")];
            row.extend((link.violation.is_some() || link.is_broken).then(|| (Ink::Bad, " ✗".into())));
            let to = nodes.iter().position(|node| node.vertex == target);
            if to.is_none() {
                let target = &report.graph().0[target];
                let name_ink = if matches!(target, Vertex::Open(_)) { Ink::Warning } else { Ink::Name };
                row.extend(row![ink => format!(" {across}▶ "), name_ink => fit(&target.name(), 16, "…")]);
            }
            let is_selected = edges.selected == Some(number);
            has_broken_edge |= link.is_broken;
            all.push(Edge {
                stroke: stroke(link),
                spot: edges.spot(number),
                is_selected,
                from,
                row: nodes[from].rows.len(),
                to,
            });
            nodes[from].rows.push(row);
        }
        let more = edges.links.len().saturating_sub(MOST_EDGES);
        nodes[from].rows.extend((more > 0).then(|| row![Ink::Dim => format!("and {more} more")]));
    }
    (all, has_broken_edge)
}

impl Window<'_, '_> {
    fn node(&mut self, node: &Node, &Outline { x, y, width, height, .. }: &Outline, is_selected: bool) {
        let (ink, [a, b, c, d, across, down]) = match is_selected {
            true => (Ink::Focus, ["┏", "┓", "┗", "┛", "━", "┃"]),
            false => (Ink::Border, ["┌", "┐", "└", "┘", "─", "│"]),
        };
        let line = across.repeat(width - 2);
        self.write(x, y, &row![ink => format!("{a}{line}{b}")]);
        self.write(x + 1, y, &node.title);
        self.write(x, y + height - 1, &row![ink => format!("{c}{line}{d}")]);
        for (y, row) in (y + 1..).zip(&node.rows) {
            self.write(x, y, &row![ink => format!("{down}{}{down}", " ".repeat(width - 2))]);
            self.write(x + 2, y, row);
        }
    }

    /// A pair that the edge of the screen cuts is written again in what is left, so that its sign stays in view.
    fn refit_pair(&mut self, node: &Node, outline: &Outline, printer: Printer) {
        let Some((pair, height)) = node.pair else { return };
        let width = node.rows[..height].iter().map(|row| draw::width(row)).max().unwrap_or(0);
        let place = self.place(outline.x + 2, outline.y + 1, width, height);
        if (usize::from(place.width), usize::from(place.height)) == (width, height) {
            return;
        }
        self.pen.clear(place, Ink::Text);
        if place.width >= NARROWEST_PAIR {
            self.pen.row(place, &row![Ink::Text => pair_within(printer, pair, place.width.into())]);
        }
    }

    fn lines(&mut self, edge: &Edge, corners: &[(usize, usize)]) {
        let (ink, (_, across, down)) = (edge.ink(), edge.stroke);
        for ends in corners.windows(2) {
            let [(x, y), (u, v)] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
            match y == v {
                true => self.write(x, y, &row![ink => across.repeat(u - x + 1)]),
                false => (y..=v).for_each(|y| self.write(x, y, &row![ink => down])),
            }
            let place = self.place(x, y, u - x + 1, v - y + 1);
            self.pen.target(place, Target::Spot(edge.spot));
        }
    }

    fn caption(&mut self, edge: &Edge, outline: &Outline) {
        let y = outline.y + 1 + edge.row;
        let place = self.place(outline.x + 1, y, outline.width - 2, 1);
        self.pen.target(place, Target::Spot(edge.spot));
        if edge.is_selected {
            self.pen.tint(place, Ink::Selection);
        }
    }

    /// Drawn after all the lines, so that no crossing hides a turn.
    fn corners(&mut self, ink: Ink, corners: &[(usize, usize)], all: &[Vec<(usize, usize)>]) {
        for &(x, y) in corners.iter().skip(1) {
            let mut ways = 0;
            for ends in all.iter().flat_map(|route| route.windows(2)) {
                let (low, high) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
                if (low.0..=high.0).contains(&x) && (low.1..=high.1).contains(&y) {
                    let reaches = [low.0 < x, high.0 > x, low.1 < y, high.1 > y];
                    ways |= reaches.into_iter().rev().fold(0, |bits, it| bits * 2 + usize::from(it));
                }
            }
            // By the bits for left, right, up and down.
            let sign = " ───│╯╰┴│╮╭┬│┤├┼".chars().nth(ways).unwrap_or('┼');
            self.write(x, y, &row![ink => sign]);
        }
        if let [.., (_, before), (x, y)] = corners {
            self.write(*x, *y, &row![ink => if before == y { "◀" } else { "▼" }]);
        }
    }
}

pub fn draw(pen: &mut Pen, workspace: &Workspace, report: &Report, layers: &Layers, area: Rect) {
    let Some(printer) = pen.desk.printer() else { return };
    let selected = NodeIndex::new(workspace.entry_index());
    let mut nodes = Vec::new();
    for (layer, vertices) in layers.around(report.graph(), selected).into_iter().enumerate() {
        nodes.extend(vertices.into_iter().map(|vertex| node(report, vertex, layer, printer)));
    }
    let (edges, has_broken_edge) = add_edges(&mut nodes, workspace, report);
    let title = if nodes.len() < layers.count() {
        format!("Graph: the nearest {} of {}", nodes.len(), layers.count())
    } else {
        "Graph".into()
    };
    let inside = pen.frame(area, &title, true);
    legend(pen, area, has_broken_edge);
    paint(pen, inside, &nodes, &edges, selected);
}

/// Arranges the boxes, which come layer by layer, and draws what fits around the selected one.
pub fn paint(pen: &mut Pen, inside: Rect, nodes: &[Node], edges: &[Edge], selected: NodeIndex) {
    let Some(printer) = pen.desk.printer() else { return };
    let outline = |node: &Node| {
        Outline::new(
            node.layer,
            draw::width(&node.title),
            node.rows.iter().map(|row| draw::width(row)).collect(),
        )
    };
    let mut outlines: Vec<Outline> = nodes.iter().map(outline).collect();
    let (drawn, arrows): (Vec<&Edge>, Vec<Arrow>) =
        edges.iter().filter_map(|edge| Some((edge, edge.arrow()?))).unzip();
    let routes = arrange(&mut outlines, &arrows);

    let ends = outlines.iter().map(|it| (it.x + it.width, it.y + it.height));
    let size = ends
        .chain(routes.iter().flatten().map(|(x, y)| (x + 1, y + 1)))
        .fold((0, 0), |(w, h), (x, y)| (x.max(w), y.max(h)));
    let Some(chosen) = nodes.iter().position(|node| node.vertex == selected).map(|at| &outlines[at]) else {
        return;
    };
    let edge_row = edges.iter().find(|edge| edge.is_selected).map(|edge| 1 + edge.row);
    let centre = (chosen.x + chosen.width / 2, chosen.y + edge_row.unwrap_or(chosen.height / 2));
    let mut window = Window::new(pen, inside, size, centre);
    for (node, outline) in nodes.iter().zip(&outlines) {
        window.node(node, outline, node.vertex == selected);
        window.refit_pair(node, outline, printer);
        if let Some(spot) = node.spot {
            let place = window.place(outline.x, outline.y, outline.width, outline.height);
            window.pen.target(place, Target::Spot(spot));
        }
    }
    // The selected edge lies on top of those that it crosses or joins.
    let mut drawn: Vec<_> = drawn.into_iter().zip(&routes).collect();
    drawn.sort_by_key(|(edge, _)| edge.is_selected);
    drawn.iter().for_each(|(edge, corners)| window.lines(edge, corners));
    drawn.iter().for_each(|(edge, corners)| window.corners(edge.ink(), corners, &routes));
    edges.iter().for_each(|edge| window.caption(edge, &outlines[edge.from]));
    window.write(chosen.x, chosen.y + edge_row.unwrap_or(1), &row![Ink::Focus => "▸"]);
}
