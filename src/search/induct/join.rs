//! Rewriting both sides with laws until they meet, or a fact until it clashes.

use super::Inductor;
use super::bounds::{
    CONDITION_REWRITES, FAILED_PATHS, FURTHER_REWRITES, GROWTH, GUESSED_REWRITES, LARGEST_GOAL, REWRITES,
    STEP_COST,
};
use super::conjecture::{distinct, is_instance, size};
use super::explore::{Guess, Theory};
use super::rule::{Root, Rule, Use, chained};
use super::steps::{self, by_refl};
use crate::kernel::Derivation;
use crate::stack::deep;
use crate::term::{Pair, mix};
use crate::values::{Polynomial, Sequent, Simplifier, Substitution, Value};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::rc::Rc;

/// Why one value may give way to another.
#[derive(Clone)]
enum Reason {
    Law(Use),
    Guess(Rc<Guess>),
}

struct Move {
    sides: Pair<Value>,
    reason: Reason,
    cost: usize,
}

/// What a root can be rewritten to.
#[derive(Clone)]
struct Reached {
    root: Root,
    value: Value,
    from: Option<(usize, Rc<Move>)>,
    cost: usize,
}

type Path = Vec<(Root, Rc<Move>)>;

/// One search, best first, from all the roots of a goal at once.
struct Meeting<'g> {
    goal: &'g Sequent,
    rules: Vec<Rc<Rule>>,
    instances: Vec<Use>,
    /// With this, a step may rest on a guess.
    theory: Option<&'g mut Theory>,
    is_for_condition: bool,
    moves: FxHashMap<Value, Rc<[Rc<Move>]>>,
    keys: FxHashMap<Value, u64>,
    reached: Vec<Reached>,
    costs: FxHashMap<(Root, Value), usize>,
    by_key: FxHashMap<(Root, u64), Vec<usize>>,
    /// The roots themselves come first, and then what is small and near.
    pending: BinaryHeap<Reverse<(bool, usize, usize)>>,
    paths: Vec<Path>,
}

impl Inductor<'_> {
    /// A derivation by rewriting with what is known, and arithmetic.
    pub(super) fn join(&mut self, goal: &Sequent) -> Option<Derivation> {
        self.join_as(goal, false)
    }

    fn join_as(&mut self, goal: &Sequent, is_for_condition: bool) -> Option<Derivation> {
        if let Some(derivation) = by_refl(goal) {
            return Some(derivation);
        }
        let paths = Meeting::new(goal, self, None, is_for_condition).search(self);
        paths.iter().find_map(|path| self.follow(goal, path))
    }

    /// The same, through guesses too. They are proved, with `levels` of lemmas, once they are seen to be of use.
    pub(super) fn join_by_guesses(&mut self, goal: &Sequent, levels: u32) -> Option<Derivation> {
        (self.may_invent && self.has_work()).then_some(())?;
        let mut paths =
            self.with_theory(goal, |it, theory| Meeting::new(goal, it, Some(theory), false).search(it));
        paths.sort_by_cached_key(difficulty);
        let mut tries = 0_usize;
        for path in &paths {
            let guesses = guesses_of(path);
            let levels = levels.saturating_sub(tries.div_ceil(2) as u32);
            let is_fresh = |it: &mut Self, guess: &Sequent| {
                it.first_untried(guess) <= levels
                    && it.is_worth_trying(guess)
                    && !it.has_failed_in_general(guess)
            };
            if tries < FAILED_PATHS
                && guesses.iter().all(|guess| self.library.has(guess) || is_fresh(self, guess))
            {
                tries += 1;
                if guesses.iter().all(|guess| self.lemma(guess, levels))
                    && let Some(derivation) = self.join(goal).or_else(|| self.follow(goal, path))
                {
                    return Some(derivation);
                }
            }
        }
        None
    }

    /// An instance of what has failed is seldom any easier.
    fn has_failed_in_general(&self, guess: &Sequent) -> bool {
        self.failed
            .keys()
            .any(|other| other != guess && is_instance(guess, other) && !self.library.has(other))
    }

    /// Takes the steps of `path` in the kernel.
    fn follow(&mut self, goal: &Sequent, path: &Path) -> Option<Derivation> {
        let mut steps = Vec::new();
        let mut current = Some(goal.clone());
        for (index, (root, step)) in path.iter().enumerate() {
            let Some(goal) = current else { break };
            let usage = match &step.reason {
                Reason::Law(usage) => usage.clone(),
                Reason::Guess(_) => {
                    let mut uses = self.library.rules().flat_map(|rule| rule.uses(&step.sides.left, &goal));
                    uses.find(|usage| usage.sides.right == step.sides.right)?
                }
            };
            if let Some(citation) = usage.as_citation(&goal).filter(|_| index + 1 == path.len()) {
                return chained(&steps, citation.derive(|_| None), |it| self.join_as(it, true));
            }
            // A fact moves among the others as it is rewritten.
            let rewritten = usage.apply(&goal, |other| other == *root || *root > 1 && other > 1)?;
            current = rewritten.goal.clone();
            steps.push(rewritten);
        }
        let last = match current {
            Some(goal) => Some(by_refl(&goal).or_else(|| steps::by_arithmetic(&goal))?),
            None => None,
        };
        chained(&steps, last, |condition| self.join_as(condition, true))
    }
}

