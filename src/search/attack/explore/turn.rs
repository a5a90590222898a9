//! One move of the context, and the runs of the sides until they answer.

use super::outline::Outliner;
use super::position::{Held, Position};
use super::unknowns::{Arrow, Chooser, Meaning, Unknowns};
use crate::calculus::{Blocker, Ending, ML, NormalForm};
use crate::limits::Limit;
use crate::search::attack::Move;
use crate::term::{Context, Name, Pair, Program, Side, Store, Term, Type};
use std::rc::Rc;

/// A run pauses after so many steps, and then each time that they have doubled.
const FIRST_PAUSE: u64 = 512;
/// After so many it is taken to diverge.
pub const MOST_STEPS: u64 = 1 << 16;

#[derive(Clone)]
pub struct Turn {
    runs: Pair<Run>,
    /// The type of the result of the call that is running.
    owes: Rc<Type>,
}

#[derive(Clone)]
enum Run {
    Going { program: Program, steps: u64, pause: u64 },
    Answered(Answer),
    Diverged,
    GivenUp,
}

#[derive(Clone)]
struct Answer {
    /// `None` for a return.
    callee: Option<(Name, Rc<Arrow>)>,
    value: Term,
    rest: Context,
    store: Store,
}

/// The functions in the answer of each side.
pub type Functions = Pair<Vec<(Term, Arrow)>>;

pub enum Outcome {
    Forked,
    Tired,
    /// No side answers.
    Silent,
    /// The sides differ, and these have answered.
    Differ(Vec<Side>),
    /// All the sides in the play answer alike.
    Alike(Functions),
}

impl Turn {
    pub fn new(programs: Pair<Option<Program>>, owes: Rc<Type>) -> Turn {
        let run = |program: Program| Run::Going { program, steps: 0, pause: FIRST_PAUSE };
        Turn { runs: programs.map(|program| program.clone().map_or(Run::Diverged, run)), owes }
    }

    pub fn calling(position: &mut Position, function: &Held, unknowns: &mut Unknowns) -> Turn {
        let argument = unknowns.any(&function.arrow.argument);
        let programs = Pair::from_fn(|side| {
            let focus = Term::app(function.closures[side].clone()?, argument.clone());
            Some(Program { context: Context::default(), focus, store: position.stores[side].clone()? })
        });
        position.moves.push_front_mut(Move::Call(function.place, argument));
        Turn::new(programs, Rc::new(function.arrow.result.clone()))
    }

    pub fn returning(position: &mut Position, unknowns: &mut Unknowns) -> Option<Turn> {
        let waiting = position.waiting.first()?;
        let value = unknowns.any(&waiting.expects);
        let programs = Pair::from_fn(|side| {
            let (context, store) = (waiting.rests[side].clone()?, position.stores[side].clone()?);
            Some(Program { context, focus: value.clone(), store })
        });
        let turn = Turn::new(programs, waiting.owes.clone());
        position.waiting.drop_first_mut();
        position.moves.push_front_mut(Move::Return(value));
        Some(turn)
    }

    pub fn has_given_up(&self) -> bool {
        self.runs.either(|run| matches!(run, Run::GivenUp))
    }

    /// Runs the sides that `plays` names. It stops at a fork, in a state from which every way can go on.
    pub fn advance(&mut self, plays: Pair<bool>, chooser: &mut Chooser) -> Option<Outcome> {
        for side in Side::BOTH.into_iter().filter(|side| plays[*side]) {
            if let Some(pause) = self.runs[side].advance(chooser)? {
                return Some(pause);
            }
        }
        let answers = Pair::from_fn(|side| self.answer(side).filter(|_| plays[side]));
        let answering: Vec<Side> = Side::BOTH.into_iter().filter(|side| answers[*side].is_some()).collect();
        let are_alike = match (answers.left, answers.right) {
            (None, None) => return Some(Outcome::Silent),
            (Some(left), Some(right)) => {
                let callees = [left, right].map(|it| it.callee.as_ref().map(|(name, _)| *name));
                callees[0] == callees[1] && chooser.are_alike(&left.value, &right.value)?
            }
            _ => plays.left != plays.right,
        };
        if !are_alike {
            return Some(Outcome::Differ(answering));
        }
        let mut functions = Pair::new(Vec::new(), Vec::new());
        for side in answering {
            let answer = answers[side]?;
            let of = answer.callee.as_ref().map_or(&*self.owes, |(_, arrow)| &arrow.argument);
            functions[side] = chooser.functions(&answer.value, of)?;
        }
        Some(Outcome::Alike(functions))
    }

    fn answer(&self, side: Side) -> Option<&Answer> {
        if let Run::Answered(answer) = &self.runs[side] { Some(answer) } else { None }
    }

    /// Takes answers that are alike into the position.
    pub fn conclude(&self, functions: Functions, position: &mut Position, outliner: &mut Outliner) {
        let answers = Pair::from_fn(|side| self.answer(side).filter(|_| position.stores[side].is_some()));
        position.stores = answers.map(|answer| Some((*answer)?.store.clone()));
        let mut functions = Pair::new(functions.left.into_iter(), functions.right.into_iter());
        loop {
            let (left, right) = (functions.left.next(), functions.right.next());
            let closures = Pair::new(&left, &right).map(|it| Some(it.as_ref()?.0.clone()));
            let Some((_, arrow)) = left.or(right) else { break };
            position.hold(arrow, closures, outliner);
        }
        if let Some((_, callee)) = answers.left.or(answers.right).and_then(|answer| answer.callee.as_ref()) {
            let rests = answers.map(|answer| Some((*answer)?.rest.clone()));
            position.wait(callee.result.clone(), self.owes.clone(), rests, outliner);
        }
    }
}

impl Run {
    /// Goes on to its end, or says why it has paused.
    fn advance(&mut self, chooser: &mut Chooser) -> Option<Option<Outcome>> {
        while let Run::Going { program, steps, pause } = self {
            let evaluation = ML.evaluate(program.clone(), pause.saturating_sub(*steps), chooser.budget);
            *program = evaluation.last;
            *steps += evaluation.steps + 1;
            chooser.unknowns.oracle.work += evaluation.steps + 1;
            let store = program.store.clone();
            match evaluation.ending {
                Ending::Normal(NormalForm::Value(value)) => {
                    *self = Run::Answered(Answer { callee: None, value, rest: Context::default(), store });
                }
                Ending::Normal(NormalForm::OpenStuck { context, head, argument }) => {
                    let Meaning::Callback(arrow) = chooser.unknowns.meaning(head)? else { return None };
                    let callee = Some((head, arrow.clone()));
                    *self = Run::Answered(Answer { callee, value: argument, rest: context, store });
                }
                Ending::Loops(_) => *self = Run::Diverged,
                Ending::Blocked(Blocker::Value) => {
                    let reduct = chooser.step(&program.focus)?;
                    if !chooser.forks.is_empty() {
                        return Some(Some(Outcome::Forked));
                    }
                    program.focus = reduct;
                }
                Ending::Stopped(Limit::Fuel(_)) if *pause >= MOST_STEPS => *self = Run::GivenUp,
                Ending::Stopped(Limit::Fuel(_)) => {
                    *pause *= 2;
                    return Some(Some(Outcome::Tired));
                }
                Ending::Normal(_) | Ending::Blocked(_) | Ending::Stopped(_) => return None,
            }
        }
        Some(None)
    }
}
