//! The calls of a contract from any values at all, and what they ask and compute in their first round.

use crate::arithmetic::Formula;
use crate::calculus::ML;
use crate::kernel::state::{Binding, Knowledge, Moment, Moments, Stop};
use crate::limits::Budget;
use crate::search::state::elaborate::{Promise, Sites, Subject};
use crate::search::state::infer::Task;
use crate::term::{Constructor, Name, Op, Program, Term, Type};

const MOST_STEPS: usize = 3_000;

pub struct Body<'a> {
    pub subject: &'a Subject,
    pub sites: &'a Sites,
    pub budget: &'a Budget,
    pub knowledge: Knowledge,
    pub calls: Vec<Program>,
    pub start: Moment,
    binding: Binding,
}

/// One path through a round.
#[derive(Clone)]
pub struct Path {
    pub knowledge: Knowledge,
    pub asked: Vec<Formula>,
    /// The calls of the context.
    pub calls: Vec<Term>,
    pub program: Program,
    entered: Vec<Name>,
}

impl<'a> Body<'a> {
    pub fn of(promise: &'a Promise, task: &'a Task) -> Option<Body<'a>> {
        let Promise { subject, contract, state } = promise;
        let mut knowledge = state.knowledge().clone();
        let mut binding = Binding::default();
        for (name, of) in &contract.before.variables {
            binding.add(*name, knowledge.any_value(of, &mut std::iter::repeat(*name)));
        }
        let mut start = Moment::default();
        for (name, cell) in &subject.cells {
            let lent = contract.before.cells.iter().find(|(own, _)| own == cell);
            let mut content = lent.map(|(_, template)| binding.apply(template));
            let is_read = |term: &Term| term.children().first() == Some(&Term::var(*name));
            if let Some(shared) = subject.quantities.iter().find(|it| lent.is_none() && is_read(&it.term)) {
                content = Some(match knowledge.has_type(state.content(*cell)?, &shared.of) {
                    true => knowledge.any_value(&shared.of, &mut std::iter::empty()),
                    false => state.content(*cell)?.clone(),
                });
            }
            start.store.set(*cell, content?);
        }
        let mut calls = Vec::new();
        for (side, program) in state.programs() {
            let Some(call) = &contract.before.terms[side] else { continue };
            let mut store = program.store.only(&[]);
            for (cell, content) in start.store.iter().filter(|(cell, _)| cell.side() == side) {
                store.set(cell, content.clone());
            }
            calls.push(ML.split(Program { store, ..Program::from(knowledge.resolve(&binding.apply(call))) }));
        }
        Some(Body { subject, sites: &task.sites, budget: task.budget, knowledge, calls, start, binding })
    }

    /// A term of a line, in the variables and cells of the calls.
    pub fn resolve(&self, term: &Term) -> Term {
        self.binding.apply(&self.subject.resolve(term, &self.knowledge))
    }

    pub fn read(&self, knowledge: &mut Knowledge, term: &Term) -> Option<Term> {
        knowledge.evaluate(&self.resolve(term), Moments::at(&self.start)).ok()
    }

    /// The paths of each call, as far as it returns or comes back to a recursive function.
    pub fn paths(&self, knowledge: &Knowledge) -> Vec<Path> {
        let mut paths = Vec::new();
        for call in &self.calls {
            let start = Path {
                knowledge: knowledge.clone(),
                asked: Vec::new(),
                calls: Vec::new(),
                program: call.clone(),
                entered: Vec::new(),
            };
            let mut pending = vec![start];
            for _ in 0..MOST_STEPS {
                let Some(path) = pending.pop() else { break };
                match self.step(path) {
                    Ok(next) => pending.extend(next),
                    Err(path) => paths.push(*path),
                }
            }
        }
        paths
    }

    fn step(&self, mut path: Path) -> Result<Vec<Path>, Box<Path>> {
        let site = self.sites.of_call(&path.program.focus);
        if let Some(site) =
            site.filter(|site| site.is_recursive || path.entered.is_empty() || path.entered[0] == site.name)
        {
            if path.entered.contains(&site.name) {
                return Err(Box::new(path));
            }
            path.entered.push(site.name);
        }
        // Both ways, whatever is known where the contract is promised: it is also used elsewhere.
        if let Some((Op::Match(_), [subject, ..])) = path.program.focus.as_op()
            && let Some(formula) = path.knowledge.truth(subject).filter(|_| subject.is_var())
        {
            path.asked.push(formula);
            let taking = |truth| {
                let focus = path.program.focus.with_child(0, &Term::truth(truth));
                Path { program: ML.split(path.program.with_focus(focus)), ..path.clone() }
            };
            return Ok(vec![taking(false), taking(true)]);
        }
        match path.knowledge.step(&path.program) {
            Ok(program) => Ok(vec![Path { program, ..path }]),
            // Whether a divisor is zero.
            Err(Stop::Asks(formula)) => {
                path.knowledge.assume(formula.negated());
                Ok(vec![path])
            }
            Err(Stop::Matches(variable)) => Ok(cases(&path, variable)),
            Err(Stop::Calls(function)) => {
                let Some(Type::Function(_, of)) = path.knowledge.type_of(function).cloned() else {
                    return Err(Box::new(path));
                };
                path.calls.push(path.program.focus.clone());
                let result = path.knowledge.any_value(&of, &mut std::iter::empty());
                Ok(vec![Path { program: ML.split(path.program.with_focus(result)), ..path }])
            }
            Err(_) => Err(Box::new(path)),
        }
    }
}

fn cases(path: &Path, variable: Name) -> Vec<Path> {
    let Some(Type::Data(of, arguments)) = path.knowledge.type_of(variable) else { return Vec::new() };
    let case = |constructor: Constructor| {
        let mut path = path.clone();
        let types = constructor.field_types(arguments)?;
        let fields: Vec<Term> =
            types.iter().map(|of| path.knowledge.any_value(of, &mut std::iter::empty())).collect();
        let focus = path.program.focus.subst(variable, &Term::construct(constructor, fields));
        path.program = ML.split(path.program.with_focus(focus));
        Some(path)
    };
    of.constructors().filter_map(case).collect()
}
