//! Böhm's technique: building a context that steers evaluation down to a mismatch.
//!
//! The context starts as binders for the free variables, and is refined at whatever the two
//! sides are stuck on. A refinement is kept while the sides can still be refuted, and is the
//! better the shorter that refutation.

use super::recipe::has_recipe;
use super::{operations, reentry};
use crate::calculus::{CalculusRef, Ending, NormalForm, Outcome};
use crate::kernel::{Separation, Surroundings, separate};
use crate::limits::Budget;
use crate::search::refute::refuter::{Progress, Refuter, VISIT};
use crate::term::{Context, Frame, Kind, Name, Pair, Term};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// In reduction steps, for the whole search.
const WORK: u64 = 400_000;
const LITTLE_WORK: u64 = 4_000;
/// Where a recipe gives a context anyway, this search is only for a shorter one.
const WORK_BEFORE_RECIPE: u64 = 40_000;
const FUEL: u64 = 50_000;
/// Past this, the search could not afford to walk the path.
const LONGEST_PATH: usize = 2_000;

/// A context in which the two sides of `goal`, which a path of `length` refutes, end differently.
pub fn separating_context(
    calculus: CalculusRef,
    goal: &Pair,
    length: usize,
    budget: &Budget,
) -> Option<Separation> {
    if length > LONGEST_PATH {
        return None;
    }
    if has_recipe(calculus) {
        return steer(calculus, goal, Moves::Plain, WORK_BEFORE_RECIPE, budget);
    }
    let work = WORK + (length.min(300) as u64).pow(2) * 8 * VISIT;
    let has_control = calculus.has_control();
    let searches: &[Moves] =
        if has_control { &[Moves::Plain, Moves::Reentering, Moves::Keeping] } else { &[Moves::Plain] };
    searches.iter().find_map(|moves| steer(calculus, goal, *moves, work, budget))
}

/// As [`separating_context`], if very little work finds one.
pub fn obvious_context(calculus: CalculusRef, goal: &Pair, budget: &Budget) -> Option<Separation> {
    steer(calculus, goal, Moves::Plain, LITTLE_WORK, budget)
}

/// Each set gets a search of its own: with all the moves at once, it branches too much to get deep.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Moves {
    Plain,
    /// Also those that tell one call from another.
    Reentering,
    /// Few, among them those that use a value and keep it for later.
    Keeping,
}

fn steer(calculus: CalculusRef, goal: &Pair, moves: Moves, work: u64, budget: &Budget) -> Option<Separation> {
    let terms = calculus.terms_of(goal)?;
    let variables = terms.joined().variables();
    let is_open = !terms.joined().context_variables().is_empty();
    if is_open || variables.len() > 1000 || variables.iter().any(|x| x.is_unique()) {
        return None;
    }
    let mut around = Surroundings::binding(variables);
    if let Kind::In(c, _) = goal.left.kind() {
        around.term = Term::within(*c, around.term);
    }
    let mut search = Steering {
        calculus,
        budget,
        work,
        states: Vec::new(),
        seen: FxHashSet::default(),
        queues: Default::default(),
    };
    search.add(goal, around.term.clone(), None);
    if moves != Moves::Plain && calculus.has_resets() {
        // A variable that captures hands each call to the context, which needs a reset to take it.
        search.add(&goal.map(|side| Term::reset(side.clone())), Term::reset(around.term.clone()), None);
    }
    let has_handlers = calculus.has_handlers();
    let labels = if has_handlers { operations::labels_to_try(goal) } else { Vec::new() };
    let mut turn = 0;
    while let Some(state) = search.next(turn) {
        if state.is_separated() {
            around.term = close(&state.context);
            if let Some(separation) = separate(calculus, &terms, &around, budget) {
                return Some(separation);
            }
        }
        for refinement in refinements(calculus, moves, &labels, &state) {
            search.add(
                &state.pair.map(|side| refinement.apply(side)),
                refinement.apply(&state.context),
                Some(&state),
            );
        }
        turn += 1;
    }
    None
}

/// What was never called may be anything.
fn close(context: &Term) -> Term {
    let closed =
        context.variables().iter().fold(context.clone(), |term, x| term.subst(*x, &Term::identity()));
    closed.context_variables().iter().fold(closed.clone(), |term, c| term.substc(*c, &Context::default()))
}

struct State {
    /// The two sides, evaluated in the context so far.
    pair: Pair,
    endings: Pair<Ending>,
    context: Term,
    distance: usize,
    /// The refinements on the way here that brought the mismatch no nearer.
    stalls: usize,
}

