//! Taking one side of a typed goal through the steps that `red` counts. A total call is a value, and takes none.

use crate::calculus::{CalculusRef, Certificate, Ending, Next, NormalForm, Rule};
use crate::kernel::typed::{Skeleton, shown};
use crate::notation::Passing;
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Program, Side, Term, Type};
use crate::values::{Sequent, Value};
use std::sync::Arc;

/// A run in progress. A copy of it is a checkpoint.
#[derive(Clone)]
pub struct Symbolic {
    calculus: CalculusRef,
    /// The side is the left of its frame.
    state: Arc<Sequent>,
    /// With a variable for each call.
    skeleton: Program,
    shown: Program,
    steps: u64,
    /// An earlier state and its step, taken at each power of two.
    snapshot: (Arc<Sequent>, u64),
    certificate: Option<Certificate>,
}

impl Symbolic {
    pub fn new(calculus: CalculusRef, goal: &Sequent, side: Side) -> Symbolic {
        let skeleton = Skeleton::of(calculus, goal);
        Symbolic::at(calculus, goal, &skeleton, &skeleton.sides[side])
    }

    fn at(calculus: CalculusRef, assumed: &Sequent, skeleton: &Skeleton, term: &Term) -> Symbolic {
        let holes = term.variables();
        let values = Pair::new(holes.iter().map(|name| skeleton.value_named(*name)).collect(), Vec::new());
        let frame = Some(Pair::new(term.close(&holes), Term::identity()));
        let state = Arc::new(Sequent { values, frame, ..assumed.clone() });
        let program = calculus.split(term.clone());
        let written = written_out(calculus, skeleton, term);
        let shown = written.split(&program.path()).unwrap_or_else(|| written.into());
        let snapshot = (state.clone(), 0);
        Symbolic { calculus, state, skeleton: program, shown, steps: 0, snapshot, certificate: None }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What is reduced, split at its next redex.
    pub fn skeleton(&self) -> &Program {
        &self.skeleton
    }

    /// The same with its calls written out.
    pub fn shown(&self) -> &Program {
        &self.shown
    }

    /// Set once the run has been seen to loop.
    pub fn certificate(&self) -> Option<Certificate> {
        self.certificate
    }

    /// The run one step on, even in a loop.
    pub fn next(&self) -> Result<(Rule, Symbolic), Ending> {
        let rule = match self.calculus.step(&self.skeleton) {
            Next::Step(rule, _) => rule,
            Next::Normal(form) => return Err(Ending::Normal(form)),
            Next::Blocked(blocker) => return Err(Ending::Blocked(blocker)),
        };
        let mut skeleton = Skeleton::of(self.calculus, &self.state);
        let before = skeleton.sides.left.clone();
        let after = skeleton.step(&before).unwrap_or(before);
        let mut next = Symbolic::at(self.calculus, &self.state, &skeleton, &after);
        next.steps = self.steps + 1;
        let (earlier, start) = &self.snapshot;
        let cycle = Certificate::Cycle { start: *start, period: next.steps - start };
        next.certificate = self.certificate.or((*earlier == next.state).then_some(cycle));
        next.snapshot = if next.steps.is_power_of_two() {
            (next.state.clone(), next.steps)
        } else {
            self.snapshot.clone()
        };
        Ok((rule, next))
    }

    /// The value whose constructor would let the side go on.
    pub fn awaited(&self) -> Option<Term> {
        let skeleton = Skeleton::of(self.calculus, &self.state);
        let value = awaited(self.calculus, &self.state, &skeleton, Side::Left)?;
        Some(shown(&value, Passing::of(self.calculus)))
    }
}

/// The value that a side matches on, or that the first call of a side that is a value waits for, in the end.
pub fn awaited(calculus: CalculusRef, goal: &Sequent, skeleton: &Skeleton, side: Side) -> Option<Value> {
    let mut simplifier = goal.simplifier();
    let mut value = match calculus.step(&calculus.split(skeleton.sides[side].clone())) {
        Next::Normal(NormalForm::OpenStuck { head, .. } | NormalForm::Neutral { head, .. })
            if matches!(goal.type_of(&skeleton.value_named(head)), Some(Type::Data(..))) =>
        {
            skeleton.value_named(head)
        }
        Next::Normal(NormalForm::Value(_) | NormalForm::ContextStuck { .. } | NormalForm::Neutral { .. }) => {
            goal.values[side].iter().flat_map(Value::subvalues).find_map(|call| simplifier.stuck_on(call))?
        }
        _ => return None,
    };
    while let Some(deeper) = simplifier.stuck_on(&value) {
        value = deeper;
    }
    Some(value)
}

/// A term of `skeleton` as a user reads it, with the calls that its variables stand for.
pub fn written_out(calculus: CalculusRef, skeleton: &Skeleton, term: &Term) -> Term {
    let is_call = |name: &Name| skeleton.value_named(*name).as_variable() != Some(*name);
    let calls: Vec<Name> = term.variables().into_iter().filter(is_call).collect();
    with_calls(Passing::of(calculus), skeleton, &calls, term)
}

fn with_calls(passing: Passing, skeleton: &Skeleton, calls: &[Name], term: &Term) -> Term {
    if !calls.iter().any(|name| term.names().may_contain(*name)) {
        return term.clone();
    }
    let value = match term.kind() {
        Kind::Var(name) => Some(skeleton.value_named(*name)),
        // Data is written as a whole, or its encoding would show around a call.
        Kind::Lam(..) => skeleton.read(term).map(|(value, _)| value).filter(|it| it.constructor().is_some()),
        _ => None,
    };
    match value {
        Some(value) => shown(&value, passing),
        None => deep(|| term.map_children(|_, child| with_calls(passing, skeleton, calls, child))),
    }
}
