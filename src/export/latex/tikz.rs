//! The graph of a proof, the path of a refutation and a trace, as TikZ pictures.

use super::formula::Formula;
use super::layout::stacked;
use super::page::{Page, pair_name};
use super::placement;
use super::text::text;
use crate::calculus::Mode;
use crate::kernel::Owner;
use crate::proof::{Link, Report, Standing, Status, Vertex};
use crate::syntax::fit;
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

fn picture(page: &mut Page, commands: &[String]) {
    if !std::mem::replace(&mut page.needs_tikz, true) {
        page.push(STYLES.into());
    }
    page.push(format!(
        "\\nfbpicture{{\\begin{{tikzpicture}}\n  {}\n\\end{{tikzpicture}}}}",
        commands.join("\n  ")
    ));
}

pub fn graph(page: &mut Page, report: &Report) {
    let graph = &report.graph().0;
    let places = placement::places(report.graph());
    let mut commands = Vec::new();
    for (vertex, (x, y)) in &places {
        let (style, label) = node(report, *vertex);
        commands.push(format!("\\node[{style}] (n{vertex}) at ({x:.2},{y:.2}) {{{label}}};"));
    }
    // Links that look alike and join the same two nodes share an arrow.
    let mut arrows = BTreeMap::<(usize, usize), BTreeMap<String, Vec<String>>>::new();
    for edge in graph.edge_references().filter(|edge| places.contains_key(&edge.target().index())) {
        let styles = arrows.entry((edge.source().index(), edge.target().index())).or_default();
        styles.entry(style(edge.weight())).or_default().push(caption(edge.weight()));
    }
    for (&(from, to), styles) in &arrows {
        // A flatter arrow would lie on the label of the one that it answers.
        let mut taken = if from > to && arrows.contains_key(&(to, from)) {
            vec![0, -25, 25, -45, 45]
        } else {
            Vec::new()
        };
        for (number, (style, captions)) in styles.iter().enumerate() {
            let (route, place) = match number {
                0 if from == to => ("loop right".into(), "right"),
                _ if from == to => ("loop left".into(), "left"),
                _ => {
                    let bend = placement::bend(&places, from, to, &taken);
                    taken.push(bend);
                    (format!("bend left={bend}"), if bend == 0 { "pos=.45" } else { "pos=.25" })
                }
            };
            let label = format!("node[nfb label, {place}] {{{}}}", captions.join("\\\\"));
            commands.push(format!("\\path (n{from}) edge[{style}, {route}] {label} (n{to});"));
        }
    }
    picture(page, &commands);
    if graph.edge_weights().any(|link| link.mode == Mode::Passive) {
        page.say("A dashed arrow is a passive obligation, and a solid one is active.");
    }
}

/// An obligation that ends in an axiom is closed at its pair.
fn node(report: &Report, vertex: usize) -> (&'static str, String) {
    let graph = report.graph();
    let index = petgraph::graph::NodeIndex::new(vertex);
    let short = |name: String| fit(&name, 24, "…");
    let Vertex::Entry(entry) = &graph.0[index] else {
        let style =
            if matches!(graph.0[index], Vertex::Open(_)) { "nfb pair, nfb faulty" } else { "nfb lemma" };
        return (style, text(&short(graph.0[index].name())));
    };
    let name =
        if entry.owner == Owner::Goal { "goal".into() } else { pair_name(short(entry.owner.to_string())) };
    let standing = report.standing(vertex);
    let mut notes: Vec<String> = standing.remark().iter().map(|remark| text(remark)).collect();
    for (link, target) in graph.supports(index) {
        if let Vertex::Axiom(axiom) = graph.0[target] {
            let separator = if link.techniques().is_empty() { ":" } else { "," };
            notes.push(format!("{}{separator} {axiom}", caption(link)));
        }
    }
    let notes: String =
        notes.iter().map(|note| format!("\\\\[-2pt]\\scriptsize\\textsf{{{note}}}")).collect();
    let style = match standing {
        Standing::Finished => "nfb pair",
        Standing::RestsOn(_) => "nfb pair, densely dotted",
        Standing::Faulty(_) | Standing::False => "nfb pair, nfb faulty",
    };
    (style, name + &notes)
}

fn style(link: &Link) -> String {
    format!("nfb {}{}", link.mode.name(), if link.status == Status::Closed { "" } else { ", nfb faulty" })
}

fn caption(link: &Link) -> String {
    let fault = match link.violation {
        Some(_) => " (violation)",
        None if link.is_broken => " (does not fit)",
        None => "",
    };
    text(&link.caption()) + fault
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
