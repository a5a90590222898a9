//! The proof as a graph: an edge runs from a pair to each thing that one of its obligations rests on.

use super::cases;
use crate::calculus::{Label, Mode, Technique};
use crate::kernel::{By, Derivation, Edge, Fault, Line, Owner};
use crate::proof::evidence::{Entry, Status, uses_hypothesis};
use crate::syntax::Claim;
use crate::term::Name;
use petgraph::Direction;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Vertex {
    /// The goal or a pair. These come first, numbered as the report's entries are.
    Entry(Arc<Entry>),
    Axiom(Technique),
    Lemma(Name),
    /// `ih`, of whichever induction is in force.
    Hypothesis,
    /// A premise that nothing justifies.
    Open(Line),
}

#[derive(Clone, Debug)]
pub struct Link {
    pub label: Label,
    pub mode: Mode,
    /// What is assumed where it ends, as in `xs = []`. Each case has links of its own.
    pub case: Option<String>,
    pub derivation: Derivation,
    pub status: Status,
    /// The technique that breaks the passive rule, or `induction` at nothing smaller, if this is what it is used to reach.
    pub violation: Option<Technique>,
    /// The step that it ends in, by its index in [`Edge::lines`]; of several that are alike, the first.
    pub line: usize,
    /// The leaf cites the target, which does not fit.
    pub is_broken: bool,
}

impl Link {
    /// The techniques of the derivation that have premises, each once, outermost first.
    pub fn techniques(&self) -> Vec<Technique> {
        let mut techniques = Vec::new();
        for technique in self.derivation.steps().filter_map(By::technique) {
            if !technique.is_axiom() && !techniques.contains(&technique) {
                techniques.push(technique);
            }
        }
        techniques
    }

    /// `value: red, app`, or `goal, case xs = []: induction, cases`
    pub fn caption(&self) -> String {
        let names: Vec<&str> = self.techniques().into_iter().map(Technique::name).collect();
        let place = match &self.case {
            Some(case) => format!("{}, case {case}", self.label),
            None => self.label.to_string(),
        };
        if names.is_empty() { place } else { format!("{place}: {}", names.join(", ")) }
    }
}

#[derive(Debug)]
pub struct ProofGraph(pub DiGraph<Vertex, Link>);

impl ProofGraph {
    pub(super) fn new(claim: &Claim, entries: &[Arc<Entry>]) -> ProofGraph {
        let mut graph = DiGraph::with_capacity(entries.len() + 4, entries.len() * 2);
        let mut named = FxHashMap::default();
        for entry in entries {
            let node = graph.add_node(Vertex::Entry(entry.clone()));
            if let Owner::Pair(name) = entry.owner {
                named.insert(name, node);
            }
        }
        let mut axioms = FxHashMap::default();
        let mut seen = FxHashMap::<(NodeIndex, Option<String>), EdgeIndex>::default();
        let mut hypothesis = None;
        for (source, entry) in entries.iter().enumerate() {
            for edge @ Edge { obligation, derivation, lines, violation } in entry.checked.edges() {
                let label = obligation.label;
                let status = entry.status_of(label);
                let blamed = blamed_leaves(edge);
                let has_types = lines.iter().any(|line| line.goal.is_typed());
                let cases = if has_types { cases::of_lines(claim, lines) } else { Vec::new() };
                seen.clear();
                for (index, line) in lines.iter().enumerate() {
                    let is_broken = line.fault.as_ref().and_then(Fault::unfit_citation).is_some();
                    let is_open = !is_broken && !matches!(line.fault, None | Some(Fault::NotSmaller));
                    let target = match (line.by.cites(), line.by.technique()) {
                        _ if is_open => graph.add_node(Vertex::Open(line.clone())),
                        _ if uses_hypothesis(line) => {
                            *hypothesis.get_or_insert_with(|| graph.add_node(Vertex::Hypothesis))
                        }
                        (Some(name), _) => {
                            *named.entry(name).or_insert_with(|| graph.add_node(Vertex::Lemma(name)))
                        }
                        (_, Some(axiom)) if axiom.is_axiom() => {
                            *axioms.entry(axiom).or_insert_with(|| graph.add_node(Vertex::Axiom(axiom)))
                        }
                        _ => continue,
                    };
                    let violation = violation.filter(|_| blamed.contains(&index));
                    let key = (target, cases.get(index).cloned().flatten());
                    if let Some(known) = seen.get(&key).filter(|_| !is_broken) {
                        let link: &mut Link = &mut graph[*known];
                        link.violation = link.violation.or(violation);
                    } else {
                        let link = Link {
                            label,
                            mode: edge.mode(),
                            case: key.1.clone(),
                            derivation: derivation.clone(),
                            status,
                            violation,
                            line: index,
                            is_broken,
                        };
                        let added = graph.add_edge(NodeIndex::new(source), target, link);
                        seen.extend((!is_broken).then_some((key, added)));
                    }
                }
            }
        }
        ProofGraph(graph)
    }

    /// What a vertex rests on, in the order of its obligations.
    pub fn supports(&self, vertex: NodeIndex) -> Vec<(&Link, NodeIndex)> {
        let mut links: Vec<_> = self.0.edges(vertex).map(|edge| (edge.weight(), edge.target())).collect();
        links.reverse();
        links
    }

    /// The obligations that rest on a vertex, with the vertices that owe them.
    pub fn dependents(&self, vertex: NodeIndex) -> Vec<(&Link, NodeIndex)> {
        let mut links: Vec<_> = self
            .0
            .edges_directed(vertex, Direction::Incoming)
            .map(|edge| (edge.weight(), edge.source()))
            .collect();
        links.reverse();
        links
    }
}

/// The leaves that a step against the passive rule rests on. An axiom is true anywhere,
/// so one takes the mark only if there is no other leaf to show it.
fn blamed_leaves(edge: &Edge) -> FxHashSet<usize> {
    let mut leaves = Vec::new();
    let mut violated_depth = None;
    for (index, line) in edge.lines.iter().enumerate().filter(|_| edge.violation.is_some()) {
        violated_depth = violated_depth.filter(|depth| *depth < line.depth);
        violated_depth = violated_depth.or(edge.is_violated_at(line).then_some(line.depth));
        let is_leaf = edge.lines.get(index + 1).is_none_or(|next| next.depth <= line.depth);
        leaves.extend((is_leaf && violated_depth.is_some()).then_some(index));
    }
    let is_axiom = |line: &Line| line.fault.is_none() && line.by.technique().is_some();
    let assumed: FxHashSet<usize> = leaves.iter().copied().filter(|it| !is_axiom(&edge.lines[*it])).collect();
    if assumed.is_empty() { leaves.into_iter().take(1).collect() } else { assumed }
}

impl Vertex {
    pub fn name(&self) -> String {
        match self {
            Vertex::Entry(entry) => entry.owner.to_string(),
            Vertex::Axiom(axiom) => axiom.to_string(),
            Vertex::Lemma(name) => format!("lemma {name}"),
            Vertex::Hypothesis => "ih".into(),
            Vertex::Open(_) => "todo".into(),
        }
    }
}
