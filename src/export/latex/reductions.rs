//! How the two sides of a pair reduce, with arrows.

use super::formula::{Break, Formula};
use super::page::Page;
use crate::calculus::{CalculusRef, Evaluation, Label};
use crate::kernel::{By, Checked, Edge, Witness};
use crate::limits::Limits;
use crate::syntax::Printer;
use crate::term::{Pair, Side};

/// A pair, and the steps that each side took to get there.
pub struct Stop {
    steps: Pair<u64>,
    pair: Pair,
}

impl Stop {
    pub fn after(runs: &Pair<Evaluation>) -> Stop {
        Stop { steps: runs.map(|run| run.steps), pair: runs.map(|run| run.last.term()) }
    }
}

fn arrow(steps: u64) -> Formula {
    let count = if steps == 1 { String::new() } else { steps.to_string() };
    Formula::sign(&format!("\\,\\nfbreduces{{{count}}}\\,"), 1.3 + 0.4 * count.len() as f32)
}

/// Where a derivation that begins with `red` takes its obligation.
pub fn of_derivation(edge: &Edge) -> Option<Stop> {
    let [first, premise, ..] = &edge.lines[..] else { return None };
    let By::Technique(_, Some(Witness::Steps(steps))) = first.by else { return None };
    Some(Stop { steps, pair: premise.goal.sides().clone() })
}

/// The reductions from which the obligations of a pair come.
pub fn of_pair(calculus: CalculusRef, checked: &Checked, limits: &Limits) -> Vec<Stop> {
    let Some(edge) = checked.edges().iter().find(|edge| edge.obligation.label == Label::Step) else {
        return Vec::new();
    };
    let budget = limits.detached().start();
    // With more to owe, one side is a normal form, and the other is run to one.
    let is_run = checked.edges().len() > 1;
    let fuel = if is_run { budget.fuel() } else { 1 };
    let runs = checked.goal().sides().map(|side| calculus.evaluate(side.clone(), fuel, &budget));
    std::iter::once(Stop::after(&runs)).chain(of_derivation(edge).filter(|_| !is_run)).collect()
}

/// A chain of arrows for each side that moves.
pub fn chains(printer: Printer, start: &Pair, stops: &[Stop]) -> Vec<Formula> {
    let chain = |side: Side| {
        let term = |pair| Formula::of(&printer.sides(pair)[side]).grouped();
        let mut moves = stops.iter().filter(|stop| stop.steps[side] > 0).peekable();
        moves.peek()?;
        let step = |chain: Formula, stop: &Stop| {
            let target = Formula::of(&printer.sides(&stop.pair)[side]).grouped();
            chain.space(Break::AtNeed).then(arrow(stop.steps[side])).space(Break::Never).then(target)
        };
        Some(moves.fold(term(start), step).grouped())
    };
    Side::BOTH.into_iter().filter_map(chain).collect()
}

pub fn write(page: &mut Page, chains: &[Formula]) {
    page.gap();
    match chains {
        [left, right] if left.width() + right.width() + 8.0 < page.width() => {
            let and = Formula::sign(r"\quad\text{and}\quad", 3.6);
            page.display(&left.clone().then(and).then(right.clone()));
        }
        _ => chains.iter().for_each(|chain| page.display(chain)),
    }
    page.gap();
}
