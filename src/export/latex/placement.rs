//! Where the nodes of a TikZ graph stand, and how its arrows get round them. Lengths are in centimetres.

use super::labels::{self, Area, Size};
use crate::proof::{ProofGraph, Vertex};
use std::collections::{BTreeMap, VecDeque};

/// Between two nodes of a layer, and between two layers.
const GAP: Point = (1.2, 1.2);
/// By how much the gaps are widened, in turn, until every label has a place.
const SPREADS: [f32; 6] = [1.0, 1.4, 2.0, 2.8, 4.0, 6.0];
/// The most that TeX can measure, with room to spare.
const LARGEST: f32 = 120.0;
/// From a node to the label of its loop.
pub const LOOP: f32 = 0.8;
/// In degrees to the left, in order of preference.
const BENDS: [i32; 9] = [0, -25, 25, -45, 45, -65, 65, -85, 85];
const WIDE: i32 = 45;
/// In a larger graph, arrows do not look for a way round, nor labels for a place.
const MOST_ARROWS: usize = 300;

pub type Point = (f32, f32);

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub size: Size,
    /// Of the labels of its loops, on the right and on the left.
    pub loops: [Option<Size>; 2],
}

/// Between two different nodes.
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: Size,
}

pub struct Route {
    /// The start, the two control points and the end.
    pub curve: [Point; 4],
    /// `None` if there is no room for it.
    pub label: Option<Point>,
}

pub struct Drawing {
    pub places: BTreeMap<usize, Point>,
    /// One for each arrow.
    pub routes: Vec<Route>,
}

impl Node {
    /// How far it reaches from its centre to the right (0) or to the left (1).
    fn reach(&self, side: usize) -> f32 {
        self.size.width / 2.0 + self.loops[side].map_or(0.0, |label| LOOP + label.width)
    }

    fn loop_labels(self, (x, y): Point) -> impl Iterator<Item = Area> {
        [1.0, -1.0].into_iter().zip(self.loops).filter_map(move |(direction, label)| {
            let size = label?;
            let distance = self.size.width / 2.0 + LOOP + size.width / 2.0;
            Some(Area { centre: (x + direction * distance, y), size })
        })
    }

    /// With its loops.
    fn area(&self, (x, y): Point) -> Area {
        let height = self.loops.iter().flatten().map(|label| label.height).fold(self.size.height, f32::max);
        let size = Size { width: self.reach(0) + self.reach(1), height };
        Area { centre: (x + (self.reach(0) - self.reach(1)) / 2.0, y), size }
    }
}

impl Drawing {
    /// The tightest in which all labels have a place, or else the one in which most have.
    pub fn new(graph: &ProofGraph, nodes: &BTreeMap<usize, Node>, arrows: &[Arrow]) -> Drawing {
        let layers = layers(graph);
        let spread_by = |spread| {
            let places = places(&layers, nodes, spread);
            Drawing { routes: routes(&places, nodes, arrows), places }
        };
        let mut best = spread_by(SPREADS[0]);
        for spread in &SPREADS[1..] {
            if best.unlabelled() == 0 || arrows.len() > MOST_ARROWS {
                break;
            }
            best = std::cmp::min_by_key(best, spread_by(*spread), Drawing::unlabelled);
        }
        best
    }

    pub fn unlabelled(&self) -> usize {
        self.routes.iter().filter(|route| route.label.is_none()).count()
    }

    /// What the whole has to be scaled by for TeX to measure it.
    pub fn scale(&self) -> f32 {
        LARGEST / self.places.values().map(|(x, y)| x.abs().max(y.abs())).fold(LARGEST, f32::max)
    }
}

/// Vertices, each with its parent.
type Layer = Vec<(usize, Option<usize>)>;

/// Each vertex but the axioms, with its parent, by its distance from the goal.
/// What the goal does not need starts again at the top.
fn layers(graph: &ProofGraph) -> Vec<Layer> {
    let mut is_placed: Vec<bool> = graph.0.node_weights().map(|it| matches!(it, Vertex::Axiom(_))).collect();
    let mut layers = Vec::new();
    for start in graph.0.node_indices() {
        let mut queue = VecDeque::from([(start, None, 0)]);
        while let Some((vertex, parent, depth)) = queue.pop_front() {
            if std::mem::replace(&mut is_placed[vertex.index()], true) {
                continue;
            }
            layers.resize(layers.len().max(depth + 1), Vec::new());
            layers[depth].push((vertex.index(), parent));
            let targets = graph.supports(vertex).into_iter();
            queue.extend(targets.map(|(_, target)| (target, Some(vertex.index()), depth + 1)));
        }
    }
    layers
}

