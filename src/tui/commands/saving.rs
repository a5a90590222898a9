//! Saving, and keeping the document and the file on disk in step without losing either.

use super::paths::{ask_where, file_name, typed_proof_path};
use crate::export::check_fit_for_text;
use crate::proof::completed;
use crate::storage::{self, Source, unused_beside};
use crate::syntax::File;
use crate::tui::action::Action;
use crate::tui::effect::{Effect, Request, Then};
use crate::tui::overlays::{Page, Picker};
use crate::tui::settings::Settings;
use crate::tui::state::{Aim, Desk, Disk, Imports, Workspace};
use crate::tui::theme::Ink;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Writes the document, with the derivations that the check has found, and says where.
fn write(workspace: &mut Workspace, disk: &mut Disk, is_own: bool) -> Result<String, String> {
    if storage::is_stream(&disk.path) {
        return Err(format!("{} is a device or a pipe, not a file", file_name(&disk.path)));
    }
    storage::check_not_hobbits(&disk.path, hobbits_file(workspace))?;
    let (session, file) = (&workspace.checking.session, workspace.document.file());
    let file = completed(file, session.all_ready()).unwrap_or_else(|_| (**file).clone());
    let text_before = file.text();
    let file = storage::relocated(&file, &disk.path)?;
    let moved =
        if file.text() == text_before { "" } else { " Its imports are rewritten to name the same files." };
    let (backup, what) = if is_own {
        (disk.write(file.text())?, "another program had written")
    } else {
        check_fit_for_text(&disk.path)?;
        let origin = workspace.disk.as_ref().map(|origin| origin.path.as_path());
        (disk.write_anew(file.text(), origin)?, "it held")
    };
    if !is_own {
        workspace.imports = Imports::new(storage::importer(Some(&disk.path)));
    }
    workspace.document.amend(file);
    workspace.document.mark_saved();
    let kept = backup.map(|backup| format!(" What {what} is kept as {}.", file_name(&backup)));
    Ok(format!("Saved {}.{}{moved}", file_name(&disk.path), kept.unwrap_or_default()))
}

/// Goes on with `then`, after asking what is to become of unsaved work.
pub fn leave(desk: &Desk, then: Then) -> Effect {
    let Some(workspace) = desk.workspace.as_ref().filter(|workspace| workspace.document.is_modified()) else {
        return then(desk);
    };
    // Its edits are exercises. Once it has been saved, it is a file like any other.
    if workspace.is_tutorial && workspace.disk.is_none() {
        return discard().and(Effect::Later(then));
    }
    let after_saving = then.clone();
    let picker = Picker::new("Unsaved work")
        .saying(format!("{} has unsaved edits. Leave it?", workspace.title))
        .or('w', "Save first", "", move |_| save(after_saving.clone()))
        .or('y', "Yes, discard the edits", "", move |_| discard().and(Effect::Later(then.clone())))
        .or('n', "No, stay", "", |_| Effect::Nothing);
    Effect::open(picker)
}

fn discard() -> Effect {
    Effect::workspace(|workspace, _| {
        workspace.journal.note(None);
        Effect::Replace(None)
    })
}

pub fn save(then: Then) -> Effect {
    Effect::workspace(|workspace, settings| {
        let news = follow_disk(workspace, settings, true);
        // A conflict has to be settled first.
        if matches!(news, Some(Effect::Open(_))) {
            return news.unwrap_or_default();
        }
        let is_behind =
            |disk: &Disk| disk.errors.is_none() && disk.text != Some(workspace.document.file().text());
        if hobbits_file(workspace).is_some() {
            let reason = Effect::say("A .bils file is never written, so this is saved as a .nfb file.");
            return save_as(workspace, then).and(reason);
        }
        match workspace.disk.take() {
            None => save_as(workspace, then),
            Some(disk) if workspace.document.is_modified() || is_behind(&disk) => {
                save_to(workspace, settings, disk, true, then)
            }
            disk => {
                workspace.disk = disk;
                Effect::say("Nothing to save: there are no unsaved edits.").and(Effect::Later(then))
            }
        }
    })
}

/// The `.bils` file that the document is the translation of.
fn hobbits_file(workspace: &Workspace) -> Option<&Path> {
    workspace.disk.as_ref().map(|disk| disk.path.as_path()).filter(|path| storage::is_hobbits(path))
}

