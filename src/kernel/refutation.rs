//! Refutations: a path of obligations from the goal to a mismatch.

use super::obligations::foreign_side;
use super::{Fault, diverges, lemma, typed};
use crate::calculus::{CalculusRef, Clash, Ending, Evaluation, Goal, Label};
use crate::limits::Budget;
use crate::term::{Context, Frame, Instance, Kind, Name, Names, Pair, Program, Side, Supply, Term};
use rustc_hash::FxHashSet;

/// One pair on the path, and where its two sides lead.
#[derive(Clone, Debug)]
pub struct Stage {
    pub label: Label,
    pub pair: Pair<Program>,
    /// The variable that its test brought in, which no earlier stage has.
    pub fresh: Option<Name>,
    /// For `do l`, the function `f` of `f (do l x)`, which is new too.
    pub around: Option<Name>,
    pub evaluations: Pair<Evaluation>,
}

/// Evidence that a claim's terms are not bisimilar. Only [`refute`] makes one.
#[derive(Clone, Debug)]
pub struct Refutation {
    calculus: CalculusRef,
    goal: Goal,
    instance: Instance,
    refuted: Pair,
    stages: Vec<Stage>,
    variables: FxHashSet<Name>,
    clash: Clash,
}

impl Refutation {
    pub fn is_about(&self, calculus: CalculusRef, goal: &Goal) -> bool {
        self.calculus == calculus && self.goal == *goal
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    /// The variables that are free somewhere on the path.
    pub fn variables(&self) -> &FxHashSet<Name> {
        &self.variables
    }

    /// The goal with the instance put in.
    pub fn refuted(&self) -> &Pair {
        &self.refuted
    }

    /// The instance that fails; empty unless the claim has unknowns or types.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Never empty: the goal comes first and the mismatch last.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    pub fn clash(&self) -> Clash {
        self.clash
    }
}

/// Follows the obligations in `path` from an instance of `goal`, and accepts a mismatch at its end.
/// The names that the tests bring in are new to the whole path, and none `is_reserved`.
pub fn refute(
    calculus: CalculusRef,
    goal: &Goal,
    instance: Instance,
    path: &[Label],
    is_reserved: &dyn Fn(Name) -> bool,
    budget: &Budget,
) -> Result<Refutation, Fault> {
    if calculus.has_state() {
        return Err(Fault::Unfit("only a context refutes a claim with state"));
    }
    if foreign_side(calculus, goal).is_some() {
        return Err(Fault::Unfit("a side is no term of this calculus"));
    }
    let refuted = lemma::instantiate(calculus, goal, &instance).filter(|goal| !goal.has_unknowns());
    let refuted = refuted.ok_or(Fault::Unfit("that is not an instance without unknowns"))?;
    if let Some(header) = goal.header() {
        typed::admit(calculus, header, &instance, budget)?;
    }
    let mut label = Label::Goal;
    let mut pair = refuted.map(|term| Program::from(term.clone()));
    let mut brought_in = Vec::new();
    let mut taken = Names::default();
    let mut supply = Supply::outside(&refuted.joined(), is_reserved);
    let mut stages = Vec::new();
    let mut path = path.iter();
    loop {
        taken = taken | pair.left.names() | pair.right.names();
        let evaluations = pair.map(|program| calculus.evaluate(program.clone(), budget.fuel(), budget));
        let endings = evaluations.map(|evaluation| &evaluation.ending);
        let loops =
            |side: Side, certificate| match diverges(calculus, pair[side].clone(), certificate, budget)? {
                true => Ok(Err(Clash::Diverges(side))),
                false => Err(Fault::NoDivergence(side)),
            };
        let row = match (endings.left, endings.right) {
            (Ending::Normal(left), Ending::Normal(right)) => calculus.row(Pair::new(left, right), taken),
            (Ending::Loops(certificate), Ending::Normal(_)) => loops(Side::Left, *certificate)?,
            (Ending::Normal(_), Ending::Loops(certificate)) => loops(Side::Right, *certificate)?,
            (Ending::Stopped(limit), _) | (_, Ending::Stopped(limit)) => return Err((*limit).into()),
            _ => return Err(Fault::Unfit("neither side has a normal form")),
        };
        let fresh = brought_in.pop();
        let around = brought_in.pop();
        stages.push(Stage { label, pair, fresh, around, evaluations });
        (label, pair) = match (row, path.next()) {
            (Err(clash), None) => {
                let brought_in = stages.iter().flat_map(|stage| stage.fresh.into_iter().chain(stage.around));
                let variables = refuted.joined().variables().into_iter().chain(brought_in).collect();
                let goal = goal.clone();
                return Ok(Refutation { calculus, goal, instance, refuted, stages, variables, clash });
            }
            (Ok(_), None) => return Err(Fault::Unfit("the path does not end in a mismatch")),
            (row, Some(next)) => {
                let owed = row.unwrap_or_default().into_iter().find(|owed| owed.label == *next);
                (*next, owed.ok_or(Fault::Unfit("the path takes an obligation that is not owed"))?.pair)
            }
        };
        brought_in = name_test(&mut pair, taken, &mut supply);
    }
}

/// Gives names from `supply` to what a test has brought into `pair`, and returns those of its variables.
/// They lie outside `taken`, and only in the focus. There is at most one context variable among them.
fn name_test(pair: &mut Pair<Program>, taken: Names, supply: &mut Supply) -> Vec<Name> {
    let mut variables = Vec::new();
    let mut context_variable = None;
    for side in Side::BOTH {
        pair[side].focus.visit(|term| {
            match term.kind() {
                Kind::Var(x) if !taken.may_contain(*x) && !variables.contains(x) => variables.push(*x),
                Kind::In(c, _) if !taken.may_contain(*c) => context_variable = Some(*c),
                _ => {}
            }
            term.names() | taken != taken
        });
    }
    if let Some(c) = context_variable.filter(|c| !supply.take(*c)) {
        let named = Context::default().push(Frame::In(supply.context_variable()));
        *pair = pair.map(|side| Program::new(side.context.clone(), side.focus.substc(c, &named)));
    }
    // Those that can stay are taken first, so that no other is renamed to one of them.
    let clashing: Vec<&mut Name> = variables.iter_mut().filter(|x| !supply.take(**x)).collect();
    for x in clashing {
        let named = supply.variable();
        *pair = pair.map(|side| Program::new(side.context.clone(), side.focus.subst(*x, &Term::var(named))));
        *x = named;
    }
    variables
}
