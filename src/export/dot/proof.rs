//! A proof: a box for each pair, and an arrow from it to each thing that an obligation rests on.

use super::label::{Label, quoted, tooltip};
use super::{AMBER, Detail, FAILED, Picture, RED, Style, glossary, printer_of};
use crate::calculus::{Goal, Mode, Technique};
use crate::export::caption_of;
use crate::kernel::Owner;
use crate::kernel::typed::is_equation;
use crate::proof::{
    Entry, Legible, Link, Meaning, Narrator, Report, Standing, Status, Told, Vertex, outline,
};
use crate::syntax::{Printer, Statement};
use crate::term::Name;
use petgraph::graph::NodeIndex;
use rustc_hash::{FxHashMap, FxHashSet};

/// Steps of a derivation that a tooltip explains, and the nodes that it shows of a term.
const MOST_STEPS: usize = 20;
const BRIEF: u64 = 24;

struct Proof<'a> {
    /// Among the claims of the picture.
    number: usize,
    report: &'a Report,
    printer: Printer<'a>,
    detail: Detail,
    notes: FxHashMap<Name, &'a str>,
}

pub fn draw(picture: &mut Picture, number: usize, report: &Report, detail: Detail) {
    let printer = printer_of(report, detail);
    let notes = report.claim.parts.iter().filter_map(|part| match part.statement {
        Statement::Pair(name, _) => Some((name, part.text.note()?)),
        _ => None,
    });
    let proof = Proof { number, report, printer, detail, notes: notes.collect() };
    for (index, entry) in report.entries.iter().enumerate() {
        picture.add(format!("n{number}_{index} [{}];", proof.pair(entry, report.standing(index))));
    }
    for (index, entry) in report.entries.iter().enumerate() {
        proof.supports(picture, index, entry);
    }
    if detail == Detail::Terms {
        let pairs = report.graph().0.node_weights().filter_map(|vertex| match vertex {
            Vertex::Entry(entry) => Some(entry.checked.goal().clone()),
            Vertex::Open(line) => Some(Legible::of(report.claim.calculus, &line.goal).goal),
            Vertex::Axiom(_) | Vertex::Lemma(_) | Vertex::Hypothesis => None,
        });
        let used = glossary::used_by(report.glossary(), pairs.collect::<Vec<_>>().iter());
        glossary::draw(picture, number, report.glossary(), &used);
    }
}

