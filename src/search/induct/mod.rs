//! Proves equations between values by induction, and invents the lemmas that it needs.
//!
//! `search` has the order in which things are tried. It rewrites (`join`, `rule`, `reshape`), splits (`split`), and where that
//! is not enough asks for a lemma (`speculate`): the stuck goal made more general (`generalise`, `conditional`), or a
//! guess that tests suggest (`explore`, `survey`, `bank`). Nothing is tried before it has passed tests (`trial`, `data`).
//! Every step is the kernel's own (`steps`), and a lemma is a law only once the kernel has checked it (`library`).

mod bank;
mod bounds;
mod conditional;
mod conjecture;
mod data;
mod explore;
mod generalise;
mod join;
mod library;
mod reshape;
mod rule;
mod search;
mod signature;
mod speculate;
mod split;
mod staples;
mod steps;
mod survey;
mod trial;

#[cfg(test)]
mod tests;

use crate::calculus::Goal;
use crate::kernel::typed::{as_goal, sequent_of};
use crate::kernel::{Derivation, Facts};
use crate::search::derive::Relation;
use crate::search::effort::Effort;
use crate::search::prove::{Extension, Invented, Stuck};
use crate::term::Name;
use crate::values::Sequent;
use bounds::{
    BANK_TERMS, CALLS_IN_A_UNIT, LEMMA_LEVELS, LEVELS_BEFORE_SURVEY, MOST_BANK_TERMS, MOST_LEMMA_LEVELS,
    REMEMBERED_CALLS, SURVEYED_GOALS, WORK,
};
use conjecture::Equation;
use explore::Theory;
use library::{Library, proof_by};
use rustc_hash::FxHashMap;
use signature::Signature;
use staples::operations;
use trial::{Tester, Trial};

/// The search for one claim, with all that it has found so far.
pub struct Inductor<'a> {
    library: Library<'a>,
    may_invent: bool,
    /// Whether a lemma that rules out a case is being proved.
    is_ruling_out: bool,
    /// Whether an accumulator is being set free.
    is_freeing: bool,
    tester: Tester,
    trials: FxHashMap<Sequent, Trial>,
    theories: FxHashMap<Signature, Theory>,
    /// The first goals for which guesses were sought.
    explored: Vec<Sequent>,
    /// The goals that are being proved, each for the sake of the one before.
    above: Vec<Sequent>,
    effort: Effort,
    /// The levels of lemmas that the last of those may use.
    levels: u32,
    /// Conjectures, with the levels of lemmas that were not enough.
    failed: FxHashMap<Sequent, u32>,
    /// Goals that need a lemma, with how many laws there were and how many splits were allowed.
    unfinished: FxHashMap<Sequent, (usize, usize)>,
    /// What `prove` has answered, and at which effort.
    answers: FxHashMap<Sequent, (Effort, Option<Derivation>)>,
    work: u64,
    most_work: u64,
    stuck: Option<Stuck>,
}

impl<'a> Inductor<'a> {
    pub fn new(relation: &Relation<'a>, claim_name: Name) -> Self {
        Inductor {
            library: Library::new(relation.clone(), claim_name),
            may_invent: true,
            is_ruling_out: false,
            is_freeing: false,
            tester: Tester::default(),
            trials: FxHashMap::default(),
            theories: FxHashMap::default(),
            explored: Vec::new(),
            above: Vec::new(),
            effort: Effort(0),
            levels: 0,
            failed: FxHashMap::default(),
            unfinished: FxHashMap::default(),
            answers: FxHashMap::default(),
            work: 0,
            most_work: 0,
            stuck: None,
        }
    }

    /// It still says which lemma would help.
    pub fn without_inventing(self) -> Self {
        Inductor { may_invent: false, ..self }
    }

    /// A derivation of a goal that is an equation. It may have facts and a hypothesis.
    pub fn prove(&mut self, goal: &Goal, effort: Effort) -> Option<Derivation> {
        let sequent = sequent_of(self.library.relation.calculus, goal).ok()?;
        sequent.equation()?;
        match self.answers.get(&sequent) {
            Some((tried, answer)) if answer.is_some() || *tried >= effort => return answer.clone(),
            _ => self.library.read_claims(goal),
        }
        let found = self.looks_true(&sequent).then(|| self.deepen(&sequent, effort)).flatten();
        let answer =
            found.filter(|it| self.library.kernel().lines(goal, it).iter().all(|line| line.fault.is_none()));
        self.answers.insert(sequent, (effort, answer.clone()));
        answer
    }

    /// Looks for the lemmas that the goal asks for, then for small ones that it has not, and then asks again.
    fn deepen(&mut self, goal: &Sequent, effort: Effort) -> Option<Derivation> {
        if self.tester.data.remembered() > REMEMBERED_CALLS {
            self.tester = Tester::default();
            self.theories.clear();
        }
        self.effort = effort;
        self.most_work = self.work_done().saturating_add(effort.scale(WORK));
        self.above = vec![goal.clone()];
        self.unfinished.clear();
        let derivation = match self.may_invent {
            true => self.within(self.work_left() / 2, 0, |it| it.rounds(goal, LEVELS_BEFORE_SURVEY)).or_else(
                || {
                    self.within(self.work_left() / 2, 1, Self::survey);
                    self.rounds(goal, (LEMMA_LEVELS + effort.0).min(MOST_LEMMA_LEVELS))
                },
            ),
            false => self.rounds(goal, 1),
        }?;
        self.stuck = None;
        Some(self.with_fewer_lemmas(goal, derivation))
    }

