//! Finds a play that tells two programs of `ml` apart, and writes it as a context for the kernel.

mod attacker;
mod endless;
mod explore;
mod game;
mod moves;
mod names;
mod play;
mod program;
mod random;
mod script;
mod shrink;
mod statements;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod values;

pub use attacker::Attacker;
pub use game::Game;
pub use moves::{Illegal, Move, Reply, Status};
pub use play::{Call, first_run};
pub use values::simplest;

use crate::kernel::context::{Distinction, distinguish, plugged};
use crate::kernel::state::Proof;
use crate::limits::Budget;
use crate::term::Term;
use endless::prove_endless;
use std::sync::Arc;

/// A play that one side has won, and a context for it that the kernel has accepted.
#[derive(Clone)]
pub struct Attack {
    game: Game,
    distinction: Distinction,
    looping: Option<Arc<Proof>>,
}

impl Attack {
    /// `None` unless the game is won, and the kernel agrees.
    pub fn of(game: &Game, budget: &Budget) -> Option<Attack> {
        Attack::at_level(game, 1, budget)
    }

    /// The level is the prover's, which is needed if the loser ran out of fuel.
    fn at_level(game: &Game, level: u32, budget: &Budget) -> Option<Attack> {
        let Status::Won(winner) = game.status() else { return None };
        let goal = &game.setting().goal;
        let check = |context: &Term| {
            let mut never = None;
            if !is_certain(game) {
                let programs = plugged(goal, context).ok()?;
                never = Some(prove_endless(&programs[winner.other()], level, budget)?);
            }
            let (never, looping) = never.unzip();
            let distinction = distinguish(goal, context, never.as_ref(), budget).ok()?;
            Some(Attack { game: game.clone(), distinction, looping: looping.map(Arc::new) })
        };
        program::contexts(game).iter().find_map(check)
    }

    /// That the loser never ends in the context, if no run has shown it.
    pub fn proof_of_looping(&self) -> Option<&Proof> {
        self.looping.as_deref()
    }

    pub fn distinction(&self) -> &Distinction {
        &self.distinction
    }

    pub fn game(&self) -> &Game {
        &self.game
    }
}

impl std::fmt::Debug for Attack {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.game.turns().iter()).finish()
    }
}

/// Whether the side that lost was seen to do something else, and did not just run out of fuel.
fn is_certain(game: &Game) -> bool {
    let replies = game.parted_at().map(|turn| &game.turns()[turn].replies);
    replies.is_some_and(|replies| !replies.either(|reply| matches!(reply, Some(Reply::Stopped(_)))))
}