impl<'g> Meeting<'g> {
    fn new(
        goal: &'g Sequent,
        inductor: &mut Inductor,
        theory: Option<&'g mut Theory>,
        is_for_condition: bool,
    ) -> Self {
        let mut rules = Rule::of_hypothesis(goal);
        let mut instances: Vec<Use> = rules.iter().flat_map(|rule| rule.instances(goal)).collect();
        inductor.spend(instances.len() * size(goal));
        instances.retain(|usage| usage.sides.left.variables().next().is_some());
        rules.extend(inductor.library.rules().cloned());
        rules.retain(|rule| rule.is_selective());
        let (moves, keys, reached, costs, by_key, pending, paths) = Default::default();
        Meeting {
            goal,
            rules,
            instances,
            theory,
            is_for_condition,
            moves,
            keys,
            reached,
            costs,
            by_key,
            pending,
            paths,
        }
    }

    /// The ways that were found. Where there are guesses, it looks on for a while, since some need smaller ones.
    fn search(&mut self, inductor: &mut Inductor) -> Vec<Path> {
        let mut left = match self.theory {
            Some(_) => inductor.effort.scale(GUESSED_REWRITES) as usize,
            None if self.is_for_condition => CONDITION_REWRITES,
            None => REWRITES + inductor.effort.0 as usize * REWRITES / 2,
        };
        let mut new = self.starts();
        loop {
            for reached in new {
                self.take_in(reached);
            }
            if !self.paths.is_empty() {
                left = left.min(if self.theory.is_some() { FURTHER_REWRITES } else { 0 });
            }
            let Some(Reverse((.., next))) = self.pending.pop().filter(|_| left > 0 && inductor.has_work())
            else {
                return std::mem::take(&mut self.paths);
            };
            left -= 1;
            new = self.rewritings(next, inductor);
        }
    }

    /// The sides, and each fact that could come to clash.
    fn starts(&self) -> Vec<Reached> {
        let roots: Vec<&Value> = self.goal.roots().collect();
        let facts = (2..roots.len()).step_by(2).filter(|root| roots[root + 1].constructor().is_some());
        let start = |root: Root| Reached { root, value: roots[root].clone(), from: None, cost: 0 };
        (0..2).chain(facts.filter(|_| !self.is_for_condition)).map(start).collect()
    }

    fn take_in(&mut self, new: Reached) {
        let least = self.costs.entry((new.root, new.value.clone())).or_insert(usize::MAX);
        if *least <= new.cost {
            return;
        }
        *least = new.cost;
        let (index, root, key) = (self.reached.len(), new.root, self.key(&new.value));
        let start = self.goal.roots().nth(root).map_or(0, Value::size);
        let promise = (new.value.size() + new.cost + LARGEST_GOAL).saturating_sub(start);
        self.pending.push(Reverse((new.from.is_some(), promise, index)));
        let clashes = root > 1 && clash(&new.value, &self.goal.facts[root / 2 - 1].right);
        self.reached.push(new);
        self.by_key.entry((root, key)).or_default().push(index);
        if clashes {
            self.paths.push(path_to(&self.reached, index));
        }
        let others = self.by_key.get(&(root ^ 1, key)).into_iter().flatten().take(FAILED_PATHS);
        let ends = others.map(|other| if root == 0 { [index, *other] } else { [*other, index] });
        self.paths
            .extend(ends.map(|ends| ends.iter().flat_map(|end| path_to(&self.reached, *end)).collect()));
    }

    fn rewritings(&mut self, index: usize, inductor: &mut Inductor) -> Vec<Reached> {
        let from = self.reached[index].clone();
        // A fact would only give its own answer.
        let others = self.goal.facts.iter().enumerate().filter(|(number, _)| from.root != number * 2 + 2);
        let facts: Vec<Pair<Value>> = others.map(|(_, fact)| fact.clone()).collect();
        let mut found = Vec::new();
        inductor.spend(from.value.size());
        for part in distinct(from.value.subvalues()) {
            for step in self.moves_at(part, inductor).iter() {
                let places = from.value.subvalues().enumerate().filter(|(_, other)| *other == part);
                let at: Vec<usize> = places.map(|(number, _)| number).collect();
                let value =
                    Simplifier::new(&facts).simplified(&from.value.replaced(0, &at, &step.sides.right));
                inductor.spend(value.size());
                if value.size() <= (from.value.size() * 2 + GROWTH * 2).min(LARGEST_GOAL) {
                    let cost = from.cost + step.cost;
                    found.push(Reached { root: from.root, value, from: Some((index, step.clone())), cost });
                }
            }
        }
        found
    }

