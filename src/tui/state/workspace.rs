//! An open file: its document, what the kernel says of it, and the user's place in it.

use super::checking::Checking;
use super::{Disk, Filter, Journal, Site, Stepper, Unsaved};
use crate::calculus::Label;
use crate::kernel::{Edge, Line, Owner};
use crate::limits::Limits;
use crate::proof::{Counterexample, Document, Entry, Problem, Report, Status};
use crate::syntax::Claim;
use crate::term::{Pair, Program};
use std::sync::Arc;

/// Steppers kept, so that coming back to a pair finds it where it was left.
const MOST_STEPPERS: usize = 4;

/// Where the selection goes once the claim has been checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// It stays.
    Here,
    Entry(Owner),
    /// The first fault of the selected obligation, if it has one.
    Fault,
    FirstProblem,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    pub claim: usize,
    pub entry: usize,
    pub edge: usize,
    pub line: usize,
    /// Of a refutation. The one past the last is the separating context.
    pub stage: usize,
}

pub struct Workspace {
    pub title: String,
    pub is_tutorial: bool,
    pub document: Document,
    pub disk: Option<Disk>,
    pub journal: Journal,
    pub checking: Checking,
    /// The report on the screen, which the cursor points into. It lags behind an edit until that is checked.
    pub report: Option<Arc<Report>>,
    pub cursor: Cursor,
    pub aim: Aim,
    pub filter: Option<Filter>,
    /// Whether a refuted claim shows its relation, and not its refutation.
    pub prefers_relation: bool,
    /// Whether the stepper shows the selected obligation or premise, and not the pair that owes it.
    pub steps_line: bool,
    /// The one in view is last. Each is under the pair that it was made for.
    steppers: Vec<(Pair<Program>, Stepper)>,
}

impl Workspace {
    pub fn new(
        title: &str,
        document: Document,
        disk: Option<Disk>,
        journal: Journal,
        limits: &Limits,
    ) -> Workspace {
        Workspace {
            title: title.into(),
            is_tutorial: false,
            checking: Checking::new(document.file(), limits, None, None),
            document,
            disk,
            journal,
            report: None,
            cursor: Cursor::default(),
            aim: Aim::FirstProblem,
            filter: None,
            prefers_relation: false,
            steps_line: false,
            steppers: Vec::new(),
        }
    }

    pub fn claims(&self) -> &[Arc<Claim>] {
        self.checking.session.claims()
    }

    pub fn claim(&self) -> Option<&Arc<Claim>> {
        self.claims().get(self.cursor.claim)
    }

    /// The report on the claim as it now stands.
    pub fn fresh_report(&self) -> Option<&Arc<Report>> {
        let ready = self.checking.session.ready(self.cursor.claim)?;
        self.report.as_ref().filter(|shown| Arc::ptr_eq(shown, ready))
    }

    pub fn is_checking(&self) -> bool {
        self.claim().is_some() && self.fresh_report().is_none()
    }

    /// The refutation, if it is what is shown.
    pub fn path(&self) -> Option<&Counterexample> {
        self.report.as_ref()?.counterexample().filter(|_| !self.prefers_relation)
    }

    pub fn entry(&self) -> Option<&Arc<Entry>> {
        self.report.as_ref()?.entries.get(self.cursor.entry)
    }

    pub fn edge(&self) -> Option<&Edge> {
        self.entry()?.checked.edges().get(self.cursor.edge)
    }

    pub fn line(&self) -> Option<&Line> {
        self.edge()?.lines.get(self.cursor.line)
    }

    pub fn site(&self) -> Option<Site> {
        let (claim, edge) = (self.fresh_report()?.claim.clone(), self.edge()?);
        let (owner, label) = (self.entry()?.owner, edge.obligation.label);
        Some(Site { claim, owner, label, derivation: edge.derivation.clone(), line: self.line()?.clone() })
    }

    /// The pair that the stepper is for.
    pub fn subject(&self) -> Option<Pair<Program>> {
        let pair = match (self.path(), self.line().filter(|_| self.steps_line)) {
            (Some(path), _) => match path.refutation.stages().get(self.cursor.stage) {
                Some(stage) => return Some(stage.pair.clone()),
                None => path.separation.as_ref()?.programs(),
            },
            (None, Some(line)) => &line.pair,
            (None, None) => self.entry().map_or(&self.claim()?.goal, |entry| entry.checked.pair()),
        };
        Some(pair.map(|side| side.clone().into()))
    }

    pub fn stepper(&self) -> Option<&Stepper> {
        self.steppers.last().map(|(_, stepper)| stepper)
    }

    pub fn stepper_mut(&mut self) -> Option<&mut Stepper> {
        self.steppers.last_mut().map(|(_, stepper)| stepper)
    }

    pub fn select_claim(&mut self, claim: usize) {
        if claim != self.cursor.claim && claim < self.claims().len() {
            self.cursor.claim = claim;
            self.leave_claim();
            if self.checking.limits.is_stopped() {
                self.check(None);
            }
        }
    }

    fn leave_claim(&mut self) {
        self.cursor = Cursor { claim: self.cursor.claim, ..Cursor::default() };
        (self.report, self.filter, self.aim, self.prefers_relation) = (None, None, Aim::FirstProblem, false);
        self.steppers.clear();
    }

