//! Some of the states that a proof passes through, from which a search takes hints.

use super::scene::Scene;
use super::{Elaborator, Subject};
use crate::kernel::state::{Rule, State};
use std::sync::Arc;

const MOST_SIGHTINGS: usize = 500;

/// A state in which a side makes a test, or the sides meet the context.
pub struct Sighting {
    pub state: State,
    pub rule: Rule,
    /// Those of the state, and then the one that the rule shares.
    pub islands: Vec<Arc<Subject>>,
}

impl Elaborator<'_> {
    pub(super) fn sight(&mut self, state: &State, rule: &Rule, scene: &Scene) {
        let has_room = self.sightings.len() < MOST_SIGHTINGS;
        let is_kept = match rule {
            Rule::Share { island, .. } => has_room || island.shapes.iter().all(|it| it.conditions.is_empty()),
            Rule::Return => has_room || state.needs_excuse(),
            Rule::Decide(_)
            | Rule::Split(_)
            | Rule::Settle { .. }
            | Rule::Relate { .. }
            | Rule::Call { .. } => has_room,
            _ => false,
        };
        if is_kept && !scene.islands.is_empty() && self.sightings.len() < 4 * MOST_SIGHTINGS {
            self.sightings.push(Sighting {
                state: state.clone(),
                rule: rule.clone(),
                islands: scene.islands.clone(),
            });
        }
    }
}
