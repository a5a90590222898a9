//! Saving, and keeping the document and the file on disk in step without losing either.

use super::opening::{completing_paths, file_name, typed_path};
use super::{App, Picker, Prompt, Request, Then};
use crate::proof::completed;
use crate::storage::{self, Source, shown};
use crate::syntax::File;
use crate::tui::action::Action;
use crate::tui::state::{Aim, Disk, Workspace, unused_beside};
use crate::tui::theme::Ink;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Writes the document, with the derivations that the check has found, and says where.
fn write(workspace: &mut Workspace, disk: &mut Disk) -> Result<String, String> {
    let (session, file) = (&workspace.checking.session, workspace.document.file());
    let file = completed(file, session.all_ready()).unwrap_or_else(|_| (**file).clone());
    let backup = disk.write(file.text())?;
    workspace.document.amend(file);
    workspace.document.mark_saved();
    let kept =
        backup.map(|backup| format!(" What another program had written is kept as {}.", file_name(&backup)));
    Ok(format!("Saved {}.{}", file_name(&disk.path), kept.unwrap_or_default()))
}

impl App {
    /// Goes on with `then`, after asking what is to become of unsaved work.
    pub(super) fn leave(&mut self, then: impl Fn(&mut App) + 'static) {
        let Some(workspace) = self.workspace.as_ref().filter(|workspace| workspace.document.is_modified())
        else {
            return then(self);
        };
        let (then, title): (Then, _) = (Rc::new(then), workspace.title.clone());
        let after_saving = then.clone();
        let discard = move |app: &mut App| {
            app.workspace.take().into_iter().for_each(|workspace| workspace.journal.note(None));
            app.screen = super::Screen::Home;
            then(app);
        };
        let picker = Picker::new("Unsaved work").saying(format!("{title} has unsaved edits. Leave it?"));
        let picker = picker.or('w', "Save first", "", move |app| app.save(after_saving.clone()));
        self.pick(picker.or('y', "Yes, discard the edits", "", discard).or('n', "No, stay", "", |_| {}));
    }

    pub(super) fn save(&mut self, then: Then) {
        self.follow_disk(true);
        let Some(workspace) = self.workspace.as_mut().filter(|_| self.overlay.is_none()) else { return };
        match workspace.disk.take() {
            None => self.save_as(then),
            Some(disk)
                if workspace.document.is_modified()
                    || disk.errors.is_none() && disk.text != Some(workspace.document.file().text()) =>
            {
                self.save_to(disk, true, &then);
            }
            disk => {
                workspace.disk = disk;
                self.say("Nothing to save: there are no unsaved edits.");
                then(self);
            }
        }
    }

    /// `is_own` says that `disk` is the workspace's, and goes back to it whatever happens.
    fn save_to(&mut self, mut disk: Disk, is_own: bool, then: &Then) {
        let Some(workspace) = &mut self.workspace else { return };
        let (outcome, path) = (write(workspace, &mut disk), disk.path.clone());
        if is_own || outcome.is_ok() {
            (workspace.title, workspace.disk) = (file_name(&path), Some(disk));
        }
        match outcome {
            Ok(saved) => {
                workspace.changed(Aim::Here);
                self.settings.folders.note_recent(&path);
                self.tell(Ink::Good, saved);
                then(self);
            }
            Err(why) => self.complain(format!(
                "Not saved: {why}. The work is still here; {} saves it elsewhere.",
                self.key(Action::SaveAs)
            )),
        }
    }

    pub(super) fn save_as(&mut self, then: Then) {
        let Some(workspace) = &self.workspace else { return };
        let fresh = PathBuf::from(format!("my-{}.nfb", workspace.title));
        let taken = workspace.disk.as_ref().map_or(fresh, |disk| disk.path.clone());
        let suggestion = if taken.exists() { unused_beside(&taken, "copy") } else { taken };
        let suggestion = std::env::current_dir()
            .ok()
            .and_then(|here| suggestion.strip_prefix(here).ok())
            .unwrap_or(&suggestion);
        let encoding = workspace.disk.as_ref().map(|disk| disk.encoding);
        self.ask_where("Save as", suggestion, move |app, path| {
            // A file whose encoding cannot hold the text has this way out.
            let text =
                app.workspace.as_ref().map(|workspace| workspace.document.file().text()).unwrap_or_default();
            let encoding = encoding.filter(|encoding| encoding.encode(&text).is_ok()).unwrap_or_default();
            app.save_to(Disk::new(path, Source { encoding, ..Source::default() }), false, &then);
        });
    }

