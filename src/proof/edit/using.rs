//! Switching a technique off or on, by the `using` line.

use super::{Edit, Patch};
use crate::calculus::Technique;
use crate::proof::evidence::Entry;
use crate::proof::report::Report;
use crate::syntax::Claim;
use crate::term::Name;
use std::sync::Arc;

pub struct Switch {
    pub technique: Technique,
    pub is_on: bool,
    /// The number of obligations whose derivations have it.
    pub uses: usize,
    claim: Arc<Claim>,
    allowed: Vec<Name>,
}

/// One for each technique of the claim's calculus, and for those of types where it has any.
pub fn switches(report: &Report) -> Vec<Switch> {
    let has_types = |entry: &Arc<Entry>| {
        entry.checked.goal().is_typed()
            || entry.checked.edges().iter().flat_map(|edge| &edge.lines).any(|line| line.goal.is_typed())
    };
    let mut techniques = report.claim.calculus.techniques().to_vec();
    if report.entries.iter().any(has_types) {
        techniques.extend(Technique::TYPED);
    }
    let allowed: Vec<Name> = match report.claim.using() {
        Some(names) => names.to_vec(),
        // A new `using` line must keep the lemmas that the proof rests on.
        None => {
            techniques.iter().map(|technique| Name::new(technique.name())).chain(report.lemmas()).collect()
        }
    };
    let switch = |&technique: &Technique| {
        let edges = report.entries.iter().flat_map(|entry| entry.checked.edges());
        let users = edges.filter(|edge| edge.derivation.steps().any(|by| by.technique() == Some(technique)));
        Switch {
            technique,
            is_on: allowed.iter().any(|name| names(*name, technique)),
            uses: users.count(),
            claim: report.claim.clone(),
            allowed: allowed.clone(),
        }
    };
    techniques.iter().map(switch).collect()
}

fn names(name: Name, technique: Technique) -> bool {
    Technique::named(name.as_str()) == Some(technique)
}

impl Switch {
    pub fn flipping(&self) -> Edit {
        let mut allowed = self.allowed.clone();
        if self.is_on {
            allowed.retain(|name| !names(*name, self.technique));
        } else {
            allowed.push(Name::new(self.technique.name()));
        }
        let mut patch = Patch::default();
        patch.set_using(Some(allowed));
        let state = if self.is_on { "off" } else { "on" };
        Edit::of_claim(&self.claim, patch, format!("switching `{}` {state}", self.technique))
    }
}
