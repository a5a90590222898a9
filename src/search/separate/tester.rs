//! Separating programs as a tester would: with data for what is matched on, and a look at the results.
//!
//! The inputs start undecided. Whatever a side waits for is decided in each way in turn, breadth first.

use super::observers::{Observers, natural};
use super::pieces;
use super::stock::Stock;
use super::subjects::Subject;
use crate::calculus::{CalculusRef, Ending, Evaluation, Evaluator, Goal, NormalForm, Outcome};
use crate::kernel::{Separation, Surroundings, refute, separate};
use crate::limits::Budget;
use crate::notation::{self, as_data, forced, prelude, type_matched_by};
use crate::search::effort::{
    TEST_REFUTE_FUEL, TEST_REFUTE_WORK, TEST_RUNS, TEST_VARIABLES, TEST_WORK, TESTS_REFUTED, VISIT,
};
use crate::search::refute::{Progress, Refuter, labels_to_try, numbers_in};
use crate::term::{DataType, Instance, Kind, Name, Note, Pair, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

pub enum Tested {
    Separated(Separation),
    /// No context was found, but data may well tell the terms apart.
    Inconclusive,
    /// The terms did the same on all the data that was tried.
    Alike,
}

#[derive(Clone)]
struct Test {
    /// One for each free variable.
    inputs: Vec<Term>,
    /// A term around [`Name::hole`].
    observer: Term,
    /// Whether a function has been made up, where the refuter would allow for any.
    is_guess: bool,
}

impl Test {
    fn deciding(&self, x: Name, value: &Term) -> Test {
        let inputs = self.inputs.iter().map(|input| input.subst(x, value)).collect();
        Test { inputs, observer: self.observer.subst(x, value), is_guess: self.is_guess }
    }

    fn observing(&self, observer: Term) -> Test {
        Test { observer, ..self.clone() }
    }
}

struct Tester<'a> {
    calculus: CalculusRef,
    observers: Observers<'a>,
    budget: &'a Budget,
    terms: Pair,
    variables: Vec<Name>,
    numbers: Vec<usize>,
    /// Those that a function may raise.
    labels: Vec<Name>,
    stock: Stock,
    /// Whether a test has needed a function, so that another stock may do better.
    has_guessed: bool,
    /// What is known of the types of undecided inputs.
    types: FxHashMap<Name, DataType>,
}

/// Looks for a context in the notation that separates the sides of `goal`.
pub fn test_with_data(observers: Observers, goal: &Pair, budget: &Budget) -> Tested {
    let calculus = observers.calculus;
    let terms = calculus.terms_of(goal);
    let Some(terms) = terms else { return Tested::Inconclusive };
    let variables = terms.joined().variables();
    if variables.len() > TEST_VARIABLES || variables.iter().any(|x| x.is_unique()) {
        return Tested::Inconclusive;
    }
    let types = FxHashMap::default();
    let has_handlers = calculus.has_handlers();
    let labels = if has_handlers { labels_to_try(&terms) } else { Vec::new() };
    let mut tester = Tester {
        calculus,
        observers,
        budget,
        terms,
        variables,
        numbers: Vec::new(),
        labels,
        stock: Stock::Plain,
        has_guessed: false,
        types,
    };
    tester.read_claim();
    let plainly = tester.search();
    if matches!(plainly, Tested::Separated(_)) || !tester.has_guessed {
        return plainly;
    }
    tester.stock = Stock::Probing;
    match tester.search() {
        Tested::Alike => plainly,
        separated @ Tested::Separated(_) => separated,
        // A made-up function that runs for long says nothing about data.
        Tested::Inconclusive if budget.check().is_ok() => plainly,
        Tested::Inconclusive => Tested::Inconclusive,
    }
}

fn undecided() -> Name {
    Name::new("h").unique()
}

/// The value that a side has returned. By name, a variable counts as one.
pub fn returned(ending: &Ending) -> Option<Term> {
    match ending.normal_form()? {
        NormalForm::Value(value) | NormalForm::ContextStuck { value, .. } => Some(value.clone()),
        NormalForm::Neutral { head, spine } if spine.depth() == 0 => Some(Term::var(*head)),
        _ => None,
    }
}

