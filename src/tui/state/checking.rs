//! Checking a state of the file on other threads, the claim in view first.

use crate::limits::Limits;
use crate::proof::{Report, Session, Task};
use crate::syntax::File;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

/// Threads for claims that the user looks at, besides the one that goes through them all.
const MOST_WORKERS: usize = 4;

pub struct Checking {
    pub session: Arc<Session>,
    pub limits: Limits,
    pub started: Instant,
    sweeper: Option<JoinHandle<()>>,
    workers: Vec<(usize, JoinHandle<()>)>,
    seeker: Option<Seeker>,
}

/// Looks for the false pairs of one report. No key waits for it.
struct Seeker {
    report: Arc<Report>,
    limits: Limits,
    thread: Option<JoinHandle<()>>,
}

impl Drop for Seeker {
    fn drop(&mut self) {
        self.limits.stop();
    }
}

impl Checking {
    /// `found` is a report that another task has made on this state.
    pub fn new(
        file: &File,
        limits: &Limits,
        earlier: Option<&Checking>,
        found: Option<Arc<Report>>,
    ) -> Checking {
        let limits = limits.detached();
        let mut session = Session::new(file, Task::Explore, limits.clone());
        if let Some(earlier) = earlier {
            session = session.after(&earlier.session);
        }
        if let Some(report) = found {
            session = session.with(report);
        }
        let session = Arc::new(session);
        Checking {
            session,
            limits,
            started: Instant::now(),
            sweeper: None,
            workers: Vec::new(),
            seeker: None,
        }
    }

    /// Makes sure that a claim is being worked on, and that the rest are after it.
    pub fn want(&mut self, claim: usize) {
        let count = self.session.claims().len();
        self.workers.retain(|(_, worker)| !worker.is_finished());
        if claim < count && self.session.ready(claim).is_none() {
            if self.workers.len() < MOST_WORKERS && self.workers.iter().all(|(taken, _)| *taken != claim) {
                self.workers.extend(self.spawn(claim..claim + 1).map(|worker| (claim, worker)));
            }
        } else if self.sweeper.is_none() {
            self.sweeper = self.spawn(0..count);
        }
    }

    fn spawn(&self, claims: std::ops::Range<usize>) -> Option<JoinHandle<()>> {
        let (session, limits, first) = (self.session.clone(), self.limits.clone(), claims.start);
        let work = move || {
            for claim in claims.take_while(|claim| *claim == first || !limits.is_stopped()) {
                session.report(claim).graph();
                session.report(claim).glossary();
                session.report(claim).chart();
            }
        };
        std::thread::Builder::new().spawn(work).ok()
    }

    /// Makes sure that the false pairs of `report` are being looked for, and those of no other.
    pub fn seek_false_pairs(&mut self, report: &Arc<Report>) {
        if self.seeker.as_ref().is_some_and(|seeker| Arc::ptr_eq(&seeker.report, report)) {
            return;
        }
        let limits = self.limits.detached();
        let own = (report.clone(), limits.clone());
        let thread = std::thread::Builder::new().spawn(move || own.0.seek_false_pairs(&own.1)).ok();
        self.seeker = Some(Seeker { report: report.clone(), limits, thread });
    }

    pub fn is_seeking(&self) -> bool {
        self.seeker
            .as_ref()
            .and_then(|seeker| seeker.thread.as_ref())
            .is_some_and(|thread| !thread.is_finished())
    }

    pub fn is_finished(&self) -> bool {
        self.sweeper.as_ref().is_some_and(JoinHandle::is_finished)
    }
}

impl Drop for Checking {
    fn drop(&mut self) {
        self.limits.stop();
    }
}
