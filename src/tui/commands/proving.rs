//! Justifying obligations: by a technique, by a new pair, or by the search.

use super::editing::ask;
use crate::kernel::Owner;
use crate::kernel::typed::is_equation;
use crate::limits::Limits;
use crate::proof::edit::{Addition, Edit, Offering, Site, switches};
use crate::proof::{Legible, Narrator, Report, Status, Task, Verdict};
use crate::search::Search;
use crate::syntax::{Printer, counted, parse_derivation};
use crate::term::Pair;
use crate::tui::action::Action;
use crate::tui::effect::Effect;
use crate::tui::overlays::{Feedback, Menu, Picker, Prompt};
use crate::tui::panes::typed_keys;
use crate::tui::state::{Aim, Desk, Focus, Workspace};
use crate::tui::theme::Ink;
use std::sync::Arc;

/// Acts on the selected obligation or premise. If there is none, the user is told why.
pub fn at_site(desk: &Desk, workspace: &Workspace, act: impl FnOnce(Site) -> Effect) -> Effect {
    if let Some(pair) = workspace.refuted_pair() {
        return Effect::say(format!(
            "{} is false; {} shows the relation.",
            pair.name,
            desk.key(Action::Refutation)
        ));
    }
    if workspace.path().is_some() {
        return Effect::say(format!(
            "The claim is refuted; {} shows its relation.",
            desk.key(Action::Refutation)
        ));
    }
    workspace.site().map_or(Effect::say("There is no obligation here."), act)
}

/// Searches in the claim in view, on another thread. A search that is stopped has no sequel.
pub fn search<T: Send + 'static>(
    workspace: &Workspace,
    what: &'static str,
    work: impl FnOnce(Search) -> T + Send + 'static,
    sequel: impl FnOnce(&Desk, T) -> Effect + Send + 'static,
) -> Effect {
    let session = workspace.checking.session.clone();
    let claim = workspace.claim_index();
    let work =
        move |limits: &Limits| Some(session.search(claim, limits, work)).filter(|_| !limits.is_stopped());
    Effect::work(what, work, |desk, found| found.map_or(Effect::Nothing, |found| sequel(desk, found)))
}

/// The steps from the goal of `site` to what the stepper shows, if it is that goal which has been `stepped`.
pub fn steps_in_view(workspace: &Workspace, site: &Site, stepped: Pair<u64>) -> Pair<u64> {
    let shown = Legible::of(site.claim.calculus, &site.line.goal);
    let is_stepped = workspace.subject() == Some(shown.goal.sides().map(|side| side.clone().into()));
    if is_stepped { Pair::from_fn(|side| shown.steps[side] + stepped[side]) } else { Pair::default() }
}

pub fn technique_menu(desk: &Desk, workspace: &Workspace, stepped: Pair<u64>) -> Effect {
    at_site(desk, workspace, |site| {
        let stepped = steps_in_view(workspace, &site, stepped);
        let own = site.clone();
        let work = move |search: Search| Offering::new(search, &own, stepped).all();
        search(workspace, "trying the techniques", work, |_, offers| Effect::open(Menu::new(site, offers)))
    })
}

pub fn add_obligation(desk: &Desk, workspace: &Workspace) -> Effect {
    at_site(desk, workspace, |site| {
        let Some(edge) = workspace.edge() else { return Effect::Nothing };
        let site = site.for_a_pair(edge);
        if is_equation(&site.line.goal) {
            return Effect::say(format!("Both sides are values, so no pair helps. {}", typed_keys(desk)));
        }
        let claim = site.claim.clone();
        let work = move |search: Search| Addition::at(&site, search);
        search(workspace, "evaluating", work, move |desk, addition| match addition {
            None => Effect::warn("The obligation could not be evaluated within the limits."),
            Some(Addition::Cited(derivation)) => {
                Effect::say(format!("The relation has this pair already: {derivation}."))
            }
            Some(Addition::Citing(derivation, edit)) => {
                let words = format!("The relation has this pair already, so it is cited: {derivation}.");
                Effect::edit(edit, Aim::Here).and(Effect::say(words))
            }
            Some(Addition::New(name, pair, edit)) => {
                let shown = Printer::of(&claim).with(desk.settings.glyphs()).at_most(40).goal(&pair);
                Effect::edit(edit, Aim::Entry(Owner::Pair(name)))
                    .and(Effect::say(format!("Added the pair {name}: {shown}")))
            }
        })
    })
}

