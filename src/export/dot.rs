//! Graphviz. A user's text only ever appears inside a quoted string, through [`quoted`].

use super::{Trace, shown_stages};
use crate::calculus::Mode;
use crate::kernel::Owner;
use crate::proof::{Counterexample, Entry, Link, Narrator, Report, Standing, Status, Vertex};
use crate::syntax::{Glyphs, Printer, Statement, fit, sanitize, wrap_words};
use crate::term::{Name, Pair, Program};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const RED: &str = "red";
const AMBER: &str = "\"#b26a00\"";
const INK: &str = "\"#37474f\"";

const STYLE: &str = r##"  graph [fontname="Helvetica", fontsize=16, labelloc=t, nodesep=0.5, ranksep=0.45, pad=0.2];
  node [fontname="Helvetica", fontsize=13, shape=box, style="rounded,filled", fillcolor="#f4f7fb", color="#37474f", margin="0.18,0.1"];
  edge [fontname="Helvetica", fontsize=11, color="#37474f", fontcolor="#37474f", arrowsize=0.8];
"##;

const LEGEND: &str = r##"  legend [shape=plain, style="", fontsize=11, label=<<table border="1" color="#b0bec5" cellborder="0" cellspacing="0" cellpadding="3">
    <tr><td colspan="2"><b>Legend</b></td></tr>
    <tr><td>&#9472;&#9472;&#9472;&#9472;</td><td align="left">active: any technique</td></tr>
    <tr><td>- - - - -</td><td align="left">passive: strong techniques only</td></tr>
    <tr><td><font color="red"><b>- - - - -</b></font></td><td align="left">violation of the passive rule</td></tr>
    <tr><td><font color="#b26a00">&#9472;&#9472;&#9472;&#9472;</font></td><td align="left">open or unknown</td></tr>
    <tr><td><font color="#b26a00">. . . . . |</font></td><td align="left">a citation that does not fit</td></tr>
  </table>>];
"##;

/// Characters in a line of a label, and in all of one paragraph.
const WIDTH: usize = 56;
const MOST: usize = 900;

/// The paragraphs as one DOT string, in which no character means anything to Graphviz.
fn quoted<S: AsRef<str>>(paragraphs: &[S]) -> String {
    let escape = |line: String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let clean =
        |text: &S| fit(&sanitize(text.as_ref()).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}"), MOST, "…");
    let lines = paragraphs.iter().flat_map(|paragraph| wrap_words(&clean(paragraph), WIDTH));
    format!("\"{}\"", lines.map(escape).collect::<Vec<_>>().join("\\n"))
}

fn for_labels(printer: Printer) -> Printer {
    printer.with(Glyphs::Unicode).at_most(160)
}

pub fn reports(reports: &[Arc<Report>]) -> String {
    let mut lines = Vec::new();
    for (number, report) in reports.iter().enumerate() {
        let claim = &report.claim;
        let is_one_of_many = reports.len() > 1;
        let printer = for_labels(Printer::of(claim));
        let mut title = vec![
            format!("{} ({}): {}", claim.name, claim.calculus.name(), report.verdict.name()),
            printer.claim(claim),
        ];
        title.extend(claim.text.note().map(String::from));
        if is_one_of_many {
            lines.push(format!("subgraph cluster_{number} {{ color=\"#b0bec5\"; style=rounded;"));
        }
        lines.push(format!("label={};", quoted(&title)));
        match report.counterexample() {
            Some(counterexample) => refutation(&mut lines, number, report, counterexample),
            None => proof(&mut lines, number, report),
        }
        if is_one_of_many {
            lines.push("}".into());
        }
    }
    let needs_legend = reports.is_empty() || reports.iter().any(|report| report.counterexample().is_none());
    graph(&lines, if needs_legend { LEGEND } else { "" })
}

fn graph(lines: &[String], legend: &str) -> String {
    let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    format!("digraph diacritic {{\n{STYLE}{body}{legend}}}\n")
}

fn proof(lines: &mut Vec<String>, number: usize, report: &Report) {
    let graph = &report.graph().0;
    let printer = for_labels(Printer::of(&report.claim));
    let notes: FxHashMap<Name, &str> = (report.claim.parts.iter())
        .filter_map(|part| {
            if let Statement::Pair(name, _) = part.statement { Some((name, part.text.note()?)) } else { None }
        })
        .collect();
    for (index, vertex) in graph.node_weights().enumerate() {
        let attributes = match vertex {
            Vertex::Entry(entry) => pair(entry, report.standing(index), printer, &notes),
            Vertex::Axiom(_) => format!(
                "label={}, shape=ellipse, fillcolor=\"#e8f5e9\", margin=0.04",
                quoted(&[vertex.name()])
            ),
            Vertex::Lemma(_) => {
                format!("label={}, shape=note, style=filled, fillcolor=\"#fffde7\"", quoted(&[vertex.name()]))
            }
            Vertex::Open(line) => {
                let label = quoted(&["open".into(), printer.pair(&line.pair)]);
                format!("label={label}, style=\"rounded,dotted\", color={AMBER}, fontcolor={AMBER}")
            }
        };
        lines.push(format!("n{number}_{index} [{attributes}];"));
    }
    for edge in graph.edge_references() {
        let (from, to) = (edge.source().index(), edge.target().index());
        lines.push(format!("n{number}_{from} -> n{number}_{to} [{}];", link(edge.weight())));
    }
}

