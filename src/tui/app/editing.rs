//! Typing, changing and removing pairs, claims and definitions; undo and redo.

use super::{App, Feedback, Pane, Picker, Prompt, Screen, Then};
use crate::calculus::{self, CalculusRef};
use crate::export::Run;
use crate::kernel::{By, Derivation, Fault};
use crate::proof::{Patch, Report};
use crate::syntax::{self, Claim, Expectation, File, Item, Owner, Statement, fit, is_pair_name, parse_file};
use crate::term::{Name, Pair};
use crate::tui::action::Action;
use crate::tui::state::Aim;
use petgraph::graph::NodeIndex;
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// Bytes in a line that can be edited in a prompt.
const LONGEST_LINE: usize = 20_000;

/// `name: rest`, with the offset of `rest`.
fn named(text: &str) -> (Option<&str>, usize) {
    text.split_once(':').map_or((None, 0), |(name, _)| (Some(name.trim()), name.len() + 1))
}

/// A typed pair, with its name and its text. `old` is the pair that it replaces.
fn read_pair<'t>(text: &'t str, claim: &Claim, old: Option<Name>) -> Result<(Name, Pair, &'t str), Feedback> {
    let (name, from) = named(text);
    let is_free = |name: &Name| Some(*name) == old || claim.pairs().all(|(taken, _)| taken != *name);
    let name = match name {
        Some(name) if !is_pair_name(name, claim.calculus) => {
            return Err(format!("`{name}` cannot name a pair").into());
        }
        Some(name) => {
            Some(Name::new(name)).filter(is_free).ok_or(format!("there is already a pair named `{name}`"))?
        }
        None => old
            .or_else(|| (claim.pairs().count() + 1..).map(|n| Name::new(&format!("p{n}"))).find(is_free))
            .unwrap_or(Name::hole()),
    };
    match syntax::parse_pair(&text[from..], claim.calculus, &claim.scope, Some(claim)) {
        Ok((pair, Expectation::Bisimilar)) => Ok((name, pair, text[from..].trim())),
        Ok(_) => Err("a pair of a relation is written with `~`".to_owned().into()),
        Err(errors) => Err(Feedback::of(&errors, 0, from)),
    }
}

/// Puts `new` for `old` in every written derivation.
fn replace_citations(patch: &mut Patch, claim: &Claim, old: Name, new: &By) {
    for (key, derivation) in
        claim.derivations().filter(|(_, derivation)| derivation.names().any(|name| name == old))
    {
        patch.justify(
            key,
            Some(derivation.map_names(&|name| if name == old { new.clone() } else { By::Name(name) })),
        );
    }
}

