//! Makes a winning play shorter, and its values smaller.

use super::values::simplest;
use super::{Game, Move, Status, is_certain};
use crate::limits::Budget;
use crate::term::{Integer, Side, Term};
use std::ops::Range;

/// What a move costs beside its steps.
const MOVE_WORK: u64 = 20;

pub struct Shrinker<'a> {
    pub start: &'a Game,
    pub fuel: u64,
    pub budget: &'a Budget,
    /// The steps and moves that it may still spend.
    pub work: u64,
}

impl Shrinker<'_> {
    pub fn shrink(&mut self, mut game: Game) -> Game {
        loop {
            let before = weight(&game);
            game = self.with_fewer_moves(game);
            game = self.with_smaller_values(game);
            if weight(&game) == before {
                return game;
            }
        }
    }

    fn with_fewer_moves(&mut self, mut game: Game) -> Game {
        let mut span = game.turns().len() / 2;
        while span > 0 {
            let mut from = 1;
            while from < game.turns().len() && self.work > 0 {
                match self.replay(&game, from..from + span, None) {
                    Some(shorter) => game = shorter,
                    None => from += if span > 4 { span } else { 1 },
                }
            }
            span = if span > 4 { (span / 2).max(4) } else { span - 1 };
        }
        game
    }

    fn with_smaller_values(&mut self, mut game: Game) -> Game {
        let mut turn = 0;
        while turn < game.turns().len() && self.work > 0 {
            let mut simpler = simpler_moves(&game.turns()[turn].played).into_iter();
            match simpler.find_map(|it| self.replay(&game, 0..0, Some((turn, it)))) {
                Some(smaller) => game = smaller,
                None => turn += 1,
            }
        }
        game
    }

    /// Plays `game` without some turns and with one changed, skipping what has become illegal.
    /// The result is given if it is as good a win, and lighter.
    fn replay(&mut self, game: &Game, without: Range<usize>, changed: Option<(usize, Move)>) -> Option<Game> {
        let Status::Won(winner) = game.status() else { return None };
        let mut again = self.start.clone();
        // Where each function that `game` holds is in `again`.
        let mut places = vec![None; game.held().len()];
        for (index, turn) in game.turns().iter().enumerate().filter(|(index, _)| !without.contains(index)) {
            let mut played =
                changed.as_ref().filter(|(at, _)| *at == index).map_or(&turn.played, |it| &it.1).clone();
            if let Move::Call(place, _) = &mut played {
                let wanted = &game.held()[*place];
                let alike = || {
                    again
                        .held()
                        .iter()
                        .rposition(|it| (&it.argument, &it.result) == (&wanted.argument, &wanted.result))
                };
                let Some(now) = places[*place].or_else(alike) else { continue };
                *place = now;
            }
            let known = again.held().len();
            self.play(&mut again, &played, winner)?;
            turn.received
                .clone()
                .zip(known..again.held().len())
                .for_each(|(then, now)| places[then] = Some(now));
            if let Status::Won(_) | Status::Over = again.status() {
                break;
            }
        }
        while let Some(waiting) = again.waiting().last().filter(|_| again.turns().len() < game.turns().len())
        {
            let returning = Move::Return(simplest(&waiting.expects)?);
            self.play(&mut again, &returning, winner).filter(|_| again.status() != Status::Over)?;
        }
        let is_won = matches!(again.status(), Status::Won(_)) && is_certain(&again) >= is_certain(game);
        (is_won && weight(&again) < weight(game)).then_some(again)
    }

    /// `None` once the work is spent.
    fn play(&mut self, game: &mut Game, played: &Move, winner: Side) -> Option<()> {
        let steps = game.steps();
        // A move that has become illegal changes nothing.
        game.play_for(winner, played, self.fuel, self.budget).ok();
        self.work = self.work.saturating_sub(game.steps() - steps + MOVE_WORK);
        (self.work > 0).then_some(())
    }
}

fn values(played: &Move) -> &[Term] {
    match played {
        Move::Start(values) => values,
        Move::Call(_, value) | Move::Return(value) => std::slice::from_ref(value),
    }
}

/// The moves count first, then the constructors, then the integers.
fn weight(game: &Game) -> (usize, u64, Integer) {
    let (mut size, mut magnitude) = (0, Integer::ZERO);
    for value in game.turns().iter().flat_map(|turn| values(&turn.played)) {
        size += value.size();
        value.visit(|part| {
            if let Some(number) = part.as_integer() {
                magnitude += if *number < Integer::ZERO { 1 - 2 * number } else { 2 * number };
            }
            true
        });
    }
    (game.turns().len(), size, magnitude)
}

fn simpler_moves(played: &Move) -> Vec<Move> {
    let mut moves = Vec::new();
    for (index, value) in values(played).iter().enumerate() {
        moves.extend(simpler(value, 0).into_iter().map(|value| match played {
            Move::Start(values) => {
                let mut values = values.clone();
                values[index] = value;
                Move::Start(values)
            }
            Move::Call(place, _) => Move::Call(*place, value),
            Move::Return(_) => Move::Return(value),
        }));
    }
    moves
}

/// The value with one part made smaller. The game refuses those that have lost their type.
fn simpler(value: &Term, depth: usize) -> Vec<Term> {
    const DEEPEST: usize = 64;
    if let Some(number) = value.as_integer() {
        let mut nearer = vec![Integer::ZERO, Integer::ONE, number / 2, number - number.signum()];
        nearer.extend((*number < Integer::ZERO).then(|| -number));
        nearer.dedup();
        let is_nearer = |it: &Integer| it != number && *number != Integer::ZERO;
        return nearer.into_iter().filter(is_nearer).map(Term::integer).collect();
    }
    let Some((constructor, fields)) = value.as_construction().filter(|_| depth < DEEPEST) else {
        return Vec::new();
    };
    let is_own = |field: &&Term| field.as_construction().is_some_and(|(it, _)| it.of() == constructor.of());
    let mut values: Vec<Term> = fields.iter().filter(is_own).cloned().collect();
    for (index, field) in fields.iter().enumerate() {
        values.extend(simpler(field, depth + 1).iter().map(|field| value.with_child(index, field)));
    }
    values
}
