//! The runs that the stepper keeps, so that coming back to a pair finds it where it was left.

use super::sides::Sides;
use crate::calculus::Goal;
use crate::run::Run;
use crate::syntax::Claim;
use crate::term::{Pair, Program};
use crate::tui::state::{Desk, Workspace};
use std::rc::Rc;
use std::sync::Arc;

const MOST_KEPT: usize = 4;

/// A pair, and the goal that it shows if that has types.
type Origin = (Pair<Program>, Option<Goal>);

#[derive(Default)]
pub struct Runs {
    of_term: Option<(Rc<Run>, Sides)>,
    /// The one in view is last. Each is under the pair that it was made for.
    of_pairs: Vec<(Origin, Sides)>,
    /// The claim that those pairs are of.
    claim: Option<Arc<Claim>>,
}

impl Runs {
    pub fn in_view(&self, desk: &Desk) -> Option<&Sides> {
        if desk.run().is_some() {
            return self.of_term.as_ref().map(|(_, sides)| sides);
        }
        desk.shown().and(self.of_pairs.last()).map(|(_, sides)| sides)
    }

    pub fn in_view_mut(&mut self, desk: &Desk) -> Option<&mut Sides> {
        if desk.run().is_some() {
            return self.of_term.as_mut().map(|(_, sides)| sides);
        }
        desk.shown().and(self.of_pairs.last_mut()).map(|(_, sides)| sides)
    }

    /// Makes sure that there is a run of what is selected.
    pub fn follow(&mut self, desk: &Desk) {
        if let Some(run) = desk.run()
            && !self.of_term.as_ref().is_some_and(|(known, _)| Rc::ptr_eq(known, run))
        {
            self.of_term = Some((
                run.clone(),
                Sides::new(run.calculus, &run.scope, vec![run.term.clone().into()], None, fuel(desk)),
            ));
        }
        if let Some(workspace) = &desk.workspace {
            self.follow_pair(workspace, desk.settings.limits.fuel);
        }
    }

    fn follow_pair(&mut self, workspace: &Workspace, fuel: u64) {
        let claim = workspace.report.as_ref().map(|report| &report.claim).or(workspace.claim());
        let (Some(subject), Some(claim)) = (workspace.subject(), claim) else {
            return self.of_pairs.clear();
        };
        if !self.claim.replace(claim.clone()).is_some_and(|old| is_same_reading(&old, claim)) {
            self.of_pairs.clear();
        }
        let subject = (subject, workspace.typed_subject());
        let (pair, typed) = &subject;
        let sides = match self.of_pairs.iter().rposition(|(known, _)| *known == subject) {
            Some(index) if index + 1 == self.of_pairs.len() => return,
            Some(index) => self.of_pairs.remove(index).1,
            None => Sides::new(
                claim.calculus,
                &claim.scope,
                vec![pair.left.clone(), pair.right.clone()],
                typed.clone(),
                fuel,
            ),
        };
        for (_, left_behind) in &mut self.of_pairs {
            left_behind.halt();
        }
        self.of_pairs.push((subject, sides));
        self.of_pairs.drain(..self.of_pairs.len().saturating_sub(MOST_KEPT));
    }
}

/// For what is in view.
pub fn fuel(desk: &Desk) -> u64 {
    let fuel = desk.settings.limits.fuel;
    desk.run().filter(|_| !desk.settings.is_fuel_given).map_or(fuel, |run| run.default_fuel(fuel))
}

/// A run finds the names of definitions by the addresses of the terms that it was made from.
fn is_same_reading(old: &Claim, new: &Claim) -> bool {
    old.name == new.name && old.calculus == new.calculus && old.goal().is_copy_of(new.goal())
}
