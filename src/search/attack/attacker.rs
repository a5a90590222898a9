//! The search for an attack: the explorer and the random player take turns, with more work at each level.

use super::explore::{Explorer, Lead};
use super::random::Player;
use super::shrink::Shrinker;
use super::{Attack, Game, Status, is_certain};
use crate::calculus::Goal;
use crate::kernel::typing::Typing;
use crate::limits::Budget;

/// The explorer's work at the first level, in steps of the stepper. The random player gets a third as much.
const FIRST_WORK: u64 = 2_000;
const LAST_LEVEL: u32 = 14;
/// Where the explorer has seen every play, random ones can only catch what its solver missed.
const LAST_LEVEL_ONCE_EXPLORED: u32 = 3;
/// The least work that goes into making a play shorter, and the most.
const POLISH: std::ops::RangeInclusive<u64> = 20_000..=300_000;

/// A search that goes on from where it stopped.
pub struct Attacker {
    start: Game,
    explorer: Explorer,
    player: Player,
    level: u32,
    /// The shortest play whose loser only ran out of fuel.
    suspicion: Option<Game>,
}

impl Attacker {
    /// Searches until the budget ends, or nothing is left to try.
    pub fn find(&mut self, budget: &Budget) -> Option<Attack> {
        while !self.is_exhausted() && budget.check().is_ok() {
            if let Some(attack) = self.advance(budget) {
                return Some(attack);
            }
        }
        None
    }

    pub fn new(goal: &Goal, typing: &Typing) -> Attacker {
        let start = Game::new(goal, typing);
        let (explorer, player) = (Explorer::new(start.setting()), Player::new(&start, 0));
        Attacker { start, explorer, player, level: 0, suspicion: None }
    }

    /// Whether more levels are pointless. That proves nothing.
    pub fn is_exhausted(&self) -> bool {
        self.level > if self.explorer.has_seen_all() { LAST_LEVEL_ONCE_EXPLORED } else { LAST_LEVEL }
    }

    /// Searches one level further. The first takes a few milliseconds, and each takes three times the last.
    pub fn advance(&mut self, budget: &Budget) -> Option<Attack> {
        let work = FIRST_WORK * 3_u64.pow(self.level.min(LAST_LEVEL));
        let share = if self.explorer.has_paths() { work / 3 } else { work };
        let won = self.explore(work, budget).or_else(|| self.play_at_random(share, budget));
        let attack = match won {
            // It is checked before it is polished, so that it is not lost if the time runs out.
            Some(game) => Attack::of(&game, budget).map(|attack| self.polished(attack, budget)),
            None => self.follow_suspicion(budget),
        };
        self.level += 1;
        attack
    }

    /// For one reply in a random play.
    fn fuel(&self, budget: &Budget) -> u64 {
        budget.fuel().min(500 << self.level.min(LAST_LEVEL))
    }

    fn explore(&mut self, work: u64, budget: &Budget) -> Option<Game> {
        let mut until = self.explorer.work() + work;
        while let Some(lead) = self.explorer.next_lead(until, budget) {
            let game = self.replay(&lead, Explorer::FUEL, budget);
            until = until.saturating_sub(game.steps());
            if let Some(won) = self.consider(game) {
                return Some(won);
            }
        }
        None
    }

    fn play_at_random(&mut self, work: u64, budget: &Budget) -> Option<Game> {
        let until = self.player.work + work;
        while self.player.work < until && budget.check().is_ok() {
            let game = self.player.play(&self.start, 8 << self.level.min(7), self.fuel(budget), budget);
            if let Some(won) = self.consider(game) {
                return Some(won);
            }
        }
        None
    }

    fn replay(&self, lead: &Lead, fuel: u64, budget: &Budget) -> Game {
        let mut game = self.start.clone();
        for played in &lead.moves {
            let is_open = !matches!(game.status(), Status::Won(_));
            if !is_open || game.play_for(lead.winner, played, budget.fuel().min(fuel), budget).is_err() {
                break;
            }
        }
        game
    }

    /// Gives the game back if it is won for certain, and remembers it if it may be.
    fn consider(&mut self, game: Game) -> Option<Game> {
        let Status::Won(_) = game.status() else { return None };
        if is_certain(&game) {
            return Some(game);
        }
        if self.suspicion.as_ref().is_none_or(|known| game.turns().len() < known.turns().len()) {
            self.suspicion = Some(game);
        }
        None
    }

    fn polished(&mut self, attack: Attack, budget: &Budget) -> Attack {
        Attack::of(&self.shortest(attack.game.clone(), budget), budget).unwrap_or(attack)
    }

    /// Shrinks a play, and lets the explorer look a little further for one with fewer moves.
    fn shortest(&mut self, game: Game, budget: &Budget) -> Game {
        let work = self.explorer.work().clamp(*POLISH.start(), *POLISH.end());
        let until = self.explorer.work() + work;
        let mut best = self.shrunk(game, budget);
        loop {
            self.explorer.longest = best.turns().len();
            match self.explore(until.saturating_sub(self.explorer.work()), budget) {
                Some(shorter) if shorter.turns().len() < best.turns().len() => {
                    best = self.shrunk(shorter, budget)
                }
                _ => return best,
            }
        }
    }

    fn shrunk(&self, game: Game, budget: &Budget) -> Game {
        let fuel = budget.fuel().min(1_000 + game.steps());
        let work = (*POLISH.start() + 30 * game.steps()).min(*POLISH.end());
        Shrinker { start: &self.start, fuel, budget, work }.shrink(game)
    }

    /// The loser may need more fuel, or a proof that it never answers.
    fn follow_suspicion(&mut self, budget: &Budget) -> Option<Attack> {
        let game = self.suspicion.take_if(|_| self.level > 0)?;
        let Status::Won(winner) = game.status() else { return None };
        let fuel = self.fuel(budget);
        let game = Shrinker { start: &self.start, fuel, budget, work: 20 * fuel }.shrink(game);
        let moves = game.turns().iter().map(|turn| turn.played.clone()).collect();
        let game = self.replay(&Lead { moves, winner }, 16 * fuel, budget);
        Attack::at_level(&game, self.level - 1, budget)
    }
}
