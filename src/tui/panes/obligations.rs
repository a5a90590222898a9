//! What the selected pair owes, each obligation with its derivation as a tree.

use super::Pane;
use super::advice::advice;
use super::glossary::explain;
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Edge, Fault, Line, Owner};
use crate::proof::{Entry, Legible, Status, cases};
use crate::syntax::Printer;
use crate::tui::action::Action;
use crate::tui::draw::{
    Pen, Row, Target, caption, mark, mode, padded, pair_within, row, take_bottom, take_top, width, wrapped,
};
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Spot, Workspace};
use crate::tui::theme::Ink;
use ratatui::layout::Rect;

/// Levels of a tree that are drawn; deeper steps line up with the last.
const DEEPEST: usize = 8;

#[derive(Default)]
pub struct Obligations;

impl Pane for Obligations {
    fn act(&mut self, action: Action, desk: &Desk) -> Option<Effect> {
        let workspace = desk.shown()?;
        match action {
            Action::Open => Some(cited(workspace).map_or(Effect::Perform(Action::Technique), Effect::Select)),
            _ => moved(action, workspace).map(Effect::Select),
        }
    }

    fn draw(&self, pen: &mut Pen, area: Rect) {
        let Some(workspace) = pen.desk.shown() else { return };
        let title =
            workspace.entry().map_or("Obligations".into(), |entry| format!("Obligations of {}", entry.owner));
        let (mut inside, is_focused) = pen.pane(area, Focus::Obligations, &title);
        let (Some(entry), Some(printer)) = (workspace.entry(), pen.desk.printer()) else { return };
        let Some(calculus) = workspace.claim().map(|claim| claim.calculus) else { return };
        let edges = entry.checked.edges();
        // The row of each obligation's heading.
        let starts: Vec<usize> = edges
            .iter()
            .scan(0, |row, edge| Some(std::mem::replace(row, *row + 1 + edge.lines.len())))
            .collect();
        let count = edges.last().zip(starts.last()).map_or(0, |(edge, start)| start + 1 + edge.lines.len());

        let advice = wrapped(&advice(pen.desk, workspace), inside.width.saturating_sub(2));
        let room =
            usize::from(inside.height).saturating_sub(count.min(usize::from(inside.height) * 2 / 5 + 1) + 1);
        if !advice.is_empty() && room > 0 {
            let mut below = take_bottom(&mut inside, advice.len().min(room) + 1);
            pen.rule(take_top(&mut below, 1));
            pen.rows(padded(below), &advice);
        }
        let mend = workspace.report.iter().filter_map(|report| report.mend.as_ref());
        let suggested = mend.flat_map(|mend| mend.pairs.iter().take(3)).map(|(_, pair)| pair);
        let owed = workspace.line().map(|line| Legible::of(calculus, &line.goal).goal);
        let pairs = [entry.checked.goal()].into_iter().chain(&owed).chain(suggested);
        let text: Vec<String> = pairs.map(|pair| printer.at_most(200).goal(pair)).collect();
        let height = usize::from(inside.height);
        explain(pen, &mut inside, height - count.min(height * 2 / 3), &text.join("\n"));
        let selected =
            starts.get(workspace.edge_index()).map(|start| start + 1 + workspace.selection.premise);
        pen.list(inside, count, selected, is_focused, |row| {
            let edge = starts.partition_point(|start| *start <= row) - 1;
            match (row - starts[edge]).checked_sub(1) {
                None => (heading(entry, &edges[edge]), Some(Target::Spot(Spot::Premise { edge, line: 0 }))),
                Some(line) => (
                    step(calculus, printer, &edges[edge], line, inside.width),
                    Some(Target::Spot(Spot::Premise { edge, line })),
                ),
            }
        });
    }
}

/// The pair or the earlier claim that the selected step names.
fn cited(workspace: &Workspace) -> Option<Spot> {
    let name = workspace.line()?.by.cites()?;
    let pair = workspace.place_of(Owner::Pair(name)).map(Spot::Entry);
    pair.or_else(|| workspace.checking.session.position(name).map(Spot::Claim))
}

