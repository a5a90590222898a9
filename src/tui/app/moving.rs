//! Moving the selection: within panes, between them, and to problems.

use super::input::moved;
use super::{App, Feedback, Pane, Prompt, Screen};
use crate::kernel::{By, Owner};
use crate::proof::Status;
use crate::term::Side;
use crate::tui::action::Action;
use crate::tui::state::{Aim, Filter, Layers, Workspace};
use petgraph::graph::NodeIndex;

impl App {
    pub(super) fn set_focus(&mut self, pane: Pane) {
        self.focus = pane;
        if let Some(workspace) = self.shown_mut().filter(|_| pane != Pane::Pair) {
            workspace.steps_line = pane == Pane::Obligations;
        }
    }

    /// In the order that Tab goes through them.
    pub fn panes(&self) -> Vec<Pane> {
        let Some(workspace) = self.shown() else { return Vec::new() };
        let exists = |pane: &Pane| match pane {
            Pane::Graph => workspace.path().is_none(),
            Pane::Claims => workspace.claims().len() > 1,
            _ => true,
        };
        [Pane::Relation, Pane::Obligations, Pane::Pair, Pane::Graph, Pane::Claims]
            .into_iter()
            .filter(exists)
            .collect()
    }

    pub(super) fn cycle_panes(&mut self, forwards: bool) {
        let panes = self.panes();
        if self.screen == Screen::Proof && !panes.is_empty() {
            let here = panes.iter().position(|pane| *pane == self.focus).unwrap_or(0);
            self.set_focus(panes[(here + if forwards { 1 } else { panes.len() - 1 }) % panes.len()]);
        }
    }

    pub(super) fn move_by(&mut self, by: isize) {
        let (screen, focus) = (self.screen, self.focus);
        match (screen, focus, self.shown_mut()) {
            (Screen::Home, ..) => self.home_row = moved(self.home_row, by, self.home.len()),
            (Screen::Graph, _, Some(workspace)) if by.unsigned_abs() == 1 && workspace.path().is_none() => {
                move_in_graph(workspace, |layers, from| layers.across(from, by > 0));
            }
            (Screen::Pair | Screen::Term, ..) | (_, Pane::Pair, _) | (.., None) => self.scroll_terms(by),
            (_, Pane::Claims, Some(workspace)) => {
                workspace.select_claim(moved(workspace.cursor.claim, by, workspace.claims().len()))
            }
            (.., Some(workspace)) => match workspace.path() {
                Some(path) => {
                    workspace.cursor.stage = moved(workspace.cursor.stage, by, path.stops());
                }
                None if focus == Pane::Obligations => move_in_obligations(workspace, by),
                None => move_in_relation(workspace, by),
            },
        }
    }

    pub(super) fn move_sideways(&mut self, rightwards: bool) {
        match (self.screen, self.shown_mut()) {
            (Screen::Graph, Some(workspace)) => {
                move_in_graph(workspace, |layers, from| layers.beside(from, rightwards))
            }
            (_, Some(workspace)) => {
                let side = if rightwards { Side::Right } else { Side::Left };
                // From one side to the other, it passes through both.
                workspace
                    .stepper_mut()
                    .into_iter()
                    .for_each(|stepper| stepper.only = (stepper.only != Some(side.other())).then_some(side));
            }
            _ => {}
        }
    }

    pub(super) fn enter(&mut self) {
        let shows_path = self.shown().is_some_and(|workspace| workspace.path().is_some());
        match (self.screen, self.focus) {
            (Screen::Home, _) => {
                self.home.get(self.home_row).cloned().into_iter().for_each(|item| self.go_to(item.place))
            }
            (Screen::Term, _) => {}
            (Screen::Pair, _) => self.screen = Screen::Proof,
            (Screen::Proof, Pane::Claims) => self.set_focus(Pane::Relation),
            (Screen::Proof, Pane::Graph) if !shows_path => self.screen = Screen::Graph,
            (Screen::Proof, Pane::Obligations) if !shows_path => self.follow_name(),
            (Screen::Proof, focus) if shows_path || focus == Pane::Pair => self.screen = Screen::Pair,
            _ => {
                self.screen = Screen::Proof;
                self.set_focus(Pane::Obligations);
            }
        }
    }

