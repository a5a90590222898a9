//! The place in a proof that an edit is about.

use crate::calculus::Label;
use crate::kernel::{Derivation, Line, Owner};
use crate::proof::Patch;
use crate::syntax::Claim;
use std::sync::Arc;

/// A step of a derivation, which an edit is about.
#[derive(Clone)]
pub struct Site {
    pub claim: Arc<Claim>,
    pub owner: Owner,
    pub label: Label,
    pub derivation: Derivation,
    pub line: Line,
}

impl Site {
    pub fn name(&self) -> String {
        self.owner.obligation(self.label)
    }

    /// The edit that puts `new` in the place of this step.
    pub fn patch(&self, new: &Derivation) -> Patch {
        let mut patch = Patch::default();
        patch.justify((self.owner, self.label), Some(self.derivation.replace(self.line.index, new)));
        patch
    }
}
