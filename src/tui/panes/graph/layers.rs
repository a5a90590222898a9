//! The proof graph in layers, by distance from the goal.

use crate::proof::{ProofGraph, Vertex};
use petgraph::graph::NodeIndex;
use std::collections::VecDeque;

/// A larger graph shows this many vertices around the selection.
const MOST_SHOWN: usize = 18;

/// A depth, and a vertex at it.
type Rank = (Option<usize>, NodeIndex);

pub struct Layers {
    /// Of each pair and lemma. Axioms and open premises are drawn inside the pairs that rest on them.
    depths: Vec<Option<usize>>,
    count: usize,
    /// The pairs in reading order.
    order: Vec<Rank>,
}

impl Layers {
    pub fn new(graph: &ProofGraph) -> Layers {
        let is_drawn = |vertex: &NodeIndex| {
            matches!(graph.0[*vertex], Vertex::Entry(_) | Vertex::Lemma(_) | Vertex::Hypothesis)
        };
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
        let entries =
            graph.0.node_indices().take_while(|vertex| matches!(graph.0[*vertex], Vertex::Entry(_)));
        let mut order: Vec<Rank> = entries.map(|vertex| (depths[vertex.index()], vertex)).collect();
        order.sort_unstable();
        Layers { count: depths.iter().flatten().count(), depths, order }
    }

    fn rank(&self, vertex: NodeIndex) -> Rank {
        (self.depths[vertex.index()], vertex)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The rows of vertices to draw: all of them, or the nearest to `selected`.
    pub fn around(&self, graph: &ProofGraph, selected: NodeIndex) -> Vec<Vec<NodeIndex>> {
        let is_drawn = |vertex: &NodeIndex| self.depths[vertex.index()].is_some();
        let mut shown: Vec<NodeIndex> = match self.count() <= MOST_SHOWN {
            true => graph.0.node_indices().filter(is_drawn).collect(),
            false => vec![selected],
        };
        let mut next = 0;
        while let Some(&vertex) = shown.get(next) {
            for near in graph.0.neighbors_undirected(vertex).filter(is_drawn).take(2 * MOST_SHOWN) {
                if shown.len() < MOST_SHOWN && !shown.contains(&near) {
                    shown.push(near);
                }
            }
            next += 1;
        }
        shown.sort_by_key(|vertex| self.rank(*vertex));
        shown.chunk_by(|a, b| self.rank(*a).0 == self.rank(*b).0).map(<[_]>::to_vec).collect()
    }

    /// The next or the previous pair in reading order.
    pub fn beside(&self, from: NodeIndex, forwards: bool) -> Option<NodeIndex> {
        let here = self.order.binary_search(&self.rank(from)).ok()?;
        let next = here.checked_add_signed(if forwards { 1 } else { -1 })?;
        self.order.get(next).map(|(_, vertex)| *vertex)
    }

    /// A pair in the next or the previous layer, along an edge if there is one.
    pub fn across(&self, graph: &ProofGraph, from: NodeIndex, downwards: bool) -> Option<NodeIndex> {
        let depth = self.rank(from).0?.checked_add_signed(if downwards { 1 } else { -1 });
        let fits = |vertex: &NodeIndex| {
            depth.is_some() && self.rank(*vertex).0 == depth && matches!(graph.0[*vertex], Vertex::Entry(_))
        };
        let linked = graph.0.neighbors_undirected(from).filter(fits).min();
        let first = self.order.get(self.order.partition_point(|place| place.0 < depth));
        linked.or(first.map(|(_, vertex)| *vertex).filter(fits)).or_else(|| self.beside(from, downwards))
    }
}
