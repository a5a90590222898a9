//! Running a program to its end, and noticing when it has none.
//! A loop noticed here is only a proposal: the kernel replays its [`Certificate`].

use super::{Blocker, CalculusRef, Next, NormalForm, Rule};
use crate::limits::{Budget, Limit};
use crate::term::{Frame, Program, Term};

/// Evidence that a program `u` diverges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certificate {
    /// `u` reaches `u'` in `start` steps, and `u'` comes back in `period` more.
    Cycle { start: u64, period: u64 },
    /// `u` reaches `G[t]` in `start` steps, where `G` is `depth` frames deep,
    /// and `t` alone reaches `F[t]` in `period` steps.
    Growth { start: u64, period: u64, depth: usize },
}

#[derive(Clone, Debug)]
pub enum Ending {
    Normal(NormalForm),
    Blocked(Blocker),
    Loops(Certificate),
    Stopped(Limit),
}

/// The kinds of ending, as users read them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Value,
    OpenStuck,
    ControlStuck,
    ContextStuck,
    Diverges,
    OutOfFuel,
    Blocked,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Value => "value",
            Outcome::OpenStuck => "open-stuck",
            Outcome::ControlStuck => "control-stuck",
            Outcome::ContextStuck => "context-stuck",
            Outcome::Diverges => "diverges",
            Outcome::OutOfFuel => "out-of-fuel",
            Outcome::Blocked => "blocked",
        }
    }
}

impl Ending {
    pub fn outcome(&self) -> Outcome {
        match self {
            Ending::Normal(form) => form.outcome(),
            Ending::Blocked(_) => Outcome::Blocked,
            Ending::Loops(_) => Outcome::Diverges,
            Ending::Stopped(_) => Outcome::OutOfFuel,
        }
    }

