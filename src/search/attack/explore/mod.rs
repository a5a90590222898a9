//! Explores the game with the context's values unknown, the shortest plays first.

mod conditions;
mod oracle;
mod outline;
mod position;
mod turn;
mod unknowns;

use super::Move;
use super::game::Setting;
use crate::limits::Budget;
use crate::term::{Program, Side, Term};
use outline::Outliner;
use position::Position;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;
use turn::{Outcome, Turn};
use unknowns::{Chooser, Unknowns};

/// A move weighs as much as so many forks. Forks have a weight so that a recursion cannot starve the later moves.
const MOVE_WEIGHT: usize = 3;
/// The most paths that are kept. Those that weigh most are dropped.
const MOST_PATHS: usize = 20_000;
/// It stops when its tables have so many entries, which leaves memory to the prover.
const MOST_ENTRIES: usize = 1_000_000;

/// Moves that one side seems to win. The concrete game has yet to confirm it.
pub struct Lead {
    pub moves: Vec<Move>,
    pub winner: Side,
}

/// A path, in the middle of a turn or between two.
#[derive(Clone)]
struct Path {
    position: Position,
    turn: Option<Turn>,
    /// Its forks, and its long runs.
    detours: usize,
}

enum Progress {
    Paused,
    /// The turn is over, and the context is to move.
    Finished,
    /// The sides differ, and these have answered.
    Parted(Vec<Side>),
    Over,
}

pub struct Explorer {
    unknowns: Unknowns,
    outliner: Outliner,
    /// By weight, and then by age.
    paths: BTreeMap<(usize, u64), Path>,
    queued: u64,
    /// The fewest moves in which each position has been reached.
    seen: FxHashMap<u64, usize>,
    /// Only plays with fewer moves are wanted.
    pub longest: usize,
    /// Whether it has dropped a path that it could not follow.
    has_gaps: bool,
}

impl Explorer {
    /// Enough for each reply in a lead.
    pub const FUEL: u64 = turn::MOST_STEPS;

    pub fn new(setting: &Setting) -> Explorer {
        let mut unknowns = Unknowns::default();
        let values: Vec<Term> = setting.variables.iter().map(|(_, of)| unknowns.any(of)).collect();
        let programs = setting.started(&values).map(|side| Some(Program::from(side.clone())));
        let mut position =
            Position { stores: programs.map(|_| Some(Default::default())), ..Position::default() };
        position.moves.push_front_mut(Move::Start(values));
        let mut explorer = Explorer {
            unknowns,
            outliner: Outliner::default(),
            paths: BTreeMap::new(),
            queued: 0,
            seen: FxHashMap::default(),
            longest: usize::MAX,
            has_gaps: false,
        };
        explorer.queue(Path {
            position,
            turn: Some(Turn::new(programs, Rc::new(setting.result.clone()))),
            detours: 0,
        });
        explorer
    }

    /// In steps of the stepper, roughly.
    pub fn work(&self) -> u64 {
        self.unknowns.oracle.work + self.outliner.nodes / 8 + self.queued * 5
    }

    pub fn has_paths(&self) -> bool {
        !self.paths.is_empty()
    }

    /// Whether it has followed every path to its end.
    pub fn has_seen_all(&self) -> bool {
        !self.has_paths() && !self.has_gaps && !self.unknowns.oracle.has_failed
    }

    /// Goes on until it has a lead, or its work has come to `until`.
    pub fn next_lead(&mut self, until: u64, budget: &Budget) -> Option<Lead> {
        while self.work() < until && budget.check().is_ok() {
            if self.seen.len() + self.unknowns.entries() > MOST_ENTRIES {
                self.paths.clear();
                self.has_gaps = true;
            }
            let (_, path) = self.paths.pop_first()?;
            if path.position.least_length() >= self.longest {
                continue;
            }
            if path.turn.is_none() {
                self.choose(path);
            } else if let Some(lead) = self.follow(path, budget) {
                return Some(lead);
            }
        }
        None
    }

    fn queue(&mut self, path: Path) {
        self.queued += 1;
        // A return is owed anyway, so it costs nothing until the program calls again.
        self.paths.insert((path.position.least_length() * MOVE_WEIGHT + path.detours, self.queued), path);
        if self.paths.len() > MOST_PATHS {
            self.paths.pop_last();
            self.has_gaps = true;
        }
    }