/// Cites a new pair wherever a written `todo` is a renaming of it.
fn fill_todos(patch: &mut Patch, report: &Report, name: Name, pair: &Pair) {
    for entry in report.entries.iter().filter(|entry| !entry.problems.is_empty()) {
        for edge in entry.checked.edges().iter().filter(|edge| !entry.was_searched(edge.obligation.label)) {
            let open =
                edge.faults().filter(|(line, fault)| **fault == Fault::Todo && pair.stands_for(&line.pair));
            let filled = open.fold(edge.derivation.clone(), |derivation, (line, _)| {
                derivation.replace(line.index, &Derivation::cite(name))
            });
            if filled != edge.derivation {
                patch.justify((entry.owner, edge.obligation.label), Some(filled));
            }
        }
    }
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
    let best = attempts.min_by_key(|attempt| attempt.as_ref().err().map(|errors| errors.count()));
    best.unwrap_or_else(|| read(chosen)).map_err(|errors| Feedback::of(&errors, 0, from))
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
    fn rewrite(&mut self, text: &str, what: &str) -> Result<(), Feedback> {
        let Some(workspace) = &mut self.workspace else { return Ok(()) };
        workspace
            .document
            .rewrite(text, what)
            .map_err(|errors| format!("elsewhere in the file: {}", Feedback::of(&errors, 0, 0).text))?;
        workspace.changed(Aim::Here);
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
        let term = self.term.as_ref().filter(|_| self.screen == Screen::Term).map(|(run, _)| run.clone());
        let file =
            term.map_or(file.clone(), |run| Arc::new(File { calculus: run.calculus, ..File::clone(&file) }));
        let chosen = Rc::new(Cell::new(in_view.unwrap_or(file.calculus)));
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
                None => app.open_scratch(
                    File { calculus: calculus::LAMBDA, ..File::clone(&file) }.text_with_claim(
                        calculus,
                        name,
                        &text[from..],
                    ),
                ),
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

    /// A new pair, or one in the place of `old`.
    pub(super) fn type_pair(&mut self, old: Option<Name>) {
        let Some(claim) = self.shown().and_then(|workspace| workspace.claim()).cloned() else {
            return self.new_claim();
        };
        let written = claim
            .parts
            .iter()
            .find(|part| matches!(part.statement, Statement::Pair(name, _) if Some(name) == old));
        let Some(text) = self.typable(written.map_or(String::new(), |part| after_keyword(&part.text.flat())))
        else {
            return;
        };
        let for_check = claim.clone();
        let write = move |app: &mut App, text: &str| {
            let ((name, pair, spelling), mut patch) = (read_pair(text, &claim, old)?, Patch::default());
            patch.spell(name, spelling);
            match (old, app.shown().and_then(|workspace| workspace.fresh_report())) {
                (Some(old), _) if old != name => replace_citations(&mut patch, &claim, old, &By::Name(name)),
                (None, Some(report)) => fill_todos(&mut patch, report, name, &pair),
                _ => {}
            }
            match old {
                Some(old) => patch.change_pair(old, name, pair),
                None => patch.add_pair(name, pair),
            }
            app.shown_mut().into_iter().for_each(|workspace| workspace.prefers_relation = true);
            app.edit(
                &claim,
                patch,
                &format!("{} the pair {name}", if old.is_some() { "changing" } else { "adding" }),
                Aim::Entry(Owner::Pair(name)),
            );
            Ok(())
        };
        let prompt = Prompt::new(if old.is_some() { "Change the pair" } else { "A new pair" }, &text, write)
            .like("t ~ s, or name: t ~ s");
        self.ask(prompt.checked(move |_, text| {
            read_pair(text, &for_check, old)
                .map_or_else(|why| why, |(name, ..)| Feedback::fine(format!("the pair {name}")))
        }));
    }

    /// The selected pair, unless it is the claim that is selected.
    fn selected_pair(&self) -> Option<Name> {
        let workspace =
            self.shown().filter(|workspace| workspace.path().is_none() && self.focus != Pane::Claims)?;
        if let Owner::Pair(name) = workspace.entry()?.owner { Some(name) } else { None }
    }

    fn selected_item(&self) -> Option<(Arc<File>, usize)> {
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
        let check = Rc::new(move |text: &str| match parse_file(&format!("{before}{text}")) {
            Ok(_) if text.trim().is_empty() => Err("write a statement".to_owned().into()),
            Ok(_) => Ok(()),
            Err(errors) => Err(Feedback::of(&errors, before.len(), 0)),
        });
        let for_enter = check.clone();
        let write = move |app: &mut App, text: &str| {
            for_enter(text)?;
            let whole = if is_new {
                file.text_with_declaration(item, text.trim().into())
            } else {
                file.text_with_head(item, text.trim().into())
            };
            app.rewrite(&whole, &format!("`{}`", fit(text.trim(), 30, "...")))
        };
        let prompt = Prompt::new(if is_new { "A new definition" } else { "Change" }, &written, write);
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

    pub(super) fn remove(&mut self) {
        let Some(workspace) = self.shown() else { return };
        let (Some(report), Some((file, item))) = (workspace.fresh_report().cloned(), self.selected_item())
        else {
            return;
        };
        let (what, dependents, remove): (_, Vec<String>, Then) = match self.selected_pair() {
            Some(name) => {
                let (graph, vertex, claim) =
                    (report.graph(), NodeIndex::new(workspace.cursor.entry), report.claim.clone());
                let others = graph.dependents(vertex).into_iter().filter(|(_, source)| *source != vertex);
                let remove = move |app: &mut App| {
                    let mut patch = Patch::default();
                    replace_citations(&mut patch, &claim, name, &By::Todo);
                    patch.remove_pair(name);
                    if app.edit(&claim, patch, &format!("removing the pair {name}"), Aim::Here) {
                        app.say(format!("Removed the pair {name}; {} undoes it.", app.key(Action::Undo)));
                    }
                };
                let owers =
                    others.map(|(link, source)| format!("{} of {}", link.label, graph.0[source].name()));
                (format!("the pair {name}"), owers.collect(), Rc::new(remove))
            }
            None => {
                let (name, session) = (report.claim.name, &workspace.checking.session);
                let later = (0..session.claims().len())
                    .filter_map(|claim| session.ready(claim))
                    .filter(|later| later.lemmas().contains(&name));
                let remove = move |app: &mut App| {
                    if let Err(feedback) =
                        app.rewrite(&file.text_without(item), &format!("removing the claim {name}"))
                    {
                        app.complain(format!("The claim is needed {}.", feedback.text));
                    }
                };
                (
                    format!("the claim {name}"),
                    later.map(|later| format!("the claim {}", later.claim.name)).collect(),
                    Rc::new(remove),
                )
            }
        };
        let rests = match dependents.len() {
            0 => "Nothing rests on it.".into(),
            1..=12 => format!("These rest on it: {}.", dependents.join(", ")),
            count => format!("These rest on it: {}, and {} more.", dependents[..12].join(", "), count - 12),
        };
        self.pick(
            Picker::new(&format!("Remove {what}?"))
                .saying(rests)
                .or('y', "Remove it", "", move |app| remove(app))
                .or('n', "Keep it", "", |_| {}),
        );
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

fn after_keyword(statement: &str) -> String {
    statement.split_once(char::is_whitespace).map_or(statement, |(_, rest)| rest.trim()).into()
}
