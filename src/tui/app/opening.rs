//! The start screen, and opening samples, files and unsaved work.

use super::{App, Feedback, Pane, Picker, Prompt, Screen};
use crate::export::Run;
use crate::proof::Document;
use crate::samples::{self, Sample};
use crate::storage::{Source, is_same_file, shown};
use crate::syntax::{File, parse_file};
use crate::tui::Start;
use crate::tui::action::Action;
use crate::tui::state::{Aim, Disk, Journal, Stepper, Unsaved, Workspace};
use std::path::{Path, PathBuf};
use std::rc::Rc;

#[derive(Clone)]
pub enum Place {
    /// The file that is open.
    Workspace,
    Unsaved(Rc<Unsaved>),
    Tutorial,
    New,
    OtherFile,
    File(PathBuf),
    Sample(&'static Sample),
}

#[derive(Clone)]
pub struct HomeItem {
    pub group: &'static str,
    pub label: String,
    pub detail: String,
    pub place: Place,
}

pub fn file_name(path: &Path) -> String {
    shown(path.file_name().map_or(path, Path::new))
}

/// A path as it is typed, in which `~/` is the home folder.
pub fn typed_path(text: &str) -> Result<PathBuf, Feedback> {
    match (text.trim(), std::env::home_dir()) {
        ("" | "-", _) => Err("write the name of a file".to_owned().into()),
        (text, Some(home)) if text.starts_with("~/") => Ok(home.join(&text[2..])),
        (text, _) => Ok(text.into()),
    }
}

/// Makes Tab complete the name of a file.
pub fn completing_paths(mut prompt: Prompt) -> Prompt {
    let complete = |prompt: &mut Prompt| {
        let typed = prompt.input.value().to_owned();
        let (folder, start) = typed.split_at(typed.rfind(std::path::is_separator).map_or(0, |at| at + 1));
        let entries =
            std::fs::read_dir(typed_path(folder).unwrap_or(".".into())).into_iter().flatten().flatten();
        let name = |entry: std::fs::DirEntry| {
            entry.file_name().to_string_lossy().into_owned() + if entry.path().is_dir() { "/" } else { "" }
        };
        let mut names: Vec<String> = entries
            .map(name)
            .filter(|name| name.starts_with(start) && (!name.starts_with('.') || !start.is_empty()))
            .collect();
        names.sort();
        if let (Some(first), Some(last)) = (names.first(), names.last()) {
            let common: String =
                first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(c, _)| c).collect();
            prompt.input = format!("{folder}{common}").into();
        }
        names.truncate(30);
        prompt.feedback = Feedback::fine(names.join("  "));
    };
    prompt.on_tab = Some(("complete", Rc::new(complete)));
    prompt
}

impl App {
    pub(super) fn start(&mut self, start: Start) {
        match start {
            Start::Home => self.go_home(),
            Start::Tutorial => self.go_to(Place::Tutorial),
            Start::Term(run) => self.open_term(run),
            Start::File { path, source, file, at_last_claim } => {
                self.open_file(path.as_deref(), source, file);
                if let Some(workspace) = self.workspace.as_mut().filter(|_| at_last_claim) {
                    workspace.select_claim(workspace.claims().len().saturating_sub(1));
                }
            }
        }
        match Unsaved::left_behind(&self.settings.folders)
            .into_iter()
            .next()
            .filter(|_| self.overlay.is_none())
        {
            Some(unsaved) if self.screen == Screen::Home || unsaved.path.is_none() => {
                self.offer_back(Rc::new(unsaved))
            }
            Some(unsaved) if self.notice.is_none() => {
                self.warn(format!(
                    "There is unsaved work on {} to recover; {} lists it.",
                    unsaved.title,
                    self.key(Action::Home)
                ));
            }
            _ => {}
        }
    }

    pub(super) fn go_home(&mut self) {
        let item = |group, label: &str, detail: &str, place| HomeItem {
            group,
            label: label.into(),
            detail: detail.into(),
            place,
        };
        let open = self.workspace.iter().map(|workspace| {
            let detail = if workspace.document.is_modified() { "open, with unsaved edits" } else { "open" };
            item("Continue", &workspace.title, detail, Place::Workspace)
        });
        let unsaved = Unsaved::left_behind(&self.settings.folders).into_iter();
        let unsaved = unsaved.map(|work| {
            item("Continue", &work.title.clone(), "unsaved work to recover", Place::Unsaved(Rc::new(work)))
        });
        let recent = self.settings.folders.recent().into_iter().take(8);
        let recent = recent.map(|path| {
            item(
                "Recent files",
                &file_name(&path),
                &shown(path.parent().unwrap_or(&path)),
                Place::File(path.clone()),
            )
        });
        let samples = samples::ALL
            .iter()
            .map(|sample| item("Samples", sample.name, sample.about(), Place::Sample(sample)));
        let start = [
            item(
                "Start",
                "tutorial",
                "Ten minutes, from a first reduction to control operators",
                Place::Tutorial,
            ),
            item("Start", "new", "Type a claim to prove, or a term to step through", Place::New),
            item("Start", "open", "Open a .nfb file", Place::OtherFile),
        ];
        self.home = start.into_iter().chain(open).chain(unsaved).chain(recent).chain(samples).collect();
        self.home_row = self.home.iter().position(|item| item.group != "Start").unwrap_or(0);
        (self.screen, self.came_from_home) = (Screen::Home, true);
    }

