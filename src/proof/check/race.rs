//! The prover and the refuter of `ml` run side by side, and the one that succeeds stops the other.
//!
//! At most one of them can succeed, and each goes through its levels in order, so what is found does not depend on the clock.

use crate::calculus::{Assertion, Goal};
use crate::kernel::typing;
use crate::limits::{Budget, Limit};
use crate::search::attack::{Attack, Attacker};
use crate::search::state;
use crate::stack::roomy;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

/// Most proofs are found sooner, and then the refuter takes no core from another claim.
const HEAD_START: Duration = Duration::from_millis(20);

pub enum Outcome<P> {
    Proved(P),
    Refuted(Arc<Attack>),
    /// With no limit, both had nothing left to try.
    Neither(Option<Limit>),
}

pub struct Race<'a> {
    goal: Goal,
    budget: &'a Budget,
    attacker: Option<Attacker>,
}

impl<'a> Race<'a> {
    pub fn new(goal: &Goal, budget: &'a Budget) -> Race<'a> {
        let attacker = typing::of_goal(goal).ok().map(|typing| Attacker::new(goal, &typing));
        Race { goal: goal.clone(), budget, attacker }
    }

    /// One level of the refuter.
    pub fn attack(&mut self) -> Option<Attack> {
        self.attacker.as_mut()?.advance(self.budget)
    }

    /// Lines count as a proof once they are `checked`.
    pub fn decide<P: Send>(
        &mut self,
        written: &[Assertion],
        levels: u32,
        checked: impl Fn(Vec<Assertion>) -> Option<P> + Sync,
    ) -> Outcome<P> {
        let Race { goal, budget, attacker } = self;
        let (proving, attacking) = (budget.fork(), budget.fork());
        let prove = || {
            let mut levels = (0..levels).take_while(|_| proving.check().is_ok());
            let proof =
                levels.find_map(|level| state::prove(goal, written, level, &proving).and_then(&checked));
            proof.inspect(|_| attacking.cancel())
        };
        let (proof, attack) = thread::scope(|scope| {
            let (done, is_done) = mpsc::channel::<()>();
            let prover = thread::Builder::new().spawn_scoped(scope, || {
                let _done = done;
                roomy(prove)
            });
            // Either answer means that the head start is over.
            let _ = is_done.recv_timeout(HEAD_START);
            let attack = attacker.as_mut().and_then(|it| it.find(&attacking)).inspect(|_| proving.cancel());
            let proof = match prover {
                Ok(prover) => prover.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => prove(),
            };
            (proof, attack)
        });
        match (proof, attack) {
            (Some(proof), _) => Outcome::Proved(proof),
            (None, Some(attack)) => Outcome::Refuted(Arc::new(attack)),
            (None, None) => Outcome::Neither(proving.check().and(attacking.check()).err()),
        }
    }
}
