//! Where the names and lines of the overview go.
//!
//! The graph is spread out as trees that grow to the right, and each pair stands where it is first reached.
//! An edge back to a pair on the way there is drawn as a loop, in the columns below that pair, which are free.
//! Any other edge to a pair that stands elsewhere ends in a mention. What is too wide goes on in a new tree.

use crate::proof::{Link, ProofGraph, Vertex};
use crate::syntax::fit;
use crate::tui::draw::stroke;
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use std::borrow::Cow;
use std::collections::VecDeque;
use unicode_width::UnicodeWidthStr;

const LONGEST_NAME: usize = 16;
/// The columns of ` ┬─▶`.
const FORK: usize = 4;

#[derive(Clone, Copy)]
pub enum Part {
    /// Its text leaves the first column to its mark, which changes as false pairs are found.
    Pair(NodeIndex),
    /// By its number among the edges of a pair.
    Edge(NodeIndex, usize),
    Filler,
}

pub struct Piece {
    pub x: usize,
    pub text: Cow<'static, str>,
    pub ink: Ink,
    pub part: Part,
}

#[derive(Default)]
pub struct Trees {
    /// Later pieces lie on top.
    pub rows: Vec<Vec<Piece>>,
    pub width: usize,
    pub has_broken_edge: bool,
    /// The row and the column of each pair.
    places: Vec<(usize, usize)>,
    /// The pairs in reading order.
    order: Vec<NodeIndex>,
}

impl Trees {
    pub fn new(graph: &ProofGraph, room: usize) -> Trees {
        let count = graph.0.node_weights().take_while(|vertex| matches!(vertex, Vertex::Entry(_))).count();
        let mut components = vec![0; graph.0.node_count()];
        for (number, members) in petgraph::algo::kosaraju_scc(&graph.0).into_iter().enumerate() {
            for vertex in members {
                components[vertex.index()] = number;
            }
        }
        let mut planter = Planter {
            graph,
            room,
            components,
            states: vec![State::Unreached; count],
            put_off: VecDeque::new(),
            trees: Trees { places: vec![(0, 0); count], ..Trees::default() },
        };
        (0..count).for_each(|root| planter.plant(NodeIndex::new(root)));
        planter.trees
    }

    /// The row and the column of a pair.
    pub fn place(&self, pair: NodeIndex) -> (usize, usize) {
        self.places[pair.index()]
    }

    fn rank(&self, place: (usize, usize)) -> usize {
        self.order.partition_point(|pair| self.place(*pair) < place)
    }

    /// The next or the previous pair in reading order.
    pub fn beside(&self, from: NodeIndex, forwards: bool) -> Option<NodeIndex> {
        let next = self.rank(self.place(from)).checked_add_signed(if forwards { 1 } else { -1 })?;
        self.order.get(next).copied()
    }

    /// The nearest pair in the next or the previous row that has one.
    pub fn across(&self, from: NodeIndex, downwards: bool) -> Option<NodeIndex> {
        let (y, x) = self.place(from);
        let outside = if downwards { self.rank((y + 1, 0)) } else { self.rank((y, 0)).checked_sub(1)? };
        let (row, _) = self.place(*self.order.get(outside)?);
        let pairs = &self.order[self.rank((row, 0))..self.rank((row + 1, 0))];
        pairs.iter().copied().min_by_key(|pair| self.place(*pair).1.abs_diff(x))
    }

    fn put(&mut self, x: usize, y: usize, text: impl Into<Cow<'static, str>>, ink: Ink, part: Part) {
        let text = text.into();
        self.width = self.width.max(x + text.width());
        self.rows.resize_with(self.rows.len().max(y + 1), Vec::new);
        self.rows[y].push(Piece { x, text, ink, part });
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unreached,
    /// It is on the way from the root to the pair being placed. Its loops come down to this row.
    Above(usize),
    Elsewhere,
}

#[derive(Clone, Copy)]
struct Branch<'a> {
    from: NodeIndex,
    number: usize,
    link: &'a Link,
    to: NodeIndex,
}

struct Planter<'a> {
    graph: &'a ProofGraph,
    room: usize,
    /// Two vertices have the same one if a cycle goes through both.
    components: Vec<usize>,
    states: Vec<State>,
    /// Pairs that did not fit where they were reached.
    put_off: VecDeque<NodeIndex>,
    trees: Trees,
}

impl<'a> Planter<'a> {
    fn name(&self, vertex: NodeIndex) -> String {
        let name = self.graph.0[vertex].name();
        if name.len() <= LONGEST_NAME { name } else { fit(&name, LONGEST_NAME, "…") }
    }

    fn is_loop(&self, branch: &Branch) -> bool {
        branch.to == branch.from || matches!(self.states.get(branch.to.index()), Some(State::Above(_)))
    }

