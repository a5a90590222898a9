//! Moving between panes and screens, and to problems.

use crate::kernel::Owner;
use crate::proof::Report;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot, Workspace};

/// Problems of one pair that `!` goes through.
const MOST_PROBLEMS: usize = 100;

pub fn cycle_panes(desk: &Desk, forwards: bool) -> Option<Effect> {
    let workspace = desk.shown().filter(|_| desk.screen == Screen::Proof)?;
    let mut panes = vec![Focus::Relation, Focus::Obligations, Focus::Pair];
    if workspace.path().is_none() && !workspace.has_state() {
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
        Screen::Proof if desk.shown()?.refuted_pair().is_some() => Some(show_false_pair(false)),
        Screen::Graph | Screen::Pair | Screen::Play => Some(Effect::Show(Screen::Proof)),
        Screen::Term if desk.workspace.is_some() => Some(Effect::Show(Screen::Proof)),
        Screen::Proof if desk.focus != Focus::Relation => Some(Effect::Focus(Focus::Relation)),
        _ => desk.came_from_home.then_some(Effect::Show(Screen::Home)),
    }
}

pub fn toggle_graph(desk: &Desk) -> Effect {
    let screen = if desk.screen == Screen::Graph { Screen::Proof } else { Screen::Graph };
    Effect::Show(screen).and(Effect::Focus(Focus::Relation))
}

/// The refutation is that of the selected pair if it is false, else the claim's, else that of the first false pair.
pub fn toggle_refutation(desk: &Desk, workspace: &Workspace) -> Effect {
    let shows_relation = workspace.path().is_none();
    if workspace.refuted_pair().is_some()
        || shows_relation
            && workspace.false_pair().or(workspace.false_link()).is_some()
            && !is_refuted(workspace)
    {
        return show_false_pair(shows_relation);
    }
    if is_refuted(workspace) {
        return Effect::prefer_relation(!workspace.prefers_relation);
    }
    let has_false_link = workspace.report.as_ref().is_some_and(|report| !report.false_links().is_empty());
    match has_false_link.then_some(0).or(false_entries(workspace).first().copied()) {
        Some(entry) => Effect::Select(Spot::Entry(entry)).and(show_false_pair(true)),
        None => {
            Effect::say(format!("There is no refutation; {} looks for one.", desk.key(Action::AutoClaim)))
        }
    }
}

fn is_refuted(workspace: &Workspace) -> bool {
    workspace.report.as_ref().is_some_and(|report| report.counterexample().is_some())
}

/// Shows the refutation of the selected pair, or the relation again.
fn show_false_pair(shows: bool) -> Effect {
    Effect::workspace(move |workspace, _| {
        workspace.selection.is_on_refutation = shows;
        workspace.selection.stage = 0;
        Effect::Focus(Focus::Relation)
    })
}

/// The likeliest culprit first.
fn false_entries(workspace: &Workspace) -> Vec<usize> {
    let pairs = workspace.report.iter().flat_map(|report| report.false_pairs());
    pairs.filter_map(|pair| workspace.place_of(Owner::Pair(pair.name))).collect()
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

/// Each false pair is one place, whatever its obligations.
fn false_pairs_first(false_pairs: &[usize], mut places: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    let own = |&entry: &usize| places.iter().copied().find(|place| place.0 == entry).unwrap_or((entry, 0));
    let mut ordered: Vec<_> = false_pairs.iter().map(own).collect();
    places.retain(|(entry, _)| !false_pairs.contains(entry));
    places.dedup();
    ordered.extend(places);
    ordered
}

pub fn next_failing_claim(workspace: &Workspace) -> Option<usize> {
    let count = workspace.claims().len();
    let mut others = (1..count).map(|offset| (workspace.claim_index() + offset) % count);
    others.find(|claim| workspace.checking.session.ready(*claim).is_some_and(|report| !report.holds()))
}

/// The next false pair or obligation with a problem in this claim, or else the next claim that does not hold.
pub fn next_problem(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.report.as_ref()?;
    let mut places = problem_places(report);
    let here = (workspace.entry_index(), workspace.edge_index());
    let is_on_it = workspace.selection.is_on_edge || desk.screen == Screen::Graph;
    let false_pairs = if is_refuted(workspace) { Vec::new() } else { false_entries(workspace) };
    let later = if false_pairs.is_empty() {
        places.iter().find(|place| **place > here || **place == here && !is_on_it)
    } else {
        places = false_pairs_first(&false_pairs, places);
        let rank = places.iter().position(|place| *place == here);
        places.get(rank.map_or(0, |rank| rank + usize::from(is_on_it)))
    };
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
