//! The proof graph in layers, by distance from the goal.

use crate::proof::{ProofGraph, Vertex};
use petgraph::graph::NodeIndex;
use std::collections::VecDeque;

/// A larger graph shows this many vertices around the selection.
const MOST_SHOWN: usize = 18;

pub struct Layers<'a> {
    graph: &'a ProofGraph,
    /// Of each pair and lemma. Axioms and open premises are drawn inside the pairs that rest on them.
    depths: Vec<Option<usize>>,
}

impl<'a> Layers<'a> {
    pub fn new(graph: &'a ProofGraph) -> Layers<'a> {
        let is_drawn = |vertex: &NodeIndex| matches!(graph.0[*vertex], Vertex::Entry(_) | Vertex::Lemma(_));
        let (mut depths, mut queue) = (vec![None; graph.0.node_count()], VecDeque::new());
        for root in graph.0.node_indices().filter(is_drawn) {
            // A pair that the goal does not lead to starts beside those that it does.
            queue.push_back((root, usize::from(root.index() > 0)));
            while let Some((vertex, depth)) = queue.pop_front() {
                if depths[vertex.index()].is_none() {
                    depths[vertex.index()] = Some(depth);
                    queue.extend(graph.0.neighbors(vertex).filter(is_drawn).map(|next| (next, depth + 1)));
                }
            }
        }
        Layers { graph, depths }
    }

    fn place(&self, vertex: NodeIndex) -> (Option<usize>, NodeIndex) {
        (self.depths[vertex.index()], vertex)
    }

    pub fn count(&self) -> usize {
        self.depths.iter().flatten().count()
    }

    /// The rows of vertices to draw: all of them, or the nearest to `selected`.
    pub fn around(&self, selected: NodeIndex) -> Vec<Vec<NodeIndex>> {
        let is_drawn = |vertex: &NodeIndex| self.depths[vertex.index()].is_some();
        let mut shown: Vec<NodeIndex> = match self.count() <= MOST_SHOWN {
            true => self.graph.0.node_indices().filter(is_drawn).collect(),
            false => vec![selected],
        };
        let mut next = 0;
        while let Some(&vertex) = shown.get(next) {
            for near in self.graph.0.neighbors_undirected(vertex).filter(is_drawn).take(2 * MOST_SHOWN) {
                if shown.len() < MOST_SHOWN && !shown.contains(&near) {
                    shown.push(near);
                }
            }
            next += 1;
        }
        shown.sort_by_key(|vertex| self.place(*vertex));
        shown.chunk_by(|a, b| self.place(*a).0 == self.place(*b).0).map(<[_]>::to_vec).collect()
    }

    fn entries(&self) -> impl Iterator<Item = NodeIndex> {
        self.graph.0.node_indices().take_while(|vertex| matches!(self.graph.0[*vertex], Vertex::Entry(_)))
    }

    /// The next or the previous pair in reading order.
    pub fn beside(&self, from: NodeIndex, forwards: bool) -> Option<NodeIndex> {
        let (places, here) = (self.entries().map(|vertex| self.place(vertex)), self.place(from));
        let found = if forwards {
            places.filter(|it| *it > here).min()
        } else {
            places.filter(|it| *it < here).max()
        };
        found.map(|(_, vertex)| vertex)
    }

    /// A pair in the next or the previous layer, along an edge if there is one.
    pub fn across(&self, from: NodeIndex, downwards: bool) -> Option<NodeIndex> {
        let depth = self.place(from).0?.checked_add_signed(if downwards { 1 } else { -1 });
        let fits = |vertex: &NodeIndex| {
            depth.is_some()
                && self.place(*vertex).0 == depth
                && matches!(self.graph.0[*vertex], Vertex::Entry(_))
        };
        let linked = self.graph.0.neighbors_undirected(from).filter(fits).min();
        linked.or_else(|| self.entries().find(fits)).or_else(|| self.beside(from, downwards))
    }
}
