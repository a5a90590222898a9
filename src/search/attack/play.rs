//! The turns of a game, nested as its calls are.

use super::{Game, Move, Reply};
use crate::stack::deep;

/// The calls that the context makes one after another. The first of a game is its start.
pub type Play = Vec<Call>;

/// A call by the context. Each number is the place of a turn.
#[derive(Clone, Debug)]
pub struct Call {
    pub made: usize,
    pub visits: Vec<Visit>,
    /// The turn in whose reply it returned.
    pub returned: Option<usize>,
}

/// A call of a callback.
#[derive(Clone, Debug)]
pub struct Visit {
    /// The turn in whose reply it was made.
    pub made: usize,
    pub inside: Play,
    /// The turn whose move returned from it.
    pub answered: Option<usize>,
}

impl Game {
    pub fn nested(&self) -> Play {
        self.calls_from(&mut 0)
    }

    fn calls_from(&self, next: &mut usize) -> Play {
        let mut calls = Vec::new();
        while self.turns().get(*next).is_some_and(|turn| !matches!(turn.played, Move::Return(_))) {
            calls.push(deep(|| self.call_from(next)));
        }
        calls
    }

    fn call_from(&self, next: &mut usize) -> Call {
        let mut call = Call { made: *next, visits: Vec::new(), returned: None };
        while let Some(reply) = self.reply(*next) {
            let turn = *next;
            *next += 1;
            if !matches!(reply, Reply::Called(..)) {
                call.returned = reply.value().map(|_| turn);
                break;
            }
            let inside = self.calls_from(next);
            let answered = (*next < self.turns().len()).then_some(*next);
            call.visits.push(Visit { made: turn, inside, answered });
        }
        call
    }

    /// Whether all that the context does with the result of `call` is to call it in `next`.
    pub fn is_curried(&self, call: &Call, next: &Call) -> bool {
        let Some(turn) = call.returned.filter(|turn| self.parted_at() != Some(*turn)) else { return false };
        let result = self.turns()[turn].received.start;
        let calls_it = |played: &Move| matches!(played, Move::Call(place, _) if *place == result);
        matches!(self.reply(turn), Some(Reply::Returned(value)) if value.is_var())
            && calls_it(&self.turns()[next.made].played)
            && self.turns().iter().filter(|turn| calls_it(&turn.played)).count() == 1
    }
}

/// The first of `items`, as a round of so many that is repeated so many times. It may be one item once.
pub fn first_run<T>(items: &[T], same: impl Fn(&T, &T) -> bool) -> (usize, usize) {
    const LONGEST_ROUND: usize = 6;
    let run = |length: usize| {
        let agreeing = items.iter().zip(items.iter().skip(length)).take_while(|(a, b)| same(a, b)).count();
        (length, 1 + agreeing / length)
    };
    let runs = (1..=LONGEST_ROUND).rev().map(run).filter(|(_, times)| *times >= 3);
    runs.max_by_key(|(length, times)| length * times).unwrap_or((1, 1))
}
