//! The abbreviations of the claim in view: renaming one, and unfolding one.

use crate::proof::edit::Edit;
use crate::proof::{Report, where_list};
use crate::syntax::{File, fit};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Picker, Prompt};
use crate::tui::state::{Aim, Desk, Workspace};
use std::sync::Arc;

pub fn list(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let (file, report) = (workspace.document.file(), workspace.fresh_report()?);
    let shown = report.glossary().abbreviations().iter().map(|shown| format!(" {}", shown.name));
    let text = report.claim.text() + "\n" + &shown.collect::<String>();
    let listed = where_list(Some(file), report, desk.settings.glyphs(), &text);
    if listed.is_empty() {
        return Some(Effect::say("This claim has no abbreviations."));
    }
    let mut picker = Picker::new("Abbreviations").searchable();
    for (name, equation) in listed {
        let (file, report) = (file.clone(), report.clone());
        let label = fit(&equation, 200, "...");
        picker.add(None, &label, "", move |_| choices(&file, &report, name, &equation));
    }
    Some(Effect::open(picker))
}

fn choices(file: &Arc<File>, report: &Arc<Report>, name: Name, equation: &str) -> Effect {
    let is_written = report.glossary().abbreviations().iter().all(|shown| shown.name != name);
    let picker = Picker::new(name.as_str()).saying(fit(equation, 400, "..."));
    let detail = if is_written { "wherever the file uses it" } else { "and define it in the file" };
    let (for_renaming, file, report, claim) = (file.clone(), file.clone(), report.clone(), report.claim.name);
    let picker =
        picker.or('r', "rename", detail, move |_| rename(for_renaming.clone(), report.clone(), name));
    Effect::open(match is_written {
        true => {
            picker.or('u', "unfold", "spell it out wherever it is used", move |_| unfold(&file, claim, name))
        }
        false => picker.or('u', "unfold", "show the terms in full", |desk| {
            let words = format!("{} folds them again.", desk.key(Action::Definitions));
            Effect::FoldDefinitions(false).and(Effect::say(words))
        }),
    })
}

fn rename(file: Arc<File>, report: Arc<Report>, old: Name) -> Effect {
    let for_check = file.clone();
    let write = move |_: &Desk, text: &str| match text.trim() {
        same if same == old.as_str() => Ok(Effect::Nothing),
        new => Ok(Effect::edit(Edit::renaming_abbreviation(&file, &report, old, new)?, Aim::Here)),
    };
    let check = move |_: &Desk, text: &str| match for_check.unused_name(text) {
        Err(why) if text.trim() != old.as_str() => Feedback::from(why),
        _ => Feedback::default(),
    };
    Effect::open(Prompt::new(&format!("Rename {old}"), old.as_str(), write).checked(check))
}

fn unfold(file: &File, claim: Name, name: Name) -> Effect {
    match Edit::unfolding_abbreviation(file, claim, name) {
        Ok(edit) => Effect::edit(edit, Aim::Here).and(Effect::say(format!("Unfolded {name}."))),
        Err(why) => Effect::warn(format!("{name} has to stay: {why}.")),
    }
}