    fn follow_name(&mut self) {
        let Some(workspace) = self.shown_mut() else { return };
        let Some(By::Name(name)) = workspace.line().map(|line| line.by.clone()) else {
            return self.technique_menu();
        };
        match (
            workspace.claim().is_some_and(|claim| claim.pairs().any(|(own, _)| own == name)),
            workspace.checking.session.position(name),
        ) {
            (true, _) => workspace.aim = Aim::Entry(Owner::Pair(name)),
            (_, Some(lemma)) => workspace.select_claim(lemma),
            _ => self.technique_menu(),
        }
    }

    pub(super) fn back(&mut self) {
        if self.stop_work() {
            return;
        }
        let has_instance = self.stepper().is_some_and(|stepper| stepper.instance.is_some());
        match (self.screen, self.focus, self.workspace.as_mut()) {
            _ if has_instance => self.plug_in(None),
            (Screen::Graph | Screen::Pair, ..) | (Screen::Term, _, Some(_)) => self.screen = Screen::Proof,
            (Screen::Proof, Pane::Relation, Some(workspace)) if workspace.filter.is_some() => {
                workspace.filter = None
            }
            (Screen::Proof, Pane::Relation, _) | (Screen::Term, ..) if self.came_from_home => self.go_home(),
            (Screen::Proof, ..) => self.set_focus(Pane::Relation),
            _ => {}
        }
    }

    pub(super) fn turn_claim(&mut self, forwards: bool) {
        let Some(workspace) = self.shown_mut() else { return };
        let next = workspace.cursor.claim.checked_add_signed(if forwards { 1 } else { -1 });
        match next.filter(|next| *next < workspace.claims().len()) {
            Some(next) => {
                workspace.select_claim(next);
                if self.focus != Pane::Claims {
                    self.set_focus(Pane::Relation);
                }
            }
            None => self.say(if forwards { "This is the last claim." } else { "This is the first claim." }),
        }
    }

    pub(super) fn toggle_graph(&mut self) {
        self.screen = if self.screen == Screen::Graph { Screen::Proof } else { Screen::Graph };
        self.set_focus(Pane::Relation);
    }

    pub(super) fn toggle_refutation(&mut self) {
        match self.shown_mut().filter(|workspace| {
            workspace.report.as_ref().is_some_and(|report| report.counterexample().is_some())
        }) {
            Some(workspace) => workspace.prefers_relation = !workspace.prefers_relation,
            None => {
                self.say(format!("There is no refutation; {} looks for one.", self.key(Action::AutoClaim)))
            }
        }
    }

    /// The next obligation with a problem in this claim, or else the next claim that does not hold.
    pub(super) fn next_problem(&mut self) {
        let is_on_it = self.focus == Pane::Obligations || self.screen == Screen::Graph;
        let Some(workspace) = self.shown_mut() else { return };
        let Some(report) = workspace.report.clone() else { return };
        let has_problems = report.problems().next().is_some();
        let entries =
            report.entries.iter().enumerate().filter(|(_, entry)| has_problems && !entry.problems.is_empty());
        let mut places: Vec<(usize, usize)> = Vec::new();
        for (index, entry) in entries {
            places
                .extend(entry.problems.iter().take(100).map(|problem| (index, entry.edge_of(problem.label))));
        }
        let here = (workspace.cursor.entry, workspace.cursor.edge);
        let later = places.iter().find(|place| **place > here || **place == here && !is_on_it);
        let (count, session) = (workspace.claims().len(), &workspace.checking.session);
        let mut others = (1..count).map(|offset| (workspace.cursor.claim + offset) % count);
        let failing = others.find(|claim| session.ready(*claim).is_some_and(|report| !report.holds()));
        match (later, failing, places.first()) {
            (Some(&(entry, edge)), ..) | (None, None, Some(&(entry, edge))) => {
                workspace.select_entry(entry);
                (workspace.cursor.edge, workspace.filter) = (edge, None);
                workspace.select_fault();
            }
            (None, Some(claim), _) => workspace.select_claim(claim),
            (None, None, None) if report.holds() => return self.say("There is no problem."),
            (None, None, None) => {
                return self.say(format!(
                    "No obligation has a problem, but the verdict is {}.",
                    report.verdict.name()
                ));
            }
        }
        if self.screen == Screen::Proof {
            self.set_focus(Pane::Obligations);
        }
    }

