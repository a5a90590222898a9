//! Finds a play that tells two programs of `ml` apart, and writes it as a context for the kernel.

mod game;
mod moves;
mod names;
mod play;
mod program;
mod random;
mod shrink;
mod statements;
mod values;

pub use game::Game;
pub use moves::{Callback, Held, Illegal, Move, Reply, Status, Turn, Waiting};
pub use play::{Call, Play, Visit, first_run};
pub use values::{callback, simplest};

use crate::calculus::Goal;
use crate::kernel::context::{Distinction, distinguish};
use crate::kernel::typing::Typing;
use crate::limits::Budget;
use random::Player;
use shrink::Shrinker;

/// A play that one side has won, and a context for it that the kernel has accepted.
#[derive(Clone)]
pub struct Attack {
    game: Game,
    distinction: Distinction,
}

impl Attack {
    /// `None` unless the game is won, and the kernel agrees.
    pub fn of(game: &Game, budget: &Budget) -> Option<Attack> {
        let goal = &game.setting().goal;
        let distinction =
            program::contexts(game).iter().find_map(|it| distinguish(goal, it, None, budget).ok())?;
        Some(Attack { game: game.clone(), distinction })
    }

    pub fn distinction(&self) -> &Distinction {
        &self.distinction
    }

    pub fn game(&self) -> &Game {
        &self.game
    }

    pub fn play(&self) -> Play {
        self.game.nested()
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

/// A search that goes on from where it stopped.
pub struct Attacker {
    start: Game,
    player: Player,
    level: u32,
}

impl Attacker {
    pub fn new(goal: &Goal, typing: &Typing) -> Attacker {
        let start = Game::new(goal, typing);
        Attacker { player: Player::new(&start, 0), start, level: 0 }
    }

    /// Searches one level further. The first takes a few milliseconds, and each takes three times the last.
    pub fn advance(&mut self, budget: &Budget) -> Option<Attack> {
        let until = self.player.work + 2_000 * 3_u64.pow(self.level);
        let (length, fuel) = (8 << self.level.min(6), 1_000 << self.level.min(8));
        self.level += 1;
        while self.player.work < until && budget.check().is_ok() {
            let game = self.player.play(&self.start, length, fuel, budget);
            if matches!(game.status(), Status::Won(_)) && is_certain(&game) {
                let game = Shrinker { start: &self.start, fuel, budget, work: 200_000 }.shrink(game);
                return Attack::of(&game, budget);
            }
        }
        None
    }

    /// Whether more levels are pointless. That proves nothing.
    pub fn is_exhausted(&self) -> bool {
        self.level > 9
    }
}

/// Searches until the budget ends, or nothing is left to try.
pub fn find(goal: &Goal, typing: &Typing, budget: &Budget) -> Option<Attack> {
    let mut attacker = Attacker::new(goal, typing);
    while !attacker.is_exhausted() && budget.check().is_ok() {
        if let Some(attack) = attacker.advance(budget) {
            return Some(attack);
        }
    }
    None
}