    /// Asks for the name of a file to write, and again before one is overwritten.
    pub(super) fn ask_where(
        &mut self,
        title: &str,
        suggestion: &Path,
        write: impl Fn(&mut App, &Path) + 'static,
    ) {
        let write = Rc::new(write);
        let confirm = move |app: &mut App, text: &str| {
            let (path, write) = (typed_path(text)?, write.clone());
            match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
                Some(folder) => return Err(format!("there is no folder {}", shown(folder)).into()),
                None if path.is_dir() => return Err("this is a folder; name a file in it".to_owned().into()),
                None if path.exists() => {
                    let picker = Picker::new("Overwrite?").saying(format!("{} exists.", shown(&path)));
                    app.pick(picker.or('n', "No, keep it", "", |_| {}).or(
                        'y',
                        "Yes, overwrite it",
                        "",
                        move |app| write(app, &path),
                    ));
                }
                None => write(app, &path),
            }
            Ok(())
        };
        self.ask(completing_paths(Prompt::new(title, &suggestion.to_string_lossy(), confirm)));
    }

    /// Reacts if the file has changed on disk.
    pub(super) fn follow_disk(&mut self, surely: bool) {
        let Some(workspace) = &mut self.workspace else { return };
        let Some((change, disk)) =
            workspace.disk.as_mut().and_then(|disk| Some((disk.change(surely)?, disk)))
        else {
            return;
        };
        match change.and_then(|source| source.parse()) {
            Ok(file) if file.text() == workspace.document.file().text() => {
                disk.is_foreign = false;
                workspace.document.mark_saved();
                workspace.keep_unsaved();
                self.needs_drawing = true;
            }
            Ok(file) if workspace.document.is_modified() => self.settle_conflict(file),
            Ok(file) => self.load(file, "The file changed on disk, and is checked again."),
            // Editors remove a file for a moment when they save it, so this marks nothing as unsaved.
            Err(_) if !disk.path.exists() => self
                .warn(format!("The file is gone from the disk; {} writes it again.", self.key(Action::Save))),
            Err(errors) => {
                disk.errors = Some(errors.clone());
                let first = errors.lines().next().unwrap_or_default().rsplit('/').next().unwrap_or_default();
                self.complain(format!(
                    "{first}. The last good state is kept; {} lists the errors.",
                    self.key(Action::Recheck)
                ));
            }
        }
    }

    fn load(&mut self, file: File, message: &str) {
        let Some(workspace) = &mut self.workspace else { return };
        workspace.document.replace(file, "reading the file again");
        workspace.document.mark_saved();
        if let Some(disk) = &mut workspace.disk {
            disk.is_foreign = false;
        }
        workspace.changed(Aim::Here);
        self.say(message);
    }

    pub(super) fn settle_conflict(&mut self, on_disk: File) {
        let Some(Workspace { disk: Some(disk), document, .. }) = &self.workspace else { return };
        let (aside, text) = (unused_beside(&disk.path, "mine"), document.file().text());
        let (mine, theirs) = (file_name(&aside), file_name(&unused_beside(&disk.path, "disk")));
        let reload = move |app: &mut App| match storage::write(&aside, text.as_bytes()) {
            Ok(()) => app.load(
                on_disk.clone(),
                &format!("The file is reloaded, and your edits are kept as {}.", file_name(&aside)),
            ),
            Err(why) => {
                app.complain(format!("Not reloaded, since your edits could not be put aside: {why}."))
            }
        };
        let picker = Picker::new("The file changed on disk")
            .saying("You have unsaved edits too. Both versions will be kept.");
        let picker =
            picker.or('m', "Keep mine", &format!("a save first copies the disk's to {theirs}"), |_| {});
        self.pick(picker.or('r', "Reload", &format!("yours goes to {mine}"), reload));
    }

    pub(super) fn recheck(&mut self) {
        self.follow_disk(true);
        let Some(workspace) = &mut self.workspace else { return };
        workspace.check_from_scratch();
        if let Some(errors) = workspace.disk.as_ref().and_then(|disk| disk.errors.clone()) {
            self.read_errors("The file on disk has errors; the last good state is kept", &errors);
        }
    }

    pub(super) fn open_editor(&mut self) {
        let request: Then = Rc::new(|app| {
            app.request =
                app.workspace.as_ref().and_then(|it| Some(Request::Edit(it.disk.as_ref()?.path.clone())))
        });
        match &self.workspace {
            Some(Workspace { disk: Some(disk), document, .. })
                if !document.is_modified() && disk.errors.is_some() =>
            {
                request(self)
            }
            Some(Workspace { disk: Some(_), document, .. }) if document.is_modified() => {
                let picker = Picker::new("Unsaved work")
                    .saying("The editor opens the file on disk, which lacks your edits.");
                self.pick(picker.or('w', "Save, then edit", "", move |app| app.save(request.clone())).or(
                    'n',
                    "Not now",
                    "",
                    |_| {},
                ));
            }
            Some(Workspace { disk: None, .. }) => {
                self.save(request);
                self.say("The editor needs a file, so this has to be saved first.");
            }
            _ => self.save(request),
        }
    }

    pub fn after_editor(&mut self, outcome: Result<(), String>) {
        (self.notice, self.needs_drawing) = (None, true);
        self.follow_disk(true);
        match (outcome, self.workspace.as_ref().and_then(|workspace| workspace.disk.as_ref()?.errors.clone()))
        {
            (Err(why), _) => self.complain(why),
            (_, Some(errors)) => {
                self.read_errors("The file has errors; the last good state is kept", &errors)
            }
            _ => {}
        }
    }
}
