//! Calls that a `calls` line names: promising their contract, using it, and fulfilling it.

use super::fitting::{Fitting, fit};
use super::handing::DEEPEST_NESTING;
use super::plan::{Block, on_side};
use super::running::Halt;
use super::scene::Scene;
use super::sites::{Site, Sites, last_binder, parameter_names, plain};
use super::subject::{Quantity, Role, Subject, named, reached};
use super::templates::{around, general, opened};
use super::types::Types;
use super::{Choice, Elaborator, Problem};
use crate::calculus::Word;
use crate::kernel::state::{Binding, Contract, Exit, Regime, Rule, Shape, State};
use crate::term::{Cell, Kind, Name, Pair, Side, Term, Type};
use std::sync::Arc;

impl<'a> Elaborator<'a> {
    pub(super) fn has_lines(&self, site: &Site) -> bool {
        self.plan.headed(Word::Calls).any(|block| block.function(site.side) == Some(site.name))
    }

    /// The rule for the sides that are parked. With none, one of them is to enter its call.
    pub(super) fn call_with_lines(
        &mut self,
        state: &State,
        halts: &Pair<Option<Halt>>,
        scene: &mut Scene,
    ) -> Result<Option<Rule>, Problem> {
        let calls = Pair::from_fn(|side| {
            state.program(side).filter(|_| halts[side] == Some(Halt::Parked)).map(|it| it.focus.clone())
        });
        let names = calls.map(|call| Some(self.sites.of_call(call.as_ref()?)?.name));
        let is_parked =
            |block: &Block, side| block.function(side).is_some() && block.function(side) == names[side];
        let mut blocks: Vec<Block> = self.plan.headed(Word::Calls).cloned().collect();
        blocks.sort_by_key(|block| std::cmp::Reverse(block.heading.terms.len()));
        for block in &blocks {
            let sides = Pair::from_fn(|side| is_parked(block, side));
            let applies = match block.has(Word::Decreases) {
                true => sides.left != sides.right,
                false => sides == state.present() && state.regime() != Regime::Total,
            };
            if applies {
                let calls = Pair::from_fn(|side| calls[side].clone().filter(|_| sides[side]));
                return self.use_block(state, block, &calls, scene).map(Some);
            }
            if sides.either(|it| *it)
                && block.heading.terms.len() == 1
                && block.never_returns()
                && state.is_together()
            {
                return self.part(state, halts).map(Some);
            }
        }
        scene.unfolds = Side::BOTH.into_iter().find(|side| calls[*side].is_some());
        Ok(None)
    }

    fn use_block(
        &mut self,
        state: &State,
        block: &Block<'a>,
        calls: &Pair<Option<Term>>,
        scene: &mut Scene,
    ) -> Choice {
        let known = state.contracts().iter().enumerate().rev().find_map(|(index, promised)| {
            let contract = &promised.contract;
            let is_usable = contract.present() == calls.map(Option::is_some)
                && (contract.is_silent || state.may_interact());
            let is_own = is_usable && scene.contracts[index].heading == *block.heading;
            match is_own.then(|| fit(&contract.before, calls, &Binding::default(), state))? {
                Fitting::Values(values) => Some((index, values, contract.is_silent)),
                _ => None,
            }
        });
        let is_silent = known
            .as_ref()
            .map_or_else(|| block.has(Word::Decreases) || is_silent(calls, state), |(.., it)| *it);
        if !is_silent {
            if !state.may_interact() {
                self.wants_alone = Pair::from_fn(|side| {
                    self.wants_alone[side] || state.present()[side] && !state.is_together()
                });
                return Err(Problem::Mismatch);
            }
            if let Some(rule) = self.prepare(state, &[], |_| true, scene)? {
                return Ok(rule);
            }
        }
        if let Some((contract, values, _)) = known {
            return Ok(Rule::Use { contract, values });
        }
        let functions = Pair::from_fn(|side| block.function(side));
        if scene.nesting.iter().filter(|outer| outer.heading == *block.heading).count() >= DEEPEST_NESTING {
            return Err(Problem::Unbounded { functions, is_handed_over: false });
        }
        let (contract, subject) = self.contract(state, block, calls, is_silent);
        let subject = self.note(subject, scene);
        if !matches!(fit(&contract.before, calls, &Binding::default(), state), Fitting::Values(_)) {
            return Err(Problem::NoShape { subject });
        }
        scene.contracts.push(subject);
        Ok(Rule::Promise(Arc::new(contract)))
    }

