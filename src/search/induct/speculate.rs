//! Getting past a goal that is stuck: use the hypothesis as far as it goes, and prove what is left as a lemma.

use super::Inductor;
use super::bounds::{
    CHEAP_DEPTH, FIRST_GENERALISATIONS, GENERALISATIONS, HYPOTHESIS_USES, LEMMA_WORK, LEMMA_WORK_FACTOR,
    SMALL_LEMMA, TINY_LEMMA, UNUSED_HYPOTHESIS,
};
use super::conjecture::{Equation, distinct, is_condition, is_instance, size};
use super::generalise::{Plan, differences};
use super::rule::{Rewritten, Rule, Use, chained};
use super::search::Room;
use super::steps;
use super::trial::Trial;
use crate::kernel::Derivation;
use crate::term::Pair;
use crate::values::{Head, Sequent, Value};
use std::rc::Rc;

/// Uses of the hypothesis, one after the other. With none, it is the goal as it stands.
type Variant = Vec<Rewritten>;

/// A way on from the `end` of a variant.
struct Candidate<'a> {
    cost: usize,
    variant: &'a Variant,
    end: &'a Sequent,
    plan: Plan,
}

impl Inductor<'_> {
    /// A derivation through new lemmas, which may use `levels` of their own.
    pub(super) fn by_lemma(&mut self, goal: &Sequent, levels: u32) -> Option<Derivation> {
        let variants = self.variants(goal);
        let mut candidates = Vec::new();
        for variant in &variants {
            let Some(end) = variant.last().map_or(Some(goal), |last| last.goal.as_ref()) else {
                match self.conclude(variant, None, levels) {
                    Some(derivation) => return Some(derivation),
                    None => continue,
                }
            };
            if let Some(last) = self.finish(end, Room::new(0)) {
                return self.conclude(variant, Some(last), levels);
            }
            let plans = self.plans(end).into_iter().enumerate();
            let is_unused = variant.is_empty() && variants.len() > 1;
            candidates.extend(plans.map(|(rank, plan)| {
                // What has not used the hypothesis is seldom easier than the goal that it came from.
                let cost = size(&plan.lemma) + rank * 2 + if is_unused { UNUSED_HYPOTHESIS } else { 0 };
                Candidate { cost, variant, end, plan }
            }));
        }
        candidates.retain(|it| self.is_worth_trying(&it.plan.lemma));
        candidates.sort_by_key(|it| it.cost);
        self.note(goal, candidates.first().map(|it| &it.plan.lemma));
        candidates.truncate(GENERALISATIONS);

        // A lemma that has kept all the calls of its goal is likely to be stuck in the same way.
        let is_likely = |it: &&Candidate| {
            let lemma = &it.plan.lemma;
            let is_the_goal = calls(lemma) >= calls(goal) && is_instance(goal, lemma);
            let assumes_more = it.end.facts.len() > goal.facts.len() && !lemma.facts.is_empty();
            size(lemma) <= TINY_LEMMA || (calls(lemma) < calls(it.end) || assumes_more) && !is_the_goal
        };
        let first: Vec<&Candidate> =
            candidates.iter().filter(is_likely).take(FIRST_GENERALISATIONS).collect();
        let attempt = |it: &mut Self, Candidate { variant, end, plan, .. }: &Candidate, rank: usize| {
            let levels = levels.saturating_sub(rank as u32);
            it.carry_out(plan, levels).then_some(())?;
            let last = it.join(end).or_else(|| it.by_more_lemmas(end, &plan.lemma, levels))?;
            it.conclude(variant, Some(last), levels)
        };
        // Before an induction, a guess would mostly say the goal again in other words.
        let may_guess = goal.hypothesis.is_some() || !goal.facts.is_empty();
        // The later a thing is tried, the fewer levels of lemmas it gets.
        let for_guesses = levels.saturating_sub(u32::from(!first.is_empty()));
        (first.iter().zip(0..).find_map(|(candidate, rank)| attempt(self, candidate, rank)))
            .or_else(|| self.by_freeing(goal, levels))
            .or_else(|| may_guess.then(|| self.join_by_guesses(goal, for_guesses))?)
            .or_else(|| {
                candidates.iter().zip(1..).find_map(|(candidate, rank)| attempt(self, candidate, rank))
            })
    }

    fn by_freeing(&mut self, goal: &Sequent, levels: u32) -> Option<Derivation> {
        // The lemma that frees an accumulator has such calls itself.
        (!self.is_freeing).then_some(())?;
        self.is_freeing = true;
        let steps = self.freed(goal, levels);
        let end = steps.last().and_then(|last| last.goal.as_ref());
        let last = end.and_then(|end| {
            self.within(self.work_left() / 2, levels + 1, |it| it.finish(end, Room::new(levels + 1)))
        });
        self.is_freeing = false;
        self.conclude(&steps, Some(last?), levels)
    }

    fn carry_out(&mut self, plan: &Plan, levels: u32) -> bool {
        [&plan.lemma].into_iter().chain(&plan.bridges).all(|lemma| {
            let is_cheap = size(lemma) <= TINY_LEMMA && self.above.len() <= CHEAP_DEPTH;
            self.lemma(lemma, levels.max(is_cheap.into()))
        })
    }

    /// Rules out a case by a small lemma, such as that `n == n`. Those are so common that they take no level.
    pub(super) fn by_contradiction(&mut self, goal: &Sequent) -> Option<Derivation> {
        let may_try = self.may_invent && !self.is_ruling_out && goal.facts.iter().any(is_condition);
        (may_try && self.trial(goal) == Trial::Vacuous).then_some(())?;
        let conjecture = self.contradictions(goal).into_iter().next().filter(|it| size(it) <= SMALL_LEMMA)?;
        self.is_ruling_out = true;
        let is_proved = self.lemma(&conjecture, 0);
        self.is_ruling_out = false;
        is_proved.then(|| self.join(goal))?
    }

    fn conclude(&mut self, variant: &Variant, last: Option<Derivation>, levels: u32) -> Option<Derivation> {
        chained(variant, last, |condition| {
            // The hypothesis has done its part, and could lead back here.
            let plain = Sequent { hypothesis: None, ..condition.clone() };
            self.finish(condition, Room::new(0)).or_else(|| self.finish(&plain, Room::new(levels + 1)))
        })
    }

    /// Where the sides differ in several fields, `proved` has dealt with one.
    fn by_more_lemmas(&mut self, goal: &Sequent, proved: &Sequent, levels: u32) -> Option<Derivation> {
        let mut tried = vec![proved.clone()];
        for _ in 1..fields(&steps::sides(goal)?).len() {
            let mut plans = self.plans(goal).into_iter().take(FIRST_GENERALISATIONS);
            tried.push(plans.find(|it| !tried.contains(&it.lemma) && self.carry_out(it, levels))?.lemma);
            if let Some(derivation) = self.join(goal) {
                return Some(derivation);
            }
        }
        None
    }

    fn plans(&mut self, goal: &Sequent) -> Vec<Plan> {
        if !goal.facts.is_empty() && self.trial(goal) == Trial::Vacuous {
            return self
                .contradictions(goal)
                .into_iter()
                .map(|lemma| Plan { lemma, bridges: Vec::new() })
                .collect();
        }
        let mut fields = steps::sides(goal).map(|sides| fields(&sides)).unwrap_or_default();
        if fields.len() > 1 {
            let alone =
                |sides: &Pair<Value>| Sequent { values: sides.map(|it| vec![it.clone()]), ..goal.clone() };
            fields.retain(|sides| self.join(&alone(sides)).is_none());
        }
        fields.first().map(|sides| self.generalisations(goal, sides)).unwrap_or_default()
    }

    fn variants(&mut self, goal: &Sequent) -> Vec<Variant> {
        let rules = Rule::of_hypothesis(goal);
        let mut variants: Vec<Variant> = rules.iter().map(|rule| self.rewritten_by(rule, goal)).collect();
        variants
            .extend(rules.first().filter(|rule| is_condition(&rule.sides)).map(|it| self.assuming(it, goal)));
        variants.retain(|variant| !variant.is_empty());
        variants.push(Vec::new());
        variants
    }

    /// Rewrites the facts, and the side from which the rule's own left came.
    fn rewritten_by(&mut self, rule: &Rc<Rule>, goal: &Sequent) -> Variant {
        let is_chosen =
            |root| root == usize::from(rule.is_backwards) || root > 1 && root % 2 == 0 && rule.is_selective();
        self.one_by_one(goal, |goal| {
            let roots = goal.roots().enumerate().filter(|(root, _)| is_chosen(*root) && rule.is_selective());
            let matched = roots.flat_map(|(_, it)| it.subvalues()).flat_map(|part| rule.uses(part, goal));
            let given =
                rule.instances(goal).into_iter().filter(|it| it.sides.left.variables().next().is_some());
            let rewritten = |usage: Use| Some((usage.apply(goal, is_chosen)?, usage));
            matched.chain(given).filter_map(rewritten).collect()
        })
    }

    /// Makes facts of instances of the hypothesis.
    fn assuming(&mut self, rule: &Rc<Rule>, goal: &Sequent) -> Variant {
        self.one_by_one(goal, |goal| {
            let is_news = |usage: &Use| usage.sides.left != usage.sides.right;
            let assumed = |usage: Use| Some((usage.as_fact(goal)?, usage));
            rule.instances(goal).into_iter().filter(is_news).filter_map(assumed).collect()
        })
    }

    /// Takes the first step on offer whose conditions look true, again and again, once for each smaller value.
    fn one_by_one(&mut self, goal: &Sequent, offers: impl Fn(&Sequent) -> Vec<(Rewritten, Use)>) -> Variant {
        let order = goal.hypothesis.as_ref().map(|hypothesis| hypothesis.order.concat()).unwrap_or_default();
        let place = |usage: &Use| order.iter().map(|name| usage.found.get(name).cloned()).collect::<Vec<_>>();
        let mut variant = Variant::new();
        let mut used = Vec::new();
        let mut current = Some(goal.clone());
        while let Some(goal) = current.filter(|_| variant.len() < HYPOTHESIS_USES) {
            let offers = offers(&goal);
            self.spend(size(&goal) * (2 + offers.len() * 2));
            let mut new = offers.into_iter().filter(|(_, usage)| !used.contains(&place(usage)));
            let Some((step, usage)) =
                new.find(|(step, _)| step.conditions.iter().all(|it| self.looks_true(it)))
            else {
                break;
            };
            used.push(place(&usage));
            current = step.goal.clone();
            variant.push(step);
        }
        variant
    }

    /// The goal with a variable gone, where facts such as `x == y` say what it is.
    pub(super) fn merged(&mut self, goal: &Sequent, levels: u32) -> Option<Rewritten> {
        let facts: Vec<Pair<Value>> = goal.facts.iter().filter(|fact| is_condition(fact)).cloned().collect();
        let operands = facts.iter().filter_map(|fact| match fact.left.arguments() {
            [a, b] => Some(Pair::new(a.clone(), b.clone())),
            _ => None,
        });
        let solves = |a: &Value, b: &Value| a.as_variable().is_some_and(|name| !b.mentions(name));
        let solved = operands.filter(|it| solves(&it.left, &it.right) || solves(&it.right, &it.left));
        distinct(solved).into_iter().find_map(|sides| {
            let is_about = |fact: &&Pair<Value>| sides.both(|side| fact.left.arguments().contains(side));
            let equation =
                Equation { facts: facts.iter().filter(is_about).cloned().collect(), sides: sides.clone() };
            self.passes(&equation).then_some(())?;
            let known = |it: &mut Self| {
                let rules = it.library.rules().filter(|rule| rule.sides.left.as_variable().is_some());
                let uses = rules.filter(|rule| rule.is_selective()).flat_map(|it| it.uses(&sides.left, goal));
                let mut uses = uses.filter(|usage| usage.sides == sides && usage.conditions.is_empty());
                uses.find(|usage| it.library.holds(&usage.rule))?.as_fact(goal)
            };
            known(self).or_else(|| {
                let conjecture = self.widenings(&equation).first()?.conjecture()?;
                self.lemma(&conjecture, levels).then(|| known(self))?
            })
        })
    }

    /// Whether it is neither being proved, nor has failed as things stand, nor is false.
    pub(super) fn is_worth_trying(&mut self, conjecture: &Sequent) -> bool {
        self.is_open(conjecture) && self.looks_true(conjecture)
    }

    pub(super) fn is_open(&self, conjecture: &Sequent) -> bool {
        self.first_untried(conjecture) < self.levels.max(1)
            && !self.above.iter().any(|goal| is_instance(conjecture, goal))
    }

    /// The fewest levels of lemmas with which it has not failed.
    pub(super) fn first_untried(&self, conjecture: &Sequent) -> u32 {
        self.failed.get(conjecture).map_or(0, |failed| failed + 1)
    }

    /// Whether `conjecture` is a law, or can be made one.
    pub(super) fn lemma(&mut self, conjecture: &Sequent, levels: u32) -> bool {
        if self.library.has(conjecture) {
            return true;
        }
        let first = self.first_untried(conjecture);
        if first > levels || !self.may_invent || !self.has_work() || !self.is_worth_trying(conjecture) {
            return false;
        }
        self.spend(size(conjecture) * 20);
        let is_proved = self.library.state(conjecture).is_some_and(|(goal, sequent)| {
            self.above.push(sequent.clone());
            let derivation = (first..=levels).find_map(|levels| {
                let work = self.effort.scale(LEMMA_WORK).saturating_mul(LEMMA_WORK_FACTOR.pow(levels));
                self.within(work.min(self.work_left() / 4 * 3), levels, |it| it.solve(&sequent, levels))
            });
            self.above.pop();
            derivation.is_some_and(|derivation| self.library.add(conjecture, goal, derivation))
        });
        if !is_proved {
            self.failed.insert(conjecture.clone(), levels);
        }
        is_proved
    }
}

/// The places where two values differ, below the constructors that they share.
fn fields(sides: &Pair<Value>) -> Vec<Pair<Value>> {
    match sides.left.constructor() {
        Some(constructor) if sides.right.constructor() == Some(constructor) => {
            differences(sides).iter().flat_map(fields).collect()
        }
        _ => vec![sides.clone()],
    }
}

fn calls(sequent: &Sequent) -> usize {
    let parts = sequent.values.left.iter().chain(&sequent.values.right).flat_map(Value::subvalues);
    parts.filter(|part| matches!(part.head(), Head::Function(_))).count()
}
