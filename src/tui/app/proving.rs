//! Justifying obligations: by a technique, by a new pair, or by the search.

use super::{App, Feedback, Menu, Overlay, Pane, Picker, Prompt, Screen};
use crate::calculus::Technique;
use crate::kernel::{By, Derivation, Facts, Owner};
use crate::proof::{Narrator, Patch, Report, Status, Task, Verdict};
use crate::search::Search;
use crate::syntax::{Claim, Printer, counted, parse_derivation};
use crate::term::{Name, Pair};
use crate::tui::action::Action;
use crate::tui::state::{Aim, Site, offers};
use crate::tui::theme::Ink;
use std::sync::Arc;

/// What `+` makes of an obligation.
struct Addition {
    derivation: Derivation,
    /// `None` if the relation needs no new one.
    pair: Option<(Name, Pair)>,
}

fn addition(search: Search, goal: &Pair) -> Option<Addition> {
    let reduces = search.relation.allows(Technique::Red);
    let steps = if reduces { search.steps_to_end(goal) } else { Pair::default() };
    let reduction = Derivation::red(steps, Derivation::todo());
    let reduct = search.kernel().lines(goal, &reduction).pop().filter(|line| line.by == By::Todo)?.pair;
    let known = search.relation.find(goal).map(Derivation::cite);
    let known =
        known.or_else(|| Some(Derivation::red(steps, Derivation::cite(search.relation.find(&reduct)?))));
    let name = search.relation.unused_name(&mut 1);
    let pair = known.is_none().then_some((name, reduct));
    Some(Addition { derivation: known.unwrap_or(Derivation::red(steps, Derivation::cite(name))), pair })
}

impl App {
    /// Edits a claim as one step to undo. Returns whether it could.
    pub(super) fn edit(&mut self, claim: &Arc<Claim>, patch: Patch, what: &str, aim: Aim) -> bool {
        let Some(workspace) = &mut self.workspace else { return false };
        let outcome = match workspace.claims().iter().any(|current| Arc::ptr_eq(current, claim)) {
            true => workspace.document.patch(claim, patch, what),
            false => Err("the claim has changed in the meantime".into()),
        };
        let is_in_view = workspace.claim().is_some_and(|current| current.name == claim.name);
        match &outcome {
            Ok(()) => workspace.changed(if is_in_view { aim } else { Aim::Here }),
            Err(why) => self.complain(format!("Nothing was changed: {why}.")),
        }
        outcome.is_ok()
    }

    /// The selected obligation or premise. If there is none, the user is told why.
    fn site(&mut self) -> Option<Site> {
        let workspace = self.shown()?;
        let (site, shows_path) = (workspace.site(), workspace.path().is_some());
        match site {
            _ if shows_path => self
                .say(format!("The claim is refuted; {} shows its relation.", self.key(Action::Refutation))),
            None => self.say("There is no obligation here."),
            site => return site,
        }
        None
    }

