//! Writing down what the search has found.

use super::Patch;
use super::patched::patched;
use crate::kernel::Fault;
use crate::proof::check::involves;
use crate::proof::report::Report;
use crate::syntax::{Claim, File};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

impl Report {
    /// The edit that writes down what the search found: lemmas, pairs, derivations and witnesses.
    /// The dropped pairs become comments.
    pub fn completion(&self) -> Patch {
        let mut patch = Patch::default();
        if self.claim.calculus.has_state() {
            if !self.claim.assertions().eq(self.lines()) {
                patch.set_lines(self.lines().to_vec());
            }
            return patch;
        }
        patch.add_lemmas(&self.claim, with_proofs(&self.invented));
        let own: FxHashSet<_> = self.claim.pairs().map(|(name, _)| name).collect();
        let written: FxHashMap<_, _> = self.claim.derivations().collect();
        let dropped = self.dropped.iter().copied().collect();
        for name in &self.dropped {
            patch.comment_out(*name);
        }
        for (key, derivation) in self.claim.derivations() {
            if involves(&dropped, key.0, derivation) {
                patch.justify(key, None);
            }
        }
        for repair in self.repairs.iter().filter(|repair| repair.new.is_none()) {
            patch.justify((repair.owner, repair.label), None);
        }
        for entry in &self.entries {
            if let Some((name, pair)) = entry.as_pair().filter(|(name, _)| !own.contains(name)) {
                patch.add_pair(name, pair.clone());
            }
            for edge in entry.checked.edges() {
                let key = (entry.owner, edge.obligation.label);
                let is_worth_writing = match written.get(&key) {
                    Some(written) => {
                        **written != edge.derivation && edge.faults().all(|(_, fault)| *fault == Fault::Todo)
                    }
                    // Left unwritten, it would be a violation to `check`, which searches.
                    None => edge.is_closed() || entry.is_only_weakly_closable(key.1),
                };
                if is_worth_writing {
                    patch.justify(key, Some(edge.derivation.clone()));
                }
            }
        }
        patch
    }
}

/// Invented lemmas, each with the patch that writes down its proof.
pub(super) fn with_proofs(lemmas: &[Arc<Report>]) -> Vec<(Arc<Claim>, Patch)> {
    lemmas.iter().map(|lemma| (lemma.claim.clone(), lemma.completion())).collect()
}

/// `file` with everything that the `reports` found written into it.
pub fn completed<'a>(file: &File, reports: impl Iterator<Item = &'a Arc<Report>>) -> Result<File, String> {
    let patches = reports.map(|report| (report, report.completion())).filter(|(_, patch)| !patch.is_empty());
    let patches: Vec<_> = patches.map(|(report, patch)| (&*report.claim, patch)).collect();
    Ok(patched(file, patches)?.file)
}
