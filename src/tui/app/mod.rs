//! The router. It hands each key to an overlay, a pane or a command, and carries out the effect.

mod bars;
mod burst;
mod input;
mod layout;
mod work;

use super::action::Action;
use super::commands::{self, Start};
use super::draw::{Pen, Target, take_bottom, take_top};
use super::effect::{Effect, Overlay, Request};
use super::settings::Settings;
use super::state::{Aim, Desk, Focus, Screen, Workspace};
use super::theme::Ink;
use crate::proof::edit::Edit;
use crate::syntax::sanitize;
use crossterm::event::Event;
use layout::Panes;
use ratatui::Frame;
use ratatui::layout::Rect;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};
use work::Job;

/// How often the file is looked at for changes.
const WATCH: Duration = Duration::from_millis(250);

pub struct App {
    pub desk: Desk,
    panes: Panes,
    /// The last is on top.
    pub overlays: Vec<Box<dyn Overlay>>,
    /// Stays until the next key.
    notice: Option<(Ink, String)>,
    /// From the last frame; later ones lie on top.
    targets: Vec<(Rect, Target)>,
    pub request: Option<Request>,
    job: Option<Job>,
    /// Keys that wait for work to finish.
    waiting: VecDeque<Event>,
    needs_drawing: bool,
    last_look: Instant,
    is_journal_failing: bool,
    /// What the last frame said of the work in progress, and whether all claims were checked.
    progress_shown: (Option<String>, bool),
}

impl App {
    pub fn new(start: Start, settings: Settings) -> App {
        let mut app = App {
            desk: Desk::new(settings),
            panes: Panes::default(),
            overlays: Vec::new(),
            notice: None,
            targets: Vec::new(),
            request: None,
            job: None,
            waiting: VecDeque::new(),
            needs_drawing: true,
            last_look: Instant::now(),
            is_journal_failing: false,
            progress_shown: (None, false),
        };
        app.apply(commands::start(&app.desk, start));
        app
    }

    /// Does what is due. Returns whether the screen has to be drawn again.
    pub fn tick(&mut self) -> bool {
        self.finish_job();
        self.sync();
        if self.panes.stepper.is_moving(&self.desk) {
            self.panes.stepper.advance(&self.desk);
            self.needs_drawing = true;
        }
        self.take_waiting_keys();
        if self.last_look.elapsed() > WATCH {
            self.last_look = Instant::now();
            self.look_at_disk();
        }
        let is_checked =
            self.desk.workspace.as_ref().is_none_or(|workspace| workspace.checking.is_finished());
        let progress = (self.progress(), is_checked);
        let has_progressed = progress != self.progress_shown;
        self.progress_shown = progress;
        std::mem::take(&mut self.needs_drawing) || has_progressed
    }

    fn sync(&mut self) {
        self.needs_drawing |= self.desk.workspace.as_mut().is_some_and(Workspace::sync);
        self.desk.follow_term();
        self.desk.follow_claim();
        self.panes.stepper.follow(&self.desk);
    }

    pub(super) fn look_at_disk(&mut self) {
        let Desk { workspace: Some(workspace), settings, .. } = &mut self.desk else { return };
        // The verdicts of the other claims come in one by one.
        self.needs_drawing |= !workspace.checking.is_finished();
        let failure = workspace.journal.failure().filter(|_| settings.folders.state.is_some());
        let was_failing = std::mem::replace(&mut self.is_journal_failing, failure.is_some());
        let is_free = self.overlays.is_empty() && self.job.is_none();
        let news = if is_free { commands::follow_disk(workspace, settings, false) } else { None };
        if let Some(why) = failure.filter(|_| !was_failing) {
            self.apply(Effect::warn(format!("Unsaved work would not outlive a crash: {why}")));
        }
        if let Some(news) = news {
            self.apply(news);
        }
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let mut body = frame.area();
        let mut pen = Pen::new(&self.desk, frame.buffer_mut());
        pen.clear(body, Ink::Text);
        bars::header(&mut pen, take_top(&mut body, 1));
        let hints_area = take_bottom(&mut body, 1);
        let status_area = take_bottom(&mut body, 1);
        self.panes.draw(&mut pen, body);
        let mut cursor = None;
        for overlay in &self.overlays {
            pen.forget_targets();
            cursor = overlay.draw(&mut pen, body);
        }
        let message = self.progress().map(|progress| (Ink::Warning, progress)).or(self.notice.clone());
        bars::status(&mut pen, message, status_area.union(body));
        let hints = match self.overlays.last() {
            Some(overlay) => overlay.hints(),
            None => self.panes.in_charge(&self.desk).hints(&self.desk),
        };
        bars::hints(&mut pen, &hints, hints_area);
        self.targets = pen.finish();
        if let Some(position) = cursor {
            frame.set_cursor_position(position);
        }
    }

