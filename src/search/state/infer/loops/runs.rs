//! Runs a call on small values, and on values near its tests. A summary is fitted to the runs that return.

use super::body::Body;
use super::rungs::Rung;
use super::vocabulary::compared;
use crate::arithmetic::{Atom, Polynomial};
use crate::calculus::ML;
use crate::kernel::state::{Knowledge, Meaning, Moment, Moments, Origin, Stop};
use crate::search::state::elaborate::Role;
use crate::search::state::infer::learn::{Point, Statement, Vocabulary, any_of};
use crate::stack::deep;
use crate::term::{Constructor, Integer, Name, Program, Term, Type};
use dashu_int::ops::BitTest;
use fastrand::Rng;

const MOST_STEPS: usize = 2_500;
/// It stops after so many runs that do not end.
const MOST_ENDLESS: usize = 24;
/// A run with a longer number in it says nothing of a polynomial.
const MOST_BITS: usize = 128;
const SPREAD: i32 = 8;

#[derive(Default)]
pub struct Runs {
    /// Points of the vocabulary at the exit, whose first part is a point at the entry.
    pub returned: Vec<Point>,
    /// Points at the entry.
    unfinished: Vec<Point>,
}

/// `None` if the call needs the context.
pub fn sample(body: &Body, entry: &Vocabulary, exit: &Vocabulary, rung: Rung) -> Option<Runs> {
    let mut runs = Runs::default();
    let [call] = &body.calls[..] else { return None };
    let mut sampler = Sampler::new(body, call, entry, exit, rung.runs_from.unwrap_or(-SPREAD));
    for _ in 0..[60, 160, 320][rung.summary.degree.clamp(1, 3) - 1] {
        if runs.unfinished.len() >= MOST_ENDLESS.max(2 * runs.returned.len()) || body.budget.check().is_err()
        {
            break;
        }
        sampler.run(&mut runs)?;
    }
    runs.returned.retain(|point| point.iter().all(|it| it.bit_len() <= MOST_BITS));
    Some(runs)
}

struct Sampler<'a> {
    body: &'a Body<'a>,
    call: &'a Program,
    rng: Rng,
    least: i32,
    variables: Vec<Name>,
    /// Each quantity in the variables of the call, with `result` for what it returns.
    quantities: Vec<Term>,
    at_entry: usize,
    result: Name,
    /// What the tests compare with zero, over the atoms of the call.
    distances: Vec<Polynomial>,
    /// The most steps of a run that returned.
    longest: usize,
}

