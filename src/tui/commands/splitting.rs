//! Splitting the goal, or a link of a chain, at a term that the user types.

use super::editing::ask;
use crate::calculus::Label;
use crate::kernel::Owner;
use crate::proof::edit::Edit;
use crate::syntax::{Expectation, parse_term};
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Prompt};
use crate::tui::state::{Aim, Desk, Workspace};

pub fn split(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let claim = workspace.fresh_report()?.claim.clone();
    if claim.expectation() == Expectation::NotBisimilar {
        return Some(Effect::warn("Only a claim with `~` can be a chain."));
    }
    let selected = workspace.edge().map(|edge| edge.obligation.label).filter(|label| label.is_goal());
    let Some(link) = selected.or((!claim.is_chain()).then_some(Label::Goal)) else {
        let key = desk.key(Action::Split);
        return Some(Effect::say(format!("A pair cannot be split; select a link of the goal, then {key}.")));
    };
    let file = workspace.document.file().clone();
    let scope = claim.scope_of_goal();
    let calculus = claim.calculus;
    let read = move |text: &str| {
        parse_term(text, calculus, &scope).map(drop).map_err(|errors| Feedback::of(&errors, 0, 0))
    };
    let for_check = read.clone();
    let check = move |_: &Desk, text: &str| match for_check(text) {
        Ok(()) => Feedback::warning_or(&Default::default(), "two links, which meet at this term"),
        Err(feedback) => feedback,
    };
    let write = move |_: &Desk, text: &str| {
        read(text)?;
        let edit = Edit::splitting(&file, &claim, link, text)?;
        Ok(Effect::prefer_relation(true).and(Effect::edit(edit, Aim::Entry(Owner::Goal))))
    };
    let title = format!("Split {} at a term", Owner::Goal.obligation(link));
    Some(ask(desk, Prompt::new(&title, "", write).like("u, to make t ~ u ~ s").checked(check)))
}