    fn moves_at(&mut self, value: &Value, inductor: &mut Inductor) -> Rc<[Rc<Move>]> {
        if let Some(known) = self.moves.get(value) {
            return known.clone();
        }
        let mut uses: Vec<Use> = self.rules.iter().flat_map(|rule| rule.uses(value, self.goal)).collect();
        inductor.spend(1 + self.rules.len() / 16 + uses.len() * value.size());
        uses.extend(self.instances.iter().filter(|usage| usage.sides.left == *value).cloned());
        let mut moves: Vec<Rc<Move>> = Vec::new();
        for usage in uses {
            let is_new = moves.iter().all(|other| other.sides.right != usage.sides.right);
            if is_new && self.is_sound(&usage, inductor) {
                let cost = if usage.rule.is_hypothesis() { 1 } else { STEP_COST };
                moves.push(Rc::new(Move { sides: usage.sides.clone(), reason: Reason::Law(usage), cost }));
            }
        }
        let guesses =
            self.theory.as_mut().map(|theory| theory.guesses(value, self.goal, &mut inductor.tester));
        for guess in guesses.into_iter().flatten() {
            inductor.spend(value.size());
            let mut found = Substitution::default();
            let fits = guess.rule.left.fit(value, &mut found);
            let sides = Pair::new(value.clone(), guess.rule.right.substituted(&found));
            let is_new = moves.iter().all(|other| other.sides.right != sides.right);
            if fits && is_new && inductor.is_open(&guess.conjecture) {
                let cost = STEP_COST + size(&guess.conjecture) / 3;
                moves.push(Rc::new(Move { sides, reason: Reason::Guess(guess), cost }));
            }
        }
        self.moves.entry(value.clone()).or_insert(moves.into()).clone()
    }

    fn is_sound(&self, usage: &Use, inductor: &mut Inductor) -> bool {
        let mut holds =
            |condition: &Sequent| !self.is_for_condition && inductor.join_as(condition, true).is_some();
        usage.conditions.iter().all(&mut holds) && inductor.library.holds(&usage.rule)
    }

    /// A hash that values share if arithmetic shows them to be the same.
    fn key(&mut self, value: &Value) -> u64 {
        if let Some(known) = self.keys.get(value) {
            return *known;
        }
        let key = match self.polynomial(value) {
            Some(it) => it.as_atom().copied().unwrap_or_else(|| FxBuildHasher.hash_one(it)),
            None => {
                let head = FxBuildHasher.hash_one(value.head());
                value.arguments().iter().fold(head, |key, argument| mix(key, deep(|| self.key(argument))))
            }
        };
        self.keys.insert(value.clone(), key);
        key
    }

    fn polynomial(&mut self, value: &Value) -> Option<Polynomial<u64>> {
        let (_, polynomial) = value.polynomial()?;
        let operand = |it| deep(|| self.polynomial(it).unwrap_or_else(|| Polynomial::atom(self.key(it))));
        polynomial.at(&value.arguments().iter().map(operand).collect::<Vec<_>>())
    }
}

fn path_to(reached: &[Reached], end: usize) -> Path {
    let steps =
        std::iter::successors(reached[end].from.as_ref(), |(before, _)| reached[*before].from.as_ref());
    let mut path: Path = steps.map(|(_, step)| (reached[end].root, step.clone())).collect();
    path.reverse();
    path
}

fn clash(a: &Value, b: &Value) -> bool {
    a.constructor().zip(b.constructor()).is_some_and(|(a, b)| a != b)
}

/// The small ones first.
fn guesses_of(path: &Path) -> Vec<&Sequent> {
    let mut guesses = distinct(path.iter().filter_map(|(_, step)| match &step.reason {
        Reason::Guess(guess) => Some(&guess.conjecture),
        Reason::Law(_) => None,
    }));
    guesses.sort_by_key(|guess| size(guess));
    guesses
}

/// Two small lemmas are easier than a large one, and a way that leaves out the hypothesis leaves more to prove.
fn difficulty(path: &Path) -> usize {
    let is_hypothesis =
        |step: &Move| matches!(&step.reason, Reason::Law(usage) if usage.rule.is_hypothesis());
    let lemmas: usize = guesses_of(path).iter().map(|it| size(it).pow(2)).sum();
    if path.iter().any(|(_, step)| is_hypothesis(step)) { lemmas * 2 } else { lemmas * 3 }
}
