//! The rules for meeting the context: handing functions over, calling it, and returning to it.

use super::flaw::require;
use super::islands::Passage;
use super::{Binding, Duty, Exit, Flaw, Moments, Place, Premise, Reason, Shape, State};
use crate::stack::deep;
use crate::term::{Kind, Name, Pair, Term, Type};
use std::sync::Arc;

/// Functions that are related at `argument -> result`, for all values of the shape's variables.
#[derive(Clone, Debug, PartialEq)]
pub struct Functions {
    pub shape: Shape,
    pub argument: Type,
    pub result: Type,
}

impl State {
    /// `relate`: two functions are related if the context may call them at any later time, with anything.
    /// This is the passive obligation. A call takes a step, so inside it they may be handed over again.
    pub(super) fn relate(&self, functions: &Arc<Functions>, names: &[Name]) -> Result<Vec<Premise>, Flaw> {
        self.require_interaction()?;
        let shape = &functions.shape;
        self.require_shape(shape, &[])?;
        require(shape.cells.is_empty(), "functions hold no cells of their own")?;
        let values = shape.terms.map(|term| term.as_ref().is_some_and(Term::is_value));
        require(values == self.present(), "each side needs a value")?;
        let mut state = self.clone();
        state.functions.push(functions.clone());
        let mut premises = Vec::new();
        for mut test in state.in_each_mode() {
            let binding = test.assume_shape(shape, Binding::default());
            test.assume(&shape.conditions, self.present(), &binding, Moments::default())?;
            let argument = test.knowledge.any_value(&functions.argument, &mut names.iter().copied());
            let call = |function: &Term| Term::app(test.instance(function, &binding), argument.clone());
            test.begin(shape.terms.map(|function| function.as_ref().map(call)), &self.shared_cells());
            test.exit = Some(Exit::Context(functions.result.clone()));
            premises
                .extend(test.pass_all(|_| Passage::ToEntry)?.into_iter().map(|it| it.because(Reason::Test)));
        }
        premises.push(state.because(Reason::Next));
        Ok(premises)
    }

    /// `give`: where related functions stand, a new variable may stand.
    pub(super) fn give(
        &self,
        index: usize,
        values: &[Term],
        name: Name,
        places: &[Place],
    ) -> Result<Vec<Premise>, Flaw> {
        self.require_interaction()?;
        let functions = self.functions.get(index).ok_or(Flaw::Misfit("there are no such functions"))?;
        let Functions { shape, argument, result } = &**functions;
        let binding = self.meet_shape(shape, values, Binding::default())?;
        let proved_for = shape.terms.map(Option::is_some);
        let mut premises =
            self.owe(Duty::Functions(index), &shape.conditions, proved_for, &binding, Moments::default())?;
        let mut state = self.clone();
        let variable =
            Term::var(state.knowledge.declare(name, &Type::function(argument.clone(), result.clone())));
        for Place { side, cell, path } in places {
            let elsewhere = || Flaw::Misfit("the function does not stand there");
            let function = self.instance(shape.terms[*side].as_ref().ok_or_else(elsewhere)?, &binding);
            let program = state.sides[*side].as_mut().ok_or_else(elsewhere)?;
            let whole = cell.map_or(Some(&program.focus), |cell| program.store.get(cell));
            let changed =
                whole.and_then(|whole| replaced(whole, path, &function, &variable)).ok_or_else(elsewhere)?;
            match cell {
                Some(cell) => program.store.set(*cell, changed),
                None => program.focus = changed,
            }
        }
        premises.push(state.because(Reason::Next));
        Ok(premises)
    }

    /// `call`: the sides call one function of the context, with the same argument and every island settled.
    /// They go on from any result, and know of the islands only their invariants and guarantees.
    pub(super) fn call(&self, names: &[Name]) -> Result<Vec<Premise>, Flaw> {
        self.require_interaction()?;
        self.require_settled(|_| true)?;
        let mut heads = Vec::new();
        let mut arguments = Pair::default();
        for (side, program) in self.programs() {
            let Kind::App([head, argument]) = program.focus.kind() else {
                return Err(Flaw::Misfit("a side makes no call"));
            };
            heads.push(head.as_variable());
            arguments[side] = Some(argument.clone());
        }
        heads.dedup();
        let [Some(head)] = heads[..] else { return Err(Flaw::Misfit("the sides call different functions")) };
        let Some(Type::Function(argument, result)) = self.knowledge.type_of(head) else {
            return Err(Flaw::Misfit("nothing is known of what is called"));
        };
        let mut premises = Vec::from_iter(self.owe_related(arguments, argument)?);
        for mut resumed in self.in_each_mode() {
            let value = resumed.knowledge.any_value(result, &mut names.iter().copied());
            for (side, _) in self.programs() {
                resumed.set_focus(side, value.clone());
            }
            premises.extend(
                resumed.pass_all(|_| Passage::Completed)?.into_iter().map(|it| it.because(Reason::Resumed)),
            );
        }
        Ok(premises)
    }

    /// `return`: the sides return the same value, with every island settled and its guarantee kept.
    pub(super) fn return_to_context(&self) -> Result<Vec<Premise>, Flaw> {
        self.require_interaction()?;
        self.require_settled(|_| false)?;
        let Some(Exit::Context(of)) = &self.exit else {
            return Err(Flaw::Misfit("the context did not make this call"));
        };
        let mut premises = Vec::from_iter(self.owe_related(self.results()?, of)?);
        for (index, held) in self.islands.iter().enumerate() {
            if let Some(entry) = &held.entry {
                let moments = Moments::between(entry, &held.last);
                let guarantee = &held.island.guarantee;
                premises.extend(self.owe(
                    Duty::Guarantee(index),
                    guarantee,
                    self.present(),
                    &Binding::default(),
                    moments,
                )?);
            }
        }
        premises.extend(self.owe_excuse()?);
        Ok(premises)
    }

    pub(super) fn results(&self) -> Result<Pair<Option<Term>>, Flaw> {
        let has_returned = self.programs().all(|(_, it)| it.focus.is_value() && it.context.depth() == 0);
        require(has_returned, "a side has not returned")?;
        Ok(self.sides.map(|side| side.as_ref().map(|program| program.focus.clone())))
    }

    /// All functions in them have been given, so related values are the same.
    fn owe_related(&self, values: Pair<Option<Term>>, of: &Type) -> Result<Option<Premise>, Flaw> {
        let is_typed = values.both(|value| value.as_ref().is_none_or(|it| self.knowledge.has_type(it, of)));
        require(is_typed, "a value holds a function that has not been related")?;
        let Some(Pair { left, right }) = values.transpose() else { return Ok(None) };
        self.owe_that(Reason::Owes(Duty::SameValues, None), |knowledge| Ok(knowledge.same(&left, &right)))
    }
}

/// `whole` with `new` for the `old` at the end of `path`.
/// That is never the head of a call, or two functions could pass their own test without taking a step.
fn replaced(whole: &Term, path: &[usize], old: &Term, new: &Term) -> Option<Term> {
    let Some((first, rest)) = path.split_first() else { return (whole == old).then(|| new.clone()) };
    let is_argument = matches!(whole.kind(), Kind::App(_)) && *first == 1;
    let child = whole.children().get(*first).filter(|_| is_argument || whole.as_construction().is_some())?;
    Some(whole.with_child(*first, &deep(|| replaced(child, rest, old, new))?))
}
