//! Seeded plays with concrete values, for what is too deep or too wide to explore.

use super::values::{callback, forms, simplest};
use super::{Game, Move, Status};
use crate::limits::Budget;
use crate::term::{Integer, Side, Term, Type};
use fastrand::Rng;

pub struct Player {
    rng: Rng,
    /// The integers that the sides name.
    constants: Vec<Integer>,
    style: Style,
    /// Steps and moves, in all its plays.
    pub work: u64,
}

/// Habits that last for one play. A play that keeps to one goes further than chance would.
#[derive(Default)]
struct Style {
    /// How often in a hundred it returns where it could also call.
    returns: u32,
    choice: Choice,
    /// It gives no integer further from zero than this, but those near a constant.
    range: i64,
    has_negatives: bool,
    likes_constants: bool,
    /// How many constructors a value may have before it is brought to an end.
    size: usize,
}

#[derive(Clone, Copy, Default)]
enum Choice {
    #[default]
    Any,
    Newest,
    InTurn,
    Mostly(usize),
}

/// What a move costs beside its steps.
const MOVE_WORK: u64 = 20;

impl Player {
    pub fn new(game: &Game, seed: u64) -> Player {
        let mut constants = vec![Integer::ZERO];
        for side in Side::BOTH {
            game.setting().sides[side].visit(|term| {
                constants.extend(term.as_integer().cloned());
                true
            });
        }
        constants.sort();
        constants.dedup();
        Player { rng: Rng::with_seed(seed), constants, style: Style::default(), work: 0 }
    }

    /// Plays up to `length` moves from the start, and if the sides differ it tries to finish with each.
    pub fn play(&mut self, start: &Game, length: usize, fuel: u64, budget: &Budget) -> Game {
        self.style = self.new_style();
        let mut game = start.clone();
        let length = self.rng.usize(length / 4..=length).max(1);
        while game.turns().len() < length && game.parted_at().is_none() {
            // What has been opened is closed in the end, since that is where a nested call shows.
            let must_return = game.turns().len() + game.waiting().len() >= length;
            let returns = if must_return { 100 } else { self.style.returns };
            if !self.advance(&mut game, returns, fuel, budget) {
                break;
            }
        }
        for returns in [100, 80, 50] {
            for mut sequel in Side::BOTH.into_iter().filter_map(|side| game.following(side)) {
                let most = sequel.turns().len() + 4 * sequel.waiting().len() + 200;
                while matches!(sequel.status(), Status::Parted(_)) && sequel.turns().len() < most {
                    if !self.advance(&mut sequel, returns, fuel, budget) {
                        break;
                    }
                }
                if let Status::Won(_) = sequel.status() {
                    return sequel;
                }
            }
        }
        game
    }

    /// Plays one move. A move that ends the play for both sides is taken back, and a few others are tried.
    fn advance(&mut self, game: &mut Game, returns: u32, fuel: u64, budget: &Budget) -> bool {
        for _ in 0..2 {
            self.work += MOVE_WORK;
            let Some(chosen) = self.choose(game, returns) else { break };
            let mut next = game.clone();
            let is_legal = next.play(&chosen, fuel, budget).is_ok();
            self.work += next.steps() - game.steps();
            if is_legal && next.status() != Status::Over {
                *game = next;
                return true;
            }
        }
        false
    }

    fn new_style(&mut self) -> Style {
        let rng = &mut self.rng;
        let choice =
            [Choice::Any, Choice::Any, Choice::Newest, Choice::InTurn, Choice::Mostly(rng.usize(..12))];
        Style {
            returns: [0, 30, 50, 70, 90, 100][rng.usize(..6)],
            choice: choice[rng.usize(..choice.len())],
            range: [1, 3, 5, 12, 40, 300][rng.usize(..6)],
            has_negatives: rng.u8(..3) == 0,
            likes_constants: rng.bool(),
            size: [2, 5, 12, 40][rng.usize(..4)],
        }
    }

    fn choose(&mut self, game: &Game, returns: u32) -> Option<Move> {
        if game.status() == Status::Unstarted {
            let values = game.variables().iter().map(|(_, of)| self.value(of));
            return Some(Move::Start(values.collect::<Option<_>>()?));
        }
        let held = game.held().len();
        if let Some(waiting) = game.waiting().last()
            && (held == 0 || self.rng.u32(..100) < returns)
        {
            return Some(Move::Return(self.value(&waiting.expects)?));
        }
        let newest = held.checked_sub(1)?;
        let place = match self.style.choice {
            Choice::InTurn => game.turns().len() % held,
            Choice::Newest if self.rng.u8(..4) != 0 => newest,
            Choice::Mostly(favourite) if self.rng.u8(..16) != 0 => favourite % held,
            _ => self.rng.usize(..held),
        };
        Some(Move::Call(place, self.value(&game.held()[place].argument)?))
    }

    fn value(&mut self, of: &Type) -> Option<Term> {
        let mut size = self.rng.usize(..=self.style.size);
        self.value_within(of, &mut size)
    }

    fn value_within(&mut self, of: &Type, size: &mut usize) -> Option<Term> {
        let Type::Data(data, _) = of else {
            return Some(if *of == Type::Int { Term::integer(self.integer()) } else { callback() });
        };
        let mut forms = forms(of);
        if data.is_recursive() {
            let Some(less) = size.checked_sub(1) else { return simplest(of) };
            *size = less;
            if self.rng.u8(..8) != 0 && forms.iter().any(|(_, fields)| !fields.is_empty()) {
                forms.retain(|(_, fields)| !fields.is_empty());
            }
        }
        let (constructor, fields) = self.rng.choice(forms)?;
        let fields = fields.iter().map(|field| self.value_within(field, size));
        Some(Term::construct(constructor, fields.collect::<Option<Vec<_>>>()?))
    }

    fn integer(&mut self) -> Integer {
        let size: Integer = if self.style.likes_constants && self.rng.bool() {
            &self.constants[self.rng.usize(..self.constants.len())] + [0_i32, 0, 1, -1][self.rng.usize(..4)]
        } else {
            self.rng.i64(0..=self.style.range).into()
        };
        if self.style.has_negatives && self.rng.bool() { -size } else { size }
    }
}
