//! The actions that belong to no pane. Each is a function from what is open to an [`Effect`].

mod abbreviations;
mod coq;
mod editing;
mod exporting;
pub mod ml;
mod moving;
mod new_work;
mod opening;
mod pages;
mod pairs;
mod paths;
mod preferences;
mod proving;
mod saving;
mod splitting;
mod terms;
mod typed;

pub use opening::{Opening, Start, go_to, start};
pub use paths::file_name;
pub use saving::{after_editor, follow_disk};

use super::action::Action;
use super::effect::{Effect, Request};
use super::state::{Desk, Screen};
use crate::term::Pair;
use std::rc::Rc;

/// Those that work whatever is open.
pub fn anywhere(action: Action, desk: &Desk) -> Option<Effect> {
    Some(match action {
        Action::New => new_work::ask(desk),
        Action::OpenFile => go_to(desk, Opening::OtherFile),
        Action::Home => Effect::Show(Screen::Home),
        Action::Tutorial => go_to(desk, Opening::Tutorial),
        Action::Palette => preferences::palette(desk),
        Action::Theme => preferences::themes(desk),
        Action::Ascii => preferences::toggle_ascii(desk),
        Action::Help => pages::help(desk),
        Action::Suspend if cfg!(windows) => {
            Effect::say("Windows cannot suspend a program; open another terminal.")
        }
        Action::Suspend => Effect::Request(Request::Suspend),
        Action::Quit => saving::leave(desk, Rc::new(|_| Effect::Request(Request::Quit))),
        _ => return None,
    })
}

/// Those on what is in view. `stepped` is how far the user has stepped its two sides.
pub fn in_view(action: Action, desk: &Desk, stepped: Pair<u64>) -> Option<Effect> {
    match action {
        Action::Back => return moving::back(desk),
        Action::NextPane | Action::PreviousPane => {
            return moving::cycle_panes(desk, action == Action::NextPane);
        }
        Action::Export => return exporting::export(desk),
        _ => {}
    }
    if let Some(effect) = terms::act(action, desk) {
        return Some(effect);
    }
    let Some(workspace) = desk.shown() else {
        return Some(Effect::say(format!("That needs a claim; {} types one.", desk.key(Action::New))));
    };
    match action {
        Action::NextProblem => moving::next_problem(desk, workspace),
        Action::Graph => Some(moving::toggle_graph(desk)),
        Action::Refutation => Some(moving::toggle_refutation(desk, workspace)),
        Action::Technique => Some(proving::technique_menu(desk, workspace, stepped)),
        Action::Induction | Action::Cases | Action::Law => {
            Some(typed::pick(action, desk, workspace, stepped))
        }
        Action::AddPair => Some(proving::add_obligation(desk, workspace)),
        Action::Auto | Action::AutoClaim => {
            Some(proving::prove(desk, workspace, action == Action::AutoClaim))
        }
        Action::Split => splitting::split(desk, workspace),
        Action::Mend => typed::suggested(desk, workspace).or_else(|| proving::mend(desk, workspace)),
        Action::Derivation => Some(proving::type_derivation(desk, workspace)),
        Action::Using => proving::using(workspace),
        Action::Rule => pages::rules(desk, workspace),
        Action::Notes => pages::notes(desk, workspace),
        Action::Compare => pages::compare(desk, workspace),
        Action::TypePair => Some(pairs::type_pair(desk, None)),
        Action::Change => Some(pairs::change(desk, workspace)),
        Action::Remove => pairs::remove(desk, workspace),
        Action::Declarations => Some(editing::definitions(workspace, editing::selected_item(workspace))),
        Action::Abbreviations => abbreviations::list(desk, workspace),
        Action::Editor => Some(saving::open_editor(workspace)),
        Action::Undo | Action::Redo => Some(editing::travel(action == Action::Undo)),
        Action::Save => Some(saving::save(Rc::new(|_| Effect::Nothing))),
        Action::SaveAs => Some(saving::save_as(workspace, Rc::new(|_| Effect::Nothing))),
        Action::Recheck => Some(saving::recheck()),
        _ => None,
    }
}
