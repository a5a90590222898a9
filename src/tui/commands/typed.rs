//! Working on a goal with types: induction, cases and rewriting, and adding a header or a lemma.

use super::proving::{at_site, search, steps_in_view};
use crate::calculus::Technique;
use crate::proof::edit::{Edit, Offering};
use crate::search::Search;
use crate::term::Pair;
use crate::tui::action::Action;
use crate::tui::draw::sentence;
use crate::tui::effect::Effect;
use crate::tui::overlays::Ways;
use crate::tui::state::{Aim, Desk, Focus, Spot, Workspace};
use std::rc::Rc;

/// Lists the ways to do what `action` says to the selected step, as far as it has been `stepped`.
pub fn pick(action: Action, desk: &Desk, workspace: &Workspace, stepped: Pair<u64>) -> Effect {
    let (title, techniques): (_, &[Technique]) = match action {
        Action::Induction => ("Induction", &[Technique::Induction]),
        Action::Cases => ("Cases", &[Technique::Cases]),
        _ => ("Rewrite", &[Technique::Replace, Technique::Rewrite]),
    };
    if workspace.fresh_report().is_some_and(|report| report.typed().is_some()) {
        return Effect::say(format!("That needs types; {} adds the header.", desk.key(Action::Mend)));
    }
    at_site(desk, workspace, |site| {
        if !site.line.goal.is_typed() {
            let change = desk.key(Action::Change);
            return Effect::say(format!(
                "That needs types; {change} takes a header, as in (xs : List a): t ~ s."
            ));
        }
        let steps = steps_in_view(workspace, &site, stepped);
        let work = move |search: Search| {
            let site = site.after(search.kernel(), steps);
            let offers = Offering::new(search, &site, Pair::default()).of(techniques);
            (site, offers)
        };
        search(workspace, "trying the ways", work, move |_, (site, offers)| {
            match Ways::new(title, site, offers) {
                Ok(ways) => Effect::open(ways),
                Err(why) => Effect::warn(sentence(&why)),
            }
        })
    })
}

/// Adds the header that the claim needs, or else the lemma that would help, if there is one.
pub fn suggested(desk: &Desk, workspace: &Workspace) -> Option<Effect> {
    let report = workspace.fresh_report()?;
    let [search, undo, next] = [Action::Auto, Action::Undo, Action::NextClaim].map(|action| desk.key(action));
    if let Some(edit) = Edit::adding_header(report) {
        let words = format!("Added the header; {undo} undoes it.");
        return Some(Effect::edit(edit, Aim::FirstProblem).and(Effect::say(words)));
    }
    let (name, edit) = (report.wanted()?.name, Edit::adding_lemma(report)?);
    let select = move |desk: &Desk| {
        let index = desk.shown().and_then(|workspace| workspace.checking.session.position(name));
        index.map_or(Effect::Nothing, |index| Effect::Select(Spot::Claim(index)))
    };
    let words = format!("Added the lemma {name}. Prove it by hand or with {search}; {next} then goes back.");
    let show = Effect::Later(Rc::new(select)).and(Effect::Focus(Focus::Relation));
    Some(Effect::edit(edit, Aim::Here).and(show).and(Effect::say(words)))
}
