//! Edits as values. Each is worked out from a report or a typed text, with no screen; the explorer only picks one.

mod abbreviations;
mod addition;
mod completion;
mod document;
mod laws;
mod lines;
mod offers;
mod pairs;
mod patch;
mod patched;
mod site;
mod using;
mod values;

pub use addition::Addition;
pub use completion::completed;
pub use document::Document;
pub use offers::{Offer, Offering, Premise, Way};
pub use pairs::{Refusal, TypedPair};
pub use patch::Patch;
pub use site::Site;
pub use using::switches;

use crate::calculus::Label;
use crate::kernel::Owner;
use crate::proof::report::Report;
use crate::syntax::{Claim, File, parse_importing};
use crate::term::Name;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// One step to undo.
pub struct Edit {
    /// It in words: `adding the pair p1`.
    what: String,
    change: Change,
}

enum Change {
    Claim(Arc<Claim>, Box<Patch>),
    File(File),
}

impl Edit {
    fn of_claim(claim: &Arc<Claim>, patch: Patch, what: impl Into<String>) -> Edit {
        Edit { what: what.into(), change: Change::Claim(claim.clone(), Box::new(patch)) }
    }

    /// Replaces the whole text of `file`.
    pub fn rewriting(file: &File, text: &str, what: impl Into<String>) -> Result<Edit, String> {
        let file = parse_importing(text, &file.importer).map_err(|errors| match errors.first() {
            Some(first) => {
                format!("line {} of the file would be wrong: {}", first.line(text), first.summary())
            }
            None => "the file would be wrong".into(),
        })?;
        Ok(Edit { what: what.into(), change: Change::File(file) })
    }

    /// Writes down what a search has found, if that is anything.
    pub fn completing(report: &Report) -> Option<Edit> {
        let patch = report.completion();
        (!patch.is_empty()).then(|| Edit::of_claim(&report.claim, patch, "the search"))
    }

    /// Adds what the check suggests, if it suggests anything.
    pub fn mending(report: &Report) -> Option<Edit> {
        if let Some(lines) = report.mending_lines() {
            let mut patch = Patch::default();
            patch.set_lines(lines.to_vec());
            return Some(Edit::of_claim(&report.claim, patch, "mending"));
        }
        let mut patch = Patch::from(report.mend.as_ref()?);
        patch.add_lemmas(&report.claim, completion::with_proofs(report.suggested()));
        Some(Edit::of_claim(&report.claim, patch, "mending"))
    }

    /// Gives the claim the header that it would need, if its refutation turns on untyped data.
    pub fn adding_header(report: &Report) -> Option<Edit> {
        let mut patch = Patch::default();
        patch.set_header(report.typed()?.header.clone());
        Some(Edit::of_claim(&report.claim, patch, "adding the header"))
    }

    /// Puts the lemma that would help above the claim, if the search has named one.
    pub fn adding_lemma(report: &Report) -> Option<Edit> {
        let lemma = report.wanted()?;
        let mut patch = Patch::default();
        patch.add_lemmas(&report.claim, vec![(lemma.clone(), Patch::default())]);
        Some(Edit::of_claim(&report.claim, patch, format!("adding the lemma {}", lemma.name)))
    }

    /// Adds the generalisation of what kept growing, if one is offered.
    pub fn generalising(report: &Report) -> Option<Edit> {
        let hint = report.hint.as_ref().filter(|hint| hint.is_offered(report))?;
        let mut patch = Patch::default();
        patch.add_pair(hint.name, report.claim.goal().with_sides(hint.growth.general.clone()));
        Some(Edit::of_claim(&report.claim, patch, format!("adding the pair {}", hint.name)))
    }

    pub fn removing_claim(file: &File, name: Name) -> Result<Edit, String> {
        let item = file.item_of(name).ok_or(format!("there is no claim {name}"))?;
        Edit::rewriting(file, &file.text_without(item), format!("removing the claim {name}"))
    }

    /// Puts `term` between the sides of the goal, or of one link.
    pub fn splitting(file: &File, claim: &Claim, link: Label, term: &str) -> Result<Edit, String> {
        let place = Owner::Goal.obligation(link);
        let text = file.text_with_split(claim, link, term).ok_or(format!("{place} cannot be split"))?;
        Edit::rewriting(file, &text, format!("splitting {place}"))
    }

    pub fn what(&self) -> &str {
        &self.what
    }

    /// The claim that it stays within, if there is one.
    pub fn claim(&self) -> Option<Name> {
        match &self.change {
            Change::Claim(claim, _) => Some(claim.name),
            Change::File(_) => None,
        }
    }

    /// Returns the claims whose text it leaves alone and whose meaning it changes, as a definition can.
    pub fn apply(self, document: &mut Document) -> Result<Vec<Name>, String> {
        let before = document.file().clone();
        match self.change {
            Change::Claim(claim, patch) => {
                if !before.claims().any(|current| Arc::ptr_eq(current, &claim)) {
                    return Err("the claim has changed in the meantime".into());
                }
                document.patch(&claim, *patch, &self.what)?;
                Ok(Vec::new())
            }
            Change::File(file) => {
                document.replace(file, &self.what);
                Ok(shifted(&before, document.file()))
            }
        }
    }
}

fn shifted(before: &File, after: &File) -> Vec<Name> {
    let old: FxHashMap<Name, &Arc<Claim>> = before.claims().map(|claim| (claim.name, claim)).collect();
    let has_shifted = |new: &&Arc<Claim>| {
        let Some(old) = old.get(&new.name) else { return false };
        !old.scope.agrees_with(&new.scope)
            && (old.goal() != new.goal() || old.via() != new.via() || !old.pairs().eq(new.pairs()))
    };
    after.claims().filter(has_shifted).map(|claim| claim.name).collect()
}

#[cfg(test)]
mod tests;
