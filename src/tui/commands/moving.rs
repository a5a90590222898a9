//! Moving between panes and screens, and to problems.

use crate::proof::Report;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot, Workspace};

/// Problems of one pair that `!` goes through.
const MOST_PROBLEMS: usize = 100;

pub fn cycle_panes(desk: &Desk, forwards: bool) -> Option<Effect> {
    let workspace = desk.shown().filter(|_| desk.screen == Screen::Proof)?;
    let mut panes = vec![Focus::Relation, Focus::Obligations, Focus::Pair];
    if workspace.path().is_none() {
        panes.push(Focus::Graph);
    }
    if workspace.claims().len() > 1 {
        panes.push(Focus::Claims);
    }
    let here = panes.iter().position(|pane| *pane == desk.focus).unwrap_or(0);
    let offset = if forwards { 1 } else { panes.len() - 1 };
    Some(Effect::Focus(panes[(here + offset) % panes.len()]))
}

pub fn back(desk: &Desk) -> Option<Effect> {
    match desk.screen {
        Screen::Graph | Screen::Pair => Some(Effect::Show(Screen::Proof)),
        Screen::Term if desk.workspace.is_some() => Some(Effect::Show(Screen::Proof)),
        Screen::Proof if desk.focus != Focus::Relation => Some(Effect::Focus(Focus::Relation)),
        _ => desk.came_from_home.then_some(Effect::Show(Screen::Home)),
    }
}

pub fn toggle_graph(desk: &Desk) -> Effect {
    let screen = if desk.screen == Screen::Graph { Screen::Proof } else { Screen::Graph };
    Effect::Show(screen).and(Effect::Focus(Focus::Relation))
}

pub fn toggle_refutation(desk: &Desk, workspace: &Workspace) -> Effect {
    if workspace.report.as_ref().is_some_and(|report| report.counterexample().is_some()) {
        return Effect::prefer_relation(!workspace.prefers_relation);
    }
    Effect::say(format!("There is no refutation; {} looks for one.", desk.key(Action::AutoClaim)))
}

/// The numbers of each entry and obligation that has a problem.
fn problem_places(report: &Report) -> Vec<(usize, usize)> {
    let mut places = Vec::new();
    if report.problems().next().is_some() {
        for (index, entry) in report.entries.iter().enumerate() {
            let problems = entry.problems.iter().take(MOST_PROBLEMS);
            places.extend(problems.map(|problem| (index, entry.edge_of(problem.label))));
        }
    }
    places
}

fn next_failing_claim(workspace: &Workspace) -> Option<usize> {
    let count = workspace.claims().len();
    let mut others = (1..count).map(|offset| (workspace.claim_index() + offset) % count);
    others.find(|claim| workspace.checking.session.ready(*claim).is_some_and(|report| !report.holds()))
}

/// The next obligation with a problem in this claim, or else the next claim that does not hold.
pub fn next_problem(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.report.as_ref()?;
    let places = problem_places(report);
    let here = (workspace.entry_index(), workspace.edge_index());
    let is_on_it = workspace.selection.is_on_edge || desk.screen == Screen::Graph;
    let later = places.iter().find(|place| **place > here || **place == here && !is_on_it);
    let spot = match (later, next_failing_claim(workspace), places.first()) {
        (Some(&(entry, edge)), ..) | (None, None, Some(&(entry, edge))) => Spot::Fault { entry, edge },
        (None, Some(claim), _) => Spot::Claim(claim),
        (None, None, None) if report.holds() => return Some(Effect::say("There is no problem.")),
        (None, None, None) => {
            let verdict = report.verdict.name();
            return Some(Effect::say(format!("No obligation has a problem, but the verdict is {verdict}.")));
        }
    };
    let select = Effect::Select(spot);
    Some(if desk.screen == Screen::Proof { select.and(Effect::Focus(Focus::Obligations)) } else { select })
}
