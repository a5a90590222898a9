//! The game between a context and the two sides of a goal, played with concrete values on the stepper.

use super::moves::{Callback, Held, Illegal, Move, Reply, Running, Status, Turn, Waiting};
use super::names::{Namer, by_position, parameter};
use super::values::{Found, fill, instantiated, take_apart};
use crate::calculus::{Ending, Goal, ML, NormalForm};
use crate::kernel::context::guarded;
use crate::kernel::typing::Typing;
use crate::limits::{Budget, Limit};
use crate::term::{Context, Name, Pair, Program, Side, Store, Term, Type};
use rpds::VectorSync;
use std::sync::Arc;

/// What a game is about.
pub(super) struct Setting {
    pub goal: Goal,
    /// With the condition in them, and no annotation.
    pub sides: Pair,
    pub variables: Vec<(Name, Type)>,
    pub result: Type,
}

/// A play so far. Cloning it takes constant time.
#[derive(Clone)]
pub struct Game {
    setting: Arc<Setting>,
    namer: Namer,
    stores: Pair<Store>,
    is_playing: Pair<bool>,
    held: VectorSync<Held>,
    callbacks: VectorSync<Callback>,
    waiting: VectorSync<Waiting>,
    turns: VectorSync<Turn>,
    parted_at: Option<usize>,
    /// The game just after the sides differed, for each that could go on from there.
    sequels: Pair<Option<Arc<Game>>>,
    steps: u64,
}

/// What each side is to run: a term, in a context.
type Resumptions = Pair<Option<(Context, Term)>>;

/// What a side did, before its functions have names.
struct Answer {
    reply: Reply,
    gives: Option<Type>,
    functions: Vec<Found>,
    rest: Context,
}

impl Game {
    pub fn new(goal: &Goal, typing: &Typing) -> Game {
        let sides = guarded(goal).map(Term::erased);
        let variables = typing.variables.iter().map(|(name, of)| (*name, instantiated(of))).collect();
        let namer = Namer::new(&sides);
        let setting = Setting { goal: goal.clone(), sides, variables, result: instantiated(&typing.result) };
        Game {
            setting: Arc::new(setting),
            namer,
            stores: Pair::default(),
            is_playing: Pair::new(true, true),
            held: VectorSync::new_sync(),
            callbacks: VectorSync::new_sync(),
            waiting: VectorSync::new_sync(),
            turns: VectorSync::new_sync(),
            parted_at: None,
            sequels: Pair::default(),
            steps: 0,
        }
    }

    pub(super) fn setting(&self) -> &Arc<Setting> {
        &self.setting
    }

    pub fn variables(&self) -> &[(Name, Type)] {
        &self.setting.variables
    }

    pub fn stores(&self) -> &Pair<Store> {
        &self.stores
    }

    pub fn held(&self) -> &VectorSync<Held> {
        &self.held
    }

    pub fn callbacks(&self) -> &VectorSync<Callback> {
        &self.callbacks
    }

    /// The oldest first.
    pub fn waiting(&self) -> &VectorSync<Waiting> {
        &self.waiting
    }

    pub fn turns(&self) -> &VectorSync<Turn> {
        &self.turns
    }

    /// The turn at which the sides differed.
    pub fn parted_at(&self) -> Option<usize> {
        self.parted_at
    }

    /// Of both sides together.
    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    /// The reply with which the play went on after a turn.
    pub fn reply(&self, turn: usize) -> Option<&Reply> {
        let replies = &self.turns.get(turn)?.replies;
        let side = if self.is_playing.right { Side::Right } else { Side::Left };
        replies[side].as_ref().filter(|it| it.value().is_some()).or(replies[side.other()].as_ref())
    }

    pub fn status(&self) -> Status {
        let side = match (self.is_playing.left, self.is_playing.right) {
            _ if self.turns.is_empty() => return Status::Unstarted,
            (true, true) => return Status::Alike,
            (false, false) => return Status::Over,
            (true, false) => Side::Left,
            (false, true) => Side::Right,
        };
        if self.waiting.is_empty() { Status::Won(side) } else { Status::Parted(side) }
    }

    /// The game just after the sides differed, going on with `side`.
    pub fn following(&self, side: Side) -> Option<Game> {
        Some(Game { sequels: self.sequels.clone(), ..Game::clone(self.sequels[side].as_ref()?) })
    }

