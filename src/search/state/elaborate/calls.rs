//! Calls that a `calls` line names: promising their contract, using it, and fulfilling it.

use super::fitting::{Fitting, fit};
use super::handing::DEEPEST_NESTING;
use super::plan::{Block, on_side};
use super::running::Halt;
use super::scene::Scene;
use super::sites::{Site, Sites, last_binder, parameter_names, plain};
use super::subject::{Quantity, Role, Subject, named, reached};
use super::templates::{Variables, around, general, opened};
use super::types::Types;
use super::{Choice, Elaborator, Problem};
use crate::calculus::Word;
use crate::kernel::state::{Binding, Contract, Exit, Moments, Regime, Rule, Shape, State};
use crate::stack::deep;
use crate::term::{Cell, Kind, Name, Op, Pair, Side, Term, Type};
use std::sync::Arc;

/// A call that a block is about, where its contract is promised.
pub struct Promise {
    pub subject: Arc<Subject>,
    pub contract: Arc<Contract>,
    pub state: State,
}

/// What keeps a block from being used at once.
enum Guard {
    Fails,
    Open(Term),
}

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
        blocks
            .sort_by_key(|block| (std::cmp::Reverse(block.heading.terms.len()), block.has(Word::Decreases)));
        for block in &blocks {
            let sides = Pair::from_fn(|side| is_parked(block, side));
            let calls = Pair::from_fn(|side| calls[side].clone().filter(|_| sides[side]));
            let is_total = block.has(Word::Decreases);
            if !sides.either(|it| *it) || !is_total && state.regime() == Regime::Total {
                continue;
            }
            let is_inside = scene.exit.as_ref().is_some_and(|it| it.heading == *block.heading);
            if !is_total && block.heading.terms.len() == 1 && block.never_returns() {
                match self.guard(state, block, &calls).filter(|_| !is_inside || state.is_together()) {
                    Some(Guard::Fails) => continue,
                    Some(Guard::Open(condition)) => {
                        scene.is_guarding = true;
                        return Ok(Some(Rule::Split(condition)));
                    }
                    _ if state.is_together() => return self.part(state, halts).map(Some),
                    _ => {}
                }
            }
            let applies = if is_total { sides.left != sides.right } else { sides == state.present() };
            if !applies {
                continue;
            }
            let is_behind =
                |side: &Side| sides[*side] && scene.entered[*side] < block.pace(*side).entered(is_inside);
            if let Some(side) = Side::BOTH.into_iter().find(is_behind) {
                scene.entered[side] += 1;
                scene.unfolds = Some(side);
                return Ok(None);
            }
            return self.use_block(state, block, &calls, scene).map(Some);
        }
        scene.unfolds = Side::BOTH.into_iter().find(|side| calls[*side].is_some());
        Ok(None)
    }

    /// Whether a block of calls that never return is for this call. Its first `requires` line says when.
    fn guard(&self, state: &State, block: &Block, calls: &Pair<Option<Term>>) -> Option<Guard> {
        let first = block.lines.iter().find(|(_, line)| line.word == Word::Requires)?;
        let block = Block { heading: block.heading, lines: vec![*first] };
        let before = self.contract(state, &block, calls, true).0.before;
        let Fitting::Values(values) = fit(&before, calls, &Binding::default(), state) else { return None };
        let mut binding = Binding::default();
        before.variables.iter().zip(values).for_each(|((name, _), value)| binding.add(*name, value));
        let parts =
            before.conditions.iter().map(|it| with_contents(&state.instance(&it.term, &binding), state));
        let condition = parts.reduce(|all, next| Term::conditional(all, next, Term::truth(false)))?;
        let mut knowledge = state.knowledge().clone();
        let formula = knowledge.formula(&condition, Moments::default()).ok()?;
        match formula.as_truth().or_else(|| knowledge.known_truth(&formula)) {
            Some(holds) => (!holds).then_some(Guard::Fails),
            None => Some(Guard::Open(condition)),
        }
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
                && contract.measure.is_some() == block.has(Word::Decreases)
                && (contract.is_silent || state.may_interact());
            let is_own = is_usable && scene.contracts[index].heading == *block.heading;
            match is_own.then(|| fit(&contract.before, calls, &Binding::default(), state))? {
                Fitting::Values(values) => Some((index, values, contract.is_silent)),
                _ => None,
            }
        });
        let is_silent = known.as_ref().map_or_else(
            || block.has(Word::Decreases) || is_silent(calls, state) && !self.returns_functions(calls, state),
            |(.., it)| *it,
        );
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
            scene.entered = Pair::default();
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
        scene.contracts.push(subject.clone());
        let contract = Arc::new(contract);
        if self.promises.iter().all(|known| known.subject.heading != subject.heading) {
            self.promises.push(Promise { subject, contract: contract.clone(), state: state.clone() });
        }
        Ok(Rule::Promise(contract))
    }

    /// Functions are related by handing them over, which silent calls may not do.
    fn returns_functions(&self, calls: &Pair<Option<Term>>, state: &State) -> bool {
        let Some((side, _)) = state.programs().next() else { return false };
        let result = typed_result(side);
        let alike = Vec::from_iter(calls[side].clone().map(|call| (Term::var(result), call)));
        state.may_interact() && has_functions(&Types::of(state, &alike).variable(result))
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
        offer_captured(&before, &mut subject, state);
        let sides: Vec<Side> = Side::BOTH.into_iter().filter(|side| calls[*side].is_some()).collect();
        let alone = sides.first().copied().filter(|_| block.heading.terms.len() == 1);
        before.conditions = subject.conditions(&block.lines, Word::Requires, alone, state);
        let measure = subject.conditions(&block.lines, Word::Decreases, alone, state);
        for side in sides {
            let name = on_side("result", side);
            let of = types.variable(typed_result(side));
            // A later call may capture it, and has a `result` of its own.
            let mut result = general(&of, on_side("answer", side), &mut after.variables);
            if let Some(left) = after.terms.left.clone().filter(|_| !is_silent) {
                result = with_functions_of(&left, &result, &mut after.variables);
            }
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
    let has_function = |name| state.knowledge().type_of(name).is_some_and(has_functions);
    state.regime() != Regime::Open || !variables.any(has_function)
}

/// Stands for a result while types are found. No variable of a state has this name.
fn typed_result(side: Side) -> Name {
    on_side("@result", side)
}

fn has_functions(of: &Type) -> bool {
    of.reaches(&|it| matches!(it, Type::Function(..)))
}

/// The right side's result, with the left side's variable wherever both have functions. So those are related.
fn with_functions_of(left: &Term, right: &Term, variables: &mut Variables) -> Term {
    let type_of =
        |term: &Term| variables.iter().find(|(name, _)| term.as_variable() == Some(*name)).map(|(_, of)| of);
    if type_of(left).is_some_and(has_functions) && type_of(left) == type_of(right) {
        variables.retain(|(name, _)| right.as_variable() != Some(*name));
        return left.clone();
    }
    if !left.same_constructor(right) {
        return right.clone();
    }
    right.map_children(|index, field| deep(|| with_functions_of(&left.children()[index], field, variables)))
}

/// The condition with what each cell holds in place of reading it.
fn with_contents(condition: &Term, state: &State) -> Term {
    if let Some((Op::Read, [cell])) = condition.as_op()
        && let Some(content) = cell.as_cell().and_then(|cell| state.content(cell))
    {
        return content.clone();
    }
    condition.map_children(|_, part| deep(|| with_contents(part, state)))
}

/// Offers the variables that stay in a shape. One that a parameter of the left side hides goes by its name with a prime.
pub(super) fn offer_captured(shape: &Shape, subject: &mut Subject, state: &State) {
    let contents = shape.cells.iter().map(|(_, content)| content);
    let parts = || [&shape.terms.left, &shape.terms.right].into_iter().flatten().chain(contents.clone());
    subject.offer_outer(parts(), state.knowledge());
    for name in parts().flat_map(Term::variables) {
        let is_taken = |name: Name| subject.templates.iter().any(|(own, _)| *own == name);
        let alias = on_side(name.as_str(), Side::Right);
        if let Some(of) = state.knowledge().type_of(name).filter(|_| is_taken(name) && !is_taken(alias)) {
            subject.templates.push((alias, Term::var(name)));
            subject.quantities.push(Quantity { term: Term::var(alias), of: of.clone(), role: Role::Outer });
        }
    }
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
        alike.extend([(template.clone(), term.clone()), (Term::var(typed_result(side)), template.clone())]);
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
