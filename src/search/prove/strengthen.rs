//! Proving more than is asked: putting a variable for a part of a goal, which `subst` then puts back.

use super::prover::Prover;
use super::seeds::seeds;
use crate::calculus::{Goal, Technique};
use crate::kernel::{By, Derivation, Facts, Witness};
use crate::search::derive::guess::looks_true;
use crate::search::derive::runs::Run;
use crate::search::unify::generalise::{self, Occurrences};
use crate::term::Pair;
use std::rc::Rc;

/// Candidates tried for one goal, and earlier pairs held against it.
const MOST_TRIED: usize = 8;

impl Prover<'_> {
    /// By name, nothing is blocked on a variable, and a variable stands for any term.
    pub fn unknown_as_variable(&self, goal: &Goal, runs: &Pair<Rc<Run>>) -> Option<Derivation> {
        if self.relation.calculus.is_by_value() {
            return None;
        }
        let ends = runs.map(|run| if self.relation.allows(Technique::Red) { run.end() } else { 0 });
        [Pair::default(), ends].into_iter().find_map(|steps| {
            let reduct = goal.with_sides(Pair::from_fn(|side| runs[side].term(steps[side]).0));
            Some(Derivation::red(
                steps,
                self.by_subst(&reduct, generalise::unknowns(reduct.sides()).into_iter())?,
            ))
        })
    }

    /// A pair that is an earlier one with a larger value in it would go on growing.
    pub fn growth_as_variable(&self, goal: &Goal) -> Option<Derivation> {
        let earlier = self.relation.pairs().rev().take(MOST_TRIED);
        let grown: Vec<Occurrences> = earlier
            .flat_map(|(_, pair)| generalise::growths(self.relation.calculus, pair.sides(), goal.sides()))
            .collect();
        self.by_subst(goal, grown.iter().cloned()).or_else(|| {
            let on_both_sides = grown.iter().find(|places| places.both(|side| !side.is_empty()))?;
            self.by_subst(goal, seeds(&self.relation, goal, on_both_sides))
        })
    }

    /// The first `subst` whose premises all look true, with `todo` for those that are not leaves.
    fn by_subst(&self, goal: &Goal, candidates: impl Iterator<Item = Occurrences>) -> Option<Derivation> {
        let guess = |premise: &Goal| {
            self.search()
                .leaf(premise)
                .or_else(|| looks_true(&self.relation, premise, self.banned).then(Derivation::todo))
        };
        candidates.take(MOST_TRIED).find_map(|occurrences| {
            let by = By::Technique(Technique::Subst, Some(Witness::Occurrences(occurrences)));
            let premises = self.relation.kernel().premises(goal, &by).ok()?;
            Some(Derivation::new(by, premises.iter().map(guess).collect::<Option<_>>()?))
        })
    }
}
