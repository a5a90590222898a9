//! Changing, saving and going through the terms that are stepped.

use super::editing::{ask, definitions, travel, type_statement};
use super::new_work::{self, Destination, mark_unsaved};
use super::saving;
use crate::proof::edit::Edit;
use crate::syntax::Gist;
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::state::{Aim, Desk, Origin, Screen, Spot, Stepped, Workspace};
use std::rc::Rc;

/// Shows a term of the open file.
pub fn step_through(name: Name) -> Effect {
    let find = move |desk: &Desk| {
        let file = desk.workspace.as_ref()?.document.file();
        Stepped::filed(file, file.terms().position(|term| term.name == name)?)
    };
    Effect::Later(Rc::new(move |desk| find(desk).map_or(Effect::Nothing, Effect::StepThrough)))
}

/// Answers an action on the term in view.
pub fn act(action: Action, desk: &Desk) -> Option<Effect> {
    let stepped = desk.stepped()?;
    match &stepped.origin {
        Origin::Loose { text, .. } => on_loose(action, desk, stepped, text),
        Origin::Filed { term, index } => on_filed(action, desk, term.name, *index),
    }
}

fn on_loose(action: Action, desk: &Desk, stepped: &Stepped, text: &str) -> Option<Effect> {
    match action {
        Action::Change => {
            let prompt = new_work::prompt(desk, "Change the term", text);
            Some(ask(desk, prompt.with_history(desk.history.with_draft_shelved())))
        }
        // These need a file, so the term goes into one first.
        Action::Declarations | Action::Save | Action::SaveAs | Action::Editor => {
            let filing = Destination::of(desk, Gist::BareTerm).and_then(|destination| {
                let typed = destination.typed(stepped.run.calculus, text)?;
                destination.take(desk, typed, Rc::new(move |_| mark_unsaved().and(Effect::Perform(action))))
            });
            Some(
                filing.unwrap_or_else(|why| {
                    Effect::complain(format!("The term fits in no file: {}.", why.text))
                }),
            )
        }
        _ => None,
    }
}

fn on_filed(action: Action, desk: &Desk, name: Name, index: usize) -> Option<Effect> {
    let workspace = desk.workspace.as_ref()?;
    let file = workspace.document.file();
    let item = file.item_of(name)?;
    Some(match action {
        Action::Change => type_statement(desk, file.clone(), item, false),
        Action::Declarations => definitions(workspace, item),
        Action::Remove => {
            match Edit::rewriting(file, &file.text_without(item), format!("removing the term {name}")) {
                Ok(edit) => {
                    let words = format!("Removed the term {name}; {} undoes it.", desk.key(Action::Undo));
                    Effect::edit(edit, Aim::Here).and(Effect::say(words))
                }
                Err(why) => Effect::complain(format!("Not removed: {why}.")),
            }
        }
        Action::NextClaim => {
            Stepped::filed(file, index + 1).map_or(Effect::say("This is the last term."), Effect::StepThrough)
        }
        Action::PreviousClaim => before(workspace, index),
        Action::Undo | Action::Redo => travel(action == Action::Undo),
        Action::Save => saving::save(Rc::new(|_| Effect::Nothing)),
        Action::SaveAs => saving::save_as(workspace, Rc::new(|_| Effect::Nothing)),
        Action::Editor => saving::open_editor(workspace),
        Action::Recheck => saving::recheck(),
        _ => return None,
    })
}

/// The terms come after the claims.
fn before(workspace: &Workspace, index: usize) -> Effect {
    let previous = index.checked_sub(1).and_then(|index| Stepped::filed(workspace.document.file(), index));
    match (previous, workspace.claims().len().checked_sub(1)) {
        (Some(stepped), _) => Effect::StepThrough(stepped),
        (None, Some(last)) => Effect::Select(Spot::Claim(last)).and(Effect::Show(Screen::Proof)),
        (None, None) => Effect::say("This is the first term."),
    }
}