impl<'a> Sampler<'a> {
    fn new(
        body: &'a Body,
        call: &'a Program,
        entry: &Vocabulary,
        exit: &Vocabulary,
        least: i32,
    ) -> Sampler<'a> {
        let result = Name::new("result").unique();
        let written = body.subject.quantities.iter().find(|it| matches!(it.role, Role::Result(_)));
        let written = written.and_then(|it| it.term.as_variable()).unwrap_or(result);
        let quantities: Vec<Term> = exit
            .quantities
            .iter()
            .map(|it| body.resolve(&it.term.subst(written, &Term::var(result))))
            .collect();
        let contents = call.store.iter().map(|(_, content)| content.clone());
        let parts = contents.chain([call.term()]).chain(quantities.iter().cloned());
        let mut variables: Vec<Name> = Vec::new();
        for name in parts.flat_map(|part| part.variables()) {
            variables.extend((!variables.contains(&name)).then_some(name));
        }
        let mut knowledge = body.knowledge.clone();
        let distance = |test: &Polynomial| {
            let value = body.read(&mut knowledge, &entry.sum(test))?;
            knowledge.number(&value).filter(|it| it.degree() == 1)
        };
        let distances = entry.tests.iter().filter_map(compared).filter_map(distance).collect();
        let at_entry = entry.quantities.len();
        Sampler {
            body,
            call,
            rng: Rng::with_seed(1),
            variables,
            quantities,
            at_entry,
            result,
            distances,
            longest: 0,
            least,
        }
    }

    /// `None` if the call needs the context.
    fn run(&mut self, runs: &mut Runs) -> Option<()> {
        let mut knowledge = self.body.knowledge.clone();
        let (names, values) = self.values(&mut knowledge);
        let concrete = |term: &Term| term.close(&names).instantiate(&values);
        let store = self.call.store.map(concrete);
        let start = Moment { store: store.clone(), depth: None };
        let mut program = ML.split(Program { store, ..Program::from(concrete(&self.call.term())) });
        let mut has_returned = false;
        let fuel = if runs.returned.len() < 12 { MOST_STEPS } else { MOST_STEPS.min(100 + 3 * self.longest) };
        for steps in 0..fuel {
            match knowledge.step(&program) {
                Ok(next) if is_small(&next.focus) => program = next,
                Err(Stop::Calls(_)) => return None,
                Err(Stop::Diverges) => break,
                Err(Stop::Returns) => {
                    has_returned = true;
                    self.longest = self.longest.max(steps);
                    break;
                }
                _ => return Some(()),
            }
        }
        let end = Moment { store: program.store.clone(), depth: None };
        let read = |quantity: &Term| {
            let quantity = concrete(quantity).subst(self.result, &program.focus);
            let value = knowledge.evaluate(&quantity, Moments::between(&start, &end)).ok()?;
            // Values of which nothing is known are taken to differ.
            let truth = knowledge.truth(&value).map(|it| Integer::from(it.as_truth() == Some(true)));
            truth.or_else(|| value.as_integer().cloned())
        };
        let (count, points) = match has_returned {
            true => (self.quantities.len(), &mut runs.returned),
            false => (self.at_entry, &mut runs.unfinished),
        };
        points.extend(self.quantities[..count].iter().map(read).collect::<Option<Point>>());
        Some(())
    }

    fn values(&mut self, knowledge: &mut Knowledge) -> (Vec<Name>, Vec<Term>) {
        let atoms = self.atoms();
        let at = |atom: Atom| atoms.get(atom.0 as usize).cloned().unwrap_or_default();
        let mut pairs = Vec::new();
        for name in self.variables.clone() {
            let value = match (knowledge.meaning(name), knowledge.type_of(name).cloned()) {
                (Some(Meaning::Number(number)), _) => Term::integer(number.at(&at)),
                (Some(Meaning::Truth(formula)), _) => Term::truth(formula.holds_at(&at)),
                (None, Some(of @ Type::Data(..))) => {
                    let mut size = self.rng.usize(..=SPREAD as usize);
                    self.data(&of, &mut size, 0, knowledge)
                }
                _ => continue,
            };
            pairs.push((name, value));
        }
        pairs.into_iter().unzip()
    }

    /// A value for each atom. Most tests are brought near the point where they turn.
    fn atoms(&mut self) -> Vec<Integer> {
        let knowledge = &self.body.knowledge;
        let mut values: Vec<Integer> = knowledge.origins().map(|_| self.small()).collect();
        for distance in self.distances.clone() {
            let now = distance.at(&|atom| values.get(atom.0 as usize).cloned().unwrap_or_default());
            let is_far = &now * now.signum() > Integer::from(2 * SPREAD);
            let Some((monomial, slope)) = distance.terms().last().filter(|_| is_far || self.rng.u8(..6) == 0)
            else {
                continue;
            };
            let wanted =
                if is_far { Integer::from(self.rng.i32(-2 * SPREAD..=2 * SPREAD)) } else { Integer::ZERO };
            if let Some(value) = monomial.atoms().first().and_then(|atom| values.get_mut(atom.0 as usize)) {
                let moved = &*value + (wanted - now) / slope;
                *value = if is_far { moved } else { moved.max(Integer::from(self.least)) };
            }
        }
        for (atom, origin) in knowledge.origins() {
            if let Origin::Quotient(m, n) = origin {
                let [m, n] = [m, n].map(|it| it.at(&|atom| values[atom.0 as usize].clone()));
                values[atom.0 as usize] = if n.is_zero() { n } else { m / n };
            }
        }
        values
    }

    fn small(&mut self) -> Integer {
        Integer::from(self.rng.i32(self.least..=SPREAD))
    }

    /// It has about `size` constructors with fields.
    fn data(&mut self, of: &Type, size: &mut usize, depth: usize, knowledge: &mut Knowledge) -> Term {
        let Type::Data(data, arguments) = of else {
            let is_number = *of == Type::Int;
            return if is_number {
                Term::integer(self.small())
            } else {
                knowledge.any_value(of, &mut std::iter::empty())
            };
        };
        let mut constructors: Vec<_> = data.constructors().collect();
        self.rng.shuffle(&mut constructors);
        let is_recursive =
            |it: &Constructor| it.field_types(arguments).is_some_and(|types| types.contains(of));
        constructors.sort_by_key(|it| is_recursive(it) != (*size > 0));
        let Some(constructor) = constructors.first().filter(|_| depth < 2 * SPREAD as usize) else {
            return knowledge.any_value(of, &mut std::iter::empty());
        };
        *size = size.saturating_sub(usize::from(is_recursive(constructor)));
        let mut fields = Vec::new();
        let types = constructor.field_types(arguments).unwrap_or_default();
        for (index, field) in types.iter().enumerate() {
            let mut share = if index + 1 == types.len() { *size } else { self.rng.usize(..=*size) };
            *size -= if field == of { share } else { 0 };
            fields.push(deep(|| self.data(field, &mut share, depth + 1, knowledge)));
        }
        Term::construct(*constructor, fields)
    }
}

