//! Rewriting both sides with laws until they meet, or a fact until it clashes.

use super::Inductor;
use super::bounds::{CONDITION_REWRITES, FAILED_PATHS, GROWTH, LARGEST_GOAL, REWRITES, STEP_COST};
use super::conjecture::{distinct, size};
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
        let path = Meeting::new(goal, self, None, is_for_condition).search(self)?;
        self.follow(goal, &path)
    }

    /// The same, through guesses too. They are proved, with `levels` of lemmas, once they are seen to be of use.
    pub(super) fn join_by_guesses(&mut self, goal: &Sequent, levels: u32) -> Option<Derivation> {
        for _ in 0..FAILED_PATHS {
            let path =
                self.with_theory(goal, |it, theory| Meeting::new(goal, it, Some(theory), false).search(it))?;
            let guesses = path.iter().filter_map(|(_, step)| match &step.reason {
                Reason::Guess(guess) => Some(&guess.conjecture),
                Reason::Law(_) => None,
            });
            let mut guesses = distinct(guesses);
            guesses.sort_by_key(|guess| size(guess));
            if guesses.iter().all(|guess| self.lemma(guess, levels)) {
                return self.join(goal).or_else(|| self.follow(goal, &path));
            }
        }
        None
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
        let (moves, keys) = Default::default();
        Meeting { goal, rules, instances, theory, is_for_condition, moves, keys }
    }

    fn search(&mut self, inductor: &mut Inductor) -> Option<Path> {
        let facts = &self.goal.facts;
        let is_start = |root: Root| {
            root < 2
                || root.is_multiple_of(2)
                    && !self.is_for_condition
                    && facts[root / 2 - 1].right.constructor().is_some()
        };
        let starts = self.goal.roots().enumerate().filter(|(root, _)| is_start(*root));
        let start =
            |(root, value): (Root, &Value)| Reached { root, value: value.clone(), from: None, cost: 0 };
        let mut reached: Vec<Reached> = starts.map(start).collect();
        let mut left =
            if self.is_for_condition { CONDITION_REWRITES } else { inductor.effort.scale(REWRITES) as usize };
        let mut by_key = FxHashMap::default();
        let mut by_value = FxHashMap::default();
        let mut pending = BinaryHeap::new();
        let mut seen = 0;
        loop {
            for (index, new) in reached.iter().enumerate().skip(seen) {
                if *by_value.entry((new.root, new.value.clone())).or_insert(index) != index {
                    continue;
                }
                let key = self.key(&new.value);
                by_key.entry((new.root, key)).or_insert(index);
                let ends = match new.root {
                    0 | 1 => by_key.get(&(1 - new.root, key)).map(|other| vec![*other, index]),
                    root => clash(&new.value, &facts[root / 2 - 1].right).then(|| vec![index]),
                };
                if let Some(mut ends) = ends {
                    ends.sort_by_key(|end| reached[*end].root);
                    return Some(ends.into_iter().flat_map(|end| path_to(&reached, end)).collect());
                }
                let growth = new.value.size() + LARGEST_GOAL
                    - self.goal.roots().nth(new.root)?.size().min(LARGEST_GOAL);
                pending.push(Reverse((new.from.is_some(), growth + new.cost, index)));
            }
            seen = reached.len();
            let Reverse((.., next)) = pending.pop()?;
            left = left.checked_sub(1).filter(|_| inductor.has_work())?;
            let more = self.rewritings(next, &reached[next], inductor);
            reached.extend(more);
        }
    }

    fn rewritings(&mut self, index: usize, from: &Reached, inductor: &mut Inductor) -> Vec<Reached> {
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
            if fits && is_new && inductor.is_worth_trying(&guess.conjecture) {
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