fn moved(action: Action, workspace: &Workspace) -> Option<Spot> {
    let lengths: Vec<usize> =
        workspace.entry()?.checked.edges().iter().map(|edge| edge.lines.len()).collect();
    let here = lengths.iter().take(workspace.edge_index()).sum::<usize>() + workspace.selection.premise;
    let mut line = action.moves(here, lengths.iter().sum())?;
    for (edge, length) in lengths.into_iter().enumerate() {
        if line < length {
            return Some(Spot::Premise { edge, line });
        }
        line -= length;
    }
    None
}

fn heading(entry: &Entry, edge: &Edge) -> Row {
    let (label, status) = (edge.obligation.label, entry.status_of(edge.obligation.label));
    let (ink, sign) = mark(status);
    let mut row = row![ink => sign, Ink::Name => format!(" {label}  ")];
    row.push(mode(edge.mode()));
    row.extend((status != Status::Closed).then(|| (ink, format!("  {}", status.name()))));
    row.extend(
        (entry.was_searched(label) && *edge.derivation.by() != By::Todo)
            .then(|| (Ink::Dim, "  found by the check".into())),
    );
    row
}

fn step(calculus: CalculusRef, printer: Printer, edge: &Edge, index: usize, columns: u16) -> Row {
    let line = &edge.lines[index];
    let is_violation = edge.is_violated_at(line);
    let (ink, flag) = match (&line.fault, &line.by) {
        _ if is_violation => (Ink::Bad, " ✗ violation"),
        (Some(Fault::Todo), _) => (Ink::Warning, ""),
        (Some(Fault::Stopped(_)), _) => (Ink::Warning, " ?"),
        (Some(_), _) => (Ink::Bad, " ✗"),
        (None, By::Name(_)) => (Ink::Name, ""),
        (None, _) => (Ink::Key, ""),
    };
    let mut row = row![Ink::Border => format!("  {}", branches(&edge.lines, index))];
    let conclusion = conclusion(&edge.lines, index);
    let case = conclusion
        .and_then(|(below, number)| cases(calculus, &below.goal, &below.by).into_iter().nth(number));
    row.extend(case.map(|case| (Ink::Name, format!("{}: ", printer.at_most(16).term(&case.right).text))));
    row.push((ink, format!("{}{flag}  ", caption(calculus, printer, &line.goal, &line.by))));
    if conclusion.is_some_and(|(below, _)| below.by.technique() == Some(Technique::Induction))
        && line.fault.is_none()
    {
        return row;
    }
    let legible = Legible::of(calculus, &line.goal);
    row.extend(legible.remark().map(|remark| (Ink::Dim, format!("{remark}: "))));
    let room = usize::from(columns).saturating_sub(width(&row) + 1);
    row.push((Ink::Text, pair_within(printer, &legible.goal, room)));
    row
}

/// In a typed derivation, the step that this one is a premise of, and its number among those.
fn conclusion(lines: &[Line], index: usize) -> Option<(&Line, usize)> {
    let depth = Some(&lines[index]).filter(|line| line.goal.is_typed())?.depth;
    let start = lines[..index].iter().rposition(|line| line.depth < depth)?;
    Some((&lines[start], lines[start..index].iter().filter(|line| line.depth == depth).count()))
}

/// The lines of the tree to the left of a step.
fn branches(lines: &[Line], index: usize) -> String {
    let depth = lines[index].depth;
    let has_later_sibling = |level: usize| {
        lines[index + 1..]
            .iter()
            .take(500)
            .find(|line| line.depth <= level)
            .is_some_and(|line| line.depth == level)
    };
    let piece = |level: usize| match (level == depth, has_later_sibling(level)) {
        (true, true) => "├─",
        (true, false) => "╰─",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    (depth.saturating_sub(DEEPEST) + 1..=depth).map(piece).collect()
}