    /// Searches in the claim in view, on another thread.
    fn search<T: Send + 'static>(
        &mut self,
        what: &'static str,
        work: impl FnOnce(Search) -> T + Send + 'static,
        sequel: impl FnOnce(&mut App, T) + Send + 'static,
    ) {
        let Some(workspace) = self.shown() else { return };
        let (session, claim) = (workspace.checking.session.clone(), workspace.cursor.claim);
        let work = move |limits: &crate::limits::Limits| {
            Some(session.search(claim, limits, work)).filter(|_| !limits.is_stopped())
        };
        self.spawn(what, work, |app, found| {
            if let Some(found) = found {
                sequel(app, found);
            }
        });
    }

    pub(super) fn technique_menu(&mut self) {
        let Some(site) = self.site() else { return };
        let goal = site.line.pair.clone();
        let is_stepped = self.shown().and_then(|workspace| workspace.subject())
            == Some(goal.map(|side| side.clone().into()));
        let stepped =
            self.stepper().filter(|_| is_stepped).and_then(|stepper| stepper.steps()).unwrap_or_default();
        self.search(
            "trying the techniques",
            move |search| offers(search, &goal, stepped),
            |app, offers| {
                let selected =
                    offers.iter().position(|offer| offer.ways.is_ok() && !offer.is_off).unwrap_or(0);
                app.overlay = Some(Overlay::Menu(Menu { site, offers, selected, way: 0 }));
            },
        );
    }

    /// Returns whether the menu is done with.
    pub(super) fn apply_offer(&mut self, Menu { site, offers, selected, way, .. }: &Menu) -> bool {
        let offer = &offers[*selected];
        let ways = match &offer.ways {
            Ok(ways) => ways,
            Err(why) => {
                self.warn(format!("`{}` does not apply: {why}.", offer.by));
                return false;
            }
        };
        let mut patch = site.patch(&ways[*way].derivation);
        if let (true, Some(using)) = (offer.is_off, site.claim.using()) {
            patch.set_using(Some([using, &[Name::new(&offer.by.to_string())]].concat()));
            self.say(format!("`{}` is now on the claim's `using` line.", offer.by));
        }
        self.show_obligations();
        self.edit(&site.claim, patch, &format!("`{}` on {}", offer.by, site.name()), Aim::Fault);
        true
    }

    fn show_obligations(&mut self) {
        if self.screen != Screen::Graph {
            self.screen = Screen::Proof;
            self.set_focus(Pane::Obligations);
        }
    }

    pub(super) fn add_obligation(&mut self) {
        let Some(mut site) = self.site() else { return };
        // Above a technique that breaks the passive rule, no pair would mend it.
        let lines = self
            .shown()
            .and_then(|workspace| workspace.edge())
            .filter(|edge| edge.violation.is_some())
            .map(|edge| &edge.lines[..]);
        let mut depth = site.line.depth;
        for line in lines
            .unwrap_or_default()
            .iter()
            .rev()
            .filter(|line| line.index < site.line.index)
            .cloned()
            .collect::<Vec<_>>()
        {
            if line.depth < depth {
                depth = line.depth;
                site.line = if line.by.technique().is_some_and(|technique| !technique.is_strong()) {
                    line
                } else {
                    site.line
                };
            }
        }
        let goal = site.line.pair.clone();
        self.search(
            "evaluating",
            move |search| addition(search, &goal),
            move |app, found| match found {
                None => app.warn("The obligation could not be evaluated within the limits."),
                Some(Addition { derivation, pair: None }) => {
                    if site.derivation.replace(site.line.index, &derivation) == site.derivation {
                        app.say(format!("The relation has this pair already: {derivation}."));
                    } else if app.edit(&site.claim, site.patch(&derivation), "citing a pair", Aim::Here) {
                        app.say(format!("The relation has this pair already, so it is cited: {derivation}."));
                    }
                }
                Some(Addition { derivation, pair: Some((name, pair)) }) => {
                    let mut patch = site.patch(&derivation);
                    let shown = Printer::of(&site.claim).with(app.settings.glyphs()).at_most(40).pair(&pair);
                    patch.add_pair(name, pair);
                    if app.edit(
                        &site.claim,
                        patch,
                        &format!("adding the pair {name}"),
                        Aim::Entry(Owner::Pair(name)),
                    ) {
                        app.say(format!("Added the pair {name}: {shown}"));
                    }
                }
            },
        );
    }

    pub(super) fn prove(&mut self, whole_claim: bool) {
        let Some(workspace) = self.shown() else { return };
        let Some(report) = workspace.fresh_report() else {
            return self.say(format!("There is no claim; {} types one.", self.key(Action::New)));
        };
        if !matches!(report.verdict, Verdict::Unproved(_)) {
            return self.say(format!("The verdict is {} already.", report.verdict.name()));
        }
        let is_open = |site: &Site| {
            workspace.entry().is_some_and(|entry| entry.status_of(site.label) != Status::Closed)
        };
        let only =
            workspace.site().filter(|site| !whole_claim && self.focus == Pane::Obligations && is_open(site));
        let (task, session, claim) = (
            Task::Repair(only.map(|site| (site.owner, site.label))),
            workspace.checking.session.clone(),
            workspace.cursor.claim,
        );
        self.spawn("searching", move |limits| Arc::new(session.run(claim, task, limits)), App::take_found);
    }

    fn take_found(&mut self, report: Arc<Report>) {
        let (patch, added) = (report.completion(), report.pairs().len() - report.claim.pairs().count());
        let narrator = Narrator::new(&report, Printer::of(&report.claim).with(self.settings.glyphs()));
        let (ink, words) = match (&report.verdict, &report.gave_up) {
            (Verdict::Bisimilar(_), _) if !report.holds() => {
                (Ink::Warning, "The terms are bisimilar, so the claim is false.".into())
            }
            (Verdict::Bisimilar(_), _) if added == 0 => (Ink::Good, "Proved, with no new pair.".into()),
            (Verdict::Bisimilar(_), _) => {
                (Ink::Good, format!("Proved, with {}.", counted(added, "new pair")))
            }
            (Verdict::NotBisimilar(_), _) => {
                (Ink::Warning, format!("Refuted. {} walks the path to the mismatch.", self.key(Action::Step)))
            }
            (_, Some(gave_up)) => (Ink::Warning, format!("unknown: {}.", narrator.gave_up(gave_up))),
            (Verdict::Unproved(status), None) => (
                Ink::Warning,
                format!("The search added {}; what is left is {}.", counted(added, "pair"), status.name()),
            ),
        };
        self.tell(ink, words);
        let is_news = report.counterexample().is_some() || report.gave_up.is_some() && added == 0;
        match &mut self.workspace {
            Some(workspace) if is_news => {
                workspace.prefers_relation = false;
                workspace.check(Some(report));
                self.set_focus(Pane::Relation);
            }
            _ if patch.is_empty() => {}
            _ => drop(self.edit(&report.claim, patch, "the search", Aim::FirstProblem)),
        }
    }

    pub(super) fn mend(&mut self) {
        let Some(report) = self.shown().and_then(|workspace| workspace.fresh_report()).cloned() else {
            return;
        };
        let Some(mend) = &report.mend else {
            return self.say(format!(
                "The check has nothing to suggest; {} searches harder.",
                self.key(Action::AutoClaim)
            ));
        };
        if self.edit(&report.claim, mend.into(), "mending", Aim::Here) {
            self.say(format!("Mended, with {}.", counted(mend.pairs.len(), "new pair")));
        }
    }

    pub(super) fn type_derivation(&mut self) {
        let Some(site) = self.site() else { return };
        let (calculus, title) = (site.claim.calculus, format!("The derivation for {}", site.name()));
        let read = move |text: &str| match text.trim() {
            "" => Ok(None),
            _ => parse_derivation(text, calculus).map(Some).map_err(|errors| Feedback::of(&errors, 0, 0)),
        };
        let Some(text) = self.typable(site.derivation.to_string()) else { return };
        let write = move |app: &mut App, text: &str| {
            let mut patch = Patch::default();
            patch.justify((site.owner, site.label), read(text)?);
            patch.spell(site.owner, Some(site.label), text);
            app.show_obligations();
            app.edit(&site.claim, patch, "a typed derivation", Aim::Fault);
            Ok(())
        };
        let prompt =
            Prompt::new(&title, &text, write).like("lam(red(refl)); nothing leaves it to the search");
        self.ask(prompt.checked(move |_, text| read(text).err().unwrap_or_default()));
    }

    pub(super) fn using(&mut self) {
        let Some(report) = self.shown().and_then(|workspace| workspace.fresh_report()).cloned() else {
            return;
        };
        let techniques = report.claim.calculus.techniques();
        let all = || {
            techniques.iter().map(|technique| Name::new(technique.name())).chain(report.lemmas()).collect()
        };
        let allowed: Vec<Name> = report.claim.using().map_or_else(all, <[Name]>::to_vec);
        let mut picker =
            Picker::new("Techniques allowed").saying("Switch one off to see which obligations need it.");
        for &technique in techniques {
            let is_it = |name: &Name| Technique::named(name.as_str()) == Some(technique);
            let (is_on, mut names) = (allowed.iter().any(is_it), allowed.clone());
            names.retain(|name| !is_it(name));
            names.extend((!is_on).then(|| Name::new(technique.name())));
            let edges = report.entries.iter().flat_map(|entry| entry.checked.edges());
            let uses = edges
                .filter(|edge| edge.derivation.steps().any(|by| by.technique() == Some(technique)))
                .count();
            let (claim, detail) = (
                report.claim.clone(),
                if uses > 0 { format!("in {}", counted(uses, "obligation")) } else { String::new() },
            );
            picker.add(
                None,
                &format!("[{}] {technique}", if is_on { 'x' } else { ' ' }),
                &detail,
                move |app| {
                    let (mut patch, what) = (
                        Patch::default(),
                        format!("switching `{technique}` {}", if is_on { "off" } else { "on" }),
                    );
                    patch.set_using(Some(names.clone()));
                    if app.edit(&claim, patch, &what, Aim::FirstProblem) {
                        app.say(format!(
                            "After {what}: {} jumps to what breaks, {} undoes it.",
                            app.key(Action::NextProblem),
                            app.key(Action::Undo)
                        ));
                    }
                },
            );
        }
        self.pick(picker);
    }
}