pub fn prove(desk: &Desk, workspace: &Workspace, whole_claim: bool) -> Effect {
    let Some(report) = workspace.fresh_report() else {
        return Effect::say(format!("There is no claim; {} types one.", desk.key(Action::New)));
    };
    if !matches!(report.verdict, Verdict::Unproved(_)) {
        return Effect::say(format!("The verdict is {} already.", report.verdict.name()));
    }
    let is_open =
        |site: &Site| workspace.entry().is_some_and(|entry| entry.status_of(site.label) != Status::Closed);
    let is_on_edge =
        workspace.selection.is_on_edge && desk.focus != Focus::Pair && workspace.false_pair().is_none();
    let only = workspace.site().filter(|site| !whole_claim && is_on_edge && is_open(site));
    let task = Task::Repair(only.map(|site| (site.owner, site.label)));
    let session = workspace.checking.session.clone();
    let claim = workspace.claim_index();
    Effect::work("searching", move |limits| Arc::new(session.run(claim, task, limits)), take_found)
}

fn take_found(desk: &Desk, report: Arc<Report>) -> Effect {
    let added = report.added();
    let narrator = Narrator::new(&report, Printer::of(&report.claim).with(desk.settings.glyphs()));
    let (ink, words) = match (&report.verdict, &report.gave_up) {
        (Verdict::Bisimilar(_), _) if !report.holds() => {
            (Ink::Warning, "The terms are bisimilar, so the claim is false.".into())
        }
        (Verdict::Bisimilar(_), _) if !report.dropped().is_empty() => {
            let dropped: Vec<&str> = report.dropped().iter().take(12).map(|name| name.as_str()).collect();
            let new = counted(added, "new pair");
            (Ink::Good, format!("Proved, with {new} and without {}, kept as a comment.", dropped.join(", ")))
        }
        (Verdict::Bisimilar(_), _) if !report.invented().is_empty() => {
            let names: Vec<&str> = report.invented().iter().map(|lemma| lemma.claim.name.as_str()).collect();
            let (lemmas, undo) = (counted(names.len(), "new lemma"), desk.key(Action::Undo));
            (Ink::Good, format!("Proved, with {lemmas} above: {}. {undo} undoes it all.", names.join(", ")))
        }
        (Verdict::Bisimilar(_), _) if added == 0 && report.claim.goal().is_typed() => {
            (Ink::Good, "Proved.".into())
        }
        (Verdict::Bisimilar(_), _) if added == 0 => (Ink::Good, "Proved, with no new pair.".into()),
        (Verdict::Bisimilar(_), _) => (Ink::Good, format!("Proved, with {}.", counted(added, "new pair"))),
        (Verdict::NotBisimilar(_), _) if report.typed().is_some() => {
            (Ink::Warning, format!("Refuted, but not by data. {} adds the header.", desk.key(Action::Mend)))
        }
        (_, Some(_)) if report.stuck().is_some() => {
            let [notes, add] = [Action::Notes, Action::Mend].map(|action| desk.key(action));
            let lemma = report.wanted().map(|_| format!(", {add} adds the lemma that would help"));
            (Ink::Warning, format!("unknown: {notes} shows where it is stuck{}.", lemma.unwrap_or_default()))
        }
        (Verdict::NotBisimilar(_) | Verdict::Distinguished(_), _) => {
            (Ink::Warning, format!("Refuted. {} walks the path to the mismatch.", desk.key(Action::Step)))
        }
        (_, Some(_)) if added == 0 && report.hint.as_ref().is_some_and(|hint| hint.is_offered(&report)) => {
            let [notes, add] = [Action::Notes, Action::Mend].map(|action| desk.key(action));
            (
                Ink::Warning,
                format!("unknown: {notes} shows what kept growing, {add} adds its generalisation."),
            )
        }
        (_, Some(gave_up)) => (Ink::Warning, format!("unknown: {}.", narrator.gave_up(gave_up))),
        (Verdict::Unproved(status), None) => (
            Ink::Warning,
            format!("The search added {}; what is left is {}.", counted(added, "pair"), status.name()),
        ),
    };
    let is_news = report.counterexample().is_some() || report.gave_up.is_some() && added == 0;
    let outcome = if is_news {
        Effect::workspace(|workspace, _| {
            workspace.prefers_relation = false;
            workspace.check(Some(report));
            Effect::Focus(Focus::Relation)
        })
    } else {
        Edit::completing(&report).map_or(Effect::Nothing, |edit| Effect::edit(edit, Aim::FirstProblem))
    };
    outcome.and(Effect::Say(ink, words))
}

