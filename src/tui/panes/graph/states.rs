//! The chart of a proof in `ml`: each state is a box, with a row for each transition from it.

use super::boxes::{self, Edge, MOST_EDGES, Node, WIDEST};
use crate::calculus::Mode;
use crate::proof::{Chart, Phase, Status, Transition};
use crate::syntax::{Printer, fit};
use crate::term::Side;
use crate::tui::action::{Action, Hint};
use crate::tui::draw::{Pen, mark, padded, row, take_bottom};
use crate::tui::effect::Effect;
use crate::tui::panes::Pane;
use crate::tui::panes::ml::moment;
use crate::tui::state::{Desk, Focus, Screen, Spot, in_reading_order, leaving};
use crate::tui::theme::Ink;
use petgraph::graph::NodeIndex;
use ratatui::layout::Rect;

/// Of a larger chart, the states nearest to the selection are drawn.
const MOST_STATES: usize = 24;

#[derive(Default)]
pub struct States;

impl Pane for States {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        let (chart, here) = (workspace.chart()?, workspace.transition()?);
        let order = in_reading_order(chart);
        let next = match action {
            Action::Open => return Some(Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))),
            Action::NextPane => return Some(Effect::Perform(Action::NextEdge)),
            Action::PreviousPane => return Some(Effect::Perform(Action::PreviousEdge)),
            Action::Down => leaving(chart, here.to).first().copied(),
            Action::Up => chart.transitions.iter().position(|it| it.to == here.from),
            Action::Left | Action::Right => beside(chart, &order, here, action == Action::Right),
            _ => {
                let row = order.iter().position(|number| *number == workspace.selection.transition)?;
                Some(order[action.moves(row, order.len())?])
            }
        };
        Some(next.map_or(Effect::Nothing, |next| Effect::Select(Spot::Transition(next))))
    }

    fn draw(&self, pen: &mut Pen, mut area: Rect) {
        let desk = pen.desk;
        let Some(workspace) = desk.shown() else { return };
        let (Some(chart), Some(here), Some(printer)) =
            (workspace.chart(), workspace.transition(), desk.printer())
        else {
            pen.frame(area, "States and transitions", true);
            return;
        };
        // The drawing keeps its size as the selection moves.
        let mut said = moment::rows(desk, workspace, area.width.saturating_sub(2));
        let height = usize::from(area.height / 4).min(8);
        said.resize(said.len().max(height), Vec::new());
        pen.rows(padded(take_bottom(&mut area, height)), &said);

        let states = nearest(chart, here.from);
        let top = states.first().map_or(0, |state| depth(chart, *state));
        let mut nodes: Vec<Node> = states.iter().map(|it| node(printer, chart, *it, top)).collect();
        let edges = add_edges(&mut nodes, printer, chart, &states, workspace.selection.transition);
        let title = match states.len() < chart.states.len() {
            true => format!("States and transitions: the nearest {} of {}", states.len(), chart.states.len()),
            false => "States and transitions".into(),
        };
        let inside = pen.frame(area, &title, true);
        let legend = row![Ink::Dim => " ── answer ", Ink::Passive => " ╌╌ the context calls ", Ink::Bad => " ╍╍ problem "];
        pen.row_at_right(padded(take_bottom(&mut area, 1)), &legend);
        boxes::paint(pen, inside, &nodes, &edges, NodeIndex::new(here.from));
    }

    fn hints(&self, _: &Desk) -> Vec<Hint> {
        use Action::*;
        let first =
            [Hint::Two(Down, Up, "follow"), Hint::Two(Left, Right, "beside"), Hint::Named(NextPane, "next")];
        Hint::list(&first, &[Open, Back, NextProblem, Play, Export])
    }
}

fn depth(chart: &Chart, state: usize) -> usize {
    std::iter::successors(chart.arriving(state), |it| chart.arriving(it.from)).count()
}

/// The next transition that is as far from the start.
fn beside(chart: &Chart, order: &[usize], here: &Transition, onwards: bool) -> Option<usize> {
    let is_level = |number: &usize| depth(chart, chart.transitions[*number].to) == depth(chart, here.to);
    let level: Vec<usize> = order.iter().copied().filter(is_level).collect();
    let place = level.iter().position(|number| chart.transitions[*number].to == here.to)?;
    level.get(place.checked_add_signed(if onwards { 1 } else { -1 })?).copied()
}

