//! A side waits for a value: `cases` on it, under `induction` if it is recursive data.

use super::limits::SPLITS;
use super::place::Place;
use super::prover::{Found, Miss, Prover, Scene, Telling, guessed, or_else};
use crate::calculus::{Goal, Technique};
use crate::kernel::typed::hypothesis_name;
use crate::kernel::{By, Derivation, Witness};
use crate::term::{Pair, Side, Type};
use crate::values::{Sequent, Value};

pub fn has_recursive_type(sequent: &Sequent, value: &Value) -> bool {
    matches!(sequent.type_of(value), Some(Type::Data(of, _)) if of.is_recursive())
}

/// `value`, what it is stuck on, what that is stuck on, and so on.
pub fn stuck_chain(sequent: &Sequent, value: &Value) -> Vec<Value> {
    std::iter::successors(Some(value.clone()), |call| sequent.simplifier().stuck_on(call)).collect()
}

/// One way to split: on `value`, which is `depth` links down the chain of `waited`.
#[derive(Clone)]
struct Split {
    waited: Value,
    depth: usize,
    value: Value,
    is_recursive: bool,
}

fn subvalues(technique: Technique, first: usize, rest: Vec<usize>) -> By {
    By::Technique(technique, Some(Witness::Subvalues(Pair::new(vec![first], rest))))
}

