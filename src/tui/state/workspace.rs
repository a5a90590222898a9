//! An open file: its document, what the kernel says of it, and the user's place in it.

use super::checking::Checking;
use super::{Aim, Disk, Filter, Imports, Journal, Play, Selection, Spot, Unsaved};
use crate::calculus::Goal;
use crate::kernel::{Edge, Line, Owner};
use crate::limits::Limits;
use crate::proof::edit::{Edit, Site};
use crate::proof::{Counterexample, Document, Entry, FalsePair, Legible, Report, Status};
use crate::syntax::Claim;
use crate::term::{Name, Pair, Program};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub struct Workspace {
    pub title: String,
    pub is_tutorial: bool,
    pub document: Document,
    pub disk: Option<Disk>,
    pub imports: Imports,
    pub journal: Journal,
    pub checking: Checking,
    /// The report on the screen. It lags behind an edit until that is checked.
    pub report: Option<Arc<Report>>,
    /// The number of each of its entries.
    places: FxHashMap<Owner, usize>,
    pub selection: Selection,
    pub aim: Aim,
    pub filter: Option<Filter>,
    /// Whether a refuted claim shows its relation, and not its refutation.
    pub prefers_relation: bool,
    /// The last play by hand, of whichever claim.
    pub play: Option<Play>,
    /// How many false pairs the report had when it was last looked at.
    false_pairs_seen: usize,
    /// Where the selection was put for the user, who has not moved it while it is still there.
    opened_on: Option<Selection>,
}

/// What is selected.
impl Workspace {
    pub fn claims(&self) -> &[Arc<Claim>] {
        self.checking.session.claims()
    }

    pub fn claim_index(&self) -> usize {
        self.selection.claim.and_then(|name| self.checking.session.position(name)).unwrap_or(0)
    }

    pub fn claim(&self) -> Option<&Arc<Claim>> {
        self.claims().get(self.claim_index())
    }

    /// The report on the claim as it now stands.
    pub fn fresh_report(&self) -> Option<&Arc<Report>> {
        let ready = self.checking.session.ready(self.claim_index())?;
        self.report.as_ref().filter(|shown| Arc::ptr_eq(shown, ready))
    }

    pub fn is_checking(&self) -> bool {
        self.claim().is_some() && self.fresh_report().is_none()
    }

    /// The refutation, if it is what is shown.
    pub fn path(&self) -> Option<&Counterexample> {
        let of_claim = self.report.as_ref()?.counterexample().filter(|_| !self.prefers_relation);
        of_claim.or_else(|| Some(&*self.refuted_pair()?.counterexample))
    }

    /// The play of the claim as it now stands.
    pub fn play(&self) -> Option<&Play> {
        self.play.as_ref().filter(|play| self.claim().is_some_and(|claim| play.is_about(claim)))
    }

    /// The selected pair, if it is false.
    pub fn false_pair(&self) -> Option<&FalsePair> {
        self.report.as_ref()?.false_pairs().iter().find(|pair| Owner::Pair(pair.name) == self.selection.pair)
    }

    /// With the goal selected: the selected link if it is false, or else the first that is.
    pub fn false_link(&self) -> Option<&FalsePair> {
        let links = self.report.as_ref().filter(|_| self.selection.pair == Owner::Goal)?.false_links();
        let selected = self.edge()?.obligation.label.to_string();
        links.iter().find(|link| link.name.as_str() == selected).or(links.first())
    }

    /// The false pair or link whose refutation is shown.
    pub fn refuted_pair(&self) -> Option<&FalsePair> {
        self.selection.is_on_refutation.then(|| self.false_pair().or(self.false_link())).flatten()
    }

    pub fn place_of(&self, owner: Owner) -> Option<usize> {
        self.places.get(&owner).copied()
    }

    pub fn entry_index(&self) -> usize {
        self.place_of(self.selection.pair).unwrap_or(0)
    }

    pub fn entry(&self) -> Option<&Arc<Entry>> {
        self.report.as_ref()?.entries.get(self.entry_index())
    }

    pub fn edge_index(&self) -> usize {
        self.entry().map_or(0, |entry| entry.edge_of(self.selection.edge))
    }

    pub fn edge(&self) -> Option<&Edge> {
        self.entry()?.checked.edges().get(self.edge_index())
    }

    pub fn line(&self) -> Option<&Line> {
        self.edge()?.lines.get(self.selection.premise)
    }

    pub fn site(&self) -> Option<Site> {
        Site::new(&self.fresh_report()?.claim, self.entry()?.owner, self.edge()?, self.selection.premise)
    }