pub fn mend(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.fresh_report()?;
    if let (Some(hint), Some(edit)) = (&report.hint, Edit::generalising(report)) {
        let [search, change] = [Action::AutoClaim, Action::Change].map(|action| desk.key(action));
        let words = format!("Added the pair {}; {search} searches with it, {change} changes it.", hint.name);
        return Some(Effect::edit(edit, Aim::Entry(Owner::Pair(hint.name))).and(Effect::say(words)));
    }
    let (Some(mend), Some(edit)) = (&report.mend, Edit::mending(report)) else {
        let harder = desk.key(Action::AutoClaim);
        return Some(Effect::say(format!("The check has nothing to suggest; {harder} searches harder.")));
    };
    let words = format!("Mended, with {}.", counted(mend.pairs.len(), "new pair"));
    Some(Effect::edit(edit, Aim::Here).and(Effect::say(words)))
}

pub fn type_derivation(desk: &Desk, workspace: &Workspace) -> Effect {
    at_site(desk, workspace, |site| {
        let calculus = site.claim.calculus;
        let read = move |text: &str| match text.trim() {
            "" => Ok(None),
            _ => parse_derivation(text, calculus).map(Some).map_err(|errors| Feedback::of(&errors, 0, 0)),
        };
        let title = format!("The derivation for {}", site.name());
        let written = site.derivation.to_string();
        let write = move |desk: &Desk, text: &str| {
            let edit = site.typing(read(text)?, text);
            Ok(Effect::show_obligations(desk).and(Effect::edit(edit, Aim::Fault)))
        };
        let prompt =
            Prompt::new(&title, &written, write).like("lam(red(refl)); nothing leaves it to the search");
        ask(desk, prompt.checked(move |_, text| read(text).err().unwrap_or_default()))
    })
}

pub fn using(workspace: &Workspace) -> Option<Effect> {
    let mut picker =
        Picker::new("Techniques allowed").saying("Switch one off to see which obligations need it.");
    for switch in switches(workspace.fresh_report()?) {
        let label = format!("[{}] {}", if switch.is_on { 'x' } else { ' ' }, switch.technique);
        let detail = if switch.uses > 0 {
            format!("in {}", counted(switch.uses, "obligation"))
        } else {
            String::new()
        };
        picker.add(None, &label, &detail, move |desk| {
            let edit = switch.flipping();
            let [jump, undo] = [Action::NextProblem, Action::Undo].map(|action| desk.key(action));
            let words = format!("After {}: {jump} jumps to what breaks, {undo} undoes it.", edit.what());
            Effect::edit(edit, Aim::FirstProblem).and(Effect::say(words))
        });
    }
    Some(Effect::open(picker))
}
