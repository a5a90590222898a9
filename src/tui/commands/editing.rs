//! Changing claims, terms and definitions; undo and redo.

use super::saving::follow_imports;
use crate::proof::edit::Edit;
use crate::syntax::{File, Item, fit, missing_heading, parse_importing};
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Picker, Prompt};
use crate::tui::state::{Aim, Desk, Workspace};
use std::rc::Rc;
use std::sync::Arc;

/// Bytes in a line that can be edited in a prompt.
const LONGEST_LINE: usize = 20_000;

/// Opens a prompt, unless what it starts with is too long for one.
pub fn ask(desk: &Desk, prompt: Prompt) -> Effect {
    if prompt.input.value().len() > LONGEST_LINE {
        let editor = desk.key(Action::Editor);
        return Effect::warn(format!("This is too long to change here; {editor} opens your editor."));
    }
    Effect::open(prompt)
}

/// The number of the selected claim among the items of the file, or with none their count.
pub fn selected_item(workspace: &Workspace) -> usize {
    let file = workspace.document.file();
    workspace.claim().and_then(|claim| file.item_of(claim.name)).unwrap_or(file.items.len())
}

/// Changes the first statement of an item, or adds a definition before it. Its heading may be left out.
pub fn type_statement(desk: &Desk, file: Arc<File>, item: usize, is_new: bool) -> Effect {
    let old = file.items.get(item).filter(|_| !is_new);
    let written = old.map_or(String::new(), |old| old.head().after_heading());
    let heading = old.map_or("", |old| old.head().heading()).to_owned();
    let (title, example) = match old {
        None => ("A new definition".into(), r"twice = \f x. f (f x)"),
        Some(Item::Declaration(_)) => ("Change, or clear to remove".into(), ""),
        Some(Item::Claim(claim)) => (format!("Change the claim {}", claim.name), "t ~ s, or new_name: t ~ s"),
        Some(Item::Term(term)) => (format!("Change the term {}", term.name), "t, or new_name: t"),
    };
    let is_removable = matches!(old, Some(Item::Declaration(_)));
    let before = file.declarations_before(item);
    let importer = file.importer.clone();
    let read = Rc::new(move |text: &str| {
        if text.trim().is_empty() && !is_removable {
            return Err(Feedback::from(format!("write {example}")));
        }
        let missing = missing_heading(text, &heading);
        match parse_importing(&format!("{before}{missing}{text}"), &importer) {
            Ok(file) => {
                let warnings = file.items.last().map(|item| item.head().warnings.clone());
                Ok((missing + text.trim(), Feedback::warning_or(&warnings.unwrap_or_default(), "")))
            }
            Err(errors) => Err(Feedback::of(&errors, before.len() + missing.len(), 0)),
        }
    });
    let for_check = read.clone();
    let write = move |_: &Desk, text: &str| {
        let (statement, _) = read(text)?;
        let what = format!("`{}`", fit(&statement, 30, "..."));
        let edit = match statement.as_str() {
            "" => Edit::rewriting(&file, &file.text_without(item), "removing a definition"),
            _ if is_new => Edit::rewriting(&file, &file.text_with_declaration(item, statement), what),
            _ => Edit::rewriting(&file, &file.text_with_head(item, statement), what),
        };
        Ok(Effect::edit(edit?, Aim::Here))
    };
    let prompt = Prompt::new(&title, &written, write).like(example);
    ask(
        desk,
        prompt.checked(move |_, text| for_check(text).map_or_else(|error| error, |(_, feedback)| feedback)),
    )
}

/// A new one goes before the item `in_view`.
pub fn definitions(workspace: &Workspace, in_view: usize) -> Effect {
    let mut picker = Picker::new("Definitions").searchable();
    let mut add = |label: &str, item: usize, is_new: bool| {
        let file = workspace.document.file().clone();
        picker.add(None, label, "", move |desk| type_statement(desk, file.clone(), item, is_new));
    };
    add("a new definition", in_view, true);
    for (index, item) in workspace.document.file().items.iter().enumerate() {
        if let Item::Declaration(text) = item {
            add(&fit(&text.flat(), 200, "..."), index, false);
        }
    }
    Effect::open(picker)
}

pub fn travel(backwards: bool) -> Effect {
    let (verb, done) = if backwards { ("undo", "Undid") } else { ("redo", "Redid") };
    Effect::workspace(move |workspace, settings| match workspace.travel(backwards) {
        Some(what) => {
            // That state may have been read with imports that have changed since.
            let news = follow_imports(workspace, settings, false).unwrap_or_default();
            Effect::say(format!("{done} {what}.")).and(news)
        }
        None => Effect::say(format!("There is nothing to {verb}.")),
    })
}
