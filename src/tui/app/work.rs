//! Long work on another thread, and what becomes of the keys pressed meanwhile.

use super::{App, WATCH};
use crate::limits::Limits;
use crate::syntax::counted;
use crate::tui::action::Action;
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

type Sequel = Box<dyn FnOnce(&mut App) + Send>;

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

impl App {
    /// Runs `work` on another thread, and then `sequel` on this one. No edit comes between the two.
    pub(super) fn spawn<T: Send + 'static>(
        &mut self,
        what: &'static str,
        work: impl FnOnce(&Limits) -> T + Send + 'static,
        sequel: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let (limits, (sender, receiver)) = (self.settings.limits.detached(), channel::<Sequel>());
        let own = limits.clone();
        let run = move || {
            let result = crate::stack::deep(|| work(&own));
            let _ = sender.send(Box::new(|app| sequel(app, result)));
        };
        match std::thread::Builder::new().spawn(run) {
            Ok(_) => self.job = Some(Job { what, limits, started: Instant::now(), sequel: receiver }),
            Err(error) => self.complain(format!("Cannot start {what}: {error}")),
        }
    }

    pub(super) fn finish_job(&mut self) {
        if let Some(sequel) = self.job.as_ref().and_then(|job| job.sequel.try_recv().ok()) {
            (self.job, self.needs_drawing) = (None, true);
            sequel(self);
        }
    }

    /// What is going on, its limits, and for how long it has been.
    fn work(&self) -> Option<(&'static str, &Limits, Duration)> {
        let checking = self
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
        self.stepper().is_some_and(|stepper| stepper.is_moving())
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
            self.key(Action::Back)
        ))
    }

    /// How long to wait for a key before the next tick.
    pub fn patience(&self) -> Duration {
        match self.work() {
            Some((.., age)) if age > MOMENT => Duration::from_millis(40),
            _ if !self.is_idle() => Duration::from_millis(1),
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
        if let Some(stepper) = self.stepper_mut().filter(|stepper| stepper.is_moving()) {
            stepper.halt();
            has_stopped = true;
        }
        has_stopped
    }

    pub(super) fn take_waiting_keys(&mut self) {
        let is_back = |app: &App, event: &Event| app.action_of(event) == Some(Action::Back);
        if self.work().map_or(self.is_stepping(), |(.., age)| age > MOMENT)
            && self.overlay.is_none()
            && let Some(index) = self.waiting.iter().position(|event| is_back(self, event))
            && self.stop_work()
        {
            self.waiting.drain(..=index);
        }
        while self.request.is_none() && self.waiting.front().is_some_and(|event| self.is_ready_for(event)) {
            if let Some(event) = self.waiting.pop_front() {
                self.handle(&event);
                self.sync();
            }
        }
    }

    fn is_ready_for(&self, event: &Event) -> bool {
        let action = self.action_of(event);
        let is_checking_others = |workspace: &super::Workspace| {
            !workspace.checking.is_finished() && workspace.checking.started.elapsed() < BEFORE_SAVING
        };
        let steps_on =
            self.overlay.is_none() && action.is_some_and(|action| action.row().group == "Stepping");
        match self.work() {
            _ if steps_on && self.is_stepping() => false,
            Some((.., age)) if age <= MOMENT => false,
            // A job's sequel must find the document as the job left it.
            Some(_) if self.job.is_some() && (self.overlay.is_some() || self.shown().is_none()) => {
                action.is_some_and(Action::only_looks)
            }
            Some(_) => {
                self.overlay.is_some()
                    || action.is_none_or(|action| {
                        action.only_looks() || self.job.is_none() && !needs_report(action)
                    })
            }
            None => {
                action != Some(Action::Save)
                    || self.overlay.is_some()
                    || !self.shown().is_some_and(is_checking_others)
            }
        }
    }
}

fn needs_report(action: Action) -> bool {
    use Action::*;
    matches!(
        action,
        Open | Filter
            | NextProblem
            | Technique
            | AddPair
            | Auto
            | AutoClaim
            | Mend
            | Derivation
            | Using
            | Change
            | Remove
            | Export
    )
}
