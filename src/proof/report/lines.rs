//! What a report on a claim in `ml` has in the place of pairs.

use super::{Chart, Report};
use crate::calculus::{Assertion, Label};
use crate::kernel::state::Proof;
use crate::kernel::{Checked, Owner};
use crate::proof::evidence::Entry;
use crate::proof::verdict::Verdict;
use crate::search::attack::Attack;
use crate::search::state::Elaboration;
use std::fmt;
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Lines {
    /// The claim's own, or those that `prove` has found.
    pub checked: Vec<Assertion>,
    /// Those that would make a proof, if the claim's own do not.
    pub mending: Option<Vec<Assertion>>,
    pub proofs: Vec<LinkProof>,
}

/// The proof of the goal or of one link, as far as it goes.
pub struct LinkProof {
    pub link: Label,
    pub elaboration: Arc<Elaboration>,
}

impl Report {
    /// The lines of the proof in `ml`: the claim's own, or those that `prove` has found.
    pub fn lines(&self) -> &[Assertion] {
        &self.lines.checked
    }

    /// What the kernel was given, for the goal or for each link.
    pub fn state_proofs(&self) -> impl Iterator<Item = &Proof> {
        self.lines.proofs.iter().map(|link| &link.elaboration.proof)
    }

    /// All the lines of a proof, if the check has found them and the claim's own are not enough.
    pub fn mending_lines(&self) -> Option<&[Assertion]> {
        self.lines.mending.as_deref()
    }

    /// The claim's own lines that the proof does without.
    pub fn dropped_lines(&self) -> impl Iterator<Item = &Assertion> {
        self.claim.assertions().filter(|line| !self.lines().contains(line))
    }

    /// The report on the same claim once `attack` is known. `None` unless that refutes it.
    pub fn refuted_by(&self, attack: &Arc<Attack>) -> Option<Report> {
        let checked = Checked::unjustified(self.claim.calculus, self.claim.goal(), self.claim.via());
        let entry = Entry { owner: Owner::Goal, checked, written: Vec::new(), problems: Vec::new() };
        let mut report =
            Report::new(&self.claim, Verdict::Distinguished(attack.clone()), vec![Arc::new(entry)]);
        report.lines.checked = self.lines.checked.clone();
        report.is_refuted().then_some(report)
    }

    /// The proof of a claim in `ml`, as far as it goes. A refuted claim has none.
    pub fn chart(&self) -> Option<&Chart> {
        let has_chart = self.claim.calculus.has_state() && !self.is_refuted();
        has_chart.then(|| self.chart.get_or_init(|| Chart::of(&self.lines.proofs, &self.entries[0].problems)))
    }
}

impl fmt::Debug for LinkProof {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} with {} gaps", self.link, self.elaboration.gaps.len())
    }
}
