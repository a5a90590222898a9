//! Typing and changing claims and definitions; undo and redo.

use super::opening::open_scratch;
use crate::calculus::{self, CalculusRef};
use crate::export::Run;
use crate::proof::edit::Edit;
use crate::syntax::{self, Diagnostics, File, Item, fit, parse_file};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Picker, Prompt};
use crate::tui::state::{Aim, Desk, Screen, Spot, Workspace};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Bytes in a line that can be edited in a prompt.
const LONGEST_LINE: usize = 20_000;

/// `name: rest`, with the offset of `rest`.
fn named(text: &str) -> (Option<&str>, usize) {
    text.split_once(':').map_or((None, 0), |(name, _)| (Some(name.trim()), name.len() + 1))
}

/// A claim or a term, in the chosen calculus or else the first that has its constructs.
fn read_new(text: &str, file: &File, chosen: CalculusRef) -> Result<(CalculusRef, Option<Run>), Feedback> {
    let (name, from) = named(text);
    if let Some(name) = name.filter(|name| {
        parse_file(&format!("claim {name}: x ~ x")).is_err() || file.item_of(Name::new(name)).is_some()
    }) {
        return Err(format!("`{name}` is taken, or cannot name a claim").into());
    }
    let read = |calculus: CalculusRef| match name.is_some() || syntax::is_pair(text) {
        true => syntax::parse_pair(&text[from..], calculus, &file.scope, None).map(|_| (calculus, None)),
        false => syntax::parse_term(text, calculus, &file.scope).map(|term| {
            (calculus, Some(Run { calculus, scope: file.scope.clone(), term, normalize: false }))
        }),
    };
    let attempts = [chosen].into_iter().chain(calculus::ALL).map(read);
    Diagnostics::best(attempts).map_err(|errors| Feedback::of(&errors, 0, from))
}

/// Opens a prompt, unless what it starts with is too long for one.
pub fn ask(desk: &Desk, prompt: Prompt) -> Effect {
    if prompt.input.value().len() > LONGEST_LINE {
        let editor = desk.key(Action::Editor);
        return Effect::warn(format!("This is too long to change here; {editor} opens your editor."));
    }
    Effect::open(prompt)
}

pub fn new_claim(desk: &Desk) -> Effect {
    let Ok(empty) = parse_file("") else { return Effect::Nothing };
    let joined = desk.shown().filter(|workspace| !workspace.is_tutorial);
    let joins = joined.is_some();
    let file = joined.map_or(Arc::new(empty), |workspace| workspace.document.file().clone());
    let in_view = desk.claim().map(|claim| claim.calculus).or(desk.run().map(|run| run.calculus));
    let chosen = Rc::new(Cell::new(in_view.unwrap_or(file.calculus)));
    let title = |calculus: CalculusRef| format!("A claim or a term, in {}", calculus.name());
    let (for_check, for_tab) = ((file.clone(), chosen.clone()), chosen.clone());

    let prompt = Prompt::new(&title(chosen.get()), "", move |desk, text| {
        let (calculus, run) = read_new(text, &file, chosen.get())?;
        if let Some(run) = run {
            return Ok(Effect::StepThrough(run));
        }
        let (name, from) = named(text);
        let whole = file.text_with_claim(calculus, name, &text[from..]);
        if !joins {
            return Ok(open_scratch(desk, whole));
        }
        let edit = Effect::edit(Edit::rewriting(&whole, "a new claim")?, Aim::Here);
        Ok(edit.and(Effect::Select(Spot::Claim(file.claims().count()))).and(Effect::Show(Screen::Proof)))
    })
    .like(r"\x. y x ~ y, or I !~ Omega, or <shift shift>")
    .checked(move |_, text| match read_new(text, &for_check.0, for_check.1.get()) {
        Ok((calculus, run)) => Feedback::fine(format!(
            "a {} in {}",
            if run.is_some() { "term" } else { "claim" },
            calculus.name()
        )),
        Err(feedback) => feedback,
    });
    let next_calculus = move |prompt: &mut Prompt| {
        let mut after = calculus::ALL.into_iter().skip_while(|calculus| *calculus != for_tab.get());
        for_tab.set(after.nth(1).unwrap_or(calculus::LAMBDA));
        prompt.title = title(for_tab.get());
        prompt.feedback = Feedback::default();
    };
    Effect::open(prompt.with_tab("calculus", next_calculus))
}

/// The number of the selected claim among the items of the file, or with none their count.
pub fn selected_item(workspace: &Workspace) -> usize {
    let file = workspace.document.file();
    workspace.claim().and_then(|claim| file.item_of(claim.name)).unwrap_or(file.items.len())
}

/// Changes the first statement of an item, or adds a definition before it.
pub fn type_statement(desk: &Desk, file: Arc<File>, item: usize, is_new: bool) -> Effect {
    let written = file.items.get(item).filter(|_| !is_new).map_or("def ".into(), |item| item.head().flat());
    let before = file.declarations_before(item);
    let is_removable = !is_new && matches!(file.items.get(item), Some(Item::Declaration(_)));
    let check = Rc::new(move |text: &str| match parse_file(&format!("{before}{text}")) {
        Ok(_) if text.trim().is_empty() && !is_removable => Err("write a statement".to_owned().into()),
        Ok(_) => Ok(()),
        Err(errors) => Err(Feedback::of(&errors, before.len(), 0)),
    });
    let for_enter = check.clone();
    let write = move |_: &Desk, text: &str| {
        for_enter(text)?;
        let text = text.trim();
        let what = format!("`{}`", fit(text, 30, "..."));
        let edit = match text {
            "" => Edit::rewriting(&file.text_without(item), "removing a definition"),
            _ if is_new => Edit::rewriting(&file.text_with_declaration(item, text.into()), what),
            _ => Edit::rewriting(&file.text_with_head(item, text.into()), what),
        };
        Ok(Effect::edit(edit?, Aim::Here))
    };
    let title = match (is_new, is_removable) {
        (true, _) => "A new definition",
        (false, true) => "Change, or clear to remove",
        (false, false) => "Change the claim",
    };
    ask(
        desk,
        Prompt::new(title, &written, write).checked(move |_, text| check(text).err().unwrap_or_default()),
    )
}

pub fn definitions(workspace: &Workspace) -> Effect {
    let mut picker = Picker::new("Definitions").searchable();
    let mut add = |label: &str, item: usize, is_new: bool| {
        let file = workspace.document.file().clone();
        picker.add(None, label, "", move |desk| type_statement(desk, file.clone(), item, is_new));
    };
    add("a new definition", selected_item(workspace), true);
    for (index, item) in workspace.document.file().items.iter().enumerate() {
        if let Item::Declaration(text) = item {
            add(&fit(&text.flat(), 200, "..."), index, false);
        }
    }
    Effect::open(picker)
}

pub fn travel(backwards: bool) -> Effect {
    let (verb, done) = if backwards { ("undo", "Undid") } else { ("redo", "Redid") };
    Effect::workspace(move |workspace, _| match workspace.travel(backwards) {
        Some(what) => Effect::say(format!("{done} {what}.")),
        None => Effect::say(format!("There is nothing to {verb}.")),
    })
}
