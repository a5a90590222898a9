//! A play in which the user is the context.

use crate::calculus::Goal;
use crate::kernel::typing::of_goal;
use crate::limits::Limits;
use crate::search::attack::{Attack, Game, Illegal, Move, Status};
use crate::syntax::Claim;
use crate::term::{Cell, Side};
use std::sync::Arc;

/// The refuter gives a side up to this many steps to answer.
const FUEL_OF_ATTACKS: u64 = 256_000;

#[derive(Clone)]
pub struct Play {
    claim: Arc<Claim>,
    /// The first is before the start. Those after the present one were undone, or are yet to be replayed.
    positions: Vec<Position>,
    present: usize,
    /// Among [`Play::choices`].
    pub selected: usize,
}

#[derive(Clone)]
struct Position {
    game: Game,
    /// If the game is won, and the kernel agrees.
    attack: Option<Arc<Attack>>,
}

/// A move, but for its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Start,
    Return,
    /// By its place among the functions that the context holds.
    Call(usize),
}

impl Position {
    fn of(game: Game, limits: &Limits) -> Position {
        let is_won = matches!(game.status(), Status::Won(_));
        let attack = is_won.then(|| Attack::of(&game, &limits.start())).flatten();
        Position { game, attack: attack.map(Arc::new) }
    }
}

impl Play {
    /// `goal` is that of the claim, or a link of it.
    pub fn new(claim: &Arc<Claim>, goal: &Goal) -> Option<Play> {
        let game = Game::new(goal, &of_goal(goal).ok()?);
        let positions = vec![Position { game, attack: None }];
        Some(Play { claim: claim.clone(), positions, present: 0, selected: 0 })
    }

    /// It stands after the start, with the other moves of the attack ahead of it.
    pub fn replaying(claim: &Arc<Claim>, attack: &Attack, limits: &Limits) -> Option<Play> {
        let mut play = Play::new(claim, attack.distinction().goal())?;
        let mut game = play.game().clone();
        let turns = attack.game().turns();
        for (number, turn) in turns.iter().enumerate().take(turns.len().saturating_sub(1)) {
            game.play(&turn.played, limits.fuel.max(FUEL_OF_ATTACKS), &limits.start()).ok()?;
            if game.parted_at() == Some(number)
                && let Status::Won(side) = attack.game().status()
            {
                game = game.following(side)?;
            }
            play.positions.push(Position { game: game.clone(), attack: None });
        }
        play.positions.push(Position { game: attack.game().clone(), attack: Some(Arc::new(attack.clone())) });
        play.go_to(1);
        Some(play)
    }

    /// A play outlasts each edit of the claim's lines.
    pub fn is_about(&self, claim: &Claim) -> bool {
        self.claim.name == claim.name && self.claim.goal() == claim.goal() && self.claim.via() == claim.via()
    }

    pub fn game(&self) -> &Game {
        &self.positions[self.present].game
    }

    pub fn attack(&self) -> Option<&Arc<Attack>> {
        self.positions[self.present].attack.as_ref()
    }

    pub fn moves_made(&self) -> usize {
        self.present
    }

    pub fn moves_ahead(&self) -> usize {
        self.positions.len() - 1 - self.present
    }

    pub fn choices(&self) -> Vec<Choice> {
        let game = self.game();
        match game.status() {
            Status::Unstarted => vec![Choice::Start],
            Status::Over | Status::Won(_) => Vec::new(),
            Status::Alike | Status::Parted(_) => {
                let returning = (!game.waiting().is_empty()).then_some(Choice::Return);
                returning.into_iter().chain((0..game.held().len()).map(Choice::Call)).collect()
            }
        }
    }

    /// The cells that the last move has made, or has left with something else in them.
    pub fn changed(&self, side: Side) -> Vec<Cell> {
        let before = &self.positions[self.present.saturating_sub(1)].game.stores()[side];
        let changed = self.game().stores()[side].iter().filter(|(cell, now)| before.get(*cell) != Some(*now));
        changed.map(|(cell, _)| cell).collect()
    }

    /// Goes to where so many moves were made, and selects the one that came next.
    pub fn go_to(&mut self, moves: usize) {
        self.present = moves.min(self.positions.len() - 1);
        let next = self.positions.get(self.present + 1).and_then(|next| next.game.turns().last());
        self.select(next.map(|turn| Choice::of(&turn.played)));
    }

    pub fn make(&mut self, played: &Move, limits: &Limits) -> Result<(), Illegal> {
        let mut game = self.game().clone();
        game.play(played, limits.fuel, &limits.start())?;
        self.positions.truncate(self.present + 1);
        self.positions.push(Position::of(game, limits));
        self.present += 1;
        // The first choice is to return, if a call waits.
        self.select(self.game().waiting().is_empty().then(|| Choice::of(played)));
        Ok(())
    }

    /// Goes back to where the sides differed, and on from there with `side`. Returns whether that side can.
    pub fn follow(&mut self, side: Side, limits: &Limits) -> bool {
        let Some(game) = self.game().following(side) else { return false };
        self.positions.truncate(game.turns().len());
        self.positions.push(Position::of(game, limits));
        self.go_to(usize::MAX);
        true
    }

    fn select(&mut self, choice: Option<Choice>) {
        self.selected = self.choices().into_iter().position(|it| Some(it) == choice).unwrap_or(0);
    }
}

impl Choice {
    fn of(played: &Move) -> Choice {
        match played {
            Move::Start(_) => Choice::Start,
            Move::Call(place, _) => Choice::Call(*place),
            Move::Return(_) => Choice::Return,
        }
    }
}
