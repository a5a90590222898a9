//! Making the islands ready for the context: sharing the cells that it can reach, and settling the rest.

use super::fitting::{Fitting, fit};
use super::handing::Handover;
use super::plan::{Line, side_of};
use super::scene::Scene;
use super::subject::{Holding, Subject, heading, named, reached};
use super::templates::{around, first_content, general};
use super::types::Types;
use super::{Choice, Elaborator, Problem};
use crate::calculus::Word;
use crate::kernel::state::{Binding, Fit, Flaw, Island, Rule, Shape, State};
use crate::term::{Cell, Constructor, Features, Name, Op, Pair, Term, Type};
use rustc_hash::FxHashSet;
use std::sync::Arc;

const MOST_SHAPES: usize = 64;

impl<'a> Elaborator<'a> {
    /// The next rule that is needed before these functions can be handed over, if any is.
    pub(super) fn prepare(
        &mut self,
        state: &State,
        handovers: &[Handover],
        waits: impl Fn(usize) -> bool,
        scene: &mut Scene,
    ) -> Result<Option<Rule>, Problem> {
        let waits_for_new = waits(state.islands().len());
        if let Some(rule) = self.share(state, handovers, waits_for_new, scene)? {
            return Ok(Some(rule));
        }
        let Some(island) = (0..state.islands().len()).find(|index| !state.is_settled(*index, waits(*index)))
        else {
            return Ok(None);
        };
        let subject = scene.islands[island].clone();
        let settle = |fit| Rule::Settle { island, fit, waits: waits(island) };
        let shapes = &state.islands()[island].island.shapes;
        self.by_shape(state, shapes, &Binding::default(), subject, scene, settle).map(Some)
    }

    /// The rule for the first shape that the state fits, or one that brings it closer to fitting.
    pub(super) fn by_shape(
        &mut self,
        state: &State,
        shapes: &[Shape],
        outer: &Binding,
        subject: Arc<Subject>,
        scene: &mut Scene,
        rule: impl FnOnce(Fit) -> Rule,
    ) -> Choice {
        let results = Pair::from_fn(|side| state.program(side).map(|program| program.focus.clone()));
        let mut closer = Fitting::No;
        for (index, shape) in shapes.iter().enumerate() {
            match fit(shape, &results, outer, state) {
                Fitting::Values(values) => return Ok(rule(Fit { shape: index, values })),
                other if matches!(closer, Fitting::No) => closer = other,
                _ => {}
            }
        }
        match closer {
            Fitting::Cases(variable) => Ok(Rule::Cases { variable, names: Vec::new() }),
            Fitting::Give(handover) if state.may_interact() => {
                let is_pending =
                    |cell: &Cell| state.is_own(*cell) && subject.cells.iter().any(|(_, own)| own == cell);
                if cells_of(std::slice::from_ref(&handover), state).iter().any(is_pending) {
                    return Err(Problem::NoShape { subject });
                }
                match self.share(state, std::slice::from_ref(&handover), true, scene)? {
                    Some(rule) => Ok(rule),
                    None => self.hand_over(state, &handover, scene),
                }
            }
            _ => Err(Problem::NoShape { subject }),
        }
    }

    fn share(
        &mut self,
        state: &State,
        handovers: &[Handover],
        waits: bool,
        scene: &mut Scene,
    ) -> Result<Option<Rule>, Problem> {
        let mut cells = cells_of(handovers, state);
        cells.retain(|cell| state.is_own(*cell));
        if cells.is_empty() {
            return Ok(None);
        }
        let (mut subject, lines) = self.island_for(&cells, state);
        let island = Arc::new(island(&mut subject, &lines, state)?);
        let functions = handovers.iter().flat_map(|it| [&it.functions.left, &it.functions.right]).flatten();
        subject.offer_outer(
            functions.chain(cells.iter().filter_map(|cell| state.content(*cell))),
            state.knowledge(),
        );
        let subject = self.note(subject, scene);
        let share = |fit| Rule::Share { island: island.clone(), fit, waits };
        let rule =
            self.by_shape(state, &island.shapes, &Binding::default(), subject.clone(), scene, share)?;
        if matches!(&rule, Rule::Share { island: shared, .. } if Arc::ptr_eq(shared, &island)) {
            scene.islands.push(subject);
        }
        Ok(Some(rule))
    }