impl Proof<'_> {
    fn pair(&self, entry: &Entry, standing: Standing) -> String {
        let heading = match standing.remark() {
            Some(remark) => format!("{} ({remark})", entry.owner),
            None => entry.owner.to_string(),
        };
        let note = if let Owner::Pair(name) = entry.owner { self.notes.get(&name).copied() } else { None };
        let look = match standing {
            Standing::Finished if entry.owner == Owner::Goal => ", fillcolor=\"#dbe7f7\"".into(),
            Standing::Finished => String::new(),
            Standing::RestsOn(_) => format!(", color={AMBER}, style=\"rounded,dashed\""),
            Standing::Faulty(Status::Violation | Status::Mismatch) | Standing::False => FAILED.into(),
            Standing::Faulty(_) => format!(", color={AMBER}"),
        };
        let notes: Vec<String> = note.map(String::from).into_iter().chain(self.induction(entry)).collect();
        self.contents(&heading, entry.checked.goal(), &notes) + &look
    }

    /// `by induction on xs`, which is what an arrow to the hypothesis appeals to.
    fn induction(&self, entry: &Entry) -> Option<String> {
        let lines = entry.checked.edges().iter().flat_map(|edge| &edge.lines);
        let mut inductions = lines.filter(|line| line.by.technique() == Some(Technique::Induction));
        Some(Meaning::of_line(self.report.claim.calculus, inductions.next()?)?.text(self.printer))
    }

    /// With names only, the terms are in the tooltip.
    fn contents(&self, heading: &str, pair: &Goal, notes: &[String]) -> String {
        let mut label = Label::default();
        label.heading(heading);
        let header = pair.header().map(|header| self.printer.header(header));
        if self.detail == Detail::Names {
            let sides = self.printer.sides(pair.sides());
            return format!(
                "label={label}, tooltip={}",
                tooltip(header.into_iter().chain([sides.left.text, format!("≈ {}", sides.right.text)]))
            );
        }
        if let Some(header) = header {
            label.words(&header);
        }
        let sides = self.printer.sides_to_wrap(pair.sides());
        label.term("", &sides.left);
        label.term(if is_equation(pair) { "=" } else { "≈" }, &sides.right);
        for note in notes {
            label.aside(note);
        }
        format!("label={label}, tooltip={}", tooltip([heading.into()]))
    }

    /// The arrows from one pair. It has its own copy of each axiom and lemma, so that those arrows stay short.
    fn supports(&self, picture: &mut Picture, index: usize, entry: &Entry) {
        let graph = self.report.graph();
        let supports = graph.supports(NodeIndex::new(index));
        let is_refl = |target: NodeIndex| matches!(graph.0[target], Vertex::Axiom(Technique::Refl));
        let source = format!("n{}_{index}", self.number);
        let mut drawn = FxHashSet::default();
        let mut loops = Vec::new();
        for obligation in
            supports.chunk_by(|(one, _), (other, _)| (one.label, &one.case) == (other.label, &other.case))
        {
            // Beside another premise, `refl` goes without saying.
            let has_other = obligation.iter().any(|(link, target)| !is_refl(*target) && !link.is_broken);
            for &(link, target) in obligation {
                if has_other && is_refl(target) && !link.is_broken {
                    continue;
                }
                let leaf = self.leaf(&graph.0[target]);
                let id = match leaf {
                    Some(_) => format!("{source}_{}", target.index()),
                    None => format!("n{}_{}", self.number, target.index()),
                };
                if let Some(attributes) = leaf.filter(|_| drawn.insert(target)) {
                    picture.add(format!("{id} [{attributes}];"));
                }
                picture.styles.extend(styles(link));
                if id == source {
                    loops.push(link);
                } else {
                    picture.add(format!("{source} -> {id} [{}];", self.arrow(entry, &[link])));
                }
            }
        }
        // Graphviz puts the labels of several loops on top of each other.
        if !loops.is_empty() {
            picture.add(format!("{source} -> {source} [{}];", self.arrow(entry, &loops)));
        }
    }

    /// One arrow for all of `links`, with a caption for each. It looks like the one that is worst off, or else a passive one.
    fn arrow(&self, entry: &Entry, links: &[&Link]) -> String {
        let is_mixed = links.iter().any(|link| link.mode != links[0].mode);
        let captions: Vec<String> = links.iter().flat_map(|link| caption(link, is_mixed)).collect();
        let worst = links.iter().max_by_key(|link| (link.is_broken, link.status, link.mode == Mode::Passive));
        let look = worst.map(|link| look(link)).unwrap_or_default();
        let details = tooltip(links.iter().flat_map(|link| self.details(entry, link)));
        format!("label={}{look}, tooltip={details}, labeltooltip={details}", quoted(&captions))
    }

    fn leaf(&self, vertex: &Vertex) -> Option<String> {
        let name = quoted(&[vertex.name()]);
        let small =
            format!("label={name}, tooltip={name}, fontsize=11, width=0, height=0, margin=\"0.08,0.04\"");
        Some(match vertex {
            Vertex::Entry(_) => return None,
            Vertex::Axiom(_) => format!("{small}, fillcolor=\"#e8f5e9\", color=\"#66a06a\""),
            Vertex::Lemma(_) => format!("{small}, shape=note, style=filled, fillcolor=\"#fffde7\""),
            Vertex::Hypothesis => format!("{small}, fillcolor=\"#f3e5f5\", color=\"#8e6aa0\""),
            Vertex::Open(line) => {
                let legible = Legible::of(self.report.claim.calculus, &line.goal);
                let heading = legible.remark().map_or("open".into(), |remark| format!("open, {remark}"));
                let assumptions = Narrator::new(self.report, self.printer).assumptions(&line.goal);
                let contents = self.contents(&heading, &legible.goal, &assumptions);
                format!("{contents}, style=\"rounded,dotted\", color={AMBER}, fontcolor={AMBER}")
            }
        })
    }

    /// The whole derivation, and what its witnesses mean.
    fn details(&self, entry: &Entry, link: &Link) -> Vec<String> {
        let edge = entry.checked.edges().iter().find(|edge| edge.obligation.label == link.label);
        let lines = edge.map_or(&[][..], |edge| &edge.lines);
        let gloss = |Told { line, meaning, .. }| {
            Some(format!("{}: {}", line.by, meaning?.text(self.printer.at_most(BRIEF))))
        };
        let glosses = outline(self.report.claim.calculus, lines).take(MOST_STEPS).filter_map(gloss);
        std::iter::once(format!("by {}: {}", link.label, link.derivation)).chain(glosses).collect()
    }
}

fn styles(link: &Link) -> impl Iterator<Item = Style> {
    let line = match link.mode {
        _ if link.is_broken => Style::Misfit,
        Mode::Passive => Style::Passive,
        Mode::Active => Style::Active,
    };
    let colour = match link.status {
        Status::Open | Status::Unknown if !link.is_broken => Some(Style::Open),
        Status::Violation if link.violation == Some(Technique::Induction) => Some(Style::Circular),
        Status::Violation => Some(Style::Violation),
        _ => None,
    };
    std::iter::once(line).chain(colour)
}

fn caption(link: &Link, names_mode: bool) -> Vec<String> {
    let mode = if names_mode { format!("({}) ", link.mode.name()) } else { String::new() };
    let mut label: Vec<String> = caption_of(link).iter().map(|line| format!(" {line} ")).collect();
    if let Some(last) = label.last_mut() {
        *last += &mode;
    }
    label.extend(link.violation.map(|technique| match technique {
        Technique::Induction => " violation: not smaller ".into(),
        _ => format!(" violation: {technique} is not strong "),
    }));
    if link.is_broken {
        label.push(" does not fit ".into());
    }
    label
}

fn look(link: &Link) -> String {
    let style = match link.mode {
        _ if link.is_broken => ", style=dotted, arrowhead=tee",
        Mode::Passive => ", style=dashed",
        Mode::Active => "",
    };
    let colour = match link.status {
        Status::Closed => String::new(),
        Status::Open | Status::Unknown => format!(", color={AMBER}, fontcolor={AMBER}"),
        Status::Violation | Status::Mismatch => format!(", color={RED}, fontcolor={RED}, penwidth=2"),
    };
    format!("{style}{colour}")
}