/// Repeated squaring would soon take all the time.
fn is_small(focus: &Term) -> bool {
    focus.children().iter().filter_map(Term::as_integer).all(|it| it.bit_len() <= MOST_BITS)
}

impl Runs {
    /// A condition that holds of the runs that did not end, as far as one can be had that holds of no other.
    pub fn endless(&self, entry: &Vocabulary) -> Option<Term> {
        let simple = simple_guards(entry);
        let mut guards = simple.clone();
        for (index, first) in simple.iter().enumerate() {
            guards.extend(
                simple[..index].iter().map(|second| Statement::All(vec![second.clone(), first.clone()])),
            );
        }
        guards.retain(|guard| !self.returned.iter().any(|point| guard.holds_at(point)));
        let mut left: Vec<&Point> = self.unfinished.iter().collect();
        let mut chosen = Vec::new();
        while chosen.len() < 3 {
            let count = |guard: &&Statement| left.iter().filter(|point| guard.holds_at(point)).count();
            let Some(best) = guards.iter().rev().max_by_key(count).filter(|best| count(best) > 0) else {
                break;
            };
            left.retain(|point| !best.holds_at(point));
            chosen.push(entry.term(best));
        }
        (!chosen.is_empty()).then(|| any_of(chosen))
    }
}

fn simple_guards(entry: &Vocabulary) -> Vec<Statement> {
    let mut guards: Vec<Statement> =
        entry.atoms().filter(|it| entry.quantity(*it).is_truth).map(Statement::Truth).collect();
    guards.extend(entry.tests.iter().cloned());
    for test in &entry.tests {
        if let Statement::Zero(distance) = test {
            guards.extend([Statement::natural(distance), Statement::natural(&-distance)]);
            guards.extend(entry.moduli.iter().map(|it| Statement::Multiple(distance.clone(), it.clone())));
        }
    }
    let numbers = entry.atoms().filter(|it| !entry.quantity(*it).is_truth).map(Polynomial::atom);
    guards.extend(numbers.flat_map(|it| [Statement::natural(&it), Statement::natural(&-&it)]));
    guards.iter().flat_map(|guard| [guard.clone(), guard.negated()]).collect()
}