    /// The block that names most of these cells and nothing that this call lacks. Without one, they make an island of their own.
    fn island_for(&self, cells: &[Cell], state: &State) -> (Subject, Vec<Line<'a>>) {
        let own: Vec<Cell> = state
            .programs()
            .flat_map(|(_, it)| it.store.iter())
            .map(|(cell, _)| cell)
            .filter(|it| state.is_own(*it))
            .collect();
        let names = [named(cells), named(&own)].concat();
        let find = |name: Name| names.iter().find(|(own, _)| *own == name).copied();
        let fitting = self.plan.headed(Word::Island).filter_map(|block| {
            let found: Vec<(Name, Cell)> = block
                .names()
                .filter(|name| state.present()[side_of(*name)])
                .map(find)
                .collect::<Option<_>>()?;
            let wanted = found.iter().filter(|(_, cell)| cells.contains(cell)).count();
            (wanted > 0).then_some(((wanted, std::cmp::Reverse(block.heading.terms.len())), block, found))
        });
        let (subject, mut lines) = match fitting.max_by_key(|(rank, ..)| *rank) {
            Some((_, block, found)) => (Subject::new(block.heading.clone(), found), block.lines.clone()),
            None => (
                Subject::new(heading(Word::Island, named(cells).iter().map(|(name, _)| *name)), named(cells)),
                Vec::new(),
            ),
        };
        let is_about_it = |(_, line): &&Line| {
            line.terms.iter().flat_map(cell_names).all(|name| subject.cell(name).is_some())
        };
        lines.splice(0..0, self.plan.loose.iter().filter(is_about_it).copied());
        (subject, lines)
    }
}

fn cells_of(handovers: &[Handover], state: &State) -> Vec<Cell> {
    reached(handovers.iter().flat_map(|it| [&it.functions.left, &it.functions.right]).flatten(), state)
}

/// The names that it reads or writes.
fn cell_names(term: &Term) -> Vec<Name> {
    let mut names = Vec::new();
    term.visit(|part| {
        if let Some((Op::Read | Op::Write, [cell, ..])) = part.as_op() {
            names.extend(cell.as_variable());
        }
        true
    });
    names
}

/// An invariant above the first `holds` line is of every shape, and any other is of the shape above it.
fn island(subject: &mut Subject, lines: &[Line], state: &State) -> Result<Island, Flaw> {
    let types = Types::of(state, &[]);
    let changing = changing_cells(state);
    for (_, cell) in subject.cells.clone() {
        let is_known =
            !changing.contains(&cell) && state.content(cell).is_some_and(|it| it.names().is_empty());
        if !is_known {
            subject.offer_content(cell, types.content(cell));
        }
    }
    subject.neighbours = named(&state.shared_cells());
    let mut groups: Vec<&[Line]> = lines.chunk_by(|_, (_, next)| next.word != Word::Holds).collect();
    let common =
        if lines.first().is_some_and(|(_, line)| line.word != Word::Holds) { groups.remove(0) } else { &[] };
    if groups.is_empty() {
        groups.push(&[]);
    }
    let mut island = Island::default();
    let mut holdings = Vec::new();
    for (index, group) in groups.into_iter().enumerate() {
        let mut shape = shape(subject, group.first(), &types, &changing, state)?;
        shape.conditions = subject.conditions(&[common, group].concat(), Word::Invariant, None, state);
        let templates = std::mem::take(&mut subject.templates);
        holdings.push(Holding { line: group.first().map(|_| index), templates });
        island.shapes.push(shape);
    }
    island.guarantee = subject.conditions(lines, Word::Guarantee, None, state);
    island.always = subject.conditions(lines, Word::Always, None, state);
    for doomed in subject.conditions(lines, Word::Doomed, None, state) {
        let side = doomed.alone.ok_or(Flaw::Misfit("`doomed` needs `left` or `right`"))?;
        let either = |earlier| Term::conditional(earlier, Term::truth(true), doomed.term.clone());
        island.doomed[side] = Some(island.doomed[side].take().map_or(doomed.term.clone(), either));
    }
    let conditions = island
        .shapes
        .iter()
        .flat_map(|shape| &shape.conditions)
        .chain(&island.guarantee)
        .chain(&island.always);
    let conditions: Vec<Term> = conditions.map(|condition| condition.term.clone()).collect();
    for (shape, holding) in std::mem::take(&mut island.shapes).into_iter().zip(holdings) {
        island.shapes.extend(by_constructors(shape, &conditions));
        subject.holdings.resize(island.shapes.len(), holding);
    }
    Ok(island)
}

