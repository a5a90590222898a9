//! Böhm's technique: building a context that steers evaluation down to a mismatch.
//!
//! The context starts as binders for the free variables, and is refined at whatever the two
//! sides are stuck on. A refinement is kept while the sides can still be refuted, and is the
//! better the shorter that refutation.

use super::recipe::has_recipe;
use super::refinements::{Moves, refinements};
use crate::calculus::{CalculusRef, Ending, Goal, Outcome};
use crate::kernel::{Separation, Surroundings, separate};
use crate::limits::Budget;
use crate::search::effort::{
    LONGEST_PATH, OBVIOUS_WORK, STEER_FUEL, STEER_VARIABLES, STEER_WORK, VISIT, WORK_BEFORE_RECIPE,
};
use crate::search::refute::{Progress, Refuter, labels_to_try};
use crate::search::unify::fingerprint;
use crate::term::{Context, Kind, Pair, Term};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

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
    let work = STEER_WORK + (length.min(300) as u64).pow(2) * 8 * VISIT;
    let has_control = calculus.has_control();
    let searches: &[Moves] =
        if has_control { &[Moves::Plain, Moves::Reentering, Moves::Keeping] } else { &[Moves::Plain] };
    searches.iter().find_map(|moves| steer(calculus, goal, *moves, work, budget))
}

/// As [`separating_context`], if very little work finds one.
pub fn obvious_context(calculus: CalculusRef, goal: &Pair, budget: &Budget) -> Option<Separation> {
    steer(calculus, goal, Moves::Plain, OBVIOUS_WORK, budget)
}

fn steer(calculus: CalculusRef, goal: &Pair, moves: Moves, work: u64, budget: &Budget) -> Option<Separation> {
    let terms = calculus.terms_of(goal)?;
    let variables = terms.joined().variables();
    let is_open = !terms.joined().context_variables().is_empty();
    if is_open || variables.len() > STEER_VARIABLES || variables.iter().any(|x| x.is_unique()) {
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
    let labels = if has_handlers { labels_to_try(goal) } else { Vec::new() };
    let mut turn = 0;
    while let Some(state) = search.next(turn) {
        if state.is_separated() {
            around.term = close(&state.context);
            if let Some(separation) = separate(calculus, &terms, &around, budget) {
                return Some(separation);
            }
        }
        for refinement in refinements(calculus, moves, &labels, &state.endings) {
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
        let fuel = self.work.min(STEER_FUEL).min(self.budget.fuel());
        let runs = pair.map(|side| {
            self.calculus.evaluate(
                side.clone(),
                if parent.is_some() { fuel / 8 } else { self.budget.fuel() },
                self.budget,
            )
        });
        let copied = pair.size().min(1 << 20) / 8;
        self.work =
            self.work.saturating_sub(VISIT + copied + (runs.left.steps + runs.right.steps).min(STEER_FUEL));
        let pair = runs.map(|run| run.last.term());
        if runs.either(|run| matches!(run.ending, Ending::Stopped(_)))
            || !self.seen.insert(fingerprint(&pair))
        {
            return;
        }
        let mut refuter = Refuter::new(self.calculus, &Goal::new(pair.clone()));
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
