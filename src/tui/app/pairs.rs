//! Typing and changing pairs, and removing a pair or a claim, with what cites them kept in step.

use super::editing::named;
use super::{App, Feedback, Picker, Prompt, Then};
use crate::kernel::{By, Derivation, Fault, Owner};
use crate::proof::{Patch, Report};
use crate::syntax::{self, Claim, Expectation, is_pair_name};
use crate::term::{Name, Pair};
use crate::tui::action::Action;
use crate::tui::state::Aim;
use petgraph::graph::NodeIndex;
use std::rc::Rc;

/// A typed pair, with its name and its text. `old` is the pair that it replaces.
fn read_pair<'t>(text: &'t str, claim: &Claim, old: Option<Name>) -> Result<(Name, Pair, &'t str), Feedback> {
    let (name, from) = named(text);
    let is_free = |name: &Name| Some(*name) == old || claim.pairs().all(|(taken, _)| taken != *name);
    let name = match name {
        Some(name) if !is_pair_name(name, claim.calculus) => {
            return Err(format!("`{name}` cannot name a pair").into());
        }
        Some(name) => {
            Some(Name::new(name)).filter(is_free).ok_or(format!("there is already a pair named `{name}`"))?
        }
        None => old
            .or_else(|| (claim.pairs().count() + 1..).map(|n| Name::new(&format!("p{n}"))).find(is_free))
            .unwrap_or(Name::hole()),
    };
    match syntax::parse_pair(&text[from..], claim.calculus, &claim.scope, Some(claim)) {
        Ok((pair, Expectation::Bisimilar)) => Ok((name, pair, text[from..].trim())),
        Ok(_) => Err("a pair of a relation is written with `~`".to_owned().into()),
        Err(errors) => Err(Feedback::of(&errors, 0, from)),
    }
}

/// Puts `new` for `old` in every written derivation.
fn replace_citations(patch: &mut Patch, claim: &Claim, old: Name, new: &By) {
    for (key, derivation) in
        claim.derivations().filter(|(_, derivation)| derivation.names().any(|name| name == old))
    {
        patch.justify(
            key,
            Some(derivation.map_names(&|name| if name == old { new.clone() } else { By::Name(name) })),
        );
    }
}

/// Cites a new pair wherever a written `todo` is a renaming of it.
fn fill_todos(patch: &mut Patch, report: &Report, name: Name, pair: &Pair) {
    for entry in report.entries.iter().filter(|entry| !entry.problems.is_empty()) {
        for edge in entry.checked.edges().iter().filter(|edge| !entry.was_searched(edge.obligation.label)) {
            let open =
                edge.faults().filter(|(line, fault)| **fault == Fault::Todo && pair.stands_for(&line.pair));
            let filled = open.fold(edge.derivation.clone(), |derivation, (line, _)| {
                derivation.replace(line.index, &Derivation::cite(name))
            });
            if filled != edge.derivation {
                patch.justify((entry.owner, edge.obligation.label), Some(filled));
            }
        }
    }
}

fn after_keyword(statement: &str) -> String {
    statement.split_once(char::is_whitespace).map_or(statement, |(_, rest)| rest.trim()).into()
}

impl App {
    /// A new pair, or one in the place of `old`.
    pub(super) fn type_pair(&mut self, old: Option<Name>) {
        let Some(claim) = self.shown().and_then(|workspace| workspace.claim()).cloned() else {
            return self.new_claim();
        };
        let written = old.and_then(|old| claim.pair_text(Owner::Pair(old)));
        let Some(text) = self.typable(written.map_or(String::new(), |text| after_keyword(&text.flat())))
        else {
            return;
        };
        let for_check = claim.clone();
        let write = move |app: &mut App, text: &str| {
            let ((name, pair, spelling), mut patch) = (read_pair(text, &claim, old)?, Patch::default());
            patch.spell(Owner::Pair(name), None, spelling);
            match (old, app.shown().and_then(|workspace| workspace.fresh_report())) {
                (Some(old), _) if old != name => replace_citations(&mut patch, &claim, old, &By::Name(name)),
                (None, Some(report)) => fill_todos(&mut patch, report, name, &pair),
                _ => {}
            }
            match old {
                Some(old) => patch.change_pair(old, name, pair),
                None => patch.add_pair(name, pair),
            }
            app.shown_mut().into_iter().for_each(|workspace| workspace.prefers_relation = true);
            app.edit(
                &claim,
                patch,
                &format!("{} the pair {name}", if old.is_some() { "changing" } else { "adding" }),
                Aim::Entry(Owner::Pair(name)),
            );
            Ok(())
        };
        let prompt = Prompt::new(if old.is_some() { "Change the pair" } else { "A new pair" }, &text, write)
            .like("t ~ s, or name: t ~ s");
        self.ask(prompt.checked(move |_, text| {
            read_pair(text, &for_check, old)
                .map_or_else(|why| why, |(name, ..)| Feedback::fine(format!("the pair {name}")))
        }));
    }

    pub(super) fn remove(&mut self) {
        let Some(workspace) = self.shown() else { return };
        let (Some(report), Some((file, item))) = (workspace.fresh_report().cloned(), self.selected_item())
        else {
            return;
        };
        let (what, dependents, remove): (_, Vec<String>, Then) = match self.selected_pair() {
            Some(name) => {
                let (graph, vertex, claim) =
                    (report.graph(), NodeIndex::new(workspace.cursor.entry), report.claim.clone());
                let others = graph.dependents(vertex).into_iter().filter(|(_, source)| *source != vertex);
                let remove = move |app: &mut App| {
                    let mut patch = Patch::default();
                    replace_citations(&mut patch, &claim, name, &By::Todo);
                    patch.remove_pair(name);
                    if app.edit(&claim, patch, &format!("removing the pair {name}"), Aim::Here) {
                        app.say(format!("Removed the pair {name}; {} undoes it.", app.key(Action::Undo)));
                    }
                };
                let owers =
                    others.map(|(link, source)| report.entries[source.index()].owner.obligation(link.label));
                (format!("the pair {name}"), owers.collect(), Rc::new(remove))
            }
            None => {
                let (name, session) = (report.claim.name, &workspace.checking.session);
                if let Some(user) =
                    file.claims().find(|claim| claim.using().is_some_and(|names| names.contains(&name)))
                {
                    return self.warn(format!(
                        "The claim {name} cannot go: it is on the `using` line of {}.",
                        user.name
                    ));
                }
                let later = session.all_ready().filter(|later| later.lemmas().contains(&name));
                let remove = move |app: &mut App| {
                    if let Err(feedback) =
                        app.rewrite(&file.text_without(item), &format!("removing the claim {name}"))
                    {
                        app.complain(format!("Not removed: {}.", feedback.text));
                    }
                };
                (
                    format!("the claim {name}"),
                    later.map(|later| format!("the claim {}", later.claim.name)).collect(),
                    Rc::new(remove),
                )
            }
        };
        let rests = match dependents.len() {
            0 => "Nothing rests on it.".into(),
            1..=12 => format!("These rest on it: {}.", dependents.join(", ")),
            count => format!("These rest on it: {}, and {} more.", dependents[..12].join(", "), count - 12),
        };
        self.pick(
            Picker::new(&format!("Remove {what}?"))
                .saying(rests)
                .or('y', "Remove it", "", move |app| remove(app))
                .or('n', "Keep it", "", |_| {}),
        );
    }
}