    /// The goal that the stepper is for, if it has types.
    pub fn typed_subject(&self) -> Option<Goal> {
        if self.path().is_some() || self.has_state() {
            return None;
        }
        let Some(entry) = self.entry() else {
            return Some(self.claim()?.goal()).filter(|goal| goal.is_typed()).cloned();
        };
        let is_whole_claim = entry.owner == Owner::Goal && entry.checked.edges().len() == 1;
        let line = match self.selection.is_on_edge {
            true => self.line(),
            false => self.edge().filter(|_| is_whole_claim).and_then(|edge| edge.lines.first()),
        };
        let goal = line.map_or(entry.checked.goal(), |line| &line.goal);
        let calculus = self.claim()?.calculus;
        goal.is_typed().then(|| line.map_or_else(|| goal.clone(), |_| Legible::of(calculus, goal).goal))
    }

    /// The pair that the stepper is for.
    pub fn subject(&self) -> Option<Pair<Program>> {
        if let Some(goal) = self.typed_subject() {
            return Some(goal.sides().map(|side| side.clone().into()));
        }
        let pair = match (self.path(), self.line().filter(|_| self.selection.is_on_edge && !self.has_state()))
        {
            (Some(path), _) => match path.refutation.stages().get(self.selection.stage) {
                Some(stage) => return Some(stage.pair.clone()),
                None => path.separation.as_ref()?.programs(),
            },
            (None, Some(line)) => {
                let legible = Legible::of(self.claim()?.calculus, &line.goal);
                return Some(legible.goal.sides().map(|side| side.clone().into()));
            }
            (None, None) => self.entry().map_or(self.claim()?.goal(), |entry| entry.checked.goal()).sides(),
        };
        Some(pair.map(|side| side.clone().into()))
    }
}

/// Changing it.
impl Workspace {
    pub fn new(
        title: &str,
        document: Document,
        disk: Option<Disk>,
        journal: Journal,
        limits: &Limits,
    ) -> Workspace {
        let first = document.file().claims().next().map(|claim| claim.name);
        Workspace {
            title: title.into(),
            is_tutorial: false,
            checking: Checking::new(document.file(), limits, None, None),
            imports: Imports::new(document.file().importer.clone()),
            document,
            disk,
            journal,
            report: None,
            places: FxHashMap::default(),
            selection: Selection::of_claim(first),
            aim: Aim::FirstProblem,
            filter: None,
            prefers_relation: false,
            play: None,
            false_pairs_seen: 0,
            opened_on: None,
        }
    }

    pub fn select(&mut self, spot: Spot) {
        let report = self.report.clone();
        let entry = |index: usize| report.as_ref()?.entries.get(index);
        match spot {
            Spot::Claim(index) => self.select_claim(index),
            Spot::Stage(stage) => self.selection.stage = stage,
            Spot::Assertion(line) => self.select_assertion(line),
            Spot::Transition(number) => self.select_transition(number),
            Spot::Choice(choice) => self.play.iter_mut().for_each(|play| play.selected = choice),
            Spot::Entry(index) => {
                let Some(entry) = entry(index) else { return };
                self.selection.go_to_entry(entry);
            }
            Spot::Edge { entry: index, edge, line } => {
                let Some(entry) = entry(index) else { return };
                self.selection.go_to_line(entry, edge, line);
                self.selection.is_on_edge = true;
            }
            Spot::Premise { edge, line } => {
                let Some(entry) = entry(self.entry_index()) else { return };
                self.selection.go_to_line(entry, edge, line);
            }
            Spot::Fault { entry: index, edge } => {
                let Some(entry) = entry(index) else { return };
                self.selection.go_to_line(entry, edge, 0);
                self.selection.is_on_edge = true;
                self.filter = None;
                self.select_fault();
            }
        }
    }

    fn select_claim(&mut self, index: usize) {
        if index != self.claim_index() && index < self.claims().len() {
            self.enter_claim(index);
            if self.checking.limits.is_stopped() {
                self.check(None);
            }
        }
    }

    fn enter_claim(&mut self, index: usize) {
        let name = self.claims().get(index).map(|claim| claim.name);
        self.selection = Selection { is_on_edge: self.selection.is_on_edge, ..Selection::of_claim(name) };
        self.report = None;
        self.places.clear();
        self.filter = None;
        self.aim = Aim::FirstProblem;
        self.prefers_relation = false;
    }

    fn select_fault(&mut self) {
        let mut selection = self.selection;
        if let Some(edge) = self.edge() {
            selection.go_to_fault(edge);
        }
        self.selection = selection;
    }

    /// Lists only the entries that match `query`, and selects one of them.
    pub fn narrow(&mut self, query: &str) {
        let here = self.entry_index();
        let (Some(filter), Some(report)) = (&mut self.filter, &self.report) else { return };
        filter.apply(query, report);
        if filter.matches.binary_search(&here).is_err()
            && let Some(&first) = filter.matches.first()
        {
            self.select(Spot::Entry(first));
        }
    }

    /// Returns the claims whose meaning the edit has shifted.
    pub fn edit(&mut self, edit: Edit, aim: Aim) -> Result<Vec<Name>, String> {
        let is_in_view = edit.claim().is_none_or(|name| self.selection.claim == Some(name));
        let shifted = edit.apply(&mut self.document)?;
        self.changed(if is_in_view { aim } else { Aim::Here });
        Ok(shifted)
    }