/// `is_own` says that `disk` is the workspace's, and goes back to it whatever happens.
fn save_to(
    workspace: &mut Workspace,
    settings: &Settings,
    mut disk: Disk,
    is_own: bool,
    then: Then,
) -> Effect {
    let outcome = write(workspace, &mut disk, is_own);
    let path = disk.path.clone();
    if is_own || outcome.is_ok() {
        workspace.title = file_name(&path);
        workspace.disk = Some(disk);
    }
    match outcome {
        Ok(saved) => {
            workspace.changed(Aim::Here);
            settings.folders.note_recent(&path);
            Effect::Say(Ink::Good, saved).and(Effect::Later(then))
        }
        Err(why) => Effect::complain(format!(
            "Not saved: {why}. The work is still here; {} saves it elsewhere.",
            settings.keymap.key(Action::SaveAs)
        )),
    }
}

pub fn save_as(workspace: &Workspace, then: Then) -> Effect {
    let fresh = PathBuf::from(format!("my-{}.nfb", workspace.title));
    let taken = workspace.disk.as_ref().map_or(fresh, |disk| disk.path.clone());
    let taken = hobbits_file(workspace).map_or(taken, |path| path.with_extension("nfb"));
    let suggestion = if taken.exists() { unused_beside(&taken, "copy") } else { taken };
    let suggestion = std::env::current_dir()
        .ok()
        .and_then(|here| suggestion.strip_prefix(here).ok())
        .unwrap_or(&suggestion);
    let encoding = workspace.disk.as_ref().map(|disk| disk.encoding);
    ask_where("Save as", suggestion, typed_proof_path, move |_, path| {
        let path = path.to_owned();
        let then = then.clone();
        Effect::workspace(move |workspace, settings| {
            // A file whose encoding cannot hold the text has this way out.
            let text = workspace.document.file().text();
            let encoding = encoding.filter(|encoding| encoding.encode(&text).is_ok()).unwrap_or_default();
            save_to(
                workspace,
                settings,
                Disk::new(&path, Source { encoding, ..Source::default() }),
                false,
                then,
            )
        })
    })
}

/// Reacts if the file or one that it imports has changed on disk. `surely` distrusts the file's date.
pub fn follow_disk(workspace: &mut Workspace, settings: &Settings, surely: bool) -> Option<Effect> {
    let have_imports_changed =
        workspace.imports.renew(workspace.disk.as_ref().map(|disk| disk.path.as_path()));
    if have_imports_changed && let Some(disk) = &mut workspace.disk {
        disk.retry();
    }
    let of_file = follow_file(workspace, settings, surely);
    let of_imports = follow_imports(workspace, settings, have_imports_changed);
    of_file.filter(|news| !matches!(news, Effect::Nothing) || of_imports.is_none()).or(of_imports)
}

/// Reads the document again if its imports are not those on the disk. That is no edit, so it is not undone.
pub fn follow_imports(workspace: &mut Workspace, settings: &Settings, have_changed: bool) -> Option<Effect> {
    let was_failing = workspace.imports.errors().is_some();
    match workspace.imports.reread(workspace.document.file(), &workspace.title)? {
        Ok(file) => {
            let is_news = have_changed && !file.imports.is_empty();
            workspace.document.refresh(file);
            workspace.changed(workspace.aim);
            Some(match is_news {
                true => Effect::say("An imported file changed, and the claims are checked again."),
                false => Effect::Nothing,
            })
        }
        Err(_) if was_failing => None,
        Err(errors) => Some(complain_of(&errors, settings)),
    }
}

fn complain_of(errors: &str, settings: &Settings) -> Effect {
    let first = errors.lines().next().unwrap_or_default();
    let (path, rest) = first.split_once(':').unwrap_or((first, ""));
    Effect::complain(format!(
        "{}:{rest}. The last good state is kept; {} lists the errors.",
        path.rsplit('/').next().unwrap_or_default(),
        settings.keymap.key(Action::Recheck)
    ))
}

