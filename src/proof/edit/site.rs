//! The place in a proof that an edit is about, and the edits that put another step there.

use super::{Edit, Offer, Patch};
use crate::calculus::{Label, Technique};
use crate::kernel::{By, Derivation, Edge, Kernel, Line, Owner, Witness};
use crate::syntax::Claim;
use crate::term::{Name, Pair};
use std::sync::Arc;

/// One step of the derivation of an obligation.
#[derive(Clone)]
pub struct Site {
    pub claim: Arc<Claim>,
    pub owner: Owner,
    pub label: Label,
    pub derivation: Derivation,
    pub line: Line,
    /// From the goal that is owed to that of `line`. An edit takes them by `red` first.
    steps: Pair<u64>,
}

impl Site {
    /// The step at `edge.lines[line]`.
    pub fn new(claim: &Arc<Claim>, owner: Owner, edge: &Edge, line: usize) -> Option<Site> {
        Some(Site {
            claim: claim.clone(),
            owner,
            label: edge.obligation.label,
            derivation: edge.derivation.clone(),
            line: edge.lines.get(line)?.clone(),
            steps: Pair::default(),
        })
    }

    /// The same place, for what is left after `steps`. It stays as it is if `red` cannot take them.
    pub fn after(mut self, kernel: Kernel, steps: Pair<u64>) -> Site {
        let red = By::Technique(Technique::Red, Some(Witness::Steps(steps)));
        let reduct = kernel.premises(&self.line.goal, &red).ok().and_then(|mut premises| premises.pop());
        if let Some(reduct) = reduct.filter(|_| steps != Pair::default()) {
            self.line.goal = reduct;
            self.steps = steps;
        }
        self
    }

    pub fn steps(&self) -> Pair<u64> {
        self.steps
    }

    pub fn is_root_of_goal(&self) -> bool {
        !matches!(self.owner, Owner::Pair(_)) && self.line.depth == 0
    }

    /// Where a pair would help. Above a technique that breaks the passive rule none would,
    /// so that is the first such technique on the way to this step.
    pub fn for_a_pair(mut self, edge: &Edge) -> Site {
        if edge.violation.is_none() {
            return self;
        }
        let (index, mut depth) = (self.line.index, self.line.depth);
        for line in edge.lines.iter().rev() {
            let is_on_the_way = line.index < index && line.depth < depth;
            if is_on_the_way {
                depth = line.depth;
                if edge.is_violated_at(line) {
                    self.line = line.clone();
                }
            }
        }
        self
    }

    pub fn name(&self) -> String {
        self.owner.obligation(self.label)
    }

    /// Puts `new` in the place of this step.
    pub(super) fn patch(&self, new: &Derivation) -> Patch {
        let mut patch = Patch::default();
        let new = Derivation::red(self.steps, new.clone());
        patch.justify((self.owner, self.label), Some(self.derivation.replace(self.line.index, &new)));
        patch
    }

    /// Takes one way of an offer. A technique that is off joins the `using` line.
    pub fn choosing(&self, offer: &Offer, way: usize) -> Result<Edit, String> {
        let ways = offer.ways.as_ref().map_err(String::clone)?;
        let mut patch = self.patch(&ways[way].derivation);
        if offer.is_off
            && let Some(using) = self.claim.using()
        {
            patch.set_using(Some([using, &[Name::new(&offer.by.to_string())]].concat()));
        }
        Ok(Edit::of_claim(&self.claim, patch, format!("`{}` on {}", offer.by, self.name())))
    }

    /// Gives the whole obligation a derivation that was typed as `text`, or leaves it to the check.
    pub fn typing(&self, derivation: Option<Derivation>, text: &str) -> Edit {
        let mut patch = Patch::default();
        patch.justify((self.owner, self.label), derivation);
        patch.spell(self.owner, Some(self.label), text);
        Edit::of_claim(&self.claim, patch, "a typed derivation")
    }
}