    /// Queues each move of the context.
    fn choose(&mut self, Path { position, detours, .. }: Path) {
        let mut returned = position.clone();
        if let Some(turn) = Turn::returning(&mut returned, &mut self.unknowns) {
            self.queue(Path { position: returned, turn: Some(turn), detours });
        }
        for (function, kept) in position.calls(&mut self.outliner) {
            let mut called = Position { held: kept, ..position.clone() };
            let turn = Turn::calling(&mut called, &function, &mut self.unknowns);
            self.queue(Path { position: called, turn: Some(turn), detours });
        }
    }

    /// Takes a path up to its next fork, or to the end of its turn.
    fn follow(&mut self, mut path: Path, budget: &Budget) -> Option<Lead> {
        let was_alike = path.position.survivor().is_none();
        match self.advance(&mut path, true, budget) {
            None => self.has_gaps = true,
            Some(Progress::Over) => {}
            Some(Progress::Paused) => self.queue(path),
            Some(Progress::Parted(sides)) => {
                let mut leads = Vec::new();
                for side in sides {
                    let mut alone = path.clone();
                    alone.position.stores[side.other()] = None;
                    leads.extend(self.hurry(alone.clone(), budget));
                    self.queue(alone);
                }
                return leads.into_iter().min_by_key(|lead| lead.moves.len());
            }
            Some(Progress::Finished) if !was_alike && path.position.waiting.is_empty() => {
                return self.lead(&path.position);
            }
            Some(Progress::Finished) => {
                let key = path.position.key(&self.unknowns, &mut self.outliner);
                let fewest = self.seen.entry(key).or_insert(usize::MAX);
                if path.position.moves.len() < *fewest {
                    *fewest = path.position.moves.len();
                    self.queue(Path { turn: None, ..path });
                }
            }
        }
        None
    }

    /// Tries to finish with one side by returning from every call, and the first way at each fork.
    fn hurry(&mut self, mut path: Path, budget: &Budget) -> Option<Lead> {
        let patience = 300 + 3 * path.position.waiting.len();
        let until = self.work() + 500 + self.work() / 8;
        for _ in 0..patience {
            match self.advance(&mut path, false, budget)? {
                _ if path.position.least_length() >= self.longest => break,
                Progress::Finished if path.position.waiting.is_empty() => return self.lead(&path.position),
                _ if self.work() > until => break,
                Progress::Finished => path.turn = Turn::returning(&mut path.position, &mut self.unknowns),
                Progress::Paused => {}
                Progress::Over | Progress::Parted(_) => break,
            }
        }
        None
    }

    fn advance(&mut self, path: &mut Path, keeps_forks: bool, budget: &Budget) -> Option<Progress> {
        let Path { position, turn: Some(turn), detours } = path else { return None };
        let plays = position.stores.map(Option::is_some);
        let choices = &mut position.choices;
        let mut chooser = Chooser { unknowns: &mut self.unknowns, choices, forks: Vec::new(), budget };
        let outcome = turn.advance(plays, &mut chooser);
        let forks = chooser.forks;
        *detours += usize::from(!forks.is_empty());
        for choices in forks.into_iter().filter(|_| keeps_forks) {
            let position = Position { choices, ..position.clone() };
            self.queue(Path { position, turn: Some(turn.clone()), detours: *detours });
        }
        Some(match outcome? {
            Outcome::Forked => Progress::Paused,
            Outcome::Tired => {
                *detours += 1;
                Progress::Paused
            }
            Outcome::Silent => {
                self.has_gaps |= turn.has_given_up();
                Progress::Over
            }
            Outcome::Differ(sides) => Progress::Parted(sides),
            Outcome::Alike(functions) => {
                turn.conclude(functions, position, &mut self.outliner);
                Progress::Finished
            }
        })
    }

    fn lead(&self, position: &Position) -> Option<Lead> {
        let concrete = |value: &Term| self.unknowns.concrete(value, &position.choices);
        let moves = position.moves.reverse();
        let moves = moves.iter().map(|played| match played {
            Move::Start(values) => Some(Move::Start(values.iter().map(concrete).collect::<Option<_>>()?)),
            Move::Call(place, value) => Some(Move::Call(*place, concrete(value)?)),
            Move::Return(value) => Some(Move::Return(concrete(value)?)),
        });
        Some(Lead { moves: moves.collect::<Option<_>>()?, winner: position.survivor()? })
    }
}
