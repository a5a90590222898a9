//! Long work on another thread, and what becomes of the keys pressed meanwhile.

use super::{App, WATCH};
use crate::limits::Limits;
use crate::stack::deep;
use crate::syntax::counted;
use crate::tui::action::Action;
use crate::tui::effect::{Sequel, Work};
use crate::tui::state::Workspace;
use crossterm::event::Event;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// For this long every key waits, so that quick work seems to happen at once.
const MOMENT: Duration = Duration::from_millis(250);
/// A job that takes longer than this says that it has started.
const FRAME: Duration = Duration::from_millis(6);
/// A save waits this long for the other claims, to write down what the check finds for them.
const BEFORE_SAVING: Duration = Duration::from_secs(2);

pub struct Job {
    what: &'static str,
    limits: Limits,
    started: Instant,
    sequel: Receiver<Sequel>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.limits.stop();
    }
}

impl Job {
    pub fn start(what: &'static str, work: Work, limits: &Limits) -> std::io::Result<Job> {
        let limits = limits.detached();
        let own = limits.clone();
        let (sender, sequel) = channel();
        std::thread::Builder::new().spawn(move || {
            // Nobody listens if the job was dropped.
            let _ = sender.send(deep(|| work(&own)));
        })?;
        Ok(Job { what, limits, started: Instant::now(), sequel })
    }
}

impl App {
    pub(super) fn finish_job(&mut self) {
        if let Some(sequel) = self.job.as_ref().and_then(|job| job.sequel.try_recv().ok()) {
            self.job = None;
            self.apply(sequel(&self.desk));
        }
    }

    /// What is going on, its limits, and for how long it has been.
    fn work(&self) -> Option<(&'static str, &Limits, Duration)> {
        let checking = self
            .desk
            .workspace
            .as_ref()
            .filter(|workspace| workspace.is_checking())
            .map(|workspace| &workspace.checking);
        let job = self.job.as_ref().map(|job| (job.what, &job.limits, job.started.elapsed()));
        job.or(checking.map(|checking| ("checking", &checking.limits, checking.started.elapsed())))
    }

    pub fn is_idle(&self) -> bool {
        self.work().is_none() && self.waiting.is_empty() && !self.is_stepping()
    }

    fn is_stepping(&self) -> bool {
        self.panes.stepper.is_moving(&self.desk)
    }

    pub fn progress(&self) -> Option<String> {
        let (what, limits, age) = self.work()?;
        if age <= MOMENT {
            return (self.job.is_some() && age > FRAME).then(|| format!("{what}…"));
        }
        let pairs = match limits.explored.load(Ordering::Relaxed) / 1000 {
            0 => String::new(),
            thousands => format!(", {thousands} thousand pairs looked at"),
        };
        let keys = if self.waiting.is_empty() {
            String::new()
        } else {
            format!("; {} waiting", counted(self.waiting.len(), "key"))
        };
        Some(format!(
            "{what}: {} s{pairs}{keys}. {} stops and keeps what is found",
            age.as_secs(),
            self.desk.key(Action::Back)
        ))
    }

    /// How long to wait for a key before the next tick.
    pub fn patience(&self) -> Duration {
        match self.work() {
            Some((.., age)) if age > MOMENT => Duration::from_millis(40),
            _ if !self.is_idle() => Duration::from_millis(1),
            _ if self.desk.shown().is_some_and(|workspace| workspace.checking.is_seeking()) => MOMENT / 10,
            _ => WATCH / 2,
        }
    }

    /// Returns whether there was anything to stop.
    pub(super) fn stop_work(&mut self) -> bool {
        let mut has_stopped = false;
        if let Some((_, limits, _)) = self.work().filter(|(_, limits, _)| !limits.is_stopped()) {
            limits.stop();
            has_stopped = true;
        }
        if self.is_stepping() {
            self.panes.stepper.halt(&self.desk);
            has_stopped = true;
        }
        has_stopped
    }

    pub(super) fn take_waiting_keys(&mut self) {
        let is_back = |app: &App, event: &Event| app.action_of(event) == Some(Action::Back);
        if self.work().map_or(self.is_stepping(), |(.., age)| age > MOMENT)
            && self.overlays.is_empty()
            && let Some(index) = self.waiting.iter().position(|event| is_back(self, event))
            && self.stop_work()
        {
            self.waiting.drain(..=index);
        }
        self.resolve_line_break();
        while self.request.is_none() && self.waiting.front().is_some_and(|event| self.is_ready_for(event)) {
            if let Some(event) = self.waiting.pop_front() {
                self.handle(&event);
            }
            self.resolve_line_break();
        }
    }

    fn is_ready_for(&self, event: &Event) -> bool {
        let action = self.action_of(event);
        let is_checking_others = |workspace: &Workspace| {
            !workspace.checking.is_finished() && workspace.checking.started.elapsed() < BEFORE_SAVING
        };
        let steps_on =
            self.overlays.is_empty() && action.is_some_and(|action| action.row().group == "Stepping");
        match self.work() {
            _ if steps_on && self.is_stepping() => false,
            Some((.., age)) if age <= MOMENT => false,
            // A job's sequel must find the document as the job left it.
            Some(_) if self.job.is_some() && (!self.overlays.is_empty() || self.desk.shown().is_none()) => {
                action.is_some_and(Action::only_looks)
            }
            Some(_) => {
                !self.overlays.is_empty()
                    || action.is_none_or(|action| {
                        action.only_looks() || self.job.is_none() && !action.needs_report()
                    })
            }
            None => {
                action != Some(Action::Save)
                    || !self.overlays.is_empty()
                    || !self.desk.shown().is_some_and(is_checking_others)
            }
        }
    }
}