    /// Undoes or redoes an edit, and returns the words for it.
    pub fn travel(&mut self, backwards: bool) -> Option<String> {
        let before = self.document.file().clone();
        let what = if backwards { self.document.undo() } else { self.document.redo() }?;
        self.changed(Aim::Here);
        // An edit that is undone out of sight would seem to be lost.
        let kept: FxHashSet<_> = before.claims().map(Arc::as_ptr).collect();
        let is_changed = |claim: &Arc<Claim>| !kept.contains(&Arc::as_ptr(claim));
        if !self.claim().is_some_and(is_changed)
            && let Some(index) = self.claims().iter().position(is_changed)
        {
            self.select_claim(index);
        }
        Some(what)
    }

    /// To be called whenever the document has changed, or been saved.
    pub fn changed(&mut self, aim: Aim) {
        let old_index = self.claim_index();
        let old = self.claim().cloned();
        self.check(None);
        self.aim = aim;
        self.opened_on = None;
        self.selection.is_on_refutation = false;
        let same = old.as_ref().and_then(|old| self.checking.session.position(old.name));
        match same {
            Some(index) if old.is_some_and(|old| old.calculus == self.claims()[index].calculus) => {}
            Some(index) => self.enter_claim(index),
            None => self.enter_claim(old_index.min(self.claims().len().saturating_sub(1))),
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

    /// Takes in what the checks have found. Returns whether that was anything.
    pub fn sync(&mut self) -> bool {
        self.checking.want(self.claim_index());
        let ready = self.checking.session.ready(self.claim_index()).cloned();
        let mut is_new = ready.is_some() && self.fresh_report().is_none();
        if let Some(report) = ready {
            if is_new {
                self.show(report.clone());
            }
            is_new |= self.notice_false_pairs(&report);
            self.take_aim(&report);
        }
        // The selection must not hide behind the filter.
        let here = self.entry_index();
        self.filter
            .take_if(|filter| !filter.matches.is_empty() && filter.matches.binary_search(&here).is_err());
        is_new
    }

    /// Returns whether the search has found more of them.
    fn notice_false_pairs(&mut self, report: &Arc<Report>) -> bool {
        self.checking.seek_false_pairs(report);
        let count = report.false_pairs().len();
        let has_more = std::mem::replace(&mut self.false_pairs_seen, count) != count;
        if has_more && self.opened_on == Some(self.selection) {
            self.aim = Aim::FirstProblem;
        }
        has_more
    }

    fn show(&mut self, report: Arc<Report>) {
        // A pair that is gone leaves the selection to the one in its place.
        let nearest = self.entry_index().min(report.entries.len() - 1);
        self.places = report.entries.iter().map(|entry| entry.owner).zip(0..).collect();
        let entry = &report.entries[self.place_of(self.selection.pair).unwrap_or(nearest)];
        self.selection.go_to_line(entry, entry.edge_of(self.selection.edge), self.selection.premise);
        let last_stage = report.counterexample().map_or(0, |path| path.refutation.stages().len() - 1);
        self.selection.stage = self.selection.stage.min(last_stage);
        if let Some(filter) = &mut self.filter {
            filter.apply(&filter.query.clone(), &report);
        }
        self.filter.take_if(|filter| filter.matches.is_empty());
        self.report = Some(report);
        if self.has_state() {
            self.go_to_transition(self.selection.transition);
            self.select_assertion(self.selection.assertion);
        }
    }

    fn take_aim(&mut self, report: &Report) {
        match std::mem::replace(&mut self.aim, Aim::Here) {
            Aim::Here => {}
            Aim::Fault => self.select_fault(),
            Aim::Entry(owner) => {
                if let Some(index) = self.place_of(owner) {
                    self.select(Spot::Entry(index));
                }
            }
            Aim::Assertion(line) => {
                self.select_first_fault();
                self.select_assertion(Some(line));
            }
            Aim::FirstProblem if self.has_state() => {
                self.selection.transition = 0;
                self.select_first_fault();
            }
            Aim::FirstProblem => {
                let first = first_problem(report).and_then(|owner| self.place_of(owner));
                self.select(Spot::Entry(first.unwrap_or(report.pairs().len().min(1))));
                self.opened_on = Some(self.selection);
            }
        }
    }
}

/// A false pair, or else the first with a problem of the worst kind.
fn first_problem(report: &Report) -> Option<Owner> {
    if !report.false_links().is_empty() {
        return Some(Owner::Goal);
    }
    if let Some(pair) = report.false_pairs().first() {
        return Some(Owner::Pair(pair.name));
    }
    let worst = Status::worst(report.problems());
    report.problems().find(|problem| problem.status() == worst).map(|problem| problem.owner)
}
