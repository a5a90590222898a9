//! Typing, changing and removing a pair, with what cites it kept in step.

use super::{Edit, Patch};
use crate::calculus::Goal;
use crate::kernel::{By, Derivation, Fault, Owner};
use crate::proof::report::Report;
use crate::syntax::{Claim, Diagnostics, Expectation, is_pair_name, parse_goal, split_name, warnings_in};
use crate::term::Name;
use std::sync::Arc;

/// Why a typed text is no pair.
pub enum Refusal {
    Words(String),
    /// With the byte of the text from which their places count.
    Errors(Diagnostics, usize),
}

/// `t ~ s` or `name: t ~ s`, each with or without a header.
pub struct TypedPair<'t> {
    pub name: Name,
    pair: Goal,
    spelling: &'t str,
}

impl<'t> TypedPair<'t> {
    /// `old` is the pair that it replaces.
    pub fn read(text: &'t str, claim: &Claim, old: Option<Name>) -> Result<TypedPair<'t>, Refusal> {
        let (name, rest) = split_name(text);
        let name = choose_name(name, claim, old).map_err(Refusal::Words)?;
        match parse_goal(rest, claim.calculus, &claim.scope, Some(claim)) {
            Ok((pair, Expectation::Bisimilar)) => Ok(TypedPair { name, pair, spelling: rest.trim() }),
            Ok(_) => Err(Refusal::Words("a pair of a relation is written with `~`".into())),
            Err(errors) => Err(Refusal::Errors(errors, text.len() - rest.len())),
        }
    }

    pub fn warnings(&self, claim: &Claim) -> Diagnostics {
        warnings_in(self.spelling, claim.calculus, &claim.scope)
    }

    /// With a `report`, each written `todo` that is a renaming of the pair comes to cite it.
    pub fn adding(self, claim: &Arc<Claim>, report: Option<&Report>) -> Edit {
        let mut patch = self.spelt();
        if let Some(report) = report {
            fill_todos(&mut patch, report, self.name, &self.pair);
        }
        patch.add_pair(self.name, self.pair);
        Edit::of_claim(claim, patch, format!("adding the pair {}", self.name))
    }

    pub fn replacing(self, claim: &Arc<Claim>, old: Name) -> Edit {
        let mut patch = self.spelt();
        if old != self.name {
            replace_citations(&mut patch, claim, old, &By::Name(self.name));
        }
        patch.change_pair(old, self.name, self.pair);
        Edit::of_claim(claim, patch, format!("changing the pair {}", self.name))
    }

    fn spelt(&self) -> Patch {
        let mut patch = Patch::default();
        patch.spell(Owner::Pair(self.name), None, self.spelling);
        patch
    }
}

impl Edit {
    /// What cited the pair becomes `todo`.
    pub fn removing_pair(claim: &Arc<Claim>, name: Name) -> Edit {
        let mut patch = Patch::default();
        replace_citations(&mut patch, claim, name, &By::Todo);
        patch.remove_pair(name);
        Edit::of_claim(claim, patch, format!("removing the pair {name}"))
    }
}

fn choose_name(typed: Option<&str>, claim: &Claim, old: Option<Name>) -> Result<Name, String> {
    let is_free = |name: &Name| Some(*name) == old || claim.pairs().all(|(taken, _)| taken != *name);
    let Some(typed) = typed else {
        let mut numbered = (claim.pairs().count() + 1..).map(|n| Name::new(&format!("p{n}")));
        return Ok(old.or_else(|| numbered.find(is_free)).unwrap_or(Name::hole()));
    };
    if !is_pair_name(typed, claim.calculus) {
        return Err(format!("`{typed}` cannot name a pair"));
    }
    Some(Name::new(typed)).filter(is_free).ok_or(format!("there is already a pair named `{typed}`"))
}

/// Puts `new` for `old` in every written derivation.
fn replace_citations(patch: &mut Patch, claim: &Claim, old: Name, new: &By) {
    let rename = |name| if name == old { new.clone() } else { By::Name(name) };
    for (key, derivation) in claim.derivations() {
        if derivation.names().any(|name| name == old) {
            patch.justify(key, Some(derivation.map_names(&rename)));
        }
    }
}

/// Cites a new pair wherever a written `todo` is a renaming of it.
fn fill_todos(patch: &mut Patch, report: &Report, name: Name, pair: &Goal) {
    for entry in report.entries.iter().filter(|entry| !entry.problems.is_empty()) {
        for edge in entry.checked.edges().iter().filter(|edge| !entry.was_searched(edge.obligation.label)) {
            let open =
                edge.faults().filter(|(line, fault)| **fault == Fault::Todo && pair.stands_for(&line.goal));
            let filled = open.fold(edge.derivation.clone(), |derivation, (line, _)| {
                derivation.replace(line.index, &Derivation::cite(name))
            });
            if filled != edge.derivation {
                patch.justify((entry.owner, edge.obligation.label), Some(filled));
            }
        }
    }
}