    /// Allows more and more levels of lemmas.
    fn rounds(&mut self, goal: &Sequent, most_levels: u32) -> Option<Derivation> {
        (0..=most_levels).find_map(|levels| {
            self.failed.clear();
            // A round can spend any amount on its late choices, where the next would soon succeed with its first.
            let share = if (1..most_levels).contains(&levels) { self.work_left() / 3 } else { u64::MAX };
            self.within(share, levels, |it| it.solve(goal, levels))
        })
    }

    /// A lemma that was found late may make an earlier one needless, or some of the cases.
    fn with_fewer_lemmas(&mut self, goal: &Sequent, mut best: Derivation) -> Derivation {
        let needed = |it: &Self, proof: &Derivation| -> Vec<Name> {
            it.library.needed_by(&proof_by(proof.clone())).iter().map(|lemma| lemma.name).collect()
        };
        let first_needed = needed(self, &best);
        let may_invent = std::mem::replace(&mut self.may_invent, false);
        let dropped = first_needed.iter().rev().copied().map(Some);
        for name in dropped.chain([None]).filter(|_| !first_needed.is_empty()) {
            let kept = needed(self, &best);
            let unwanted = self.library.names().filter(|other| Some(*other) == name || !kept.contains(other));
            self.library.hidden = unwanted.collect();
            self.unfinished.clear();
            self.most_work = self.work_done().saturating_add(self.effort.scale(bounds::LEMMA_WORK));
            let cost = |it: &Self, proof: &Derivation| (needed(it, proof).len(), proof.size());
            if let Some(other) = self.solve(goal, 0).filter(|other| cost(self, other) < cost(self, &best)) {
                best = other;
            }
        }
        self.library.hidden.clear();
        self.may_invent = may_invent;
        best
    }

    /// Whether no test refutes it. Only an equation is tested.
    pub fn looks_true(&mut self, sequent: &Sequent) -> bool {
        self.trial(sequent) != Trial::Refuted
    }

    /// Makes a law of a lemma that was proved elsewhere, if the kernel accepts the proof.
    pub fn adopt(&mut self, goal: Goal, proof: Extension) -> Option<Name> {
        self.may_invent.then(|| self.library.adopt(goal, proof))?
    }

    /// The relation, with the invented lemmas.
    pub fn facts(&self) -> &dyn Facts {
        &self.library
    }

    /// The invented lemmas that a proof needs, each after those that it cites.
    pub fn invented(&self, used_by: &Extension) -> Vec<Invented> {
        self.library.needed_by(used_by)
    }

    pub fn stuck(&self) -> Option<Stuck> {
        self.stuck.clone()
    }

    /// Says where another search is stuck, which knows whether the equations that it asked for were only guesses.
    pub fn note_stuck(&mut self, stuck: Option<Stuck>) {
        self.stuck = stuck;
    }

    /// Keeps a goal of the claim's own derivation that needs a lemma. One below an induction says more.
    fn note(&mut self, goal: &Sequent, lemma: Option<&Sequent>) {
        let worth = |goal: &Sequent, has_lemma: bool| (goal.hypothesis.is_some(), has_lemma);
        let before = self.stuck.as_ref().and_then(|it| Some(worth(it.goal.sequent()?, it.lemma.is_some())));
        if self.above.len() > 1 || before >= Some(worth(goal, lemma.is_some())) {
            return;
        }
        let lemma = lemma.and_then(|lemma| Some(self.library.state(lemma)?.0));
        self.stuck = as_goal(self.library.relation.calculus, goal.clone()).map(|goal| Stuck { goal, lemma });
    }

    fn trial(&mut self, sequent: &Sequent) -> Trial {
        if let Some(known) = self.trials.get(sequent) {
            return *known;
        }
        let trial = self.tester.trial(sequent);
        self.trials.insert(sequent.clone(), trial);
        trial
    }

    fn tried(&mut self, equation: &Equation) -> Trial {
        self.spend(equation.parts().count() * 2);
        equation.conjecture().map_or(Trial::Refuted, |conjecture| self.trial(&conjecture))
    }

    fn passes(&mut self, equation: &Equation) -> bool {
        self.has_work() && self.tried(equation) == Trial::Passed
    }

    fn with_theory<R>(&mut self, goal: &Sequent, work: impl FnOnce(&mut Self, &mut Theory) -> R) -> R {
        if self.explored.len() < SURVEYED_GOALS && !self.explored.contains(goal) {
            self.explored.push(goal.clone());
        }
        let signature =
            Signature::new(goal, &self.above, &operations(&self.library.relation, goal), self.bank_room());
        let mut theory = self.theories.remove(&signature).unwrap_or_else(|| Theory::new(&signature));
        let result = work(self, &mut theory);
        self.theories.insert(signature, theory);
        result
    }

    fn bank_room(&self) -> usize {
        self.effort.scale(BANK_TERMS).min(MOST_BANK_TERMS) as usize
    }

    fn spend(&mut self, work: usize) {
        self.work += work as u64;
    }

    fn work_done(&self) -> u64 {
        self.work + self.tester.data.calls / CALLS_IN_A_UNIT
    }

    fn work_left(&self) -> u64 {
        self.most_work.saturating_sub(self.work_done())
    }

    fn has_work(&self) -> bool {
        self.work_done() < self.most_work && self.library.relation.budget.check().is_ok()
    }

    /// Runs a `search` that uses `levels` of lemmas, with at most so much of the `work` that is left.
    fn within<R>(&mut self, work: u64, levels: u32, search: impl FnOnce(&mut Self) -> R) -> R {
        let outer = (self.most_work, self.levels);
        (self.most_work, self.levels) = (self.most_work.min(self.work_done().saturating_add(work)), levels);
        let result = search(self);
        (self.most_work, self.levels) = outer;
        result
    }
}