    /// The edges that are drawn: all but those to axioms, and the loops last.
    fn branches(&self, from: NodeIndex) -> Vec<Branch<'a>> {
        let links = self.graph.supports(from).into_iter().enumerate();
        let mut branches: Vec<Branch> = links
            .map(|(number, (link, to))| Branch { from, number, link, to })
            .filter(|branch| !matches!(self.graph.0[branch.to], Vertex::Axiom(_)))
            .collect();
        branches.sort_by_key(|branch| self.is_loop(branch));
        branches
    }

    /// The columns of a pair with a mention at the end of each edge.
    fn least_width(&self, pair: NodeIndex) -> usize {
        let reach =
            |branch: &Branch| if self.is_loop(branch) { 2 } else { FORK + self.name(branch.to).width() + 2 };
        1 + self.name(pair).width() + self.branches(pair).iter().map(reach).max().unwrap_or(0)
    }

    fn fits_at(&self, pair: NodeIndex, x: usize) -> bool {
        // Measuring takes as long as placing, and most pairs would fit with the longest names.
        let most_width = 1 + LONGEST_NAME + FORK + LONGEST_NAME + 2;
        x + most_width <= self.room || x + self.least_width(pair) <= self.room
    }

    fn plant(&mut self, root: NodeIndex) {
        if self.states[root.index()] == State::Unreached {
            self.grow(root, 0, self.trees.rows.len());
        }
        while let Some(pair) = self.put_off.pop_front() {
            let y = self.trees.rows.len();
            self.trees.put(0, y, "…", Ink::Dim, Part::Filler);
            self.grow(pair, 1, y);
        }
    }

    fn grow(&mut self, pair: NodeIndex, x: usize, y: usize) {
        let text = format!(" {}", self.name(pair));
        let trunk = x + text.width() + 1;
        self.trees.put(x, y, text, Ink::Name, Part::Pair(pair));
        self.trees.places[pair.index()] = (y, x);
        self.trees.order.push(pair);
        self.states[pair.index()] = State::Above(y);
        let branches = self.branches(pair);
        // The first row that the trunk has not come down to.
        let mut below = y;
        for (rank, branch) in branches.iter().enumerate() {
            let (is_loop, is_last) = (self.is_loop(branch), rank + 1 == branches.len());
            let (ink, _, down) = stroke(branch.link);
            let part = Part::Edge(pair, branch.number);
            self.trees.has_broken_edge |= branch.link.is_broken;
            let row = if rank == 0 && !is_loop { y } else { self.trees.rows.len() };
            for between in below..row {
                self.trees.put(trunk, between, if between == y { "╮" } else { down }, ink, part);
            }
            below = row + 1;
            let joint = match (is_loop, row == y, is_last) {
                (true, _, true) => "╯",
                (true, _, false) => "┤",
                (false, true, true) => "",
                (false, true, false) => "┬",
                (false, false, true) => "╰",
                (false, false, false) => "├",
            };
            self.trees.put(trunk, row, joint, ink, part);
            match is_loop {
                true => self.loop_back(branch, trunk, row),
                false => self.arrow(branch, trunk + joint.width(), row),
            }
        }
        self.states[pair.index()] = State::Elsewhere;
    }

    fn loop_back(&mut self, branch: &Branch, trunk: usize, y: usize) {
        let State::Above(reached) = self.states[branch.to.index()] else { return };
        self.states[branch.to.index()] = State::Above(y);
        let (top, left) = self.trees.place(branch.to);
        let (ink, across, down) = stroke(branch.link);
        let (lane, part) = (left + 1, Part::Edge(branch.from, branch.number));
        self.trees.put(lane + 1, y, across.repeat(trunk - lane - 1), ink, part);
        for row in reached.max(top + 1)..=y {
            let sign = match row {
                _ if row == top + 1 => "▲",
                _ if row == reached => "├",
                _ if row == y => "╰",
                _ => down,
            };
            self.trees.put(lane, row, sign, ink, part);
        }
    }

    fn arrow(&mut self, branch: &Branch, x: usize, y: usize) {
        let Branch { from, to, .. } = *branch;
        let (ink, across, _) = stroke(branch.link);
        let part = Part::Edge(from, branch.number);
        self.trees.put(x, y, across, ink, part);
        self.trees.put(x + 1, y, "▶", ink, part);
        let (x, name) = (x + 2, self.name(to));
        let (ink, mention) = match self.states.get(to.index()) {
            Some(State::Unreached) if self.fits_at(to, x) => {
                return crate::stack::deep(|| self.grow(to, x, y));
            }
            Some(State::Unreached) => {
                self.states[to.index()] = State::Elsewhere;
                self.put_off.push_back(to);
                (Ink::Dim, format!("{name}…"))
            }
            Some(_) if self.components[to.index()] == self.components[from.index()] => {
                (Ink::Key, format!("↺ {name}"))
            }
            Some(_) => (Ink::Dim, format!("({name})")),
            None if matches!(self.graph.0[to], Vertex::Open(_)) => (Ink::Warning, name),
            None => (Ink::Dim, name),
        };
        self.trees.put(x, y, mention, ink, part);
    }
}