impl State {
    fn is_separated(&self) -> bool {
        let outcomes = self.endings.map(|ending| match ending.outcome() {
            Outcome::ContextStuck => Outcome::Value,
            outcome => outcome,
        });
        outcomes.left != outcomes.right && outcomes.both(|outcome| *outcome != Outcome::OpenStuck)
    }
}

struct Steering<'a> {
    calculus: CalculusRef,
    budget: &'a Budget,
    work: u64,
    states: Vec<Option<State>>,
    seen: FxHashSet<u64>,
    /// Two orders take turns: fewest stalls, which follows a long path, and nearest overall.
    queues: [BTreeSet<(usize, usize, usize)>; 2],
}

impl Steering<'_> {
    fn next(&mut self, turn: usize) -> Option<State> {
        while self.work > 0 && self.budget.check().is_ok() {
            let (.., index) = self.queues[turn % 2].pop_first()?;
            if let Some(state) = self.states[index].take() {
                return Some(state);
            }
        }
        None
    }

    fn add(&mut self, pair: &Pair, context: Term, parent: Option<&State>) {
        let fuel = self.work.min(FUEL).min(self.budget.fuel());
        let runs = pair.map(|side| {
            self.calculus.evaluate(
                side.clone(),
                if parent.is_some() { fuel / 8 } else { self.budget.fuel() },
                self.budget,
            )
        });
        let copied = pair.size().min(1 << 20) / 8;
        self.work = self.work.saturating_sub(VISIT + copied + (runs.left.steps + runs.right.steps).min(FUEL));
        let pair = runs.map(|run| run.last.term());
        if runs.either(|run| matches!(run.ending, Ending::Stopped(_)))
            || !self.seen.insert(pair.fingerprint())
        {
            return;
        }
        let mut refuter = Refuter::new(self.calculus, &pair);
        let reach = parent.map_or(self.work, |parent| (60 + 12 * parent.distance as u64) * VISIT);
        let progress = refuter.explore(reach, fuel, self.budget);
        self.work = self.work.saturating_sub(refuter.work_done);
        let Progress::Found(path) = progress else { return };

        let distance = path.len();
        let endings = runs.map(|run| run.ending.clone());
        let stalls = parent.map_or(0, |parent| parent.stalls + usize::from(distance >= parent.distance));
        let state = State { pair, endings, context, distance, stalls };
        let index = self.states.len();
        let open = state.endings.map(|ending| usize::from(ending.outcome() != Outcome::Diverges));
        let keys = match state.is_separated() {
            true => [(0, 0, index); 2],
            false => [
                (stalls + 1, distance, index),
                (2 * distance + stalls + 2 * (open.left + open.right), stalls, index),
            ],
        };
        for (queue, key) in self.queues.iter_mut().zip(keys) {
            queue.insert(key);
        }
        self.states.push(Some(state));
    }
}

enum Refinement {
    Variable(Name, Term),
    ContextVariable(Name, Context),
    /// Puts one more frame around the whole.
    Surround(Context),
}

impl Refinement {
    fn apply(&self, term: &Term) -> Term {
        match self {
            Refinement::Variable(x, v) => term.subst(*x, v),
            Refinement::ContextVariable(c, context) => term.substc(*c, context),
            Refinement::Surround(context) => context.plug(term.clone()),
        }
    }
}

/// A part of the context that is still to be decided.
pub fn undecided() -> Term {
    Term::var(Name::new("h").unique())
}

