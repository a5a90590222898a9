//! Typing and changing claims and definitions; undo and redo.

use super::{App, Feedback, Pane, Picker, Prompt, Screen};
use crate::calculus::{self, CalculusRef};
use crate::export::Run;
use crate::kernel::Owner;
use crate::syntax::{self, Claim, Diagnostics, File, Item, fit, parse_file};
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::state::Aim;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Bytes in a line that can be edited in a prompt.
const LONGEST_LINE: usize = 20_000;

/// `name: rest`, with the offset of `rest`.
pub fn named(text: &str) -> (Option<&str>, usize) {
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

impl App {
    /// `text`, unless it is too long for a prompt, which the user is told.
    pub(super) fn typable(&mut self, text: String) -> Option<String> {
        if text.len() > LONGEST_LINE {
            self.warn(format!(
                "This is too long to change here; {} opens your editor.",
                self.key(Action::Editor)
            ));
        }
        (text.len() <= LONGEST_LINE).then_some(text)
    }

    /// Replaces the whole text of the file, as one step to undo.
    pub(super) fn rewrite(&mut self, text: &str, what: &str) -> Result<(), Feedback> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        let before = workspace.document.file().clone();
        let file = parse_file(text).map_err(|errors| {
            let (line, why) =
                errors.first().map(|first| (first.line(text), first.summary())).unwrap_or_default();
            format!("line {line} of the file would be wrong: {why}")
        })?;
        workspace.document.replace(file, what);
        workspace.changed(Aim::Here);
        // A definition can change what a claim says while its text stays the same.
        let old: FxHashMap<Name, &Arc<Claim>> = before.claims().map(|claim| (claim.name, claim)).collect();
        let has_shifted = |new: &&Arc<Claim>| {
            old.get(&new.name).is_some_and(|old| {
                !old.scope.agrees_with(&new.scope) && (old.goal != new.goal || !old.pairs().eq(new.pairs()))
            })
        };
        let shifted: Vec<&str> =
            workspace.claims().iter().filter(has_shifted).map(|claim| claim.name.as_str()).take(12).collect();
        if !shifted.is_empty() {
            self.warn(format!(
                "This changes the meaning of {}; {} undoes it.",
                shifted.join(", "),
                self.key(Action::Undo)
            ));
        }
        Ok(())
    }

    pub(super) fn new_claim(&mut self) {
        let Ok(empty) = parse_file("") else { return };
        let joins = self.shown().is_some_and(|workspace| !workspace.is_tutorial);
        let file = self
            .shown()
            .filter(|_| joins)
            .map_or(Arc::new(empty), |workspace| workspace.document.file().clone());
        let in_view = self.shown().and_then(|workspace| workspace.claim()).map(|claim| claim.calculus);
        let of_term = self.term.as_ref().filter(|_| self.screen == Screen::Term).map(|(run, _)| run.calculus);
        let chosen = Rc::new(Cell::new(in_view.or(of_term).unwrap_or(file.calculus)));
        let title = |calculus: CalculusRef| format!("A claim or a term, in {}", calculus.name());
        let (for_check, for_tab) = ((file.clone(), chosen.clone()), chosen.clone());

        let mut prompt = Prompt::new(&title(chosen.get()), "", move |app, text| {
            let ((calculus, run), (name, from)) = (read_new(text, &file, chosen.get())?, named(text));
            match run {
                Some(run) => app.open_term(run),
                None if joins => {
                    app.rewrite(&file.text_with_claim(calculus, name, &text[from..]), "a new claim")?;
                    app.workspace
                        .iter_mut()
                        .for_each(|workspace| workspace.select_claim(workspace.claims().len() - 1));
                    app.screen = Screen::Proof;
                }
                None => app.open_scratch(file.text_with_claim(calculus, name, &text[from..])),
            }
            Ok(())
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
            (prompt.title, prompt.feedback) = (title(for_tab.get()), Feedback::default());
        };
        prompt.on_tab = Some(("calculus", Rc::new(next_calculus)));
        self.ask(prompt);
    }

    /// The selected pair, unless it is the claim that is selected.
    pub(super) fn selected_pair(&self) -> Option<Name> {
        let workspace =
            self.shown().filter(|workspace| workspace.path().is_none() && self.focus != Pane::Claims)?;
        if let Owner::Pair(name) = workspace.entry()?.owner { Some(name) } else { None }
    }

    pub(super) fn selected_item(&self) -> Option<(Arc<File>, usize)> {
        let file = self.shown()?.document.file();
        let item = self.shown()?.claim().and_then(|claim| file.item_of(claim.name));
        Some((file.clone(), item.unwrap_or(file.items.len())))
    }

    pub(super) fn change(&mut self) {
        match (self.selected_pair(), self.selected_item()) {
            (Some(name), _) => self.type_pair(Some(name)),
            (None, Some((file, item))) if item < file.items.len() => self.type_statement(file, item, false),
            _ => self.new_claim(),
        }
    }

    /// Changes the first statement of an item, or adds a definition before it.
    fn type_statement(&mut self, file: Arc<File>, item: usize, is_new: bool) {
        let written =
            file.items.get(item).filter(|_| !is_new).map_or("def ".into(), |item| item.head().flat());
        let Some(written) = self.typable(written) else { return };
        let before = file.declarations_before(item);
        let is_removable = !is_new && matches!(file.items.get(item), Some(Item::Declaration(_)));
        let check = Rc::new(move |text: &str| match parse_file(&format!("{before}{text}")) {
            Ok(_) if text.trim().is_empty() && !is_removable => Err("write a statement".to_owned().into()),
            Ok(_) => Ok(()),
            Err(errors) => Err(Feedback::of(&errors, before.len(), 0)),
        });
        let for_enter = check.clone();
        let write = move |app: &mut App, text: &str| {
            for_enter(text)?;
            if text.trim().is_empty() {
                return app.rewrite(&file.text_without(item), "removing a definition");
            }
            let whole = if is_new {
                file.text_with_declaration(item, text.trim().into())
            } else {
                file.text_with_head(item, text.trim().into())
            };
            app.rewrite(&whole, &format!("`{}`", fit(text.trim(), 30, "...")))
        };
        let prompt = Prompt::new(
            if is_new {
                "A new definition"
            } else if is_removable {
                "Change, or clear to remove"
            } else {
                "Change the claim"
            },
            &written,
            write,
        );
        self.ask(prompt.checked(move |_, text| check(text).err().unwrap_or_default()));
    }

    pub(super) fn definitions(&mut self) {
        let Some((file, claim)) = self.selected_item() else { return };
        let (mut picker, for_new) = (Picker::new("Definitions"), file.clone());
        picker.query = Some(Default::default());
        picker.add(None, "a new definition", "", move |app| app.type_statement(for_new.clone(), claim, true));
        for (index, item) in
            file.items.iter().enumerate().filter(|(_, item)| matches!(item, Item::Declaration(_)))
        {
            let file = file.clone();
            picker.add(None, &fit(&item.head().flat(), 200, "..."), "", move |app| {
                app.type_statement(file.clone(), index, false)
            });
        }
        self.pick(picker);
    }

    pub(super) fn travel(&mut self, backwards: bool) {
        let Some(workspace) = self.shown_mut() else { return };
        let before = workspace.document.file().clone();
        let Some(what) = (if backwards { workspace.document.undo() } else { workspace.document.redo() })
        else {
            return self.say(if backwards {
                "There is nothing to undo."
            } else {
                "There is nothing to redo."
            });
        };
        workspace.changed(Aim::Here);
        // An edit that is undone out of sight would seem to be lost.
        let kept: rustc_hash::FxHashSet<_> = before.claims().map(Arc::as_ptr).collect();
        let is_changed = |claim: &Arc<Claim>| !kept.contains(&Arc::as_ptr(claim));
        if let Some(claim) = workspace
            .claims()
            .iter()
            .position(is_changed)
            .filter(|_| !workspace.claim().is_some_and(is_changed))
        {
            workspace.select_claim(claim);
        }
        self.say(format!("{} {what}.", if backwards { "Undid" } else { "Redid" }));
    }
}
