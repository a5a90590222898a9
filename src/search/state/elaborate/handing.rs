//! Handing functions over: citing a pair that is already related, or relating a new one.

use super::calls::{offer_captured, parameters};
use super::fitting::{Fitting, fit};
use super::plan::Block;
use super::scene::Scene;
use super::sites::{parameter_names, plain};
use super::subject::{Subject, heading};
use super::{Choice, Elaborator, Problem};
use crate::calculus::Word;
use crate::kernel::state::{Binding, Functions, Place, Rule, Shape, State};
use crate::term::{Name, Pair, Term, Type};
use std::sync::Arc;

/// How often the proof for some functions may lie inside one for the same functions.
pub const DEEPEST_NESTING: usize = 3;

#[derive(Clone)]
pub struct Handover {
    pub functions: Pair<Option<Term>>,
    pub argument: Type,
    pub result: Type,
    pub places: Vec<Place>,
}

impl Elaborator<'_> {
    pub(super) fn hand_over(&mut self, state: &State, handover: &Handover, scene: &mut Scene) -> Choice {
        let Handover { functions, argument, result, places } = handover;
        let sites = functions.map(|function| self.sites.of_closure(function.as_ref()?));
        let names = sites.map(|site| site.map(|site| site.name));
        for (index, related) in state.functions().iter().enumerate().rev() {
            if (&related.argument, &related.result) == (argument, result)
                && let Fitting::Values(values) = fit(&related.shape, functions, &Binding::default(), state)
            {
                let name = names.left.or(names.right).map_or(Name::new("g"), plain);
                return Ok(Rule::Give { functions: index, values, name, places: places.clone() });
            }
        }
        let title = heading(Word::Functions, [names.left, names.right].into_iter().flatten());
        let nesting = scene.nesting.iter().filter(|outer| outer.heading == title).count();
        if nesting > if title.terms.is_empty() { 8 * DEEPEST_NESTING } else { DEEPEST_NESTING } {
            return Err(Problem::Unbounded { functions: names, is_handed_over: true });
        }
        let is_named = |block: &&Block| state.programs().all(|(side, _)| block.function(side) == names[side]);
        let block = self.plan.headed(Word::Functions).find(is_named);
        let mut subject = Subject::new(block.map_or(title, |block| block.heading.clone()), Vec::new());
        let mut shape = Shape { terms: functions.clone(), ..Shape::default() };
        if let Some(block) = block {
            shape = parameters(self.sites, functions, &mut subject, state).0;
            offer_captured(&shape, &mut subject, state);
            shape.conditions = subject.conditions(&block.lines, Word::Requires, None, state);
        }
        let subject = self.note(subject, scene);
        scene.functions.push(subject);
        let mut named = [&functions.left, &functions.right].into_iter().flatten().map(parameter_names);
        let names = named.find(|names| !names.is_empty()).unwrap_or_default();
        let functions = Arc::new(Functions { shape, argument: argument.clone(), result: result.clone() });
        Ok(Rule::Relate { functions, names })
    }
}