/// The cells with which something else is done than reading them.
fn changing_cells(state: &State) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (_, program) in state.programs() {
        for term in program.store.iter().map(|(_, content)| content).chain([&program.term()]) {
            let mut seen = FxHashSet::default();
            term.visit(|part| {
                cells.extend(part.as_cell());
                let is_read = matches!(part.as_op(), Some((Op::Read, [cell])) if cell.as_cell().is_some());
                !is_read && part.features().has(Features::CELLS) && seen.insert(part.address())
            });
        }
    }
    cells
}

/// A cell that the `holds` line leaves out may hold any data, but keeps the closures that it has now.
/// One that is not `changing` keeps all that it holds.
fn shape(
    subject: &mut Subject,
    holds: Option<&Line>,
    types: &Types,
    changing: &[Cell],
    state: &State,
) -> Result<Shape, Flaw> {
    let mut shape = Shape::default();
    let mut written = Vec::new();
    if let Some((_, line)) = holds {
        for (name, of) in &line.variables {
            subject.templates.push((*name, general(of, *name, &mut shape.variables)));
        }
        for term in &line.terms {
            let Some((Op::Write, [cell, content])) = term.as_op() else {
                return Err(Flaw::Misfit("`holds` takes `cell := value`"));
            };
            let cell = cell.as_variable().and_then(|name| subject.cell(name));
            written.extend(cell.map(|cell| (cell, subject.resolve(&content.erased(), state.knowledge()))));
        }
    }
    for (name, cell) in &subject.cells {
        let content = state.content(*cell).ok_or(Flaw::Hidden(*cell))?;
        let template = match written.iter().find(|(own, _)| own == cell) {
            Some((_, anything)) if anything.as_variable() == Some(Name::new("anything")) => {
                general(&Type::Any, *name, &mut shape.variables)
            }
            Some((_, template)) => template.clone(),
            None if !changing.contains(cell) => content.clone(),
            None => around(
                content,
                &types.content(*cell),
                first_content(*name),
                state.knowledge(),
                &mut shape.variables,
            ),
        };
        shape.cells.push((*cell, template));
    }
    Ok(shape)
}

/// A condition can match only on what has a known constructor. So there is a shape for each, of each type that one matches on.
fn by_constructors(shape: Shape, conditions: &[Term]) -> Vec<Shape> {
    let mut matched = Vec::new();
    for condition in conditions {
        condition.visit(|part| {
            if let Some((Op::Match(of), _)) = part.as_op() {
                matched.push(*of);
            }
            !matches!(part.as_op(), Some((Op::Rec, _)))
        });
    }
    let mut shapes = vec![shape.clone()];
    for (name, of) in &shape.variables {
        if let Type::Data(data, arguments) = of
            && matched.contains(data)
            && *of != Type::truth()
            && shapes.len() * data.constructors().len() <= MOST_SHAPES
        {
            let cases = shapes
                .iter()
                .flat_map(|shape| data.constructors().map(move |constructor| (shape, constructor)));
            let case = |(shape, constructor): (&Shape, Constructor)| {
                let mut shape = shape.clone();
                shape.variables.retain(|(own, _)| own != name);
                let types = constructor.field_types(arguments).unwrap_or_default();
                let fields: Vec<Term> =
                    types.iter().map(|of| general(of, *name, &mut shape.variables)).collect();
                let value = Term::construct(constructor, fields);
                let terms = shape
                    .cells
                    .iter_mut()
                    .map(|(_, it)| it)
                    .chain(shape.conditions.iter_mut().map(|it| &mut it.term));
                terms.for_each(|term| *term = term.subst(*name, &value));
                shape
            };
            shapes = cases.map(case).collect();
        }
    }
    shapes
}