    /// The first to answer has the action: the commands that always work, those of `ml`, the pane in charge,
    /// any pane, the rest.
    fn answer(&mut self, action: Action) -> Effect {
        let desk = &self.desk;
        commands::anywhere(action, desk)
            .or_else(|| commands::ml::act(action, desk))
            .or_else(|| self.panes.act(action, desk))
            .or_else(|| commands::in_view(action, desk, self.panes.stepper.steps(desk)))
            .unwrap_or_default()
    }

    pub fn apply(&mut self, effect: Effect) {
        // An edit that fails has said why.
        let _ = self.carry_out(effect);
        if let Some(overlay) = self.overlays.last_mut() {
            overlay.refresh(&self.desk);
        }
        self.sync();
        self.needs_drawing = true;
    }

    fn carry_out(&mut self, effect: Effect) -> ControlFlow<()> {
        let desk = &mut self.desk;
        match effect {
            Effect::Nothing => {}
            Effect::Both(first, second) => {
                self.carry_out(*first)?;
                self.carry_out(*second)?;
            }
            Effect::Later(then) => self.carry_out(then(&self.desk))?,
            Effect::Perform(action) => {
                let effect = self.answer(action);
                self.carry_out(effect)?;
            }
            Effect::Say(ink, text) => self.notice = Some((ink, text)),
            Effect::Select(spot) => desk.select(spot),
            Effect::Focus(focus) => desk.set_focus(focus),
            Effect::Show(screen) => self.show(screen),
            Effect::Open(overlay) => self.overlays.push(overlay),
            Effect::Edit(edit, aim) => self.edit(*edit, aim)?,
            Effect::Work(what, work) => match Job::start(what, work, &desk.settings.limits) {
                Ok(job) => self.job = Some(job),
                Err(error) => self.notice = Some((Ink::Bad, format!("Cannot start {what}: {error}"))),
            },
            Effect::Workspace(upkeep) => {
                if let Some(workspace) = &mut desk.workspace {
                    let effect = upkeep(workspace, &desk.settings);
                    self.carry_out(effect)?;
                }
            }
            Effect::Replace(workspace) => {
                let screen = if workspace.is_some() { Screen::Proof } else { Screen::Home };
                desk.workspace = workspace.map(|workspace| *workspace);
                desk.focus = Focus::Relation;
                self.show(screen);
            }
            Effect::StepThrough(stepped) => {
                desk.term = Some(stepped);
                self.show(Screen::Term);
            }
            Effect::Remember(history) => desk.history = history,
            Effect::Configure(settings) => desk.settings = *settings,
            Effect::FoldDefinitions(folds) => desk.folds_definitions = folds,
            Effect::Pace(pace) => desk.pace = pace,
            Effect::Request(request) => self.request = Some(request),
        }
        ControlFlow::Continue(())
    }

    fn show(&mut self, screen: Screen) {
        self.desk.screen = screen;
        self.desk.came_from_home |= screen == Screen::Home;
        self.panes.in_charge_mut(&self.desk).enter(&self.desk);
    }

    fn edit(&mut self, edit: Edit, aim: Aim) -> ControlFlow<()> {
        let Some(workspace) = &mut self.desk.workspace else { return ControlFlow::Break(()) };
        match workspace.edit(edit, aim) {
            Ok(shifted) if shifted.is_empty() => {}
            Ok(shifted) => {
                let names: Vec<&str> = shifted.iter().take(12).map(|name| name.as_str()).collect();
                let undo = self.desk.key(Action::Undo);
                let words = format!("This changes the meaning of {}; {undo} undoes it.", names.join(", "));
                self.notice = Some((Ink::Warning, words));
            }
            Err(why) => {
                self.notice = Some((Ink::Bad, format!("Nothing was changed: {why}.")));
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    pub fn after_editor(&mut self, outcome: Result<(), String>) {
        self.notice = None;
        self.apply(commands::after_editor(outcome));
    }

    /// Ends all work. Returns what the user must be told of edits that were not saved.
    pub fn close(self) -> Option<String> {
        let mut workspace = self.desk.workspace.filter(|workspace| workspace.document.is_modified())?;
        workspace.journal.close();
        let Some(why) = workspace.journal.failure() else {
            return Some("The unsaved work is kept, and the next start offers it back.".into());
        };
        let lines: Vec<String> = workspace.document.file().text().lines().map(sanitize).collect();
        Some(format!("The unsaved work could not be kept ({why}), so here it is:\n\n{}", lines.join("\n")))
    }
}