fn pair(entry: &Entry, standing: Standing, printer: Printer, notes: &FxHashMap<Name, &str>) -> String {
    let heading = match standing.remark() {
        Some(remark) => format!("{} ({remark})", entry.owner),
        None => entry.owner.to_string(),
    };
    let mut label = vec![heading, printer.pair(entry.checked.pair())];
    if let Owner::Pair(name) = entry.owner {
        label.extend(notes.get(&name).map(|note| (*note).to_owned()));
    }
    let look = match standing {
        Standing::Finished if entry.owner == Owner::Goal => ", fillcolor=\"#dbe7f7\"".into(),
        Standing::Finished => String::new(),
        Standing::RestsOn(_) => format!(", color={AMBER}, style=\"rounded,dashed\""),
        Standing::Faulty(Status::Violation | Status::Mismatch) | Standing::False => {
            format!(", color={RED}, penwidth=2, fillcolor=\"#fff1f0\"")
        }
        Standing::Faulty(_) => format!(", color={AMBER}"),
    };
    format!("label={}{look}", quoted(&label))
}

fn link(link: &Link) -> String {
    let mut label = vec![format!(" {} ", link.caption())];
    label.extend(link.violation.map(|technique| format!(" violation: {technique} is not strong ")));
    if link.is_broken {
        label.push(" does not fit ".into());
    }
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
    format!("label={}{style}{colour}", quoted(&label))
}

fn refutation(lines: &mut Vec<String>, number: usize, report: &Report, counterexample: &Counterexample) {
    let printer = counterexample.printer(for_labels(Printer::of(&report.claim)));
    let narrator = Narrator::new(report, printer);
    let stages = counterexample.refutation.stages();
    let mut previous = None;
    let scenes = &counterexample.scenes;
    for index in shown_stages(scenes.len(), 18) {
        let scene = &scenes[index];
        let stage = &stages[scene.stage];
        let is_last = index + 1 == scenes.len();
        let mut label: Vec<String> =
            narrator.with_instance(counterexample).filter(|_| index == 0).into_iter().collect();
        label.push(printer.pair(&scene.pair.map(Program::term)));
        if stage.evaluations.either(|evaluation| evaluation.steps > 0) {
            let reached: Pair = stage.evaluations.map(|evaluation| evaluation.last.term());
            label.push(format!("→* {}", printer.pair(&reached)));
        }
        label.push(format!(
            "{}{}",
            if is_last { "mismatch: " } else { "" },
            narrator.scene(counterexample, index)
        ));
        let look =
            if is_last { format!(", color={RED}, penwidth=2, fillcolor=\"#fff1f0\"") } else { String::new() };
        lines.push(format!("n{number}_{index} [label={}{look}];", quoted(&label)));
        if let Some(from) = previous.replace(index) {
            let (caption, style) = match index - from {
                1 => (
                    scene.label(&counterexample.refutation),
                    if stage.label.mode() == Mode::Passive { "dashed" } else { "solid" },
                ),
                _ => (format!("{} obligations", scene.stage - scenes[from].stage), "dotted"),
            };
            lines.push(format!(
                "n{number}_{from} -> n{number}_{index} [label=\" {caption}\", style={style}];"
            ));
        }
    }
    let mut conclusion = Vec::from_iter(narrator.untyped(counterexample));
    conclusion.push(narrator.equivalence(counterexample));
    let conclusion = quoted(&conclusion);
    lines.push(format!("end{number} [label={conclusion}, shape=plaintext, style=\"\", fontcolor={INK}];"));
    lines.push(format!("n{number}_{} -> end{number} [style=invis];", scenes.len() - 1));
}

pub fn trace(trace: &Trace) -> String {
    let mut lines = vec![format!("label={};", quoted(&[trace.finished.summary()]))];
    chain(&mut lines, "t", trace);
    graph(&lines, "")
}

pub fn traces(traces: &[(Name, Trace)]) -> String {
    let mut lines = Vec::new();
    for (number, (name, trace)) in traces.iter().enumerate() {
        lines.push(format!("subgraph cluster_{number} {{ color=\"#b0bec5\"; style=rounded;"));
        lines.push(format!("label={};", quoted(&[format!("{name}: {}", trace.finished.summary())])));
        chain(&mut lines, &format!("t{number}_"), trace);
        lines.push("}".into());
    }
    graph(&lines, "")
}

/// A node for each term of a trace. Their identifiers start with `id`.
fn chain(lines: &mut Vec<String>, id: &str, trace: &Trace) {
    let Trace { run, steps, finished, .. } = trace;
    let printer = for_labels(run.printer());
    let node = |index: usize, term| format!("{id}{index} [label={}];", quoted(&[printer.term(term).text]));
    lines.push(node(0, &run.term));
    for (index, (taken, term)) in steps.iter().enumerate() {
        lines.extend([
            node(index + 1, term),
            format!("{id}{index} -> {id}{} [label=\" {}\"];", index + 1, taken.label()),
        ]);
    }
    let last = finished.evaluation.last.term();
    if let more @ 1.. = trace.left_out() {
        let from = steps.len();
        let to = steps.len() + 1;
        lines.extend([
            node(to, &last),
            format!("{id}{from} -> {id}{to} [label=\" {more} more\", style=dotted];"),
        ]);
    }
}
