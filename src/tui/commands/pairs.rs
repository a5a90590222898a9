//! Typing, changing and removing the selected pair, or else the claim.

use super::editing::{ask, selected_item, type_statement};
use crate::kernel::Owner;
use crate::proof::Report;
use crate::proof::edit::{Edit, Refusal, TypedPair};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Picker, Prompt};
use crate::tui::state::{Aim, Desk, Focus, Workspace};
use petgraph::graph::NodeIndex;
use std::sync::Arc;

/// What rests on a thing is listed up to this many.
const MOST_LISTED: usize = 12;

impl From<Refusal> for Feedback {
    fn from(refusal: Refusal) -> Feedback {
        match refusal {
            Refusal::Words(words) => words.into(),
            Refusal::Errors(errors, from) => Feedback::of(&errors, 0, from),
        }
    }
}

fn after_keyword(statement: &str) -> String {
    statement.split_once(char::is_whitespace).map_or(statement, |(_, rest)| rest.trim()).into()
}

/// The selected pair, unless it is the claim that is selected.
fn selected_pair(desk: &Desk, workspace: &Workspace) -> Option<Name> {
    match workspace.selection.pair {
        Owner::Pair(name) if workspace.refuted_pair().is_some() => Some(name),
        Owner::Pair(name) if workspace.path().is_none() && desk.focus != Focus::Claims => Some(name),
        _ => None,
    }
}

pub fn change(desk: &Desk, workspace: &Workspace) -> Effect {
    match selected_pair(desk, workspace) {
        Some(name) => type_pair(desk, Some(name)),
        None if workspace.claim().is_none() => Effect::Perform(Action::New),
        None => type_statement(desk, workspace.document.file().clone(), selected_item(workspace), false),
    }
}

/// A new pair, or one in the place of `old`.
pub fn type_pair(desk: &Desk, old: Option<Name>) -> Effect {
    let Some(claim) = desk.claim().cloned() else { return Effect::Perform(Action::New) };
    let written = old.and_then(|old| claim.pair_text(Owner::Pair(old)));
    let text = written.map_or(String::new(), |text| after_keyword(&text.flat()));
    let for_check = claim.clone();
    let write = move |desk: &Desk, text: &str| {
        let typed = TypedPair::read(text, &claim, old)?;
        let aim = Aim::Entry(Owner::Pair(typed.name));
        let edit = match old {
            Some(old) => typed.replacing(&claim, old),
            None => typed.adding(&claim, desk.shown().and_then(Workspace::fresh_report).map(Arc::as_ref)),
        };
        Ok(Effect::prefer_relation(true).and(Effect::edit(edit, aim)))
    };
    let check = move |_: &Desk, text: &str| match TypedPair::read(text, &for_check, old) {
        Ok(typed) => Feedback::warning_or(&typed.warnings(&for_check), format!("the pair {}", typed.name)),
        Err(refusal) => refusal.into(),
    };
    let title = if old.is_some() { "Change the pair" } else { "A new pair" };
    ask(desk, Prompt::new(title, &text, write).like("t ~ s, or name: t ~ s").checked(check))
}

pub fn remove(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.fresh_report()?;
    Some(match selected_pair(desk, workspace) {
        Some(name) => remove_pair(report, name, NodeIndex::new(workspace.entry_index())),
        None => remove_claim(workspace, report.claim.name),
    })
}

fn remove_pair(report: &Report, name: Name, vertex: NodeIndex) -> Effect {
    let mut dependents = Vec::new();
    for (link, source) in report.graph().dependents(vertex) {
        if source != vertex {
            dependents.push(report.entries[source.index()].owner.obligation(link.label));
        }
    }
    let claim = report.claim.clone();
    confirm(&format!("the pair {name}"), &dependents, move |desk| {
        let words = format!("Removed the pair {name}; {} undoes it.", desk.key(Action::Undo));
        Effect::edit(Edit::removing_pair(&claim, name), Aim::Here).and(Effect::say(words))
    })
}

pub fn remove_claim(workspace: &Workspace, name: Name) -> Effect {
    let file = workspace.document.file().clone();
    if let Some(user) = file.claims().find(|claim| claim.using().is_some_and(|names| names.contains(&name))) {
        return Effect::warn(format!(
            "The claim {name} cannot go: it is on the `using` line of {}.",
            user.name
        ));
    }
    let users = workspace.checking.session.all_ready().filter(|later| later.lemmas().contains(&name));
    let dependents: Vec<String> = users.map(|later| format!("the claim {}", later.claim.name)).collect();
    confirm(&format!("the claim {name}"), &dependents, move |_| match Edit::removing_claim(&file, name) {
        Ok(edit) => Effect::edit(edit, Aim::Here),
        Err(why) => Effect::complain(format!("Not removed: {why}.")),
    })
}

fn confirm(what: &str, dependents: &[String], remove: impl Fn(&Desk) -> Effect + 'static) -> Effect {
    let rests = match dependents.len() {
        0 => "Nothing rests on it.".into(),
        1..=MOST_LISTED => format!("These rest on it: {}.", dependents.join(", ")),
        count => format!(
            "These rest on it: {}, and {} more.",
            dependents[..MOST_LISTED].join(", "),
            count - MOST_LISTED
        ),
    };
    let picker = Picker::new(&format!("Remove {what}?")).saying(rests).or('y', "Remove it", "", remove).or(
        'n',
        "Keep it",
        "",
        |_| Effect::Nothing,
    );
    Effect::open(picker)
}