    pub fn normal_form(&self) -> Option<&NormalForm> {
        if let Ending::Normal(form) = self { Some(form) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Evaluation {
    pub steps: u64,
    pub last: Program,
    pub ending: Ending,
}

/// An earlier state to compare with, taken at each power of two (Brent's method).
#[derive(Clone)]
struct Snapshot {
    program: Program,
    steps: u64,
    /// The outer frames that no step since has looked at: the `G` of a growth.
    /// `None` after `callcc` or `abort`, which look at everything.
    untouched: Option<usize>,
}

/// A run in progress.
#[derive(Clone)]
pub struct Evaluator {
    calculus: CalculusRef,
    program: Program,
    steps: u64,
    snapshot: Snapshot,
    certificate: Option<Certificate>,
}

impl Evaluator {
    pub fn new(calculus: CalculusRef, program: impl Into<Program>) -> Evaluator {
        let program = calculus.split(program);
        let snapshot = Snapshot::of(&program, 0);
        Evaluator { calculus, program, steps: 0, snapshot, certificate: None }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Set once the run has been seen to loop.
    pub fn certificate(&self) -> Option<Certificate> {
        self.certificate
    }

    /// Takes a step, unless the run has ended or has taken `fuel` steps.
    pub fn step(&mut self, fuel: u64, budget: &Budget) -> Result<Rule, Ending> {
        match self.certificate {
            Some(certificate) => Err(Ending::Loops(certificate)),
            None => self.step_through_loops(fuel, budget).map(|(rule, _)| rule),
        }
    }

    /// As [`Evaluator::step`], but a loop is no end. It also gives the program that was reduced.
    pub fn step_through_loops(&mut self, fuel: u64, budget: &Budget) -> Result<(Rule, Program), Ending> {
        let (rule, next) = match self.calculus.step(&self.program) {
            Next::Step(rule, next) => (rule, next),
            Next::Normal(form) => return Err(Ending::Normal(form)),
            Next::Blocked(blocker) => return Err(Ending::Blocked(blocker)),
        };
        if self.steps >= fuel {
            return Err(Ending::Stopped(Limit::Fuel(fuel)));
        }
        if self.steps % 16 == 15 {
            budget.check().map_err(Ending::Stopped)?;
        }
        let before = std::mem::replace(&mut self.program, next);
        self.steps += 1;
        if self.certificate.is_none() {
            self.certificate = self.watch(rule, &before);
        }
        Ok((rule, before))
    }

    /// Steps until the run ends or has taken `fuel` steps in all.
    pub fn run(&mut self, fuel: u64, budget: &Budget) -> Evaluation {
        loop {
            if let Err(ending) = self.step(fuel, budget) {
                return Evaluation { steps: self.steps, last: self.program.clone(), ending };
            }
        }
    }

    fn watch(&mut self, rule: Rule, before: &Program) -> Option<Certificate> {
        let now = &self.program;
        let kept = match rule {
            Rule::Omega => return Some(Certificate::Cycle { start: self.steps - 1, period: 1 }),
            Rule::Callcc | Rule::Abort => None,
            // A shift needs its reset, even if it captures nothing.
            Rule::Shift => before.context.reset_depth().map(|depth| depth - 1),
            _ => Some(before.context.shared_depth(&now.context)),
        };
        self.snapshot.untouched = self.snapshot.untouched.zip(kept).map(|(a, b)| a.min(b));
        let found = self.snapshot.recurs_in(now, self.steps);
        if found.is_none() && self.steps.is_power_of_two() {
            self.snapshot = Snapshot::of(now, self.steps);
            return self.redex_grows_alone();
        }
        found
    }

    /// In `head`, a redex may come back under a binder which its context then consumes.
    /// Only running it alone shows that.
    fn redex_grows_alone(&self) -> Option<Certificate> {
        if !self.calculus.reduces_under_binders() || self.steps < 64 {
            return None;
        }
        let redex = &self.program.focus;
        let mut alone = Program::from(redex.clone());
        for period in 1..=self.steps.min(256) / 4 {
            let Next::Step(_, next) = self.calculus.step(&alone) else { break };
            if next.focus == *redex {
                let depth = self.program.context.depth();
                return Some(Certificate::Growth { start: self.steps, period, depth });
            }
            alone = next;
        }
        None
    }
}

impl Snapshot {
    fn of(program: &Program, steps: u64) -> Snapshot {
        Snapshot { program: program.clone(), steps, untouched: Some(program.context.depth()) }
    }

    fn recurs_in(&self, now: &Program, steps: u64) -> Option<Certificate> {
        let then = &self.program;
        let start = self.steps;
        let period = steps - self.steps;
        if then.focus.shape() != now.focus.shape() {
            return None;
        }
        if then == now {
            return Some(Certificate::Cycle { start, period });
        }
        let depth = self.untouched?;
        let inner = then.context.depth() - depth;
        let same = |(a, b): (&Frame, &Frame)| a == b;
        let grown = now.context.depth() > then.context.depth()
            && then.focus == now.focus
            && then.context.frames().zip(now.context.frames()).take(inner).all(same);
        let depth = if grown { depth } else { self.binders_around_growth(now)? };
        // The stores come last, since they may be large and nearly alike.
        (then.store == now.store).then_some(Certificate::Growth { start, period, depth })
    }

    /// In `head`, an abstraction may come back under more binders, with its own named anew.
    /// Returns how many binders stood around it then.
    fn binders_around_growth(&self, now: &Program) -> Option<usize> {
        const MOST_FRAMES: usize = 64;
        let then = &self.program;
        if now.context.depth() <= then.context.depth() {
            return None;
        }
        let innermost = |program: &Program, frames: usize| {
            let context = program.context.inner(program.context.depth() - frames);
            context.plug(program.focus.clone())
        };
        let alike = |(a, b): &(&Frame, &Frame)| a.term().map(Term::shape) == b.term().map(Term::shape);
        let both = then.context.frames().zip(now.context.frames()).take(MOST_FRAMES).take_while(alike);
        let binders = both.zip(1..).filter(|((frame, _), _)| matches!(frame, Frame::Under(_)));
        let frames = binders
            .map(|(_, frames)| frames)
            .find(|frames| innermost(then, *frames) == innermost(now, *frames))?;
        Some(then.context.depth() - frames)
    }
}

impl dyn super::Calculus {
    pub fn evaluate(&'static self, program: impl Into<Program>, fuel: u64, budget: &Budget) -> Evaluation {
        Evaluator::new(self, program).run(fuel, budget)
    }

    /// The program after exactly `steps` steps, or how many it took before it could not.
    pub fn advance(
        &self,
        program: impl Into<Program>,
        steps: u64,
        budget: &Budget,
    ) -> Result<Result<Program, u64>, Limit> {
        let mut program = self.split(program);
        for taken in 0..steps {
            let Next::Step(_, next) = self.step(&program) else { return Ok(Err(taken)) };
            if taken >= budget.fuel() {
                return Err(Limit::Fuel(budget.fuel()));
            }
            if taken % 16 == 15 {
                budget.check()?;
            }
            program = next;
        }
        Ok(Ok(program))
    }
}