    /// Each side gets `fuel` steps to reply. A move that is refused changes nothing.
    pub fn play(&mut self, played: &Move, fuel: u64, budget: &Budget) -> Result<(), Illegal> {
        let mut next = self.clone();
        let (played, programs, running) = next.make(played)?;
        let answers = Pair::from_fn(|side| {
            let (context, focus) = programs[side].clone().filter(|_| self.is_playing[side])?;
            Some(next.run(side, context, focus, &running, fuel, budget))
        });
        let turn = Turn {
            played,
            replies: answers.map(|answer| Some(answer.as_ref()?.reply.clone())),
            made: self.callbacks.len()..next.callbacks.len(),
            received: self.held.len()..self.held.len(),
            gives: None,
        };
        let goes_on = answers.map(|answer| answer.as_ref().filter(|it| it.reply.value().is_some()));
        let are_alike = turn.replies.left == turn.replies.right || goes_on.both(Option::is_none);
        if are_alike || self.parted_at.is_some() {
            *self = next.after(turn, goes_on, &running);
            return Ok(());
        }
        next.parted_at = Some(self.turns.len());
        let sequels = Pair::from_fn(|side| {
            let alone = Pair::from_fn(|it| goes_on[it].filter(|_| it == side));
            alone[side].map(|_| Arc::new(next.clone().after(turn.clone(), alone, &running)))
        });
        let nearest_to_its_end = [&sequels.left, &sequels.right].into_iter().flatten();
        if let Some(sequel) = nearest_to_its_end.min_by_key(|game| game.waiting.len()) {
            *self = Game { sequels: sequels.clone(), ..Game::clone(sequel) };
        }
        Ok(())
    }

    /// As [`Game::play`], but if the sides differ now and both have calls to finish, `side` goes on.
    pub(super) fn play_for(
        &mut self,
        side: Side,
        played: &Move,
        fuel: u64,
        budget: &Budget,
    ) -> Result<(), Illegal> {
        let were_alike = self.parted_at.is_none();
        self.play(played, fuel, budget)?;
        if were_alike
            && let Status::Parted(_) = self.status()
            && let Some(sequel) = self.following(side)
        {
            *self = sequel;
        }
        Ok(())
    }

    /// The move with its callbacks named, what each side is to run, and the call that this is a part of.
    fn make(&mut self, played: &Move) -> Result<(Move, Resumptions, Running), Illegal> {
        match (played, self.status()) {
            (Move::Start(values), Status::Unstarted) => {
                let setting = self.setting.clone();
                if values.len() != setting.variables.len() {
                    return Err(Illegal::Variables(setting.variables.len()));
                }
                let given = values.iter().zip(&setting.variables);
                let given = given.map(|(value, (name, of))| self.give(value, of, |_| Some(*name)));
                let values = given.collect::<Result<Vec<_>, _>>()?;
                let programs = setting.started(&values).map(|side| Some((Context::default(), side.clone())));
                let running = Running { result: setting.result.clone(), stem: Name::new("program") };
                Ok((Move::Start(values), programs, running))
            }
            (Move::Start(_), _) => Err(Illegal::Started),
            (_, Status::Unstarted) => Err(Illegal::Unstarted),
            (_, Status::Over) => Err(Illegal::Over),
            (Move::Call(place, value), _) => {
                let held = self.held.get(*place).ok_or(Illegal::NoSuchFunction)?.clone();
                let closures = || [&held.closures.left, &held.closures.right].into_iter().flatten();
                let value =
                    self.give(value, &held.argument, |path| closures().find_map(|it| parameter(it, path)))?;
                let call = |closure: &Term| (Context::default(), Term::app(closure.clone(), value.clone()));
                let programs = held.closures.map(|closure| closure.as_ref().map(call));
                Ok((
                    Move::Call(*place, value),
                    programs,
                    Running { result: held.result, stem: Name::new("result") },
                ))
            }
            (Move::Return(value), _) => {
                let waiting = self.waiting.last().ok_or(Illegal::NothingWaits)?.clone();
                self.waiting.drop_last_mut();
                let value = self.give(value, &waiting.expects, |_| None)?;
                let programs = waiting.rests.map(|rest| Some((rest.clone()?, value.clone())));
                Ok((Move::Return(value), programs, waiting.caller))
            }
        }
    }