    /// Selects an entry, and in it the obligation that is worst off, or else the passive one.
    pub fn select_entry(&mut self, index: usize) {
        let Some(entry) = self.report.as_ref().and_then(|report| report.entries.get(index)) else { return };
        let worst = entry
            .problems
            .iter()
            .rev()
            .max_by_key(|problem| problem.status())
            .and_then(|problem| problem.label);
        let edge = entry.edge_of(worst.or(Some(Label::Value)));
        self.cursor = Cursor { entry: index, edge, line: 0, ..self.cursor };
    }

    /// Selects the first step of the obligation that is open, wrong or not allowed.
    pub fn select_fault(&mut self) {
        let Some(edge) = self.edge() else { return };
        let violates = |line: &Line| edge.violation.is_some() && line.by.technique() == edge.violation;
        let fault = edge
            .lines
            .iter()
            .position(violates)
            .or_else(|| edge.lines.iter().position(|line| line.fault.is_some()));
        self.cursor.line = fault.unwrap_or(self.cursor.line);
    }

    /// To be called whenever the document has changed, or been saved.
    pub fn changed(&mut self, aim: Aim) {
        let old = self.claim().map(|claim| (claim.name, claim.calculus));
        self.check(None);
        self.aim = aim;
        let same = old.and_then(|(name, _)| self.checking.session.position(name));
        self.cursor.claim = same.unwrap_or(self.cursor.claim.min(self.claims().len().saturating_sub(1)));
        if self.claim().map(|claim| (claim.name, claim.calculus)) != old {
            self.leave_claim();
        }
        self.keep_unsaved();
    }

    pub fn keep_unsaved(&self) {
        self.journal.note(self.document.is_modified().then(|| {
            let base = self.disk.as_ref().filter(|disk| !disk.is_foreign).and_then(|disk| disk.text.clone());
            let path = self.disk.as_ref().map(|disk| disk.path.as_path());
            (Unsaved::new(&self.title, path, base), self.document.file().clone())
        }));
    }

    pub fn check(&mut self, found: Option<Arc<Report>>) {
        self.checking =
            Checking::new(self.document.file(), &self.checking.limits, Some(&self.checking), found);
    }

    pub fn check_from_scratch(&mut self) {
        self.checking = Checking::new(self.document.file(), &self.checking.limits, None, None);
    }

    /// Takes in a new report and follows the selection with the stepper. Returns whether there was one.
    pub fn sync(&mut self) -> bool {
        self.checking.want(self.cursor.claim);
        let ready = self.checking.session.ready(self.cursor.claim).cloned();
        let new = ready.filter(|_| self.fresh_report().is_none());
        let is_new = new.map(|report| self.show(report)).is_some();
        if self.fresh_report().is_some() {
            self.take_aim();
        }
        // The selection must not hide behind the filter.
        let hides_it = |filter: &mut Filter| {
            !filter.matches.is_empty() && filter.matches.binary_search(&self.cursor.entry).is_err()
        };
        self.filter.take_if(hides_it);
        self.follow();
        is_new
    }

    fn show(&mut self, report: Arc<Report>) {
        let (owner, label) =
            (self.entry().map(|entry| entry.owner), self.edge().map(|edge| edge.obligation.label));
        let same = report.entries.iter().position(|entry| Some(entry.owner) == owner);
        let entry = same.unwrap_or(self.cursor.entry.min(report.entries.len() - 1));
        let edges = report.entries[entry].checked.edges();
        let edge = report.entries[entry].edge_of(label);
        let line = self.cursor.line.min(edges.get(edge).map_or(0, |edge| edge.lines.len() - 1));
        let stages = report.counterexample().map_or(0, |path| path.refutation.stages().len() - 1);
        self.cursor =
            Cursor { claim: self.cursor.claim, entry, edge, line, stage: self.cursor.stage.min(stages) };
        if let Some(filter) = &mut self.filter {
            filter.apply(&filter.query.clone(), &report);
        }
        self.filter.take_if(|filter| filter.matches.is_empty());
        // A stepper finds the names of definitions by the addresses of the terms that it was made from.
        if self
            .report
            .as_ref()
            .is_some_and(|old| old.claim.goal.left.address() != report.claim.goal.left.address())
        {
            self.steppers.clear();
        }
        self.report = Some(report);
    }

    fn take_aim(&mut self) {
        let Some(report) = self.report.clone() else { return };
        let position = |owner| report.entries.iter().position(|entry| entry.owner == owner);
        match std::mem::replace(&mut self.aim, Aim::Here) {
            Aim::Here => {}
            Aim::Fault => self.select_fault(),
            Aim::Entry(owner) => position(owner).into_iter().for_each(|index| self.select_entry(index)),
            Aim::FirstProblem => {
                let worst = Status::worst(report.problems());
                let first = report.problems().find(|problem: &&Problem| problem.status() == worst);
                self.select_entry(
                    first.and_then(|problem| position(problem.owner)).unwrap_or(report.pairs().len().min(1)),
                );
            }
        }
    }

    fn follow(&mut self) {
        let (Some(subject), Some(claim)) = (self.subject(), self.claim()) else {
            return self.steppers.clear();
        };
        let calculus = claim.calculus;
        let known = self.steppers.iter().rposition(|(pair, _)| *pair == subject);
        let stepper = match known {
            Some(index) if index + 1 == self.steppers.len() => return,
            Some(index) => self.steppers.remove(index).1,
            None => Stepper::new(
                calculus,
                [subject.left.clone(), subject.right.clone()],
                self.checking.limits.fuel,
            ),
        };
        self.steppers.iter_mut().for_each(|(_, left)| left.halt());
        self.steppers.push((subject, stepper));
        self.steppers.drain(..self.steppers.len().saturating_sub(MOST_STEPPERS));
    }
}
