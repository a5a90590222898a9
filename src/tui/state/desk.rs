//! What is open, and which part of it the user is looking at.

use super::{History, Play, Spot, Stepped, Workspace};
use crate::moves::Pace;
use crate::proof::Counterexample;
use crate::run::Run;
use crate::syntax::{Claim, Printer};
use crate::tui::action::Action;
use crate::tui::settings::Settings;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Screen {
    Home,
    Proof,
    Graph,
    /// The pair alone, on the whole screen.
    Pair,
    Term,
    /// The user plays the context of a claim in `ml`.
    Play,
}

/// A place on the proof screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Focus {
    Relation,
    Obligations,
    Pair,
    Graph,
    Claims,
}

pub struct Desk {
    pub settings: Settings,
    pub screen: Screen,
    pub focus: Focus,
    pub workspace: Option<Workspace>,
    pub term: Option<Stepped>,
    pub history: History,
    pub folds_definitions: bool,
    /// Of the stepper, and of an exported trace.
    pub pace: Pace,
    pub came_from_home: bool,
}

impl Desk {
    pub fn new(settings: Settings) -> Desk {
        Desk {
            settings,
            screen: Screen::Home,
            focus: Focus::Relation,
            workspace: None,
            term: None,
            history: History::default(),
            folds_definitions: true,
            pace: Pace::default(),
            came_from_home: false,
        }
    }

    /// The workspace, if one of its screens is in view.
    pub fn shown(&self) -> Option<&Workspace> {
        self.workspace.as_ref().filter(|_| !matches!(self.screen, Screen::Home | Screen::Term))
    }

    pub fn shown_mut(&mut self) -> Option<&mut Workspace> {
        self.workspace.as_mut().filter(|_| !matches!(self.screen, Screen::Home | Screen::Term))
    }

    pub fn claim(&self) -> Option<&Arc<Claim>> {
        self.shown()?.claim()
    }

    /// The refutation in view.
    pub fn path(&self) -> Option<&Counterexample> {
        self.shown()?.path()
    }

    /// The play in view.
    pub fn play(&self) -> Option<&Play> {
        self.shown()?.play().filter(|_| self.screen == Screen::Play)
    }

    /// Leaves the screen of a play or a chart that the claim in view does not have.
    pub fn follow_claim(&mut self) {
        let is_attacked = self.shown().is_some_and(|workspace| workspace.attack().is_some());
        let is_gone = match self.screen {
            Screen::Play => self.play().is_none(),
            Screen::Graph => is_attacked,
            _ => false,
        };
        if is_gone {
            self.screen = Screen::Proof;
        }
    }

    /// The term in view.
    pub fn stepped(&self) -> Option<&Stepped> {
        self.term.as_ref().filter(|_| self.screen == Screen::Term)
    }

    pub fn run(&self) -> Option<&Rc<Run>> {
        self.stepped().map(|stepped| &stepped.run)
    }

    /// Keeps the term in view in step with the file that it is in.
    pub fn follow_term(&mut self) {
        let Some(workspace) = self.workspace.as_ref().filter(|_| self.screen == Screen::Term) else { return };
        self.term = self.term.take().and_then(|stepped| stepped.following(workspace.document.file()));
        if self.term.is_none() {
            self.screen = Screen::Proof;
        }
    }

    /// For the terms in view, as the user wants them shown.
    pub fn printer(&self) -> Option<Printer<'_>> {
        let plain = match self.run() {
            Some(run) => run.printer(),
            None => {
                let claim = self.claim()?;
                let report = self.shown()?.report.as_ref().filter(|report| Arc::ptr_eq(&report.claim, claim));
                let printer = report.map_or(Printer::of(claim), |report| report.glossary().printer());
                self.path().map_or(printer, |path| path.printer(printer))
            }
        };
        Some(plain.with(self.settings.glyphs()).folding(self.folds_definitions))
    }

    /// What to tell the user to press.
    pub fn key(&self, action: Action) -> String {
        self.settings.keymap.key(action)
    }

    pub fn select(&mut self, spot: Spot) {
        let stays_on_edges = self.screen == Screen::Proof && self.focus == Focus::Obligations;
        let Some(workspace) = &mut self.workspace else { return };
        workspace.select(spot);
        if matches!(spot, Spot::Entry(_) | Spot::Claim(_)) {
            workspace.selection.is_on_edge = stays_on_edges;
        }
    }

    pub fn set_focus(&mut self, focus: Focus) {
        // The stepper goes on showing what was selected before it got the focus.
        let keeps_edge = match focus {
            Focus::Pair => true,
            Focus::Graph => self.focus == Focus::Graph || self.screen == Screen::Graph,
            _ => false,
        };
        self.focus = focus;
        if !keeps_edge && let Some(workspace) = self.shown_mut() {
            workspace.selection.is_on_edge = focus == Focus::Obligations;
        }
    }
}
