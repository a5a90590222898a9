//! The graph on the whole screen.
//!
//! Each pair is a box with a row for each edge. An edge leaves by the right side, runs to a channel
//! between two layers, and comes down on the top of its target. One that skips or goes back takes a
//! lane on the far right. Edges leave in even columns and arrive in odd ones, so no two share a line.

use super::pen::{self, Pen, Row, mark, row};
use crate::calculus::Mode;
use crate::proof::{Link, ProofGraph, Status, Vertex};
use crate::syntax::{Printer, fit, wrap_words};
use crate::tui::app::Target;
use crate::tui::state::{Layers, Workspace};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const WIDEST: usize = 44;
const MOST_EDGES: usize = 8;

/// The ink of an edge, and the characters for its horizontal and vertical runs.
pub fn stroke(link: &Link) -> (Ink, &'static str, &'static str) {
    match (link.violation, link.mode) {
        (Some(_), _) => (Ink::Bad, "╍", "╏"),
        (None, Mode::Passive) => (Ink::Passive, "╌", "╎"),
        (None, Mode::Active) => (Ink::Dim, "─", "│"),
    }
}

#[derive(Default)]
struct Node {
    vertex: NodeIndex,
    layer: usize,
    title: Row,
    rows: Vec<Row>,
    x: usize,
    y: usize,
    width: usize,
    /// How many edges leave it, and how many arrive.
    exits: usize,
    arrivals: usize,
}

/// An edge between two boxes, with its number among those that leave the one and arrive at the other.
struct Arrow<'a> {
    link: &'a Link,
    from: usize,
    row: usize,
    exit: usize,
    to: usize,
    arrival: usize,
}

fn boxes<'a>(
    graph: &'a ProofGraph,
    layers: &[Vec<NodeIndex>],
    printer: Printer,
) -> (Vec<Node>, Vec<Arrow<'a>>) {
    let placed = layers
        .iter()
        .enumerate()
        .flat_map(|(layer, vertices)| vertices.iter().map(move |vertex| (layer, *vertex)));
    let mut nodes: Vec<Node> =
        placed.map(|(layer, vertex)| Node { vertex, layer, ..Node::default() }).collect();
    let mut arrows = Vec::new();
    for from in 0..nodes.len() {
        let vertex = &graph.0[nodes[from].vertex];
        let (mut title, mut rows) =
            (row![Ink::Name => format!(" {} ", fit(&vertex.name(), 24, "…"))], Vec::new());
        if let Vertex::Entry(entry) = vertex {
            let ((ink, sign), status) = (mark(entry.status()), entry.status());
            title.insert(0, (ink, format!(" {sign}")));
            title.extend((status != Status::Closed).then(|| (ink, format!("{} ", status.name()))));
            let pair = fit(&printer.at_most(60).pair(entry.checked.pair()), 2 * WIDEST - 8, "…");
            rows.extend(wrap_words(&pair, WIDEST).into_iter().map(|line| row![Ink::Text => line]));
        }
        let supports = graph.supports(nodes[from].vertex);
        for (link, target) in supports.iter().take(MOST_EDGES) {
            let (ink, across, _) = stroke(link);
            let mut row = row![ink => fit(&link.caption(), WIDEST - 14, "…")];
            row.extend(link.violation.map(|_| (Ink::Bad, " ✗".into())));
            match nodes.iter().position(|node| node.vertex == *target) {
                Some(to) => {
                    arrows.push(Arrow {
                        link,
                        from,
                        row: rows.len(),
                        exit: nodes[from].exits,
                        to,
                        arrival: nodes[to].arrivals,
                    });
                    nodes[from].exits += 1;
                    nodes[to].arrivals += 1;
                }
                None => {
                    let name_ink =
                        if matches!(graph.0[*target], Vertex::Open(_)) { Ink::Warning } else { Ink::Name };
                    row.extend(row![ink => format!(" {across}▶ "), name_ink => fit(&graph.0[*target].name(), 16, "…")]);
                }
            }
            rows.push(row);
        }
        rows.extend(
            (supports.len() > MOST_EDGES)
                .then(|| row![Ink::Dim => format!("and {} more", supports.len() - MOST_EDGES)]),
        );
        (nodes[from].title, nodes[from].rows) = (title, rows);
    }
    for node in &mut nodes {
        let text = node
            .rows
            .iter()
            .map(|row| pen::width(row) + 2)
            .chain([pen::width(&node.title), 2 * node.arrivals + 2])
            .max();
        node.width = (text.unwrap_or(0) + 2).next_multiple_of(2);
    }
    (nodes, arrows)
}

