//! Running the sides until each has to wait.

use super::plan::side_of;
use super::scene::Scene;
use super::sites::field_names;
use super::{Choice, Elaborator, Problem};
use crate::arithmetic::{Formula, Polynomial};
use crate::kernel::state::{Exit, Moments, Origin, Rule, State, Stop};
use crate::search::solve::{Answer, solve};
use crate::term::{Name, Op, Pair, Primitive, Side, Term, Type};

/// Where a side waits.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Stop(Stop),
    /// At a call that a `calls` line names.
    Parked,
}

impl Elaborator<'_> {
    /// If the rule is a run, `state` has taken it.
    pub(super) fn choose(&mut self, state: &mut State, scene: &mut Scene) -> Choice {
        if scene.is_at_start {
            match equal_arguments(state) {
                Some(rule) => return Ok(rule),
                None => scene.is_at_start = false,
            }
        }
        let mut halts: Pair<Option<Halt>> = Pair::default();
        for side in Side::BOTH {
            if !state.present()[side] {
                continue;
            }
            let before = scene.steps;
            let halt = self.run(state, side, scene)?;
            if scene.steps > before {
                return Ok(Rule::Run { side, steps: scene.steps - before });
            }
            match halt {
                Halt::Stop(Stop::Asks(_)) => return Ok(Rule::Decide(side)),
                Halt::Stop(Stop::Matches(variable)) => {
                    let names = state.program(side).map(|it| all_field_names(&it.focus)).unwrap_or_default();
                    return Ok(self.merge(state).unwrap_or(Rule::Cases { variable, names }));
                }
                Halt::Stop(stop @ (Stop::Hidden(_) | Stop::Stuck | Stop::TooLarge)) => {
                    return Err(Problem::Stuck(side, stop));
                }
                _ => halts[side] = Some(halt),
            }
        }
        if let Some(rule) = self.merge(state) {
            return Ok(rule);
        }
        if halts.either(|halt| *halt == Some(Halt::Parked)) {
            return match self.call_with_lines(state, &halts, scene)? {
                Some(rule) => Ok(rule),
                None => self.choose(state, scene),
            };
        }
        self.meet(state, &halts, scene)
    }

    fn run(&mut self, state: &mut State, side: Side, scene: &mut Scene) -> Result<Halt, Problem> {
        loop {
            let unfolds = scene.unfolds.take_if(|it| *it == side).is_some();
            if let Some(site) = state.program(side).and_then(|program| self.sites.of_call(&program.focus)) {
                if !unfolds && self.has_lines(site) {
                    return Ok(Halt::Parked);
                }
                let rounds = scene.visit(site.name);
                let is_costly = || site.is_recursive && divides_by_variable(state);
                if rounds > self.effort.rounds || rounds > 2 + self.effort.rounds / 12 && is_costly() {
                    return Err(self.unbounded(scene));
                }
            }
            if let Err(stop) = state.step(side) {
                return Ok(Halt::Stop(stop));
            }
            scene.steps += 1;
            self.budget.check().map_err(Problem::Limit)?;
            if scene.steps > self.effort.steps {
                return Err(self.unbounded(scene));
            }
        }
    }

    /// Blames the function of each side that was called most, a recursive one if there is any.
    fn unbounded(&self, scene: &Scene) -> Problem {
        let sites = self.sites.all();
        let is_recursive = |name| sites.iter().any(|site| site.name == name && site.is_recursive);
        let functions = Pair::from_fn(|side| {
            let visits = scene.visits.iter().filter(|it| side_of(it.function) == side && it.calls > 1);
            visits
                .rev()
                .max_by_key(|it| (is_recursive(it.function), it.rounds, it.calls))
                .map(|it| it.function)
        });
        Problem::Unbounded { functions, is_handed_over: false }
    }

    /// Arithmetic does not know that sameness is transitive, so a variable that is known to be another value gives way to it.
    fn merge(&self, state: &State) -> Option<Rule> {
        let knowledge = state.knowledge();
        for (atom, origin) in knowledge.origins() {
            let Origin::Same(left, right) = origin else { continue };
            let is_open = |value: &Term| knowledge.resolve(value) == *value;
            let replacement = |old: &Term, value: &Term| {
                let variable = old.as_variable().filter(|it| !value.variables().contains(it))?;
                let of = knowledge.type_of(variable).filter(|of| **of != Type::Any)?;
                knowledge.has_type(value, of).then(|| Rule::Replace { variable, value: value.clone() })
            };
            if !is_open(left) || !is_open(right) {
                continue;
            }
            let Some(rule) = replacement(right, left).or_else(|| replacement(left, right)) else { continue };
            if self.is_impossible(state, Formula::natural(Polynomial::atom(atom)).negated()) {
                return Some(rule);
            }
        }
        None
    }

    fn is_impossible(&self, state: &State, formula: Formula) -> bool {
        matches!(solve(&state.knowledge().facts().with(formula), self.budget), Answer::Impossible(_))
    }
}

/// Where a contract requires two integers to be equal, one gives way to the other.
/// Then the sides divide and multiply the same variables, which arithmetic finds far easier.
fn equal_arguments(state: &State) -> Option<Rule> {
    let Some(Exit::Contract { contract, binding, start, .. }) = state.exit() else { return None };
    let variable = |operand: &Term| {
        let is_plain = operand.is_var() || matches!(operand.as_op(), Some((Op::Read, _)));
        let mut knowledge = is_plain.then(|| state.knowledge().clone())?;
        let name = knowledge.evaluate(&binding.apply(operand), Moments::at(start)).ok()?.as_variable()?;
        let is_bound = binding.values().contains(&Term::var(name));
        (is_bound && knowledge.type_of(name) == Some(&Type::Int)).then_some(name)
    };
    contract.before.conditions.iter().find_map(|condition| {
        let (Op::Primitive(Primitive::Equal), [left, right]) = condition.term.as_op()? else { return None };
        let (kept, replaced) = variable(left).zip(variable(right)).filter(|(left, right)| left != right)?;
        Some(Rule::Replace { variable: replaced, value: Term::var(kept) })
    })
}

/// Each further round of such a path costs the solver far more than the last.
fn divides_by_variable(state: &State) -> bool {
    let is_such = |origin: &Origin| matches!(origin, Origin::Quotient(_, divisor) if divisor.degree() > 0);
    state.knowledge().origins().filter(|(_, origin)| is_such(origin)).count() > 1
}

fn all_field_names(matching: &Term) -> Vec<Name> {
    let Some((Op::Match(of), _)) = matching.as_op() else { return Vec::new() };
    (0..of.constructors().len()).flat_map(|branch| field_names(matching, branch)).collect()
}
