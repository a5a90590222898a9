//! Contexts of `ml` that tell two programs apart: the only ground for saying that they are not equivalent.

use super::typing::{self, TypeError};
use super::{Theorem, diverges};
use crate::calculus::{CalculusRef, Ending, Goal, ML, NormalForm};
use crate::limits::{Budget, Limit};
use crate::term::{Name, Op, Pair, Side, Term, Type};
use std::fmt;
use std::sync::Arc;

/// A well-typed context in which one side of a goal ends and the other never does. Only [`distinguish`] makes one.
#[derive(Clone, Debug)]
pub struct Distinction {
    goal: Goal,
    context: Term,
    programs: Pair,
    ends: Side,
    steps: Pair<u64>,
}

/// Why a context shows nothing.
#[derive(Clone, Debug)]
pub enum Rejection {
    IllTypedGoal(TypeError),
    /// It has a free variable, or a construct that no program of `ml` has.
    NoProgram,
    IllTyped(TypeError),
    BothEnd,
    NeitherEnds,
    Stopped(Limit),
    /// A run was blocked, by an integer that is too large, or its certificate did not replay.
    Unsettled,
}

impl Distinction {
    pub fn is_about(&self, calculus: CalculusRef, goal: &Goal) -> bool {
        calculus == ML && typing::is_same_goal(&self.goal, goal)
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// A function, which is applied to each side as [`plugged`] does.
    pub fn context(&self) -> &Term {
        &self.context
    }

    /// The two sides in the context.
    pub fn programs(&self) -> &Pair {
        &self.programs
    }

    pub fn ends(&self) -> Side {
        self.ends
    }

    /// How long each ran before it ended or was seen to loop. It is 0 where a theorem stood for the run.
    pub fn steps(&self) -> Pair<u64> {
        self.steps
    }
}

/// `never` may say that one of the [`plugged`] programs does not end, by being about its [`endless`] goal.
pub fn distinguish(
    goal: &Goal,
    context: &Term,
    never: Option<&Theorem>,
    budget: &Budget,
) -> Result<Distinction, Rejection> {
    let programs = plugged(goal, context)?;
    let runs = programs.map(|program| run(program, never, budget)).transpose()?;
    let ends = match (runs.left.ends, runs.right.ends) {
        (true, false) => Side::Left,
        (false, true) => Side::Right,
        (true, true) => return Err(Rejection::BothEnd),
        (false, false) => return Err(Rejection::NeitherEnds),
    };
    let steps = runs.map(|run| run.steps);
    Ok(Distinction { goal: goal.clone(), context: context.clone(), programs, ends, steps })
}

/// `program ~ Omega`
pub fn endless(program: &Term) -> Goal {
    Goal::new(Pair::new(program.clone(), Term::never()))
}

/// `context (\x1 .. xn. t)` for each side `t`, over the variables of the goal's typing. Both are closed and well typed.
pub fn plugged(goal: &Goal, context: &Term) -> Result<Pair, Rejection> {
    let typing = typing::of_goal(goal).map_err(Rejection::IllTypedGoal)?;
    let variables: Vec<Name> = typing.variables.iter().map(|(name, _)| *name).collect();
    let sides = guarded(goal);
    let programs = sides.map(|side| Term::app(context.clone(), side.bind(&variables)));
    if !programs.both(is_program) {
        return Err(Rejection::NoProgram);
    }
    // One term holds both sides, so the context takes them at one type, and that agrees with the header.
    let either = Term::conditional(Term::truth(true), sides.left, sides.right);
    let stated = |name: &Name| {
        let mut header = goal.header().into_iter().flat_map(|header| &header.variables);
        header.find(|(it, _)| it == name).map_or(Type::Any, |(_, stated)| stated.clone())
    };
    let shape = variables.iter().rev().fold(Type::Any, |rest, name| Type::function(stated(name), rest));
    let hole = Term::op(Op::Typed(Arc::new(shape)), [either.bind(&variables)]);
    typing::of_term(&Term::app(context.clone(), hole)).map_err(Rejection::IllTyped)?;
    Ok(programs)
}

/// `when c` makes each side `if c then t else Omega`.
pub fn guarded(goal: &Goal) -> Pair {
    match goal.header().and_then(|header| header.condition.as_ref()) {
        Some(condition) => {
            goal.sides().map(|side| Term::conditional(condition.clone(), side.clone(), Term::never()))
        }
        None => goal.sides().clone(),
    }
}

fn is_program(term: &Term) -> bool {
    term.names().is_empty() && term.loose() == 0 && !term.has_unknowns() && ML.admits(term)
}

struct Run {
    ends: bool,
    steps: u64,
}

fn run(program: &Term, never: Option<&Theorem>, budget: &Budget) -> Result<Run, Rejection> {
    if never.is_some_and(|theorem| theorem.is_about(ML, &endless(program))) {
        return Ok(Run { ends: false, steps: 0 });
    }
    let evaluation = ML.evaluate(program.clone(), budget.fuel(), budget);
    let steps = evaluation.steps;
    match evaluation.ending {
        Ending::Normal(NormalForm::Value(_)) => Ok(Run { ends: true, steps }),
        Ending::Loops(certificate) => match diverges(ML, program.clone().into(), certificate, budget) {
            Ok(true) => Ok(Run { ends: false, steps }),
            Ok(false) => Err(Rejection::Unsettled),
            Err(limit) => Err(Rejection::Stopped(limit)),
        },
        Ending::Stopped(limit) => Err(Rejection::Stopped(limit)),
        Ending::Normal(_) | Ending::Blocked(_) => Err(Rejection::Unsettled),
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Rejection::IllTypedGoal(error) => write!(f, "the claim has no type: {error}"),
            Rejection::NoProgram => f.write_str("the context is no closed program of ml"),
            Rejection::IllTyped(error) => write!(f, "the sides do not fit the context: {error}"),
            Rejection::BothEnd => f.write_str("both sides end in the context"),
            Rejection::NeitherEnds => f.write_str("neither side ends in the context"),
            Rejection::Stopped(limit) => write!(f, "{limit}"),
            Rejection::Unsettled => f.write_str("a side neither ended nor was seen to loop in the context"),
        }
    }
}
