//! The actions on a claim in `ml`, whose proof is lines and not a relation.

mod lines;
mod playing;
mod values;

use super::editing::{selected_item, type_statement};
use super::moving::next_failing_claim;
use super::pairs::remove_claim;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::state::{Desk, Focus, Screen, Spot, Workspace, in_reading_order};

/// It leaves to others the actions that are the same in every calculus.
pub fn act(action: Action, desk: &Desk) -> Option<Effect> {
    let Some(workspace) = desk.shown().filter(|workspace| workspace.has_state()) else {
        let is_of_ml = matches!(action, Action::Play | Action::Replay);
        return is_of_ml.then(|| Effect::say("That needs a claim in `calculus ml`."));
    };
    if let Some(effect) = playing::act(action, desk) {
        return Some(effect);
    }
    let is_on_lines = desk.screen == Screen::Proof && !matches!(desk.focus, Focus::Claims | Focus::Pair);
    let line = workspace.selection.assertion.filter(|_| is_on_lines);
    Some(match action {
        Action::Play => playing::enter(desk, workspace)?,
        Action::Replay => playing::replay(desk, workspace)?,
        Action::TypePair => lines::add(desk, workspace)?,
        Action::Change => match line {
            Some(line) => lines::change(desk, workspace, line)?,
            None => type_statement(desk, workspace.document.file().clone(), selected_item(workspace), false),
        },
        Action::Remove => match line {
            Some(line) => lines::remove(desk, workspace, line)?,
            None => remove_claim(workspace, workspace.claim()?.name),
        },
        Action::Auto | Action::AutoClaim | Action::Mend => lines::prove(workspace)?,
        Action::Rule => lines::explain(workspace),
        Action::NextProblem => next_problem(desk, workspace)?,
        Action::NextEdge | Action::PreviousEdge => next_transition(workspace, action == Action::NextEdge),
        Action::Refutation if workspace.attack().is_some() => {
            Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))
        }
        Action::Graph if workspace.attack().is_some() && desk.screen != Screen::Graph => Effect::say(
            format!("What is refuted has no graph; {} replays the attack.", desk.key(Action::Replay)),
        ),
        _ => Effect::say(refusal(action, desk)?),
    })
}

fn refusal(action: Action, desk: &Desk) -> Option<String> {
    use Action::*;
    let [add, search, next] = [TypePair, Auto, NextProblem].map(|action| desk.key(action));
    Some(match action {
        Technique | Induction | Cases | Law | AddPair | Derivation | Using => {
            format!("A proof in ml has lines, not pairs or techniques: {add} adds one, {search} finds them.")
        }
        Filter => format!("A proof in ml has no pairs to filter; {next} goes to its problems."),
        Overview => "In ml, the list of transitions is the overview.".into(),
        Abbreviations => "A proof in ml has no abbreviations.".into(),
        Compare => "No other calculus has state, so there is nothing to compare with.".into(),
        _ => return None,
    })
}

fn next_transition(workspace: &Workspace, forwards: bool) -> Effect {
    let order = workspace.chart().map(in_reading_order).unwrap_or_default();
    let Some(here) = order.iter().position(|number| *number == workspace.selection.transition) else {
        return Effect::say("There is no transition here.");
    };
    let offset = if forwards { 1 } else { order.len() - 1 };
    Effect::Select(Spot::Transition(order[(here + offset) % order.len()]))
}

/// The next transition with a problem, or else the next claim that does not hold.
fn next_problem(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.report.as_ref()?;
    let faulty = workspace.faulty_transitions();
    let is_on_it = desk.focus == Focus::Obligations || desk.screen == Screen::Graph;
    let rank = faulty.iter().position(|number| *number == workspace.selection.transition);
    let later = faulty.get(rank.map_or(0, |rank| rank + usize::from(is_on_it)));
    let spot = match (later, next_failing_claim(workspace), faulty.first()) {
        (Some(number), ..) | (None, None, Some(number)) => Spot::Transition(*number),
        (None, Some(claim), _) => Spot::Claim(claim),
        (None, None, None) if report.holds() => return Some(Effect::say("There is no problem.")),
        (None, None, None) => {
            let verdict = report.verdict.name();
            return Some(Effect::say(format!("No transition has a problem, but the verdict is {verdict}.")));
        }
    };
    Some(Effect::Select(spot).and(Effect::show_obligations(desk)))
}