/// Each node stands as nearly below its parent as its neighbours allow.
fn places(layers: &[Layer], nodes: &BTreeMap<usize, Node>, spread: f32) -> BTreeMap<usize, Point> {
    let mut places = BTreeMap::<usize, Point>::new();
    let mut top = 0.0;
    for layer in layers {
        let mut columns: Vec<f32> = Vec::new();
        let mut left_edge = f32::MIN;
        let mut drift = 0.0;
        let mut height: f32 = 0.0;
        for (vertex, parent) in layer {
            let node = nodes[vertex];
            let wish = parent.map_or(0.0, |it| places[&it].0);
            let x = wish.max(left_edge + node.reach(1));
            columns.push(x);
            left_edge = x + node.reach(0) + GAP.0 * spread;
            drift += (x - wish) / layer.len() as f32;
            height = height.max(node.area((0.0, 0.0)).size.height);
        }
        for ((vertex, _), x) in layer.iter().zip(columns) {
            places.insert(*vertex, (x - drift, top - height / 2.0));
        }
        top -= height + GAP.1 * spread;
    }
    places
}

fn routes(places: &BTreeMap<usize, Point>, nodes: &BTreeMap<usize, Node>, arrows: &[Arrow]) -> Vec<Route> {
    if arrows.len() > MOST_ARROWS {
        let straight = |arrow: &Arrow| curve(places[&arrow.from], places[&arrow.to], 0);
        return arrows.iter().map(|arrow| Route { curve: straight(arrow), label: None }).collect();
    }
    let areas: BTreeMap<usize, Area> =
        places.iter().map(|(it, place)| (*it, nodes[it].area(*place))).collect();
    // The bends between two nodes, as seen from the first.
    let mut used = BTreeMap::<(usize, usize), Vec<i32>>::new();
    let mut curves = Vec::new();
    for &Arrow { from, to, .. } in arrows {
        let used = used.entry((from.min(to), from.max(to))).or_default();
        let direction = if from < to { 1 } else { -1 };
        let bent = |bend| curve(places[&from], places[&to], bend);
        let crossings = |bend: &i32| {
            let points = points(bent(*bend));
            let others = areas.iter().filter(|(vertex, _)| ![from, to].contains(vertex));
            let own_loops = [from, to].into_iter().flat_map(|end| nodes[&end].loop_labels(places[&end]));
            let obstacles = others.map(|(_, area)| *area).chain(own_loops);
            obstacles.map(|area| points.iter().filter(|point| area.has(**point)).count()).sum::<usize>()
        };
        // Arrows between the same two nodes bend far enough for each label to lie on one alone.
        let is_alone =
            arrows.iter().filter(|it| [(from, to), (to, from)].contains(&(it.from, it.to))).count() == 1;
        let is_free = |bend: &i32| (is_alone || bend.abs() >= WIDE) && !used.contains(&(bend * direction));
        let unused = BENDS.into_iter().filter(is_free);
        let bend = unused.min_by_key(crossings).unwrap_or(0);
        used.push(bend * direction);
        curves.push(bent(bend));
    }
    let drawn: Vec<Vec<Point>> = curves.iter().copied().map(points).collect();
    let mut taken: Vec<Area> = areas.into_values().collect();
    let route = |(index, (arrow, curve)): (usize, (&Arrow, [Point; 4]))| {
        let others = [drawn[..index].concat(), drawn[index + 1..].concat()].concat();
        let area = labels::place(arrow.label, |position| along(curve, position), &taken, &others);
        taken.extend(area);
        Route { curve, label: area.map(|area| area.centre) }
    };
    arrows.iter().zip(curves).enumerate().map(route).collect()
}

/// As TikZ's `bend left`, from centre to centre.
fn curve(from: Point, to: Point, bend: i32) -> [Point; 4] {
    const LOOSENESS: f32 = 0.3915;
    let (sine, cosine) = (bend as f32).to_radians().sin_cos();
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let aside = LOOSENESS * sine;
    let control = |along: f32| (from.0 + along * dx - aside * dy, from.1 + along * dy + aside * dx);
    [from, control(LOOSENESS * cosine), control(1.0 - LOOSENESS * cosine), to]
}

fn along(curve: [Point; 4], t: f32) -> Point {
    let rest = 1.0 - t;
    let weights = [rest.powi(3), 3.0 * t * rest * rest, 3.0 * t * t * rest, t.powi(3)];
    let add =
        |sum: Point, (point, weight): (Point, f32)| (sum.0 + weight * point.0, sum.1 + weight * point.1);
    curve.into_iter().zip(weights).fold((0.0, 0.0), add)
}

fn points(curve: [Point; 4]) -> Vec<Point> {
    const POINTS: u8 = 32;
    (1..POINTS).map(|step| along(curve, f32::from(step) / f32::from(POINTS))).collect()
}
