//! The graph drawn in full: each pair is a box, with a row for each of its edges.

use super::arrange::{Arrow, Outline, arrange};
use super::layers::Layers;
use crate::proof::{Link, ProofGraph, Status, Vertex};
use crate::syntax::{Printer, fit, wrap_words};
use crate::tui::draw::{self, Pen, Row, Target, mark, row, stroke};
use crate::tui::state::{Spot, Workspace};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const WIDEST: usize = 44;
const MOST_EDGES: usize = 8;

#[derive(Default)]
struct Node {
    vertex: NodeIndex,
    layer: usize,
    title: Row,
    rows: Vec<Row>,
}

fn boxes<'a>(
    graph: &'a ProofGraph,
    layers: &[Vec<NodeIndex>],
    printer: Printer,
) -> (Vec<Node>, Vec<(Arrow, &'a Link)>) {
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
                Some(to) => arrows.push((Arrow { from, row: rows.len(), to, stroke: across }, *link)),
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
    (nodes, arrows)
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
        if is_selected {
            self.write(x, y + 1, &row![Ink::Focus => "▸"]);
        }
    }

    fn lines(&mut self, link: &Link, corners: &[(usize, usize)]) {
        let (ink, across, down) = stroke(link);
        for ends in corners.windows(2) {
            let [(x, y), (u, v)] = [ends[0].min(ends[1]), ends[0].max(ends[1])];
            match y == v {
                true => self.write(x, y, &row![ink => across.repeat(u - x + 1)]),
                false => (y..=v).for_each(|y| self.write(x, y, &row![ink => down])),
            }
        }
    }

    /// Drawn after all the lines, so that no crossing hides a turn.
    fn corners(&mut self, link: &Link, corners: &[(usize, usize)], all: &[Vec<(usize, usize)>]) {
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
            self.write(x, y, &row![stroke(link).0 => sign]);
        }
        if let [.., (_, before), (x, y)] = corners {
            self.write(*x, *y, &row![stroke(link).0 => if before == y { "◀" } else { "▼" }]);
        }
    }
}

pub fn draw(pen: &mut Pen, workspace: &Workspace, area: Rect) {
    let (Some(report), Some(printer)) = (&workspace.report, pen.desk.printer()) else {
        pen.frame(area, "Graph", true);
        return;
    };
    let (layers, selected) = (Layers::new(report.graph()), NodeIndex::new(workspace.entry_index()));
    let (nodes, links) = boxes(report.graph(), &layers.around(selected), printer);
    let outline = |node: &Node| {
        Outline::new(
            node.layer,
            draw::width(&node.title),
            node.rows.iter().map(|row| draw::width(row)).collect(),
        )
    };
    let mut outlines: Vec<Outline> = nodes.iter().map(outline).collect();
    let routes = arrange(&mut outlines, &links.iter().map(|(arrow, _)| *arrow).collect::<Vec<_>>());
    let title = if nodes.len() < layers.count() {
        format!("Graph: the nearest {} of {}", nodes.len(), layers.count())
    } else {
        "Graph".into()
    };
    let inside = pen.frame(area, &title, true);
    let legend =
        row![Ink::Dim => " ── active ", Ink::Passive => " ╌╌ PASSIVE ", Ink::Bad => " ╍╍ ✗ not strong "];
    pen.row_at_right(draw::padded(draw::take_bottom(&mut { area }, 1)), &legend);

    let ends = outlines.iter().map(|it| (it.x + it.width, it.y + it.height));
    let (width, height) = ends
        .chain(routes.iter().flatten().map(|(x, y)| (x + 1, y + 1)))
        .fold((0, 0), |(w, h), (x, y)| (x.max(w), y.max(h)));
    let chosen = nodes.iter().zip(&outlines).find(|(node, _)| node.vertex == selected);
    let centre = chosen.map_or((0, 0), |(_, it)| (it.x + it.width / 2, it.y + it.height / 2));
    let offset = |centre: usize, whole: usize, room: u16| match whole as isize - room as isize {
        spare @ ..=0 => spare / 2,
        excess => (centre as isize - room as isize / 2).clamp(0, excess),
    };
    let (left, top) = (offset(centre.0, width, inside.width), offset(centre.1, height, inside.height));
    pen.more(inside, top > 0, top + (inside.height as isize) < height as isize);
    let mut window = Window { pen, area: inside, left, top };
    for (node, outline) in nodes.iter().zip(&outlines) {
        window.node(node, outline, node.vertex == selected);
        if node.vertex.index() < report.entries.len() {
            let place = window.place(outline.x, outline.y, outline.width, outline.height);
            window.pen.target(place, Target::Spot(Spot::Entry(node.vertex.index())));
        }
    }
    links.iter().zip(&routes).for_each(|((_, link), corners)| window.lines(link, corners));
    links.iter().zip(&routes).for_each(|((_, link), corners)| window.corners(link, corners, &routes));
}