    pub(super) fn filter(&mut self) {
        let Some(workspace) = self.shown_mut() else { return };
        let Some(report) = workspace.report.clone() else { return };
        let mut filter = workspace.filter.take().unwrap_or_default();
        workspace.prefers_relation = true;
        // Printing every pair once is the slow part.
        let prepare = move |_: &_| {
            filter.apply(&filter.query.clone(), &report);
            filter
        };
        self.spawn("indexing", prepare, |app, filter: Filter| {
            let accept = |app: &mut App, query: &str| {
                let filter = app.shown_mut().and_then(|workspace| {
                    workspace.filter.take_if(|_| query.trim().is_empty());
                    workspace.filter.as_ref()
                });
                if filter.is_some_and(|filter| filter.matches.is_empty()) {
                    Err("no pair matches".to_owned().into())
                } else {
                    Ok(())
                }
            };
            let statuses = [Status::Open, Status::Violation, Status::Mismatch].map(Status::name).join(", ");
            let mut prompt = Prompt::new("Filter", &filter.query, accept)
                .like(&format!("a name, a piece of a term, or {statuses}"))
                .checked(narrow);
            prompt.on_cancel =
                Some(|app| app.shown_mut().into_iter().for_each(|workspace| workspace.filter = None));
            if let Some(workspace) = app.shown_mut() {
                workspace.filter = Some(filter);
            }
            app.screen = Screen::Proof;
            app.set_focus(Pane::Relation);
            app.ask(prompt);
        });
    }
}

fn narrow(app: &mut App, query: &str) -> Feedback {
    let Some(workspace) = app.shown_mut() else { return Feedback::default() };
    let (Some(filter), Some(report)) = (&mut workspace.filter, &workspace.report) else {
        return Feedback::default();
    };
    filter.apply(query, report);
    let (count, first) = (filter.matches.len(), filter.matches.first().copied());
    if filter.matches.binary_search(&workspace.cursor.entry).is_err() {
        first.into_iter().for_each(|first| workspace.select_entry(first));
    }
    Feedback::fine(format!("{count} found"))
}

fn move_in_relation(workspace: &mut Workspace, by: isize) {
    let (here, count) =
        (workspace.cursor.entry, workspace.report.as_ref().map_or(0, |report| report.entries.len()));
    let next = match &workspace.filter {
        Some(Filter { matches, .. }) => {
            matches.get(moved(matches.partition_point(|index| *index < here), by, matches.len())).copied()
        }
        None => Some(moved(here, by, count)),
    };
    next.filter(|next| *next != here).into_iter().for_each(|next| workspace.select_entry(next));
}

fn move_in_obligations(workspace: &mut Workspace, by: isize) {
    let Some(entry) = workspace.entry().cloned() else { return };
    let lengths = || entry.checked.edges().iter().map(|edge| edge.lines.len());
    let here = lengths().take(workspace.cursor.edge).sum::<usize>() + workspace.cursor.line;
    let mut row = moved(here, by, lengths().sum());
    for (edge, length) in lengths().enumerate() {
        if row < length {
            (workspace.cursor.edge, workspace.cursor.line) = (edge, row);
            return;
        }
        row -= length;
    }
}

fn move_in_graph(workspace: &mut Workspace, step: impl Fn(&Layers, NodeIndex) -> Option<NodeIndex>) {
    let from = NodeIndex::new(workspace.cursor.entry);
    if let Some(to) = workspace.report.as_ref().and_then(|report| step(&Layers::new(report.graph()), from)) {
        workspace.select_entry(to.index());
    }
}
