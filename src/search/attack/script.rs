//! What a context has to do to win a play: which function answers each call, and where the loser is stopped.
//!
//! The context makes the winner's moves. Up to the difference the other side does just the same,
//! so the only check is at the place where that side arrives then.

use super::play::{Call, Visit};
use super::statements::local;
use super::{Game, Move, Reply, Status};
use crate::term::{Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// How the side that loses is stopped. The context is at a turn when it gets that turn's reply.
#[derive(Clone, Copy)]
pub enum Trap<'g> {
    /// It stops by itself.
    None,
    /// It comes to the same place as the winner, with this value.
    Value(usize, &'g Term),
    /// It makes a call of this callback which the winner never makes.
    Extra(usize),
    /// It comes to the place of turn `early` without having been at turn `due`.
    Order { due: usize, early: usize, flag: Name },
}

pub struct Script<'g> {
    game: &'g Game,
    /// For each callback, the first of those that one function plays.
    pub players: Vec<usize>,
    /// For each of those, the calls of it in order.
    pub visits: FxHashMap<usize, Vec<&'g Visit>>,
    /// The held functions that get called.
    pub called: FxHashSet<Name>,
    pub trap: Trap<'g>,
}

impl<'g> Script<'g> {
    /// If it `shares`, one function plays all the callbacks that have the same name and type.
    pub fn new(game: &'g Game, play: &'g [Call], shares: bool) -> Option<Script<'g>> {
        let Status::Won(winner) = game.status() else { return None };
        let mut firsts = FxHashMap::default();
        let players = game.callbacks().iter().enumerate().map(|(place, it)| {
            let name = if shares { it.stem } else { it.name };
            *firsts.entry((name, &it.argument, &it.result)).or_insert(place)
        });
        let called = game.turns().iter().filter_map(|turn| match turn.played {
            Move::Call(place, _) => Some(game.held()[place].name),
            _ => None,
        });
        let mut script = Script {
            game,
            players: players.collect(),
            visits: FxHashMap::default(),
            called: called.collect(),
            trap: Trap::None,
        };
        let calls = script.gather(play);
        let parted = game.parted_at()?;
        let loser = game.turns()[parted].replies[winner.other()].as_ref()?;
        script.trap = script.trap_for(loser, parted, &calls)?;
        Some(script)
    }

    /// Files each visit under its player, and gives every call.
    fn gather(&mut self, play: &'g [Call]) -> Vec<&'g Call> {
        let mut calls: Vec<&Call> = play.iter().collect();
        let mut next = 0;
        while let Some(call) = calls.get(next).copied() {
            for visit in &call.visits {
                if let Some(Reply::Called(callback, _)) = self.game.reply(visit.made) {
                    self.visits.entry(self.players[*callback]).or_default().push(visit);
                }
                calls.extend(&visit.inside);
            }
            next += 1;
        }
        self.visits.values_mut().for_each(|visits| visits.sort_by_key(|visit| visit.made));
        calls
    }

    fn trap_for(&self, loser: &'g Reply, parted: usize, calls: &[&Call]) -> Option<Trap<'g>> {
        let (arrival, value) = match loser {
            Reply::Diverges | Reply::Stopped(_) => return Some(Trap::None),
            Reply::Returned(value) => {
                let is_running = |call: &&&Call| {
                    call.returned == Some(parted) || call.visits.iter().any(|visit| visit.made == parted)
                };
                (calls.iter().find(is_running)?.returned?, value)
            }
            Reply::Called(callback, value) => {
                let player = self.players[*callback];
                match self.visits.get(&player).into_iter().flatten().find(|visit| visit.made >= parted) {
                    Some(visit) => (visit.made, value),
                    None => return Some(Trap::Extra(player)),
                }
            }
        };
        if arrival == parted {
            return Some(Trap::Value(parted, value));
        }
        let flag = match self.game.reply(parted)? {
            Reply::Called(..) => local("called"),
            _ => local("returned"),
        };
        Some(Trap::Order { due: parted, early: arrival, flag })
    }
}