/// Gives each box its place, and returns the corners of each arrow.
fn arrange(nodes: &mut [Node], arrows: &[Arrow]) -> Vec<Vec<(usize, usize)>> {
    let layers = nodes.last().map_or(0, |node| node.layer + 1);
    let span = |node: &Node| node.width + 2 * node.exits + 2;
    let widths: Vec<usize> =
        (0..layers).map(|layer| nodes.iter().filter(|node| node.layer == layer).map(span).sum()).collect();
    let widest = widths.iter().copied().max().unwrap_or(0);

    // Channel `n` lies above layer `n`. Its tracks for edges from above come first, so that they cross less.
    let mut tracks = vec![Vec::new(); layers + 1];
    for upwards in [false, true] {
        for (number, arrow) in arrows.iter().enumerate() {
            let (from, to) = (nodes[arrow.from].layer, nodes[arrow.to].layer);
            if upwards == (to <= from) {
                let first = from + usize::from(!upwards);
                tracks[first].push(number);
                tracks[to].extend((first != to).then_some(number));
            }
        }
    }
    let (mut y, mut channels) = (0, Vec::new());
    for layer in 0..layers {
        channels.push(y);
        y += tracks[layer].len() + usize::from(layer > 0 || !tracks[layer].is_empty());
        let (mut x, mut height) = ((widest - widths[layer]) / 4 * 2, 0);
        for node in nodes.iter_mut().filter(|node| node.layer == layer) {
            (node.x, node.y, height) = (x, y, height.max(node.rows.len() + 2));
            x += span(node);
        }
        y += height;
    }
    let mut lanes = (widest..).step_by(2);
    let route = |(number, arrow): (usize, &Arrow)| {
        let (from, to) = (&nodes[arrow.from], &nodes[arrow.to]);
        let track = |channel: usize| {
            channels[channel] + tracks[channel].iter().position(|it| *it == number).unwrap_or(0)
        };
        let first = from.layer + usize::from(to.layer > from.layer);
        // The lowest row takes the innermost column on the way down, and the highest on the way up.
        let column = if to.layer > from.layer { from.exits - 1 - arrow.exit } else { arrow.exit };
        let is_mixed = arrows.iter().any(|other| {
            other.from == arrow.from && (nodes[other.to].layer > from.layer) != (to.layer > from.layer)
        });
        let (side, row) = (from.x + from.width - 1, from.y + 1 + arrow.row);
        let (exit, arrival) = (
            side + 1 + 2 * if is_mixed { arrow.exit } else { column },
            to.x + to.width - 3 - 2 * arrow.arrival,
        );
        let mut corners = vec![(side, row), (exit, row), (exit, track(first))];
        if first != to.layer {
            let lane = lanes.next().unwrap_or(widest);
            corners.extend([(lane, track(first)), (lane, track(to.layer))]);
        }
        corners.extend([(arrival, track(to.layer)), (arrival, to.y - 1)]);
        corners
    };
    arrows.iter().enumerate().map(route).collect()
}

/// The part of the drawing that is on the screen.
struct Window<'p, 'a> {
    pen: &'p mut Pen<'a>,
    area: Rect,
    left: isize,
    top: isize,
}

impl Window<'_, '_> {
    fn place(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let clip = |from: isize, length: usize, most: u16| {
            [from, from + length as isize].map(|at| at.clamp(0, most as isize) as u16)
        };
        let ([x, right], [y, bottom]) = (
            clip(x as isize - self.left, width, self.area.width),
            clip(y as isize - self.top, height, self.area.height),
        );
        Rect::new(self.area.x + x, self.area.y + y, right - x, bottom - y)
    }

    fn write(&mut self, mut x: usize, y: usize, row: &[(Ink, String)]) {
        for (ink, text) in row {
            let (place, mut hidden) = (self.place(x, y, text.width(), 1), self.left - x as isize);
            let is_hidden = |c: &char| {
                let is_hidden = hidden > 0;
                hidden -= c.width().unwrap_or(0) as isize;
                is_hidden
            };
            self.pen.row(
                place,
                &[(
                    *ink,
                    fit(&text.chars().skip_while(is_hidden).collect::<String>(), place.width.into(), ""),
                )],
            );
            x += text.width();
        }
    }

