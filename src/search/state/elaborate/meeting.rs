//! What to do when no side can run on: meet the context, or show that the difference does not count.

use super::handing::Handover;
use super::running::Halt;
use super::scene::Scene;
use super::sites::{field_names, parameter_names};
use super::{Choice, Elaborator, Problem};
use crate::arithmetic::Formula;
use crate::kernel::state::{Exit, Knowledge, Place, Rule, State, Stop};
use crate::search::solve::{Answer, solve};
use crate::stack::deep;
use crate::term::{Frame, Name, Pair, Primitive, Side, Term, Type};

/// How the values that the sides pass to the context compare.
#[derive(Default)]
struct Comparison {
    /// The parts that have to be the same.
    data: Vec<Pair>,
    handovers: Vec<Handover>,
    /// A variable that faces a constructor with functions in it.
    unknown: Option<Name>,
    has_clash: bool,
}

impl Elaborator<'_> {
    pub(super) fn meet(&mut self, state: &State, halts: &Pair<Option<Halt>>, scene: &mut Scene) -> Choice {
        let mut distinct: Vec<&Halt> = [&halts.left, &halts.right].into_iter().flatten().collect();
        distinct.dedup();
        match (&distinct[..], state.exit()) {
            ([Halt::Stop(Stop::Diverges)], _) if !state.is_together() => Ok(Rule::Diverge),
            ([Halt::Stop(Stop::Returns)], Some(Exit::Contract { .. })) => self.fulfil(state, scene),
            ([Halt::Stop(Stop::Returns)], Some(Exit::Context(of))) => {
                self.pass(state, halts, of, false, scene)
            }
            ([Halt::Stop(Stop::Calls(function))], _) => match state.knowledge().type_of(*function) {
                Some(Type::Function(argument, _)) => self.pass(state, halts, argument, true, scene),
                _ => Err(Problem::Stuck(Side::Left, Stop::Stuck)),
            },
            _ => self.part(state, halts),
        }
    }

    /// The sides are out of step.
    pub(super) fn part(&mut self, state: &State, halts: &Pair<Option<Halt>>) -> Choice {
        let is_silent = !matches!(state.exit(), Some(Exit::Context(_))) && !state.may_interact();
        let has_doom = |side| state.islands().iter().any(|held| held.island.doomed[side].is_some());
        let mut is_hopeful = state.is_together();
        let mut wanted = self.wants_alone;
        for side in Side::BOTH {
            match halts[side] {
                Some(Halt::Stop(Stop::Returns))
                    if is_silent || !has_doom(side) && !state.covers_alone()[side] =>
                {
                    return Err(Problem::Mismatch);
                }
                Some(Halt::Stop(Stop::Calls(_))) if !state.covers_alone()[side] => {
                    wanted[side] = true;
                    is_hopeful = false;
                }
                _ => {}
            }
        }
        self.wants_alone = wanted;
        if is_hopeful { Ok(Rule::Apart) } else { Err(Problem::Mismatch) }
    }

    /// The sides call the context, and then this call `waits`, or they return to it.
    fn pass(
        &mut self,
        state: &State,
        halts: &Pair<Option<Halt>>,
        of: &Type,
        waits: bool,
        scene: &mut Scene,
    ) -> Choice {
        if !state.may_interact() {
            return self.part(state, halts);
        }
        let path = Vec::from_iter(waits.then_some(1));
        let values = Pair::from_fn(|side| {
            let focus = &state.program(side)?.focus;
            if waits { focus.children().get(1) } else { Some(focus) }
        });
        let mut comparison = Comparison::default();
        comparison.add(values, of, &path, state.knowledge());
        if comparison.has_clash || scene.agreement == Some(false) {
            return self.part(state, halts);
        }
        if let Some(variable) = comparison.unknown {
            return Ok(Rule::Cases { variable, names: Vec::new() });
        }
        if scene.agreement.is_none() && !self.is_same(&comparison.data, state) {
            return Ok(Rule::Split(all_equal(&comparison.data)));
        }
        scene.agreement = Some(true);
        if let Some(rule) = self.prepare(state, &comparison.handovers, |_| waits, scene)? {
            return Ok(rule);
        }
        match comparison.handovers.first() {
            Some(handover) => self.hand_over(state, handover, scene),
            None if waits => Ok(Rule::Call { names: result_names(state) }),
            None => Ok(Rule::Return),
        }
    }

    fn is_same(&self, data: &[Pair], state: &State) -> bool {
        let mut knowledge = state.knowledge().clone();
        let parts: Vec<_> = data.iter().map(|pair| knowledge.same(&pair.left, &pair.right)).collect();
        knowledge.assume(Formula::all(parts).negated());
        data.is_empty() || matches!(solve(knowledge.facts(), self.budget), Answer::Impossible(_))
    }
}

impl Comparison {
    fn add(&mut self, values: Pair<Option<&Term>>, of: &Type, path: &[usize], knowledge: &Knowledge) {
        let present = || [values.left, values.right].into_iter().flatten();
        let differ = values.transpose().filter(|both| both.left != both.right);
        if present().all(|value| knowledge.has_type(value, of))
            && (differ.is_none() || !matches!(of, Type::Function(..)))
        {
            self.data.extend(differ.map(|both| both.map(|value| Term::clone(value))));
            return;
        }
        if let Type::Function(argument, result) = of {
            let place = |side| values[side].map(|_| Place { side, cell: None, path: path.to_vec() });
            let places = Side::BOTH.into_iter().filter_map(place).collect();
            let functions = values.map(|value| value.cloned());
            self.handovers.push(Handover {
                functions,
                argument: (**argument).clone(),
                result: (**result).clone(),
                places,
            });
            return;
        }
        let mut constructors: Vec<_> =
            present().map(|value| value.as_construction().map(|(it, _)| it)).collect();
        constructors.dedup();
        match (&constructors[..], of) {
            ([Some(constructor)], Type::Data(_, arguments)) => {
                for (index, of) in constructor.field_types(arguments).iter().flatten().enumerate() {
                    let fields = values.map(|value| value.and_then(|it| it.children().get(index)));
                    deep(|| self.add(fields, of, &[path, &[index]].concat(), knowledge));
                }
            }
            _ => match present().find_map(Term::as_variable) {
                Some(variable)
                    if knowledge.meaning(variable).is_none()
                        && matches!(knowledge.type_of(variable), Some(Type::Data(..))) =>
                {
                    self.unknown = Some(variable)
                }
                _ => self.has_clash = true,
            },
        }
    }
}

fn all_equal(data: &[Pair]) -> Term {
    let equal = |pair: &Pair| Term::primitive(Primitive::Equal, [pair.left.clone(), pair.right.clone()]);
    data.iter()
        .map(equal)
        .reduce(|all, next| Term::conditional(all, next, Term::truth(false)))
        .unwrap_or(Term::truth(true))
}

/// What the program calls the result of its call.
fn result_names(state: &State) -> Vec<Name> {
    let names = |frame: &Frame| match frame {
        Frame::ArgumentOf(function) => parameter_names(function),
        Frame::Operand(matching, 0) if matching.children().len() == 2 => field_names(matching, 0),
        _ => Vec::new(),
    };
    let mut named = state.programs().filter_map(|(_, program)| program.context.innermost()).map(names);
    named.find(|names| !names.is_empty()).unwrap_or_else(|| vec![Name::new("r")])
}