fn refinements(calculus: CalculusRef, moves: Moves, labels: &[Name], state: &State) -> Vec<Refinement> {
    let forms = || [&state.endings.left, &state.endings.right].into_iter().filter_map(Ending::normal_form);
    let mut heads: Vec<(Name, usize)> = (forms())
        .filter_map(|form| match form {
            NormalForm::OpenStuck { head, .. } => Some((*head, 1)),
            NormalForm::Neutral { head, spine } => Some((*head, spine.depth())),
            _ => None,
        })
        .collect();
    heads.dedup();
    let mut all = Vec::new();
    for &(y, arguments) in &heads {
        let values = match moves {
            Moves::Plain => behaviours(calculus, arguments),
            Moves::Reentering => [behaviours(calculus, arguments), reentry::behaviours(calculus)].concat(),
            Moves::Keeping => reentry::keeping(calculus),
        };
        let raising = labels.iter().flat_map(|label| operations::raising(*label));
        all.extend(values.into_iter().chain(raising).map(|v| Refinement::Variable(y, v)));
    }
    let frames = |frames: &[Frame]| frames.iter().cloned().collect::<Context>();
    let mut seen = Vec::new();
    for form in forms().filter(|_| heads.is_empty() || !calculus.is_by_value()) {
        match form {
            NormalForm::ContextStuck { context: c, .. } => {
                let applied = frames(&[Frame::In(*c), Frame::AppliedTo(undecided())]);
                let looping = frames(&[Frame::ArgumentOf(function(1, |_| Term::omega()))]);
                all.extend([applied, looping].map(|context| Refinement::ContextVariable(*c, context)));
                if moves == Moves::Keeping {
                    let passed = frames(&[Frame::In(*c), Frame::ArgumentOf(undecided())]);
                    all.push(Refinement::ContextVariable(*c, passed));
                }
            }
            _ if seen.contains(&form.outcome()) || calculus.has_programs() => {}
            NormalForm::Unhandled { label, .. } => {
                let handlers = operations::handlers(*label).into_iter();
                all.extend(handlers.map(|handler| Refinement::Surround(frames(&[handler]))));
            }
            NormalForm::ControlStuck { .. } => {
                all.push(Refinement::Surround(frames(&[Frame::Reset])));
                all.push(Refinement::Surround(frames(&[Frame::Reset, Frame::ArgumentOf(undecided())])));
            }
            _ => all.push(Refinement::Surround(frames(&[Frame::AppliedTo(undecided())]))),
        }
        seen.push(form.outcome());
    }
    if moves == Moves::Keeping && !calculus.has_programs() {
        // A function can use the result twice, and under a reset it can capture.
        all.push(Refinement::Surround(frames(&[Frame::Reset, Frame::ArgumentOf(undecided())])));
    }
    // What is stuck now may need to be applied later, before its variable is used up.
    if calculus.is_by_value() && !heads.is_empty() && calculus.has_resets() {
        all.push(Refinement::Surround(frames(&[Frame::Reset])));
    }
    all
}

/// `\a1 .. an. body(a1, .., an)`
pub fn function(arity: usize, body: impl FnOnce(&[Term]) -> Term) -> Term {
    let names: Vec<Name> = (0..arity).map(|i| Name::new(["a", "b", "e", "g"][i % 4]).unique()).collect();
    body(&names.iter().map(|x| Term::var(*x)).collect::<Vec<_>>()).bind(&names)
}

/// What a variable that is called with so many `arguments` might do.
fn behaviours(calculus: CalculusRef, arguments: usize) -> Vec<Term> {
    let call = |f: &Term, v: Term| Term::app(f.clone(), v);
    let tested = |a: &[Term]| call(&a[0], undecided());
    let arguments = arguments.min(12);
    let mut all = vec![function(arguments, |_| undecided()), function(arguments, |_| Term::omega())];
    let arities = if calculus.is_by_value() { 1..=3 } else { arguments..=arguments + 1 };
    for arity in arities {
        // A selector steers into one argument, and a tuple keeps them all for a later one.
        all.extend((0..arity).map(|chosen| function(arity, |a| a[chosen].clone())));
        all.push(function(arity + 1, |a| a[..arity].iter().cloned().fold(a[arity].clone(), Term::app)));
    }
    if !calculus.is_by_value() {
        all.extend([Term::omega(), function(arguments + 1, |_| undecided())]);
        return all;
    }
    all.push(function(1, tested));
    all.push(function(1, |a| call(&undecided(), tested(a))));
    all.push(function(2, |a| call(&call(&a[1], undecided()), a[0].clone())));
    all.push(function(2, |_| Term::omega()));
    if calculus.has_resets() {
        let shifting = |body: &dyn Fn(&[Term], &Term) -> Term| {
            function(1, |a| Term::app(Term::new(Kind::Shift), function(1, |k| body(a, &k[0]))))
        };
        all.push(shifting(&|_, _| undecided()));
        all.push(shifting(&|a, _| a[0].clone()));
        all.push(shifting(&|_, k| k.clone()));
        all.push(shifting(&|a, k| function(1, |s| call(&call(&s[0], a[0].clone()), k.clone()))));
        all.push(shifting(&|_, k| call(&undecided(), call(k, undecided()))));
    }
    if calculus.has_programs() {
        let elsewhere = |t: Term| Term::abort(Term::within(Name::new("c").unique(), t));
        all.push(function(1, |_| Term::abort(Term::identity())));
        all.push(function(1, |a| elsewhere(a[0].clone())));
        let capturing = |a: &[Term], k: &[Term]| {
            elsewhere(function(1, |s| call(&call(&s[0], a[0].clone()), k[0].clone())))
        };
        all.push(function(1, |a| Term::app(Term::new(Kind::Callcc), function(1, |k| capturing(a, k)))));
    }
    all
}
