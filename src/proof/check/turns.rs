//! The prover and the refuter of `ml` take turns, level by level.
//!
//! The clock decides only whose turn it is. At most one of them can succeed, and each goes through its levels
//! in order, so what is found does not depend on it.

use crate::calculus::{Assertion, Goal};
use crate::kernel::typing;
use crate::limits::{Budget, Limit, Limits};
use crate::search::attack::{Attack, Attacker};
use crate::search::state;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// While the refuter has levels left, one level of the prover leaves it a part in so many of the time.
const SPARED: u32 = 5;

pub enum Outcome<P> {
    Proved(P),
    Refuted(Arc<Attack>),
    /// With no limit, both had nothing left to try.
    Neither(Option<Limit>),
}

pub struct Turns<'a> {
    goal: Goal,
    limits: &'a Limits,
    budget: &'a Budget,
    attacker: Option<Attacker>,
    attacking: Duration,
}

impl<'a> Turns<'a> {
    pub fn new(goal: &Goal, limits: &'a Limits, budget: &'a Budget) -> Turns<'a> {
        let attacker = typing::of_goal(goal).ok().map(|typing| Attacker::new(goal, &typing));
        Turns { goal: goal.clone(), limits, budget, attacker, attacking: Duration::ZERO }
    }

    /// One level of the refuter.
    pub fn attack(&mut self) -> Option<Attack> {
        let start = Instant::now();
        let attack = self.attacker.as_mut().and_then(|attacker| attacker.advance(self.budget));
        self.attacking += start.elapsed();
        attack
    }

    fn can_attack(&self) -> bool {
        self.attacker.as_ref().is_some_and(|attacker| !attacker.is_exhausted())
    }

    /// The turn goes to the one that has had less time. Lines count as a proof once they are `checked`.
    pub fn decide<P>(
        &mut self,
        written: &[Assertion],
        levels: u32,
        checked: impl Fn(Vec<Assertion>) -> Option<P>,
    ) -> Outcome<P> {
        let mut proving = Duration::ZERO;
        let mut level = 0;
        loop {
            if let Err(limit) = self.budget.check() {
                return Outcome::Neither(Some(limit));
            }
            if self.can_attack() && (level >= levels || self.attacking < proving) {
                if let Some(attack) = self.attack() {
                    return Outcome::Refuted(Arc::new(attack));
                }
            } else if level < levels {
                let start = Instant::now();
                let share = self.provers_share().start();
                if let Some(proof) = state::prove(&self.goal, written, level, &share).and_then(&checked) {
                    return Outcome::Proved(proof);
                }
                proving += start.elapsed();
                // A level that was cut short is tried again, if the refuter leaves any time.
                match share.check() {
                    Ok(()) => level += 1,
                    Err(Limit::Timeout(_)) => {}
                    Err(limit) => return Outcome::Neither(Some(limit)),
                }
            } else {
                return Outcome::Neither(None);
            }
        }
    }

    fn provers_share(&self) -> Limits {
        let spared = |left: Duration| if self.can_attack() { left / SPARED } else { Duration::ZERO };
        Limits { timeout: self.budget.time_left().map(|left| left - spared(left)), ..self.limits.clone() }
    }
}
