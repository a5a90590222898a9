//! The graph of a proof, the path of a refutation and a trace, as TikZ pictures.

use super::formula::Formula;
use super::labels::Size;
use super::layout::stacked;
use super::page::{Page, pair_name};
use super::placement::{Arrow, Drawing, LOOP, Node, Point, Route};
use super::text::text;
use crate::calculus::Mode;
use crate::export::caption_of;
use crate::kernel::Owner;
use crate::proof::{Link, Report, Standing, Status, Vertex};
use crate::syntax::{Printer, fit, wrap_words};
use petgraph::graph::NodeIndex;
use petgraph::visit::EdgeRef;
use std::collections::BTreeMap;

const STYLES: &str = r"\providecommand{\nfbstyles}{\tikzset{>=stealth,
  nfb pair/.style={draw, rounded corners, align=center, minimum size=7mm, fill=white},
  nfb lemma/.style={draw, double, fill=white},
  nfb label/.style={font=\scriptsize\sffamily, align=center, inner sep=1.5pt, fill=white},
  nfb active/.style={->}, nfb passive/.style={->, dashed}, nfb faulty/.style={draw=red, text=red}}}
\providecommand{\nfbpicture}[1]{\par\medskip\noindent\hbox to\linewidth{\hss\nfbfit{\linewidth}{\nfbstyles\setbox0\hbox{#1}%
  \ifdim\ht0>.85\textheight\resizebox{!}{.85\textheight}{\box0}\else\box0\fi}\hss}\par\medskip}";

/// Rows of text in one picture of a chain.
const TALLEST: usize = 36;

pub fn picture(page: &mut Page, commands: &[String]) {
    if !std::mem::replace(&mut page.needs_tikz, true) {
        page.push(STYLES.into());
    }
    page.push(format!(
        "\\nfbpicture{{\\begin{{tikzpicture}}\n  {}\n\\end{{tikzpicture}}}}",
        commands.join("\n  ")
    ));
}

/// Links that look alike and join the same two nodes share an arrow.
struct Bundle {
    from: usize,
    to: usize,
    style: String,
    captions: Vec<String>,
}

impl Bundle {
    fn label(&self) -> String {
        self.captions.iter().map(|caption| text(caption)).collect::<Vec<_>>().join("\\\\")
    }
}

fn bundles(report: &Report) -> Vec<Bundle> {
    let graph = &report.graph().0;
    let mut captions = BTreeMap::<(usize, usize, String), Vec<String>>::new();
    for edge in graph.edge_references().filter(|edge| !matches!(graph[edge.target()], Vertex::Axiom(_))) {
        let key = (edge.source().index(), edge.target().index(), style(edge.weight()));
        captions.entry(key).or_default().extend(caption(edge.weight()));
    }
    captions.into_iter().map(|((from, to, style), captions)| Bundle { from, to, style, captions }).collect()
}

pub fn graph(page: &mut Page, report: &Report) {
    let graph = &report.graph().0;
    let drawn = graph.node_indices().filter(|index| !matches!(graph[*index], Vertex::Axiom(_)));
    let boxes: BTreeMap<usize, _> = drawn.map(|index| (index.index(), node(report, index.index()))).collect();
    let mut nodes: BTreeMap<usize, Node> =
        boxes.iter().map(|(vertex, (.., size))| (*vertex, Node { size: *size, ..Node::default() })).collect();
    let (loops, mut links): (Vec<_>, Vec<_>) = bundles(report).into_iter().partition(|it| it.from == it.to);
    let mut looped = Vec::new();
    let mut unlabelled = Vec::new();
    for bundle in &loops {
        let sides = &mut nodes.entry(bundle.from).or_default().loops;
        let Some(side) = sides.iter().position(Option::is_none) else {
            unlabelled.push(bundle);
            continue;
        };
        sides[side] = Some(Size::of_lines(&bundle.captions));
        looped.push(draw_loop(bundle, side));
    }
    // A large label has the fewest places to choose from.
    links.sort_by_key(|bundle| std::cmp::Reverse(bundle.captions.concat().len()));
    let arrow = |it: &Bundle| Arrow { from: it.from, to: it.to, label: Size::of_lines(&it.captions) };
    let drawing = Drawing::new(report.graph(), &nodes, &links.iter().map(arrow).collect::<Vec<_>>());

    let scale = drawing.scale();
    let at = |(x, y): Point| format!("({:.2},{:.2})", x * scale, y * scale);
    let shrunk = if scale < 1.0 { format!(", scale={scale:.3}") } else { String::new() };
    let mut commands = Vec::new();
    for (vertex, place) in &drawing.places {
        let (style, label, _) = &boxes[vertex];
        commands.push(format!("\\node[{style}{shrunk}] (n{vertex}) at {} {{{label}}};", at(*place)));
    }
    for (Bundle { from, to, style, .. }, Route { curve, .. }) in links.iter().zip(&drawing.routes) {
        let path = format!(".. controls {} and {} .. (\\tikztotarget)", at(curve[1]), at(curve[2]));
        commands.push(format!("\\path (n{from}) edge[{style}, to path={{{path}}}] (n{to});"));
    }
    // Labels come last, so that no arrow strikes one through.
    commands.extend(looped.iter().map(|command| command.replace("nfb label", &format!("nfb label{shrunk}"))));
    for (bundle, route) in links.iter().zip(&drawing.routes) {
        match route.label {
            Some(place) => {
                commands.push(format!("\\node[nfb label{shrunk}] at {} {{{}}};", at(place), bundle.label()));
            }
            None => unlabelled.push(bundle),
        }
    }
    picture(page, &commands);
    if graph.edge_weights().any(|link| link.mode == Mode::Passive) {
        page.say("A dashed arrow is a passive obligation, and a solid one is active.");
    }
    unlabelled.sort_by_key(|bundle| (bundle.from, bundle.to));
    for Bundle { from, to, captions, .. } in unlabelled {
        let [from, to] = [from, to].map(|vertex| text(&short(&graph[NodeIndex::new(*vertex)].name())));
        page.say(&format!("\\small From {from} to {to}: {}.", text(&captions.join("; "))));
    }
}

/// On the right (0) or on the left (1). It reaches equally far from a node of any width.
fn draw_loop(bundle: &Bundle, side: usize) -> String {
    let (anchor, place, reach) = if side == 0 { ("east", "right", LOOP) } else { ("west", "left", -LOOP) };
    let Bundle { from, style, .. } = bundle;
    format!(
        "\\draw[{style}] ([yshift=1mm]n{from}.{anchor}) .. controls +({reach},.35) and +({reach},-.35) .. \
         node[nfb label, {place}=1pt] {{{}}} ([yshift=-1mm]n{from}.{anchor});",
        bundle.label()
    )
}

fn short(name: &str) -> String {
    fit(name, 24, "…")
}

/// Of a node with its name above these notes.
fn size(name: &str, notes: &[String]) -> Size {
    /// How much larger a name is set than a note.
    const NAME: f32 = 1.45;
    let (name, notes) = (Size::of_lines(&[name.into()]), Size::of_lines(notes));
    Size { width: notes.width.max(NAME * name.width).max(0.5) + 0.2, height: 0.7 + notes.height }
}

/// An obligation that ends in an axiom is closed at its pair.
fn node(report: &Report, vertex: usize) -> (&'static str, String, Size) {
    let graph = report.graph();
    let index = NodeIndex::new(vertex);
    let Vertex::Entry(entry) = &graph.0[index] else {
        let style =
            if matches!(graph.0[index], Vertex::Open(_)) { "nfb pair, nfb faulty" } else { "nfb lemma" };
        let name = short(&graph.0[index].name());
        return (style, text(&name), size(&name, &[]));
    };
    let plain = short(&entry.owner.to_string());
    let name = if entry.owner == Owner::Goal { "goal".into() } else { pair_name(&plain) };
    let standing = report.standing(vertex);
    let mut notes: Vec<String> = standing.remark().iter().map(ToString::to_string).collect();
    if let Some(header) = entry.checked.goal().header() {
        let header = Printer::of(&report.claim).at_most(40).header(header);
        notes.extend(wrap_words(&fit(&header, 120, "…"), 40));
    }
    let supports = graph.supports(index);
    for case in supports.chunk_by(|(one, _), (other, _)| (one.label, &one.case) == (other.label, &other.case))
    {
        // A case that has an arrow needs no note too.
        let is_axiom = |(_, target): &(&Link, NodeIndex)| matches!(graph.0[*target], Vertex::Axiom(_));
        for (link, target) in case.iter().filter(|(link, _)| link.case.is_none() || case.iter().all(is_axiom))
        {
            if let Vertex::Axiom(axiom) = graph.0[*target] {
                let separator = if link.techniques().is_empty() || link.case.is_some() { ":" } else { "," };
                notes.extend(ending_in(caption(link), &format!("{separator} {axiom}")));
            }
        }
    }
    let size = size(&plain, &notes);
    let notes: String =
        notes.iter().map(|note| format!("\\\\[-2pt]\\scriptsize\\textsf{{{}}}", text(note))).collect();
    let style = match standing {
        Standing::Finished => "nfb pair",
        Standing::RestsOn(_) => "nfb pair, densely dotted",
        Standing::Faulty(_) | Standing::False => "nfb pair, nfb faulty",
    };
    (style, name + &notes, size)
}

fn style(link: &Link) -> String {
    format!("nfb {}{}", link.mode.name(), if link.status == Status::Closed { "" } else { ", nfb faulty" })
}

fn caption(link: &Link) -> Vec<String> {
    let fault = match link.violation {
        Some(_) => " (violation)",
        None if link.is_broken => " (does not fit)",
        None => "",
    };
    ending_in(caption_of(link), fault)
}

fn ending_in(mut lines: Vec<String>, ending: &str) -> Vec<String> {
    if let Some(last) = lines.last_mut() {
        *last += ending;
    }
    lines
}

/// Boxes one below the other, each with the label of the arrow that leads to it.
pub fn chain(page: &mut Page, links: impl IntoIterator<Item = (String, Formula)>) {
    let mut commands = Vec::new();
    let mut height = 0;
    for (index, (label, formula)) in links.into_iter().enumerate() {
        let rows = formula.rows(page.width() - 4.0);
        if height > 0 && height + rows.len() > TALLEST {
            picture(page, &std::mem::take(&mut commands));
            height = 0;
        }
        let above = if height == 0 { "0,0".into() } else { format!("n{}.south", index - 1) };
        let body = stacked(&rows).tex;
        commands.push(format!(
            "\\path ({above}) ++(0,-.7) node[draw, rounded corners, below] (n{index}) {{${body}$}};"
        ));
        if index > 0 {
            commands.push(format!(
                "\\draw[nfb active] ({above}) -- node[nfb label, right=2pt] {{{label}}} (n{index});"
            ));
        }
        height += rows.len() + 2;
    }
    picture(page, &commands);
}
