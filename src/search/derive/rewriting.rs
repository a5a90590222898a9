//! Earlier claims inside a context: going down the two sides together, to the places where they differ.

use super::search::Search;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation};
use crate::search::effort::Breadth;
use crate::stack::deep;

/// The goals that one attempt may visit.
const VISITS: usize = 2_000;

impl Search<'_> {
    /// A derivation of an active goal that takes no step, and cites a lemma where the sides differ.
    pub fn rewrite(&self, goal: &Goal) -> Option<Derivation> {
        let derivation = self.descend(goal, &mut { VISITS })?;
        let cites_lemma = derivation.names().any(|name| self.relation.get(name).is_none());
        cites_lemma.then_some(derivation)
    }

    fn descend(&self, goal: &Goal, visits: &mut usize) -> Option<Derivation> {
        use Technique::*;
        *visits = visits.checked_sub(1)?;
        if let Some(leaf) = self.leaf(goal) {
            return Some(leaf);
        }
        let plain = [Lam, App, Reset, Abort, Handle].map(|technique| By::Technique(technique, None));
        let applies = |by: By| Some((self.kernel().premises(goal, &by).ok()?, by));
        let mut ways: Vec<_> = plain.into_iter().filter_map(applies).collect();
        // No plain technique enters `?E{t}` or `?t[v]`.
        if ways.is_empty() && goal.sides().both(|side| side.has_unknowns()) {
            let around = [Ectx, Pctx, Subst].map(|technique| self.ways(technique, goal, Breadth::Wide));
            ways.extend(around.into_iter().flatten().filter_map(applies));
            ways.retain(|(premises, _)| {
                premises.iter().all(|premise| {
                    premise.sides().left == premise.sides().right || premise.size() < goal.size()
                })
            });
        }
        ways.into_iter().find_map(|(premises, by)| {
            let found = premises.iter().map(|premise| deep(|| self.descend(premise, visits)));
            Some(Derivation::new(by, found.collect::<Option<_>>()?))
        })
    }
}
