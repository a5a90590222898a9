//! Opening samples, files and unsaved work.

use super::paths::{completing_paths, file_name, typed_proof_path};
use super::saving::{leave, settle_conflict};
use super::terms::step_through;
use crate::proof::Document;
use crate::run::Run;
use crate::samples::{self, Sample};
use crate::storage::{Source, is_same_file, shown};
use crate::syntax::File;
use crate::term::Name;
use crate::tui::action::Action;
use crate::tui::effect::{Effect, Then};
use crate::tui::overlays::{Page, Picker, Prompt};
use crate::tui::state::{Aim, Desk, Disk, Journal, Screen, Spot, Stepped, Unsaved, Workspace};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// What the explorer opens on.
pub enum Start {
    Home,
    Tutorial,
    Sample(&'static Sample),
    /// `text` was read as `run`, with the definitions of the file `beside` it.
    Term {
        run: Run,
        text: String,
        beside: Option<Box<Start>>,
    },
    /// `file` is `source`, perhaps with the claim of `-e` at its end. There may be nothing at `path` yet.
    File {
        path: Option<PathBuf>,
        source: Source,
        file: Box<File>,
        at_last_claim: bool,
    },
}

#[derive(Clone)]
pub enum Opening {
    /// The file that is open.
    Workspace,
    /// One of its terms.
    Term(Name),
    Unsaved(Rc<Unsaved>),
    Tutorial,
    New,
    OtherFile,
    File(PathBuf),
    Sample(&'static Sample),
}

pub fn start(desk: &Desk, start: Start) -> Effect {
    let mut left_behind = Unsaved::left_behind(&desk.settings.folders);
    let is_home = matches!(start, Start::Home);
    let opening = open_first(desk, start, &mut left_behind);
    let reminder = match left_behind.into_iter().next() {
        Some(unsaved) if is_home || unsaved.path.is_none() => offer_back(Rc::new(unsaved)),
        Some(unsaved) => Effect::warn(format!(
            "There is unsaved work on {} to recover; {} lists it.",
            unsaved.title,
            desk.key(Action::Home)
        )),
        None => Effect::Nothing,
    };
    let complaint = desk.settings.complaint.clone().map_or(Effect::Nothing, Effect::complain);
    opening.and(reminder).and(complaint)
}

fn open_first(desk: &Desk, start: Start, left_behind: &mut Vec<Unsaved>) -> Effect {
    match start {
        Start::Home => Effect::Show(Screen::Home),
        Start::Tutorial => go_to(desk, Opening::Tutorial),
        Start::Sample(sample) => go_to(desk, Opening::Sample(sample)),
        Start::Term { run, text, beside } => {
            let stepped = Stepped::loose(run, &text, beside.is_some());
            let file = beside.map_or(Effect::Nothing, |file| open_first(desk, *file, left_behind));
            file.and(Effect::StepThrough(stepped))
        }
        Start::File { path, source, file, at_last_claim } => {
            let file = *file;
            // The work on this file is offered as it opens, and one offer is enough.
            if left_behind.iter().any(|unsaved| is_work_on(unsaved, path.as_deref())) {
                left_behind.clear();
            }
            let claim = if at_last_claim { file.claims().count().saturating_sub(1) } else { 0 };
            open_file(desk, path.as_deref(), source, file).and(Effect::Select(Spot::Claim(claim)))
        }
    }
}

pub fn go_to(desk: &Desk, opening: Opening) -> Effect {
    match opening {
        Opening::Workspace => Effect::Show(Screen::Proof),
        Opening::Term(name) => step_through(name),
        Opening::Unsaved(unsaved) => offer_back(unsaved),
        Opening::New => Effect::Perform(Action::New),
        Opening::OtherFile => ask_for_file(),
        Opening::Tutorial => leave(desk, Rc::new(open_tutorial)),
        Opening::Sample(sample) => leave(desk, Rc::new(|desk| open_text(desk, sample.name, sample.text))),
        Opening::File(path) => match Source::read(&path) {
            Ok(source) => open_source(desk, path, source),
            Err(error) => Effect::open(Page::of_errors("The file cannot be opened", &error)),
        },
    }
}

fn ask_for_file() -> Effect {
    let open = |desk: &Desk, text: &str| {
        let path = typed_proof_path(text)?;
        if let Some(sample) = samples::named(text.trim()).filter(|_| !path.is_file()) {
            return Ok(go_to(desk, Opening::Sample(sample)));
        }
        let source = Source::read(&path)?;
        Ok(open_source(desk, path, source))
    };
    Effect::open(completing_paths(Prompt::new("Open", "", open).like("proof.nfb")))
}

fn open_source(desk: &Desk, path: PathBuf, source: Source) -> Effect {
    match source.parse() {
        Ok(file) => {
            leave(desk, Rc::new(move |desk| open_file(desk, Some(&path), source.clone(), file.clone())))
        }
        Err(errors) => Effect::open(Page::of_errors("The file cannot be opened", &errors)),
    }
}

/// Opens a file that has no name yet, and goes on with `then`.
pub fn open_scratch(desk: &Desk, text: String, then: Then) -> Effect {
    leave(desk, Rc::new(move |desk| open_text(desk, "untitled", &text).and(Effect::Later(then.clone()))))
}

fn open_tutorial(desk: &Desk) -> Effect {
    open_text(desk, "tutorial", samples::TUTORIAL).and(Effect::workspace(|workspace, _| {
        workspace.is_tutorial = true;
        Effect::Nothing
    }))
}

fn open_text(desk: &Desk, title: &str, text: &str) -> Effect {
    match Source::new(title, text).parse() {
        Ok(file) => Effect::Replace(Some(workspace(desk, title, file, None, None))),
        Err(errors) => Effect::open(Page::of_errors("The text cannot be opened", &errors)),
    }
}

fn open_file(desk: &Desk, path: Option<&Path>, source: Source, file: File) -> Effect {
    let folders = &desk.settings.folders;
    if let Some(path) = path {
        folders.note_recent(path);
    }
    let title = path.map_or("untitled".into(), file_name);
    let mut disk = path.map(|path| Disk::new(path, source));
    if let Some(disk) = disk.as_mut().filter(|disk| !disk.path.exists()) {
        disk.text = None;
    }
    let first_term = file.terms().next().filter(|_| file.claims().next().is_none());
    let stepping = first_term.map_or(Effect::Nothing, |term| step_through(term.name));
    let opening = Effect::Replace(Some(workspace(desk, &title, file, disk, None))).and(stepping);
    match Unsaved::left_behind(folders).into_iter().find(|unsaved| is_work_on(unsaved, path)) {
        Some(unsaved) => opening.and(offer_back(Rc::new(unsaved))),
        None => opening,
    }
}

fn is_work_on(unsaved: &Unsaved, path: Option<&Path>) -> bool {
    let Some((path, its_own)) = path.zip(unsaved.path.as_deref()) else { return false };
    // A file that was never saved can be known only by its name.
    is_same_file(path, its_own) || std::path::absolute(path).is_ok_and(|path| path == its_own)
}

fn workspace(
    desk: &Desk,
    title: &str,
    file: File,
    disk: Option<Disk>,
    restored: Option<&Unsaved>,
) -> Box<Workspace> {
    let journal = Journal::new(&desk.settings.folders, restored);
    Box::new(Workspace::new(title, Document::new(file), disk, journal, &desk.settings.limits))
}

fn offer_back(unsaved: Rc<Unsaved>) -> Effect {
    let name = unsaved.path.as_deref().map_or(unsaved.title.clone(), shown);
    let to_restore = unsaved.clone();
    let restore = move |desk: &Desk| {
        let unsaved = to_restore.clone();
        leave(desk, Rc::new(move |desk| restore(desk, &unsaved)))
    };
    let discard = move |desk: &Desk| {
        unsaved.discard();
        // The start screen lists it no more.
        Effect::Show(desk.screen)
    };
    let picker = Picker::new("Recover unsaved work?")
        .saying(format!("The explorer ended with unsaved edits to {name}."))
        .or('r', "Restore them", "", restore)
        .or('l', "Later", "the start screen lists them", |_| Effect::Nothing)
        .or('d', "Discard them", "for good", discard);
    Effect::open(picker)
}

fn restore(desk: &Desk, unsaved: &Unsaved) -> Effect {
    let file = match unsaved.parse() {
        Ok(file) => file,
        Err(errors) => {
            return Effect::open(Page::of_errors("The unsaved work cannot be read", &errors));
        }
    };
    let source = unsaved.path.as_deref().and_then(|path| Source::read(path).ok());
    let saved = source.as_ref().and_then(|source| source.parse().ok());
    let has_changed = source.as_ref().map(|source| &source.text) != unsaved.base.as_ref();
    let mut disk = unsaved.path.as_deref().map(|path| Disk::new(path, source.unwrap_or_default()));
    if let Some(disk) = &mut disk {
        disk.is_foreign = disk.text != unsaved.base;
    }
    // With the saved file under it, the restoring can be undone.
    let first = saved.clone().unwrap_or_else(|| file.clone());
    let mut workspace = workspace(desk, &unsaved.title, first, disk, Some(unsaved));
    match saved {
        Some(_) => workspace.document.replace(file, "restoring the unsaved work"),
        None => workspace.document.mark_unsaved(),
    }
    workspace.is_tutorial = unsaved.path.is_none() && unsaved.title == "tutorial";
    workspace.changed(Aim::FirstProblem);
    let conflict = match saved {
        Some(on_disk) if has_changed => settle_conflict(&workspace, on_disk),
        _ => Effect::Nothing,
    };
    let words = format!("The unsaved work is restored; {} saves it.", desk.key(Action::Save));
    Effect::Replace(Some(workspace)).and(Effect::say(words)).and(conflict)
}