    fn node(&mut self, node: &Node, is_selected: bool) {
        let (ink, [a, b, c, d, across, down]) = match is_selected {
            true => (Ink::Focus, ["┏", "┓", "┗", "┛", "━", "┃"]),
            false => (Ink::Border, ["┌", "┐", "└", "┘", "─", "│"]),
        };
        let (line, bottom) = (across.repeat(node.width - 2), node.y + node.rows.len() + 1);
        self.write(node.x, node.y, &row![ink => format!("{a}{line}{b}")]);
        self.write(node.x + 1, node.y, &node.title);
        self.write(node.x, bottom, &row![ink => format!("{c}{line}{d}")]);
        for (y, row) in (node.y + 1..).zip(&node.rows) {
            self.write(node.x, y, &row![ink => format!("{down}{}{down}", " ".repeat(node.width - 2))]);
            self.write(node.x + 2, y, row);
        }
        if is_selected {
            self.write(node.x, node.y + 1, &row![Ink::Focus => "▸"]);
        }
    }

    fn arrow(&mut self, link: &Link, corners: &[(usize, usize)], from: usize) {
        let (ink, across, down) = stroke(link);
        let start = [(from, corners[0].1)];
        for ends in [&start[..], corners].concat().windows(2) {
            let [(x, y), (u, v)] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
            match y == v {
                true => self.write(x, y, &row![ink => across.repeat(u - x + 1)]),
                false => (y..=v).for_each(|y| self.write(x, y, &row![ink => down])),
            }
        }
    }

    /// Drawn after all the lines, so that no crossing hides a turn.
    fn corners(&mut self, link: &Link, corners: &[(usize, usize)]) {
        for turn in corners.windows(3) {
            let (x, y) = turn[1];
            let sign = match (turn[0].0 < x || turn[2].0 < x, turn[0].1 < y || turn[2].1 < y) {
                (true, true) => "╯",
                (true, false) => "╮",
                (false, true) => "╰",
                (false, false) => "╭",
            };
            self.write(x, y, &row![stroke(link).0 => sign]);
        }
        corners.last().into_iter().for_each(|(x, y)| self.write(*x, *y, &row![stroke(link).0 => "▼"]));
    }
}

pub fn draw(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let (Some(report), Some(printer)) = (&workspace.report, pen.app.printer()) else {
        pen.frame(area, "Graph", true);
        return;
    };
    let (layers, selected) = (Layers::new(report.graph()), NodeIndex::new(workspace.cursor.entry));
    let (mut nodes, arrows) = boxes(report.graph(), &layers.around(selected), printer);
    let routes = arrange(&mut nodes, &arrows);
    let title = if nodes.len() < layers.count() {
        format!("Graph: the nearest {} of {}", nodes.len(), layers.count())
    } else {
        "Graph".into()
    };
    let inside = pen.frame(area, &title, true);
    let legend =
        row![Ink::Dim => " ── active ", Ink::Passive => " ╌╌ PASSIVE ", Ink::Bad => " ╍╍ ✗ not strong "];
    pen.row_at_right(pen::padded(pen::take_bottom(&mut { area }, 1)), &legend);

    let ends = nodes.iter().map(|node| (node.x + node.width, node.y + node.rows.len() + 2));
    let (width, height) = ends
        .chain(routes.iter().flatten().map(|(x, y)| (x + 1, y + 1)))
        .fold((0, 0), |(w, h), (x, y)| (x.max(w), y.max(h)));
    let centre = nodes
        .iter()
        .find(|node| node.vertex == selected)
        .map_or((0, 0), |node| (node.x + node.width / 2, node.y + node.rows.len() / 2));
    let offset = |centre: usize, whole: usize, room: u16| match whole as isize - room as isize {
        spare @ ..=0 => spare / 2,
        excess => (centre as isize - room as isize / 2).clamp(0, excess),
    };
    let (left, top) = (offset(centre.0, width, inside.width), offset(centre.1, height, inside.height));
    pen.more(inside, top > 0, top + (inside.height as isize) < height as isize);
    let mut window = Window { pen, area: inside, left, top };
    for node in &nodes {
        window.node(node, node.vertex == selected);
        if node.vertex.index() < report.entries.len() {
            let place = window.place(node.x, node.y, node.width, node.rows.len() + 2);
            window.pen.target(place, Target::Entry(node.vertex.index()));
        }
    }
    for (arrow, corners) in arrows.iter().zip(&routes) {
        let node = &nodes[arrow.from];
        window.arrow(arrow.link, corners, node.x + 3 + pen::width(&node.rows[arrow.row]));
    }
    arrows.iter().zip(&routes).for_each(|(arrow, corners)| window.corners(arrow.link, corners));
}
