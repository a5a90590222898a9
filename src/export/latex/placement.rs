//! Where the nodes of a TikZ graph stand, and how its arrows get round them. Lengths are in centimetres.

use crate::proof::{ProofGraph, Vertex};
use std::collections::{BTreeMap, VecDeque};

/// Between the centres of two nodes.
const COLUMN: f32 = 3.4;
const LAYER: f32 = 1.8;
/// The most that TeX can measure, with room to spare.
const LARGEST: f32 = 120.0;
/// Half the size of a node with a note in it.
const NODE: Point = (1.1, 0.6);
/// In degrees to the left, in order of preference.
const BENDS: [i32; 9] = [0, -25, 25, -45, 45, -65, 65, -85, 85];
/// In a larger graph, arrows do not look for a way round.
const MOST_NODES: usize = 300;

pub type Point = (f32, f32);

/// Each vertex but the axioms, with its parent, by its distance from the goal.
/// What the goal does not need starts again at the top.
fn layers(graph: &ProofGraph) -> Vec<Vec<(usize, Option<usize>)>> {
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
pub fn places(graph: &ProofGraph) -> BTreeMap<usize, Point> {
    let layers = layers(graph);
    let mut places = BTreeMap::<usize, Point>::new();
    for (depth, layer) in layers.iter().enumerate() {
        let wishes: Vec<f32> =
            layer.iter().map(|(_, parent)| parent.map_or(0.0, |it| places[&it].0)).collect();
        let mut columns: Vec<f32> = Vec::new();
        for wish in &wishes {
            columns.push(columns.last().map_or(*wish, |last| wish.max(last + COLUMN)));
        }
        let drift = (columns.iter().sum::<f32>() - wishes.iter().sum::<f32>()) / layer.len() as f32;
        for ((vertex, _), x) in layer.iter().zip(columns) {
            places.insert(*vertex, (x - drift, -LAYER * depth as f32));
        }
    }
    let extent = places.values().map(|(x, y)| x.abs().max(y.abs())).fold(LARGEST, f32::max);
    let scale = LARGEST / extent;
    places.into_iter().map(|(vertex, (x, y))| (vertex, (x * scale, y * scale))).collect()
}

/// The gentlest bend that is not `taken`, among those that run least through other nodes.
pub fn bend(places: &BTreeMap<usize, Point>, from: usize, to: usize, taken: &[i32]) -> i32 {
    let crossings = |bend: &i32| {
        let points = curve(places[&from], places[&to], *bend);
        let inside = |(x, y): &Point| {
            points.iter().filter(|at| (at.0 - x).abs() < NODE.0 && (at.1 - y).abs() < NODE.1).count()
        };
        let others = places.iter().take(MOST_NODES).filter(|(vertex, _)| ![from, to].contains(vertex));
        others.map(|(_, place)| inside(place)).sum::<usize>()
    };
    BENDS.into_iter().filter(|bend| !taken.contains(bend)).min_by_key(crossings).unwrap_or(0)
}

/// Points along TikZ's `bend left`.
fn curve(from: Point, to: Point, bend: i32) -> Vec<Point> {
    const LOOSENESS: f32 = 0.3915;
    const POINTS: u8 = 32;
    let (sine, cosine) = (bend as f32).to_radians().sin_cos();
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let point = |step: u8| {
        let t = f32::from(step) / f32::from(POINTS);
        let (first, second) = (3.0 * t * (1.0 - t).powi(2), 3.0 * t * t * (1.0 - t));
        let along = first * LOOSENESS * cosine + second * (1.0 - LOOSENESS * cosine) + t.powi(3);
        let aside = (first + second) * LOOSENESS * sine;
        (from.0 + along * dx - aside * dy, from.1 + along * dy + aside * dx)
    };
    (1..POINTS).map(point).collect()
}
