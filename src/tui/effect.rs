//! How a pane, an overlay or a command answers: none of them changes what the others read.

use super::action::{Action, Hint};
use super::draw::Pen;
use super::settings::Settings;
use super::state::{Aim, Desk, Focus, History, Screen, Spot, Stepped, Workspace};
use super::theme::Ink;
use crate::limits::Limits;
use crate::moves::Pace;
use crate::proof::edit::Edit;
use crossterm::event::{Event, KeyCode, KeyModifiers};
use ratatui::layout::{Position, Rect};
use std::path::PathBuf;
use std::rc::Rc;

/// What to go on with, once the user has chosen or the work is safe.
pub type Then = Rc<dyn Fn(&Desk) -> Effect>;
/// What to go on with, once work on another thread is done.
pub type Sequel = Box<dyn FnOnce(&Desk) -> Effect + Send>;
pub type Work = Box<dyn FnOnce(&Limits) -> Sequel + Send>;
type Upkeep = Box<dyn FnOnce(&mut Workspace, &Settings) -> Effect>;

#[must_use]
#[derive(Default)]
pub enum Effect {
    #[default]
    Nothing,
    /// The second is dropped if the first is an edit that fails.
    Both(Box<Effect>, Box<Effect>),
    /// Is worked out when its turn comes, from what there is by then.
    Later(Then),
    Perform(Action),
    /// Stays on the status line until the next key.
    Say(Ink, String),
    Select(Spot),
    Focus(Focus),
    Show(Screen),
    Open(Box<dyn Overlay>),
    Edit(Box<Edit>, Aim),
    /// Runs on another thread. No edit comes between it and its sequel.
    Work(&'static str, Work),
    /// Changes the open file's own state: its history, its filter, its disk.
    Workspace(Upkeep),
    /// Puts another file, or none, in the place of the open one.
    Replace(Option<Box<Workspace>>),
    StepThrough(Stepped),
    Remember(History),
    Configure(Box<Settings>),
    FoldDefinitions(bool),
    Pace(Pace),
    Request(Request),
}

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    Edit(PathBuf),
}

impl Effect {
    pub fn and(self, next: Effect) -> Effect {
        Effect::Both(Box::new(self), Box::new(next))
    }

    pub fn say(text: impl Into<String>) -> Effect {
        Effect::Say(Ink::Text, text.into())
    }

    pub fn warn(text: impl Into<String>) -> Effect {
        Effect::Say(Ink::Warning, text.into())
    }

    pub fn complain(text: impl Into<String>) -> Effect {
        Effect::Say(Ink::Bad, text.into())
    }

    pub fn open(overlay: impl Overlay + 'static) -> Effect {
        Effect::Open(Box::new(overlay))
    }

    pub fn edit(edit: Edit, aim: Aim) -> Effect {
        Effect::Edit(Box::new(edit), aim)
    }

    pub fn work<T: Send + 'static>(
        what: &'static str,
        work: impl FnOnce(&Limits) -> T + Send + 'static,
        sequel: impl FnOnce(&Desk, T) -> Effect + Send + 'static,
    ) -> Effect {
        let work = move |limits: &Limits| -> Sequel {
            let result = work(limits);
            Box::new(move |desk| sequel(desk, result))
        };
        Effect::Work(what, Box::new(work))
    }

    pub fn workspace(upkeep: impl FnOnce(&mut Workspace, &Settings) -> Effect + 'static) -> Effect {
        Effect::Workspace(Box::new(upkeep))
    }

    /// Brings the selected obligation into view, unless the graph shows it.
    pub fn show_obligations(desk: &Desk) -> Effect {
        if desk.screen == Screen::Graph {
            return Effect::Nothing;
        }
        Effect::Show(Screen::Proof).and(Effect::Focus(Focus::Obligations))
    }

    /// Shows the relation of a refuted claim, or its refutation.
    pub fn prefer_relation(prefers: bool) -> Effect {
        Effect::workspace(move |workspace, _| {
            workspace.prefers_relation = prefers;
            Effect::Nothing
        })
    }
}

/// What opens over a screen. The one on top of the stack gets every key.
pub trait Overlay {
    fn handle(&mut self, input: &Input, desk: &Desk) -> Reply;

    /// Is called when it has opened, and after each effect while it stays.
    fn refresh(&mut self, _desk: &Desk) {}

    /// Returns where the text cursor goes, if something is being typed.
    fn draw(&self, pen: &mut Pen, area: Rect) -> Option<Position>;

    fn hints(&self) -> Vec<Hint>;

    /// Whether it holds text that is being written.
    fn is_typing(&self) -> bool {
        false
    }

    /// Whether that text may have several lines.
    fn takes_lines(&self) -> bool {
        false
    }
}

#[must_use]
pub enum Reply {
    Stay(Effect),
    Close(Effect),
}

impl Reply {
    pub const STAY: Reply = Reply::Stay(Effect::Nothing);
    pub const CLOSE: Reply = Reply::Close(Effect::Nothing);
}

/// An event, as an overlay gets it.
pub struct Input<'a> {
    pub event: &'a Event,
    pub action: Option<Action>,
    /// The row of its list that was clicked.
    pub clicked: Option<usize>,
}

impl Input<'_> {
    /// The key, unless Ctrl or Alt was held.
    pub fn plain_key(&self) -> Option<KeyCode> {
        let key = self.event.as_key_event()?;
        (key.modifiers - KeyModifiers::SHIFT).is_empty().then_some(key.code)
    }
}

/// Whether it is Ctrl-j or Alt-Enter, which start a line in a text of several.
pub fn is_line_break(event: &Event) -> bool {
    let key = event.as_key_event().map(|key| (key.code, key.modifiers));
    matches!(key, Some((KeyCode::Char('j'), KeyModifiers::CONTROL) | (KeyCode::Enter, KeyModifiers::ALT)))
}
