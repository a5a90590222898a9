//! Proving goals with a frame: laws about typed values whose sides may loop, capture or raise, and objects that hold data.
//!
//! Both sides are run until they wait for a value, which is then split. A goal that comes back is closed by
//! the hypothesis of an induction, by a pair, or by a lemma that is invented for it. Equations go to the [`Inductor`].

mod forms;
mod generalise;
mod guesses;
mod laws;
mod limits;
mod loops;
mod matching;
mod place;
mod prover;
mod relate;
mod spine;
mod splits;
mod summary;
#[cfg(test)]
mod tests;
mod view;

use super::derive::Relation;
use super::effort::Effort;
use super::induct::Inductor;
use super::prove::{Extension, Written};
use crate::calculus::{Goal, Label, Obligation};
use crate::kernel::typed::{as_goal, opened, sequent_of};
use crate::kernel::{Derivation, Fault, Owner, debts};
use place::Place;
use prover::Prover;
use view::View;

/// Justifies `goal` and the pairs of `relation`. It keeps what is `written`, and fills the `todo`s in that.
pub fn prove(
    inductor: &mut Inductor,
    relation: &Relation,
    goal: &Goal,
    written: &Written,
    effort: Effort,
) -> Option<Extension> {
    let mut owed = vec![(Owner::Goal, Obligation { label: Label::Goal, goal: goal.clone() })];
    for (name, pair) in relation.pairs() {
        // A defect in the user's own pair is for the kernel to report.
        let obligations = debts(relation.calculus, pair, relation.budget).obligations;
        owed.extend(obligations.into_iter().map(|obligation| (Owner::Pair(*name), obligation)));
    }
    let mut prover = Prover::new(inductor, relation, goal, effort);
    let mut derivations = Written::default();
    for (owner, obligation) in owed {
        let sketch = written.get(&(owner, obligation.label)).cloned().unwrap_or_else(Derivation::todo);
        if sketch.has_todo() {
            derivations.insert((owner, obligation.label), prover.complete(owner, &obligation, sketch)?);
        }
    }
    Some(prover.extension(&prover.pairs, derivations))
}

/// A derivation of one obligation, with no new pair.
pub fn justify(
    inductor: &mut Inductor,
    relation: &Relation,
    owner: Owner,
    obligation: &Obligation,
    effort: Effort,
) -> Option<Derivation> {
    let mut prover = Prover::new(inductor, relation, &obligation.goal, effort);
    prover.may_add_pairs = false;
    prover.complete(owner, obligation, Derivation::todo())
}

impl Prover<'_, '_> {
    fn complete(
        &mut self,
        owner: Owner,
        obligation: &Obligation,
        mut sketch: Derivation,
    ) -> Option<Derivation> {
        let place = match owner {
            Owner::Goal => Place::of_claim(0),
            Owner::Pair(_) => Place::of_pair(obligation.label.mode(), 0),
        };
        let lines = self.with_kernel(|kernel| kernel.lines(&obligation.goal, &sketch));
        // The last comes first, so that filling one leaves the numbers of the others as they are.
        for line in lines.iter().rev().filter(|line| line.fault == Some(Fault::Todo)) {
            sketch = sketch.replace(line.index, &self.close(&line.goal, &place)?);
        }
        Some(sketch)
    }

    fn close(&mut self, goal: &Goal, place: &Place) -> Option<Derivation> {
        let goal = opened(self.calculus, goal).ok()?;
        if goal.sequent().is_some_and(|sequent| sequent.frame.is_none()) {
            let guessed = self.by_total_continuation(&View::of(self.calculus, &goal)).ok();
            return guessed.or_else(|| self.inductor.prove(&goal, self.effort));
        }
        if !goal.is_typed() {
            // Read as a sequent, it shows its data. The pairs that this finds can then be cited.
            let shadow = as_goal(self.calculus, sequent_of(self.calculus, &goal).ok()?)?;
            if self.deepen(&shadow, place).is_err() {
                self.inductor.note_stuck(None);
                return None;
            }
        }
        let found = self.deepen(&goal, place).ok();
        let stuck = self.stuck.take().filter(|_| found.is_none() && goal.is_typed());
        self.inductor.note_stuck(stuck.map(|(_, stuck)| stuck));
        found
    }
}