impl Tester<'_> {
    /// Notes the numbers in the claim, and the types of the variables that it matches on.
    fn read_claim(&mut self) {
        let mut seen = FxHashSet::default();
        let whole = self.terms.joined();
        whole.visit(|term| {
            if let Kind::App([function, branch]) = term.kind()
                && let (Kind::Var(x), Some(of)) = (function.kind(), type_matched_by(branch))
            {
                self.types.insert(*x, of);
            }
            !term.names().is_empty() && seen.insert(term.address())
        });
        self.numbers = numbers_in(&whole);
    }

    fn search(&mut self) -> Tested {
        let inputs = self.variables.iter().map(|x| Term::var(*x)).collect();
        let mut queue = VecDeque::from([Test { inputs, observer: Term::var(Name::hole()), is_guess: false }]);
        let mut outcome = Tested::Alike;
        let mut refutations = 0;
        let mut work = TEST_WORK;
        let mut longest = 0;
        while let Some(test) = queue.pop_front().filter(|_| work > 0) {
            if self.budget.check().is_err() {
                return Tested::Inconclusive;
            }
            let programs = self.programs(&test);
            if programs.left == programs.right {
                continue;
            }
            let runs =
                programs.map(|side| self.calculus.evaluate(side.clone(), self.budget.fuel(), self.budget));
            let is_stopped = runs.either(|run| matches!(run.ending, Ending::Stopped(_)));
            let steps = runs.left.steps + runs.right.steps;
            // A slow program earns time, but not one that is slow because its inputs have grown.
            if steps > 2 * longest && !is_stopped {
                work += TEST_RUNS * steps;
                longest = steps;
            }
            work = work.saturating_sub(steps + 8 * VISIT + test.observer.size().min(1 << 14) / 8);
            if is_stopped {
                outcome = Tested::Inconclusive;
                continue;
            }
            if runs.left.last == runs.right.last {
                continue;
            }
            if let Some(separation) = self.separation(&test, &runs) {
                return Tested::Separated(separation);
            }
            let waits = runs.either(|run| Subject::of(&run.ending).is_some());
            if !test.is_guess && !waits && refutations < TESTS_REFUTED {
                refutations += 1;
                if self.is_refuted_without_matching(&Goal::new(programs)) {
                    outcome = Tested::Inconclusive;
                    refutations = TESTS_REFUTED;
                }
            }
            queue.extend(self.refinements(&test, &runs.map(|run| &run.ending)));
        }
        outcome
    }

    fn programs(&self, test: &Test) -> Pair {
        let filled = self.terms.map(|term| term.close(&self.variables).instantiate(&test.inputs));
        let observed = filled.map(|term| test.observer.subst(Name::hole(), term));
        self.calculus.term_test(observed.clone(), &mut observed.names())
    }

    fn is_refuted_without_matching(&self, goal: &Goal) -> bool {
        let mut refuter = Refuter::new(self.calculus, goal);
        let Progress::Found(path) = refuter.explore(TEST_REFUTE_WORK, TEST_REFUTE_FUEL, self.budget) else {
            return false;
        };
        refute(self.calculus, goal, Instance::default(), &path, &|_| false, self.budget)
            .is_ok_and(|refutation| Subject::all_in(&refutation).next().is_none())
    }

    fn separation(&self, test: &Test, runs: &Pair<Evaluation>) -> Option<Separation> {
        let ends = |run: &Evaluation| match returned(&run.ending) {
            Some(_) => Outcome::Value,
            None => run.ending.outcome(),
        };
        let outcomes = runs.map(ends);
        if outcomes.left == outcomes.right || outcomes.either(|outcome| *outcome == Outcome::OpenStuck) {
            return None;
        }
        let programs = self.programs(test);
        if self.mistakes_a_type(&programs.left, runs.left.steps)
            || self.mistakes_a_type(&programs.right, runs.right.steps)
        {
            return None;
        }
        let arguments = self.variables.iter().map(|x| Term::var(*x)).collect();
        let hole = Term::new(Kind::Unknown(Name::hole(), arguments));
        let mut around = Surroundings::binding(self.variables.clone());
        around.term = self.closed(&test.observer).subst(Name::hole(), &hole);
        for (x, input) in self.variables.iter().zip(&test.inputs).rev() {
            around.term = notation::let_in(*x, 0, self.closed(input), around.term.close(&[*x]));
        }
        separate(self.calculus, &self.terms, &around, self.budget)
    }

    /// Whether, within so many `steps`, a `match` is given something that is not of its type.
    fn mistakes_a_type(&self, program: &Term, steps: u64) -> bool {
        if self.variables.is_empty() && steps > TEST_WORK {
            return false;
        }
        let mut run = Evaluator::new(self.calculus, program.clone());
        for _ in 0..steps {
            if let Kind::App([subject, branch]) = run.program().focus.kind()
                && let Some(of) = type_matched_by(branch)
                && !matches!(subject.note(), Some(Note::Made(constructor)) if constructor.of() == of)
            {
                return true;
            }
            if run.step_through_loops(steps, self.budget).is_err() {
                break;
            }
        }
        false
    }

    /// What was never looked at is the simplest value of its type.
    fn closed(&self, term: &Term) -> Term {
        let anything = if self.observers.vocabulary.is_some() { natural(0) } else { Term::identity() };
        let simplest = |x: Name| {
            let constructor = self.types.get(&x)?.constructors().min_by_key(|it| it.fields())?;
            Some(notation::constructed(constructor, &vec![anything.clone(); constructor.fields()]))
        };
        let open = term.variables().into_iter().filter(|x| *x != Name::hole());
        open.fold(term.clone(), |term, x| term.subst(x, &simplest(x).unwrap_or_else(|| anything.clone())))
    }

    fn refinements(&mut self, test: &Test, endings: &Pair<&Ending>) -> Vec<Test> {
        let both = [endings.left, endings.right];
        if let Some(subject) = both.into_iter().filter_map(Subject::of).find(|it| it.arguments == 0) {
            return self.with_data(test, subject.variable, subject.of);
        }
        for form in both.into_iter().filter_map(Ending::normal_form) {
            match form {
                NormalForm::OpenStuck { head, .. } => return self.with_function(test, *head),
                NormalForm::Neutral { head, spine } if spine.depth() > 0 => {
                    return self.with_function(test, *head);
                }
                _ => {}
            }
        }
        if let Some(NormalForm::Unhandled { label, .. }) = endings.left.normal_form() {
            let handlers = pieces::handlers(*label).into_iter();
            return handlers.map(|handler| test.observing(handler.plug(test.observer.clone()))).collect();
        }
        let outcomes = endings.map(|ending| ending.outcome());
        if outcomes.both(|outcome| *outcome == Outcome::ControlStuck) {
            return vec![test.observing(Term::reset(test.observer.clone()))];
        }
        // A side that has aborted is past observing.
        if self.calculus.has_programs() && outcomes.either(|outcome| *outcome == Outcome::Value) {
            let stalled = notation::sequence(test.observer.clone(), Term::omega());
            return Vec::from_iter((outcomes.left != outcomes.right).then(|| test.observing(stalled)));
        }
        match endings.map(|ending| returned(ending)).transpose() {
            Some(values) => {
                self.for_values(test, &values.map(|value| forced(self.calculus, value, self.budget)))
            }
            None => Vec::new(),
        }
    }

    fn for_values(&mut self, test: &Test, values: &Pair) -> Vec<Test> {
        for (value, other) in [(&values.left, &values.right), (&values.right, &values.left)] {
            let Kind::Var(x) = value.kind() else { continue };
            let any = self.observers.vocabulary.filter(|_| other.is_var()).map(|_| prelude::zero().of());
            let of = self.types.get(x).copied().or(as_data(other).map(|(made, _)| made.of())).or(any);
            if let Some(of) = of {
                return self.with_data(test, *x, of);
            }
        }
        if values.both(|value| as_data(value).is_some()) {
            let observers = self.observers.of_data(&test.observer, &values.left, &values.right);
            return observers.into_iter().map(|observer| test.observing(observer)).collect();
        }
        if values.either(|value| as_data(value).is_some()) {
            return Vec::new();
        }
        vec![test.observing(Term::app(test.observer.clone(), Term::var(undecided())))]
    }

    fn with_function(&mut self, test: &Test, f: Name) -> Vec<Test> {
        self.has_guessed = true;
        let functions = self.stock.functions(self.calculus, &self.labels);
        functions.iter().map(|function| Test { is_guess: true, ..test.deciding(f, function) }).collect()
    }

    fn with_data(&mut self, test: &Test, x: Name, of: DataType) -> Vec<Test> {
        let mut values = Vec::new();
        for constructor in of.constructors() {
            let fields: Vec<Name> = (0..constructor.fields()).map(|_| undecided()).collect();
            if [prelude::succ(), prelude::cons()].contains(&constructor) {
                self.types.extend(fields.last().map(|rest| (*rest, of)));
            }
            let fields: Vec<Term> = fields.into_iter().map(Term::var).collect();
            values.push(notation::constructed(constructor, &fields));
        }
        // Counting up to a number of the claim would take too long.
        if of == prelude::zero().of() && !self.types.get(&x).is_some_and(|_| x.is_unique()) {
            values.extend(self.numbers.iter().flat_map(|number| [*number, number + 1]).map(natural));
        }
        values.iter().map(|value| test.deciding(x, value)).collect()
    }
}