fn follow_file(workspace: &mut Workspace, settings: &Settings, surely: bool) -> Option<Effect> {
    let disk = workspace.disk.as_mut()?;
    let key = |action| settings.keymap.key(action);
    Some(match disk.change(surely)?.and_then(|source| source.parse_importing(&workspace.imports.importer)) {
        Ok(file) if file.text() == workspace.document.file().text() => {
            disk.is_foreign = false;
            workspace.document.mark_saved();
            workspace.keep_unsaved();
            Effect::Nothing
        }
        Ok(file) if workspace.document.is_modified() => settle_conflict(workspace, file),
        Ok(file) => {
            load(workspace, file);
            Effect::say("The file changed on disk, and is checked again.")
        }
        // Editors remove a file for a moment when they save it, so this marks nothing as unsaved.
        Err(_) if !disk.path.exists() => {
            Effect::warn(format!("The file is gone from the disk; {} writes it again.", key(Action::Save)))
        }
        Err(errors) => {
            disk.errors = Some(errors.clone());
            complain_of(&errors, settings)
        }
    })
}

fn load(workspace: &mut Workspace, file: File) {
    workspace.document.replace(file, "reading the file again");
    workspace.document.mark_saved();
    if let Some(disk) = &mut workspace.disk {
        disk.is_foreign = false;
    }
    workspace.changed(Aim::Here);
}

pub fn settle_conflict(workspace: &Workspace, on_disk: File) -> Effect {
    let Some(disk) = &workspace.disk else { return Effect::Nothing };
    let path = disk.path.clone();
    let mine = file_name(&unused_beside(&path, "mine"));
    let theirs = file_name(&unused_beside(&disk.path, "disk"));
    let picker = Picker::new("The file changed on disk")
        .saying("You have unsaved edits too. Both versions will be kept.")
        .or('m', "Keep mine", &format!("a save first copies the disk's to {theirs}"), |_| Effect::Nothing)
        .or('r', "Reload", &format!("yours goes to {mine}"), move |_| reload(on_disk.clone(), path.clone()));
    Effect::open(picker)
}

fn reload(on_disk: File, path: PathBuf) -> Effect {
    Effect::workspace(move |workspace, _| {
        let aside = match storage::put_aside(&path, "mine", workspace.document.file().text().as_bytes()) {
            Ok(aside) => aside,
            Err(why) => {
                return Effect::complain(format!(
                    "Not reloaded, since your edits could not be put aside: {why}."
                ));
            }
        };
        load(workspace, on_disk);
        Effect::say(format!("The file is reloaded, and your edits are kept as {}.", file_name(&aside)))
    })
}

/// Reads the file again, and lists its errors under `title` if it has any.
fn reread(workspace: &mut Workspace, settings: &Settings, title: &str) -> Effect {
    let news = follow_disk(workspace, settings, true).unwrap_or_default();
    match workspace.disk.as_ref().and_then(|disk| disk.errors.as_ref()).or(workspace.imports.errors()) {
        Some(errors) => news.and(Effect::open(Page::of_errors(title, errors))),
        None => news,
    }
}

pub fn recheck() -> Effect {
    Effect::workspace(|workspace, settings| {
        let news = reread(workspace, settings, "The file on disk has errors; the last good state is kept");
        workspace.check_from_scratch();
        news
    })
}

pub fn open_editor(workspace: &Workspace) -> Effect {
    let request: Then =
        Rc::new(|desk| match desk.workspace.as_ref().and_then(|workspace| workspace.disk.as_ref()) {
            Some(disk) => Effect::Request(Request::Edit(disk.path.clone())),
            None => Effect::Nothing,
        });
    match &workspace.disk {
        None => save(request).and(Effect::say("The editor needs a file, so this has to be saved first.")),
        Some(_) if workspace.document.is_modified() => {
            let picker = Picker::new("Unsaved work")
                .saying("The editor opens the file on disk, which lacks your edits.")
                .or('w', "Save, then edit", "", move |_| save(request.clone()))
                .or('n', "Not now", "", |_| Effect::Nothing);
            Effect::open(picker)
        }
        Some(disk) if disk.errors.is_some() || storage::is_hobbits(&disk.path) => Effect::Later(request),
        Some(_) => save(request),
    }
}

pub fn after_editor(outcome: Result<(), String>) -> Effect {
    Effect::workspace(|workspace, settings| match outcome {
        Ok(()) => reread(workspace, settings, "The file has errors; the last good state is kept"),
        Err(why) => follow_disk(workspace, settings, true).unwrap_or_default().and(Effect::complain(why)),
    })
}
