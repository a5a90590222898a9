//! The explorer's state, and the only code that changes it.

mod editing;
mod exporting;
mod input;
mod moving;
mod opening;
mod overlay;
mod pages;
mod pairs;
mod perform;
mod proving;
mod saving;
mod stepping;
mod work;

pub use opening::{HomeItem, Place};
pub use overlay::{Feedback, Menu, Overlay, Page, Paragraph, Picker, Prompt};
pub use pages::rule;

use super::action::Action;
use super::state::{Stepper, Workspace};
use super::theme::Ink;
use super::{Settings, Start};
use crate::export::Run;
use crate::syntax::{Printer, sanitize};
use crossterm::event::Event;
use ratatui::layout::Rect;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use work::Job;

/// What to go on with, once the user has chosen or the work is safe.
type Then = std::rc::Rc<dyn Fn(&mut App)>;

/// How often the file is looked at for changes.
const WATCH: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Home,
    Proof,
    Graph,
    /// The pair alone, on the whole screen.
    Pair,
    Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Relation,
    Obligations,
    Pair,
    Graph,
    Claims,
}

/// What is at a place on the screen, for the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Pane(Pane),
    Claim(usize),
    Entry(usize),
    Stage(usize),
    Line {
        edge: usize,
        line: usize,
    },
    /// A row of the start screen, or of the list that is open.
    Item(usize),
    Hint(Action),
}

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    Edit(PathBuf),
}

pub struct App {
    pub settings: Settings,
    pub screen: Screen,
    pub focus: Pane,
    pub home: Vec<HomeItem>,
    pub home_row: usize,
    pub workspace: Option<Workspace>,
    pub term: Option<(Run, Stepper)>,
    pub overlay: Option<Overlay>,
    /// Stays until the next key.
    pub notice: Option<(Ink, String)>,
    pub folds_definitions: bool,
    /// What is nested deeper is hidden.
    pub depth: Option<usize>,
    /// From the last frame; later ones lie on top.
    pub targets: Vec<(Rect, Target)>,
    pub request: Option<Request>,
    job: Option<Job>,
    /// Keys that wait for work to finish.
    waiting: VecDeque<Event>,
    came_from_home: bool,
    needs_drawing: bool,
    last_look: Instant,
    is_journal_failing: bool,
    /// What the last frame said of the work in progress, and whether all claims were checked.
    progress_shown: (Option<String>, bool),
}

impl App {
    pub fn new(start: Start, settings: Settings) -> App {
        let mut app = App {
            notice: settings.complaint.clone().map(|complaint| (Ink::Bad, complaint)),
            settings,
            screen: Screen::Home,
            focus: Pane::Relation,
            home: Vec::new(),
            home_row: 0,
            workspace: None,
            term: None,
            overlay: None,
            folds_definitions: true,
            depth: None,
            targets: Vec::new(),
            request: None,
            job: None,
            waiting: VecDeque::new(),
            came_from_home: false,
            needs_drawing: true,
            last_look: Instant::now(),
            is_journal_failing: false,
            progress_shown: (None, false),
        };
        app.start(start);
        app
    }

    /// Does what is due. Returns whether the screen has to be drawn again.
    pub fn tick(&mut self) -> bool {
        self.finish_job();
        self.sync();
        if let Some(stepper) = self.stepper_mut().filter(|stepper| stepper.is_moving()) {
            stepper.advance();
            self.needs_drawing = true;
        }
        self.take_waiting_keys();
        if self.last_look.elapsed() > WATCH {
            self.last_look = Instant::now();
            self.look_at_disk();
        }
        let progress = (
            self.progress(),
            self.workspace.as_ref().is_none_or(|workspace| workspace.checking.is_finished()),
        );
        let has_progressed = std::mem::replace(&mut self.progress_shown, progress) != self.progress_shown;
        std::mem::take(&mut self.needs_drawing) || has_progressed
    }

    fn sync(&mut self) {
        self.needs_drawing |= self.workspace.as_mut().is_some_and(Workspace::sync);
    }

    fn look_at_disk(&mut self) {
        let Some(workspace) = &self.workspace else { return };
        // The verdicts of the other claims come in one by one.
        self.needs_drawing |= !workspace.checking.is_finished();
        let failure = workspace.journal.failure().filter(|_| self.settings.folders.state.is_some());
        let was_failing = std::mem::replace(&mut self.is_journal_failing, failure.is_some());
        if let Some(why) = failure.filter(|_| !was_failing) {
            self.warn(format!("Unsaved work would not outlive a crash: {why}"));
        }
        if self.overlay.is_none() && self.job.is_none() {
            self.follow_disk(false);
        }
    }

    /// Ends all work. Returns what the user must be told of edits that were not saved.
    pub fn close(self) -> Option<String> {
        let mut workspace = self.workspace.filter(|workspace| workspace.document.is_modified())?;
        workspace.journal.close();
        let Some(why) = workspace.journal.failure() else {
            return Some("The unsaved work is kept, and the next start offers it back.".into());
        };
        let lines: Vec<String> = workspace.document.file().text().lines().map(sanitize).collect();
        Some(format!("The unsaved work could not be kept ({why}), so here it is:\n\n{}", lines.join("\n")))
    }

    /// The workspace, if one of its screens is in view.
    pub fn shown(&self) -> Option<&Workspace> {
        self.workspace.as_ref().filter(|_| !matches!(self.screen, Screen::Home | Screen::Term))
    }

    fn shown_mut(&mut self) -> Option<&mut Workspace> {
        self.workspace.as_mut().filter(|_| !matches!(self.screen, Screen::Home | Screen::Term))
    }

    pub fn stepper(&self) -> Option<&Stepper> {
        match self.screen {
            Screen::Term => self.term.as_ref().map(|(_, stepper)| stepper),
            _ => self.shown()?.stepper(),
        }
    }

    fn stepper_mut(&mut self) -> Option<&mut Stepper> {
        match self.screen {
            Screen::Term => self.term.as_mut().map(|(_, stepper)| stepper),
            _ => self.shown_mut()?.stepper_mut(),
        }
    }

    /// For the terms in view, as the user wants them shown.
    pub fn printer(&self) -> Option<Printer<'_>> {
        let plain = match (&self.term, self.screen) {
            (Some((run, _)), Screen::Term) => run.printer(),
            _ => Printer::of(self.shown()?.claim()?),
        };
        Some(plain.with(self.settings.glyphs()).folding(self.folds_definitions))
    }

    pub fn key(&self, action: Action) -> String {
        self.settings.keymap.key(action)
    }

    fn tell(&mut self, ink: Ink, text: impl Into<String>) {
        (self.notice, self.needs_drawing) = (Some((ink, text.into())), true);
    }

    fn say(&mut self, text: impl Into<String>) {
        self.tell(Ink::Text, text);
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.tell(Ink::Warning, text);
    }

    fn complain(&mut self, text: impl Into<String>) {
        self.tell(Ink::Bad, text);
    }
}