    /// The arguments and the cells that the calls reach may be any data. Their functions stay as they are now.
    fn contract(
        &self,
        state: &State,
        block: &Block,
        calls: &Pair<Option<Term>>,
        is_silent: bool,
    ) -> (Contract, Subject) {
        let mut lent = reached([&calls.left, &calls.right].into_iter().flatten(), state);
        lent.retain(|cell| is_silent || state.is_own(*cell));
        let shared: Vec<Cell> = state
            .shared_cells()
            .into_iter()
            .filter(|cell| !is_silent && state.content(*cell).is_some())
            .collect();
        let cells = [&shared[..], &lent].concat();
        let mut subject = Subject::new(block.heading.clone(), named(&cells));
        let (mut before, types) = parameters(self.sites, calls, &mut subject, state);
        let mut after = Shape::default();
        for (name, cell) in subject.cells.clone() {
            let of = types.content(cell);
            if let Some(content) = state.content(cell).filter(|_| lent.contains(&cell)) {
                before
                    .cells
                    .push((cell, around(content, &of, name, state.knowledge(), &mut before.variables)));
                after.cells.push((cell, around(content, &of, name, state.knowledge(), &mut after.variables)));
            }
            subject.offer_content(cell, of);
        }
        let contents = cells.iter().filter_map(|cell| state.content(*cell));
        subject.offer_outer(
            [&calls.left, &calls.right].into_iter().flatten().chain(contents),
            state.knowledge(),
        );
        let sides: Vec<Side> = Side::BOTH.into_iter().filter(|side| calls[*side].is_some()).collect();
        let alone = sides.first().copied().filter(|_| block.heading.terms.len() == 1);
        before.conditions = subject.conditions(&block.lines, Word::Requires, alone, state);
        let measure = subject.conditions(&block.lines, Word::Decreases, alone, state);
        for side in sides {
            let name = on_side("result", side);
            let of = types.variable(name);
            let result = general(&of, name, &mut after.variables);
            subject.templates.push((name, result.clone()));
            subject.quantities.push(Quantity { term: Term::var(name), of, role: Role::Result(side) });
            after.terms[side] = Some(result);
        }
        after.conditions = subject.conditions(&block.lines, Word::Ensures, alone, state);
        let measure = block.has(Word::Decreases).then(|| measure.into_iter().map(|part| part.term).collect());
        (Contract { before, after: vec![after], is_silent, measure }, subject)
    }

    pub(super) fn fulfil(&mut self, state: &State, scene: &mut Scene) -> Choice {
        let (Some(Exit::Contract { contract, binding, islands, .. }), Some(subject)) =
            (state.exit(), scene.exit.clone())
        else {
            return Err(Problem::Mismatch);
        };
        if !contract.is_silent
            && let Some(rule) = self.prepare(state, &[], |index| index < *islands, scene)?
        {
            return Ok(rule);
        }
        self.by_shape(state, &contract.after, binding, subject, scene, Rule::Fulfil)
    }
}

/// Whether the calls can come to no function of the context.
fn is_silent(calls: &Pair<Option<Term>>, state: &State) -> bool {
    let calls = || [&calls.left, &calls.right].into_iter().flatten();
    let cells = reached(calls(), state);
    let mut variables =
        calls().chain(cells.iter().filter_map(|cell| state.content(*cell))).flat_map(Term::variables);
    let has_function = |name| {
        state.knowledge().type_of(name).is_some_and(|of| of.reaches(&|it| matches!(it, Type::Function(..))))
    };
    state.regime() != Regime::Open || !variables.any(has_function)
}

/// The shape of some calls or closures, with a variable for the data in each parameter. The subject learns their names.
/// The types have those of the cells, and of each `result`.
pub(super) fn parameters(
    sites: &Sites,
    terms: &Pair<Option<Term>>,
    subject: &mut Subject,
    state: &State,
) -> (Shape, Types) {
    let mut shape = Shape::default();
    let mut holes = Vec::new();
    let mut alike = Vec::new();
    for side in Side::BOTH {
        let Some(term) = &terms[side] else { continue };
        let (closure, argument) = match term.kind() {
            Kind::App([closure, argument]) => (closure, Some(argument)),
            _ => (term, None),
        };
        let (mut template, mut captured) =
            sites.of_closure(closure).map_or((closure.clone(), Vec::new()), |site| opened(site, closure));
        if let Some(argument) = argument {
            template = Term::app(template, argument_holes(closure, argument, &mut captured));
        }
        alike.extend([
            (template.clone(), term.clone()),
            (Term::var(on_side("result", side)), template.clone()),
        ]);
        alike.extend(captured.iter().map(|(hole, value)| (Term::var(*hole), value.clone())));
        holes.extend(captured.into_iter().map(|(hole, value)| (side, hole, value)));
        shape.terms[side] = Some(template);
    }
    let types = Types::of(state, &alike);
    for (side, hole, value) in holes {
        let name = on_side(plain(hole).as_str(), side);
        let of = types.variable(hole);
        let is_fixed = of == Type::Any || matches!(of, Type::Function(..));
        let template =
            if is_fixed { value } else { around(&value, &of, name, state.knowledge(), &mut shape.variables) };
        shape.terms[side] = shape.terms[side].as_ref().map(|term| term.subst(hole, &template));
        subject.templates.push((name, template));
        subject.quantities.retain(|known| known.term != Term::var(name));
        subject.quantities.extend((!is_fixed).then(|| Quantity {
            term: Term::var(name),
            of,
            role: Role::Parameter(side),
        }));
    }
    (shape, types)
}

/// A hole for the argument, or one for each field if the function takes it apart at once.
fn argument_holes(closure: &Term, argument: &Term, holes: &mut Vec<(Name, Term)>) -> Term {
    let mut hole = |name: Name, value: &Term| {
        holes.push((name.unique(), value.clone()));
        holes.last().map_or(value.clone(), |(hole, _)| Term::var(*hole))
    };
    let names = parameter_names(closure);
    if names.len() != 1 && argument.as_construction().is_some_and(|(_, fields)| fields.len() == names.len()) {
        return argument.map_children(|index, field| hole(names[index], field));
    }
    let whole = last_binder(closure)
        .and_then(|binder| if let Kind::Lam(hint, _) = binder.kind() { Some(*hint) } else { None });
    hole(whole.map_or(Name::new("v"), plain), argument)
}