    pub(super) fn go_to(&mut self, place: Place) {
        match place {
            Place::Workspace => self.screen = Screen::Proof,
            Place::Unsaved(unsaved) => self.offer_back(unsaved),
            Place::New => self.new_claim(),
            Place::OtherFile => self.ask_for_file(),
            Place::Tutorial => self.leave(|app| {
                app.open_text("tutorial", samples::TUTORIAL);
                app.workspace.iter_mut().for_each(|workspace| workspace.is_tutorial = true);
            }),
            Place::Sample(sample) => self.leave(|app| app.open_text(sample.name, sample.text)),
            Place::File(path) => match Source::read(&path).and_then(|source| Ok((source.parse()?, source))) {
                Ok((file, source)) => {
                    self.leave(move |app| app.open_file(Some(&path), source.clone(), file.clone()))
                }
                Err(errors) => self.read_errors("The file cannot be opened", &errors),
            },
        }
    }

    pub(super) fn ask_for_file(&mut self) {
        let open = |app: &mut App, text: &str| {
            let path = typed_path(text)?;
            Source::read(&path)?;
            app.go_to(Place::File(path));
            Ok(())
        };
        self.ask(completing_paths(Prompt::new("Open", "", open).like("proof.nfb")));
    }

    pub(super) fn open_term(&mut self, run: Run) {
        let stepper = Stepper::new(run.calculus, [run.term.clone().into()], self.settings.limits.fuel);
        (self.term, self.screen) = (Some((run, stepper)), Screen::Term);
    }

    pub(super) fn open_scratch(&mut self, text: String) {
        self.leave(move |app| app.open_text("untitled", &text));
    }

    fn open_text(&mut self, title: &str, text: &str) {
        match Source::new(title, text).parse() {
            Ok(file) => self.open(title, file, None, None),
            Err(errors) => self.read_errors("The text cannot be opened", &errors),
        }
    }

    fn open_file(&mut self, path: Option<&Path>, source: Source, file: File) {
        let disk = path.map(|path| Disk::new(path, source));
        path.into_iter().for_each(|path| self.settings.folders.note_recent(path));
        self.open(&path.map_or("untitled".into(), file_name), file, disk, None);
        let is_for_it =
            |unsaved: &Unsaved| path.zip(unsaved.path.as_deref()).is_some_and(|(a, b)| is_same_file(a, b));
        if let Some(unsaved) = Unsaved::left_behind(&self.settings.folders).into_iter().find(is_for_it) {
            self.offer_back(Rc::new(unsaved));
        }
    }

    fn open(&mut self, title: &str, file: File, disk: Option<Disk>, restored: Option<&Unsaved>) {
        let journal = Journal::new(&self.settings.folders, restored);
        self.workspace =
            Some(Workspace::new(title, Document::new(file), disk, journal, &self.settings.limits));
        (self.screen, self.focus) = (Screen::Proof, Pane::Relation);
    }

    fn offer_back(&mut self, unsaved: Rc<Unsaved>) {
        let (to_restore, name) =
            (unsaved.clone(), unsaved.path.as_deref().map_or(unsaved.title.clone(), shown));
        let restore = move |app: &mut App| {
            let unsaved = to_restore.clone();
            app.leave(move |app| app.restore(&unsaved));
        };
        let discard = move |app: &mut App| {
            unsaved.discard();
            if app.screen == Screen::Home {
                app.go_home();
            }
        };
        let picker = Picker::new("Recover unsaved work?")
            .saying(format!("The explorer ended with unsaved edits to {name}."));
        self.pick(
            picker
                .or('r', "Restore them", "", restore)
                .or('l', "Later", "the start screen lists them", |_| {})
                .or('d', "Discard them", "for good", discard),
        );
    }

    fn restore(&mut self, unsaved: &Unsaved) {
        let file = match parse_file(&unsaved.text) {
            Ok(file) => file,
            Err(errors) => {
                return self.read_errors(
                    "The unsaved work cannot be read",
                    &errors.render(&unsaved.title, &unsaved.text),
                );
            }
        };
        let source = unsaved.path.as_deref().and_then(|path| Source::read(path).ok());
        let saved = source.as_ref().and_then(|source| source.parse().ok());
        let newer =
            saved.clone().filter(|_| source.as_ref().map(|source| &source.text) != unsaved.base.as_ref());
        let mut disk = unsaved.path.as_deref().map(|path| Disk::new(path, source.unwrap_or_default()));
        disk.iter_mut().for_each(|disk| disk.is_foreign = disk.text != unsaved.base);
        // With the saved file under it, the restoring can be undone.
        let is_undoable = saved.is_some();
        self.open(&unsaved.title, saved.unwrap_or_else(|| file.clone()), disk, Some(unsaved));
        let Some(workspace) = &mut self.workspace else { return };
        if is_undoable {
            workspace.document.replace(file, "restoring the unsaved work");
        } else {
            workspace.document.mark_unsaved();
        }
        workspace.is_tutorial = unsaved.path.is_none() && unsaved.title == "tutorial";
        workspace.changed(Aim::FirstProblem);
        self.say(format!("The unsaved work is restored; {} saves it.", self.key(Action::Save)));
        if let Some(on_disk) = newer {
            self.settle_conflict(on_disk);
        }
    }
}