/// The likeliest first.
fn splits(scene: &Scene) -> Vec<Split> {
    let sequent = scene.view.sequent;
    let waited = scene.waited();
    let mut ranked = Vec::new();
    for side in Side::BOTH {
        let Some(own) = &waited[side] else { continue };
        let chain = stuck_chain(sequent, own);
        for (depth, value) in chain.iter().enumerate().rev() {
            let is_recursive = has_recursive_type(sequent, value);
            let is_last = depth + 1 == chain.len();
            let is_shared = waited[side.other()]
                .as_ref()
                .is_some_and(|other| stuck_chain(sequent, other).contains(value));
            let rank = match (is_recursive, is_last) {
                (false, true) => 0,
                (true, false) if is_shared && !scene.place.is_of_claim => 1,
                (false, false) if is_shared => 1,
                (true, true) if value.as_variable().is_some() && has_recursive_type(sequent, own) => 2,
                (false, false) => 3,
                (true, true) => 4,
                (true, false) if depth == 0 || is_shared => 5,
                (true, false) => continue,
            };
            ranked.push((rank, Split { waited: own.clone(), depth, value: value.clone(), is_recursive }));
        }
    }
    // A test such as `n <= m * n` need not wait for the variable that shrinks.
    for side in Side::BOTH.into_iter().filter(|side| scene.runs[*side].call.is_some()) {
        let Some(own) = waited[side].as_ref().filter(|_| sequent.hypothesis.is_none()) else { continue };
        for name in own.variables().filter(|name| has_recursive_type(sequent, &Value::variable(*name))) {
            let is_result = sequent.values[side.other()].iter().any(|value| value.mentions(name));
            let rank = if is_result && !has_recursive_type(sequent, own) { 2 } else { 6 };
            ranked.push((
                rank,
                Split { waited: own.clone(), depth: 0, value: Value::variable(name), is_recursive: true },
            ));
        }
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    // A split that cannot go on for ever is never a mistake.
    let most = if ranked.first().is_some_and(|(rank, _)| *rank == 0) { 1 } else { usize::MAX };
    let mut all: Vec<Split> = Vec::new();
    for (_, split) in ranked.into_iter().take(most) {
        if all.iter().all(|known| known.value != split.value) {
            all.push(split);
        }
    }
    all
}

impl Prover<'_, '_> {
    /// `calls` are the steps to the last recursive call of each side.
    pub fn by_splitting(&mut self, scene: &Scene, calls: Pair<usize>) -> Found {
        let has_used_hypothesis = !scene.place.replaced.is_empty();
        let mut found = self.by_known_test(scene);
        if has_used_hypothesis {
            found = or_else(found, || self.by_two_loops(scene, calls));
            found = or_else(found, || self.by_generalised_values(scene, calls));
        } else {
            found = or_else(found, || self.by_reshaping(scene, calls));
        }
        // A fact about a recursive call seldom helps an induction, and makes its equations hard.
        let is_wanted = |split: &Split| !split.is_recursive || split.value.as_variable().is_some();
        let wants_all = !scene.place.is_of_claim || self.most_nesting > 1;
        for split in splits(scene).into_iter().filter(|split| wants_all || is_wanted(split)) {
            found = or_else(found, || self.split_somehow(scene, calls, &split));
        }
        if !has_used_hypothesis {
            found = or_else(found, || self.by_generalised_values(scene, calls));
        }
        if matches!(found, Err(Miss::Open)) {
            self.give_up_at(Telling::DeadEnd, scene.view.goal);
        }
        found
    }

    fn split_somehow(&mut self, scene: &Scene, calls: Pair<usize>, split: &Split) -> Found {
        let hypothesis = scene.view.sequent.hypothesis.as_ref();
        let is_part =
            |name| hypothesis.is_some_and(|it| it.bound.iter().flatten().any(|it| it.mentions(name)));
        let has_moved_on = !scene.place.replaced.is_empty() && !self.is_repeating(&scene.place);
        let may_induct = split.is_recursive
            && split.value.as_variable().is_some_and(|name| !is_part(name) || has_moved_on)
            && self.allows(Technique::Induction, &scene.place)
            && (scene.place.nesting <= self.most_nesting || scene.place.depth == 0);
        if !may_induct {
            return self.split(scene, split);
        }
        let mut found = Err(Miss::Open);
        if hypothesis.is_some() && scene.place.replaced.is_empty() {
            found = self.sparing(|prover| prover.split(scene, split));
        }
        let has_call = scene.runs.map(|run| run.call.is_some());
        let is_backwards = has_call.right && !has_call.left;
        let mut ways = vec![(calls, is_backwards)];
        // A call that is made step by step comes back only as the match that it leads to.
        let from = if is_backwards { Side::Right } else { Side::Left };
        let mut stuck = calls;
        stuck[from] = scene.ends()[from];
        ways.extend((stuck != calls).then_some((stuck, is_backwards)));
        ways.extend(has_call.both(|it| *it).then_some((calls, true)));
        for (steps, is_backwards) in ways {
            found =
                or_else(found, || self.sparing(|prover| prover.induct(scene, steps, split, is_backwards)));
        }
        found
    }

    fn split(&mut self, scene: &Scene, split: &Split) -> Found {
        let splits = scene.place.splits + u64::from(split.is_recursive);
        if splits > self.effort.scale(SPLITS) {
            return Err(Miss::Open);
        }
        let is_at_hand = scene.view.sequent.subvalues().any(|it| it == split.value || it == split.waited);
        let steps = if is_at_hand { Pair::default() } else { scene.ends() };
        let place = Place { splits, ..after_split(scene, steps) };
        self.reduced(scene, steps, |prover, goal| prover.cases(goal, split, &place))
    }

    fn cases(&mut self, goal: &Goal, split: &Split, place: &Place) -> Found {
        let sequent = goal.sequent().ok_or(Miss::Open)?;
        let number = |value: &Value| sequent.subvalues().position(|it| it == *value);
        let by = match number(&split.value) {
            Some(number) => subvalues(Technique::Cases, number, Vec::new()),
            None => subvalues(Technique::Cases, number(&split.waited).ok_or(Miss::Open)?, vec![split.depth]),
        };
        let premises = self.premises(goal, &by, place)?;
        let found = self.solve_all(&premises, place);
        // Tests seldom meet a fact about a call, so such a case may look false and be empty.
        let found = if split.value.as_variable().is_some() { found } else { guessed(found) };
        Ok(Derivation::new(by, found?))
    }

    fn induct(&mut self, scene: &Scene, steps: Pair<usize>, split: &Split, is_backwards: bool) -> Found {
        let nesting = scene.place.nesting + 1;
        let place =
            Place { nesting, splits: 1, is_backwards, replaced: Vec::new(), ..after_split(scene, steps) };
        self.reduced(scene, steps, |prover, goal| {
            let sequent = goal.sequent().ok_or(Miss::Open)?;
            let number = sequent.subvalues().position(|it| it == split.value).ok_or(Miss::Open)?;
            let by = subvalues(Technique::Induction, number, Vec::new());
            let premise = prover.premises(goal, &by, &place)?.pop().ok_or(Miss::Open)?;
            let cases = prover.cases(&premise, split, &place)?;
            let is_idle = !uses_hypothesis(&cases) && prover.derives(goal, &cases);
            Ok(if is_idle { cases } else { Derivation::new(by, vec![cases]) })
        })
    }

    fn derives(&self, goal: &Goal, derivation: &Derivation) -> bool {
        self.with_kernel(|kernel| kernel.lines(goal, derivation)).iter().all(|line| line.fault.is_none())
    }
}

/// Whether `derivation` cites the hypothesis that is in force at its root.
fn uses_hypothesis(derivation: &Derivation) -> bool {
    derivation.by().cites().is_some_and(|name| name == hypothesis_name())
        || derivation.by().technique() != Some(Technique::Induction)
            && derivation.premises().iter().any(uses_hypothesis)
}

/// The place of the cases of a split that comes after so many `steps`.
fn after_split(scene: &Scene, steps: Pair<usize>) -> Place {
    let seen = Pair::from_fn(|side| scene.runs[side].states.len() - steps[side]);
    Place { seen, ..scene.place.above() }
}