    /// The value with a fresh callback for each function. `stem` may know a name for the one at a path.
    fn give(
        &mut self,
        value: &Term,
        of: &Type,
        stem: impl Fn(&[usize]) -> Option<Name>,
    ) -> Result<Term, Illegal> {
        let (data, functions) = take_apart(value, of).ok_or_else(|| Illegal::NotOfType(of.clone()))?;
        let mut names = Vec::new();
        for Found { argument, result, path, .. } in functions {
            let stem = stem(&path).unwrap_or_else(|| Name::new("callback"));
            let name = self.namer.fresh(stem);
            self.callbacks.push_back_mut(Callback { name, stem, argument, result });
            names.push(Term::var(name));
        }
        Ok(fill(&data, &mut names.into_iter()))
    }

    fn run(
        &mut self,
        side: Side,
        context: Context,
        focus: Term,
        running: &Running,
        fuel: u64,
        budget: &Budget,
    ) -> Answer {
        let evaluation =
            ML.evaluate(Program { context, focus, store: self.stores[side].clone() }, fuel, budget);
        self.steps += evaluation.steps;
        self.stores[side] = evaluation.last.store;
        let silent = |reply| Answer { reply, gives: None, functions: Vec::new(), rest: Context::default() };
        // In a well-typed program, nothing else stops a run than a value that is too large.
        let too_large = || silent(Reply::Stopped(Limit::Memory));
        let (called, value, rest) = match evaluation.ending {
            Ending::Normal(NormalForm::Value(value)) => (None, value, Context::default()),
            Ending::Normal(NormalForm::OpenStuck { context, head, argument }) => {
                let Some(place) = self.callbacks.iter().rposition(|it| it.name == head) else {
                    return too_large();
                };
                (Some(place), argument, context)
            }
            Ending::Loops(_) => return silent(Reply::Diverges),
            Ending::Stopped(limit) => return silent(Reply::Stopped(limit)),
            Ending::Normal(_) | Ending::Blocked(_) => return too_large(),
        };
        let gives = called.map_or(&running.result, |place| &self.callbacks[place].argument);
        let parts = if value.names().is_empty() && gives.is_comparable() {
            Some((value, Vec::new()))
        } else {
            take_apart(&value, gives)
        };
        let Some((data, functions)) = parts else { return too_large() };
        let reply = match called {
            Some(place) => Reply::Called(place, data),
            None => Reply::Returned(data),
        };
        Answer { reply, gives: Some(gives.clone()), functions, rest }
    }

    /// The game once these answers, which are alike, have been taken in.
    fn after(mut self, mut turn: Turn, answers: Pair<Option<&Answer>>, running: &Running) -> Game {
        self.is_playing = answers.map(Option::is_some);
        if let Some(answer) = answers.left.or(answers.right) {
            let whole = if let Reply::Returned(_) = answer.reply { running.stem } else { Name::new("given") };
            for (index, found) in answer.functions.iter().enumerate() {
                let closures = answers.map(|it| Some((*it)?.functions.get(index)?.function.clone()));
                self.hold(found, closures, whole);
            }
            turn.received.end = self.held.len();
            turn.gives = answer.gives.clone();
            let names = turn.received.clone().map(|place| Term::var(self.held[place].name));
            let shown =
                answer.reply.value().map_or_else(Term::unit, |data| fill(data, &mut names.into_iter()));
            let reply = match answer.reply {
                Reply::Called(callback, _) => {
                    self.waiting.push_back_mut(Waiting {
                        callback,
                        argument: shown.clone(),
                        expects: self.callbacks[callback].result.clone(),
                        rests: answers.map(|it| Some((*it)?.rest.clone())),
                        caller: running.clone(),
                    });
                    Reply::Called(callback, shown)
                }
                _ => Reply::Returned(shown),
            };
            for side in Side::BOTH.into_iter().filter(|side| self.is_playing[*side]) {
                turn.replies[side] = Some(reply.clone());
            }
        }
        self.turns.push_back_mut(turn);
        self
    }

    fn hold(&mut self, found: &Found, closures: Pair<Option<Term>>, whole: Name) {
        let defined =
            [&closures.left, &closures.right].into_iter().flatten().find_map(|it| self.namer.defined_as(it));
        let stem = defined.unwrap_or_else(|| by_position(&found.path, whole));
        let name = self.namer.fresh(stem);
        let (argument, result) = (found.argument.clone(), found.result.clone());
        self.held.push_back_mut(Held { name, argument, result, closures });
    }
}

impl Setting {
    /// The sides with `values` for the variables.
    pub fn started(&self, values: &[Term]) -> Pair {
        let names: Vec<Name> = self.variables.iter().map(|(name, _)| *name).collect();
        self.sides.map(|side| side.close(&names).instantiate(values))
    }
}