/// The states to draw, layer by layer. They hang together, so no layer is empty.
fn nearest(chart: &Chart, centre: usize) -> Vec<usize> {
    let mut states = vec![centre];
    let mut visited = 0;
    while visited < states.len() && states.len() < MOST_STATES {
        let state = states[visited];
        let before = chart.arriving(state).map(|transition| transition.from);
        let after = chart.leaving(state).take(MOST_EDGES).map(|transition| transition.to);
        let new: Vec<usize> = before.into_iter().chain(after).filter(|it| !states.contains(it)).collect();
        states.extend(new);
        visited += 1;
    }
    states.sort_by_cached_key(|state| (depth(chart, *state), *state));
    states
}

/// A box without its transitions. `top` is the depth of the first layer.
fn node<'a>(printer: Printer, chart: &Chart, state: usize, top: usize) -> Node<'a> {
    let moment = &chart.states[state];
    let arriving = chart.transitions.iter().position(|transition| transition.to == state);
    let changed = arriving.map_or(&[][..], |number| &chart.transitions[number].changed);
    let ink = if moment.phase == Phase::Stuck { Ink::Bad } else { Ink::Name };
    let store = |side: Side| {
        let printed = printer.at_most(30).store_marking(&moment.stores[side], changed);
        let is_changed = moment.stores[side].iter().any(|(cell, _)| changed.contains(&cell));
        row![if is_changed { Ink::Difference } else { Ink::Text } => fit(&printed.text, WIDEST, "…")]
    };
    Node {
        vertex: NodeIndex::new(state),
        layer: depth(chart, state) - top,
        title: row![ink => format!(" {state} {} ", moment.phase.name())],
        rows: Side::BOTH.into_iter().filter(|side| !moment.stores[*side].is_empty()).map(store).collect(),
        spot: leaving(chart, state).first().copied().or(arriving).map(Spot::Transition),
        pair: None,
    }
}

fn add_edges(
    nodes: &mut [Node],
    printer: Printer,
    chart: &Chart,
    states: &[usize],
    selected: usize,
) -> Vec<Edge> {
    let place = |state: usize| states.iter().position(|it| *it == state);
    let mut edges = Vec::new();
    for (from, (node, &state)) in nodes.iter_mut().zip(states).enumerate() {
        let all = leaving(chart, state);
        let skipped =
            all.iter().position(|it| *it == selected).map_or(0, |at| (at + 1).saturating_sub(MOST_EDGES));
        for &number in all.iter().skip(skipped).take(MOST_EDGES) {
            let transition = &chart.transitions[number];
            let (stroke, to) = (stroke(transition), place(transition.to));
            let mut row = row![stroke.0 => fit(&caption(printer.at_most(20), transition), WIDEST, "…")];
            row.extend(to.is_none().then(|| (stroke.0, format!(" {}▶ {}", stroke.1, transition.to))));
            let (spot, is_selected) = (Spot::Transition(number), number == selected);
            edges.push(Edge { stroke, spot, is_selected, from, row: node.rows.len(), to });
            node.rows.push(row);
        }
        if all.len() > MOST_EDGES || chart.states[state].is_cut {
            node.rows.push(row![Ink::Dim => "and more"]);
        }
        if let (Some(back), Some(spot)) = (chart.states[state].back, node.spot) {
            let stroke = (Ink::Dim, "─", "│");
            edges.push(Edge {
                stroke,
                spot,
                is_selected: false,
                from,
                row: node.rows.len(),
                to: place(back),
            });
            node.rows.push(row![Ink::Dim => format!("back to {back}")]);
        }
    }
    edges
}

fn caption(printer: Printer, transition: &Transition) -> String {
    let sign = (transition.status() != Status::Closed).then(|| format!("{} ", mark(transition.status()).1));
    let case = transition.case_in_words(printer).map(|case| format!("if {case}: "));
    [sign, case, Some(transition.words(printer))].into_iter().flatten().collect()
}

fn stroke(transition: &Transition) -> (Ink, &'static str, &'static str) {
    match (transition.status(), transition.mode()) {
        (Status::Closed, Mode::Passive) => (Ink::Passive, "╌", "╎"),
        (Status::Closed, Mode::Active) => (Ink::Dim, "─", "│"),
        (status, _) => (mark(status).0, "╍", "╏"),
    }
}
