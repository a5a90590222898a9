//! The search itself: run both sides of a goal, and try each tactic in turn.

use super::laws::Named;
use super::limits::{DEPTH, EQUATION_WORK, FUEL, GOAL_WORK, GUESS_SHARE, NESTING, PLAIN_SHARE, WORK};
use super::loops::Loop;
use super::place::Place;
use super::relate::Operator;
use super::spine::spine;
use super::view::{End, Run, View};
use crate::calculus::{CalculusRef, Goal, Label, Mode, Technique};
use crate::kernel::typed::sequent_of;
use crate::kernel::{By, Cited, Derivation, Facts, Fault, Kernel, Witness};
use crate::search::derive::Relation;
use crate::search::effort::Effort;
use crate::search::induct::Inductor;
use crate::search::prove::Stuck;
use crate::stack::deep;
use crate::term::{Instance, Kind, Name, Pair};
use crate::values::{Sequent, Value};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Why a goal has no derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// It seems to be false, so no other tactic need be tried.
    False,
    Open,
}

pub type Found = Result<Derivation, Miss>;

/// What a step that may have lost information says of its conclusion.
pub fn guessed<T>(found: Result<T, Miss>) -> Result<T, Miss> {
    found.map_err(|_| Miss::Open)
}

/// `found`, or what `otherwise` finds if the goal is still open.
pub fn or_else(found: Found, otherwise: impl FnOnce() -> Found) -> Found {
    if matches!(found, Err(Miss::Open)) { otherwise() } else { found }
}

/// How much a goal that was given up says about what is missing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Telling {
    DeadEnd,
    /// A loop has come round once.
    FirstReturn,
    /// An equation that rests on no guessed fact.
    Equation,
}

/// A pair that may be cited.
pub struct Assumed {
    pub name: Name,
    pub goal: Goal,
    pub sequent: Rc<Sequent>,
    pub derivations: Vec<(Label, Derivation)>,
}

/// A goal with a frame, and the runs of its sides.
pub struct Scene<'s> {
    pub view: &'s View<'s>,
    pub runs: &'s Pair<Run>,
    pub place: Place,
}

impl Scene<'_> {
    /// The value that each side waits for. Data that is compared with an abstraction counts too.
    pub fn waited(&self) -> Pair<Option<Value>> {
        let ends = self.at(self.ends());
        Pair::from_fn(|side| match (&self.runs[side].end, spine(&ends[side]), spine(&ends[side.other()])) {
            (End::Waits(value), ..) => Some(value.clone()),
            (End::Normal(_), (own, arguments), (other, _)) if arguments.is_empty() && other.is_lam() => {
                if let Kind::Var(name) = own.kind() {
                    self.view.splittable(*name)
                } else {
                    None
                }
            }
            _ => None,
        })
    }

    pub fn ends(&self) -> Pair<usize> {
        self.runs.map(|run| run.states.len() - 1)
    }

    pub fn at(&self, steps: Pair<usize>) -> Pair {
        Pair::from_fn(|side| self.runs[side].states[steps[side]].clone())
    }
}

pub struct Prover<'p, 'i> {
    pub inductor: &'p mut Inductor<'i>,
    pub relation: &'p Relation<'p>,
    pub calculus: CalculusRef,
    pub effort: Effort,
    pub work: u64,
    /// The pairs, lemmas and inductions that may stand around a new one.
    pub most_nesting: u64,
    pub pairs: Vec<Assumed>,
    pub may_add_pairs: bool,
    /// The earlier claims that have a frame.
    pub lemmas: Vec<Named>,
    /// The lemmas that were thought of here, each with its name if it is proved.
    pub conjectures: FxHashMap<Goal, Option<Named>>,
    pub loops: Vec<Loop>,
    /// The calls that goals have shown, from which relations between data are built.
    pub operators: Vec<Operator>,
    /// The most telling goal at which the search gave up.
    pub stuck: Option<(Telling, Stuck)>,
}

type Tactic<'p, 'i> = fn(&mut Prover<'p, 'i>, &Scene) -> Found;

impl<'p, 'i> Prover<'p, 'i> {
    pub fn new(
        inductor: &'p mut Inductor<'i>,
        relation: &'p Relation<'p>,
        goal: &Goal,
        effort: Effort,
    ) -> Self {
        let calculus = relation.calculus;
        let read = |goal| sequent_of(calculus, goal).ok().map(Rc::new);
        let assumed = |(name, goal): &'p (Name, Goal)| {
            Some(Assumed { name: *name, goal: goal.clone(), sequent: read(goal)?, derivations: Vec::new() })
        };
        let framed = |name| Some((name, read(relation.statement(name)?).filter(|law| law.frame.is_some())?));
        Prover {
            inductor,
            relation,
            calculus,
            effort,
            work: effort.scale(WORK),
            most_nesting: 0,
            pairs: relation.pairs().filter_map(assumed).collect(),
            may_add_pairs: true,
            lemmas: relation.lemma_names(goal).into_iter().filter_map(framed).collect(),
            conjectures: FxHashMap::default(),
            loops: Vec::new(),
            operators: Vec::new(),
            stuck: None,
        }
    }

    /// Allows more and more nesting, so that a plain proof is found before an intricate one.
    pub fn deepen(&mut self, goal: &Goal, place: &Place) -> Found {
        let mut found = Err(Miss::Open);
        for most_nesting in [0, 1, self.effort.scale(NESTING)] {
            found = or_else(found, || {
                self.most_nesting = most_nesting;
                self.conjectures.retain(|_, lemma| lemma.is_some());
                let share = self.work / [PLAIN_SHARE, GUESS_SHARE, 1][most_nesting.min(2) as usize];
                self.keeping(self.work - share, |prover| prover.solve(goal, place))
            });
        }
        found
    }

    pub fn solve(&mut self, goal: &Goal, place: &Place) -> Found {
        self.spend(GOAL_WORK)?;
        let mut view = View::of(self.calculus, goal);
        if view.is_equation() {
            return or_else(self.by_total_continuation(&view), || self.equate(&view));
        }
        if place.depth > DEPTH {
            return Err(Miss::Open);
        }
        let runs = self.runs(&mut view, place)?;
        let scene = Scene { view: &view, runs: &runs, place: place.clone() };
        self.note_operators(&scene);
        let tactics: [Tactic<'p, 'i>; 8] = [
            Self::by_meeting,
            Self::by_citing,
            Self::by_hypothesis,
            Self::by_equal_values,
            Self::by_lemmas,
            Self::by_shared_computation,
            Self::by_arguments,
            Self::by_loop,
        ];
        let mut found = Err(Miss::Open);
        for tactic in tactics {
            found = or_else(found, || deep(|| tactic(self, &scene)));
        }
        found
    }

    pub fn runs(&mut self, view: &mut View, place: &Place) -> Result<Pair<Run>, Miss> {
        let fuel = if self.allows(Technique::Red, place) { self.effort.scale(FUEL) } else { 0 };
        let runs = Pair::from_fn(|side| view.run(side, fuel, self.relation.budget));
        self.spend((runs.left.states.len() + runs.right.states.len()) as u64)?;
        Ok(runs)
    }

    fn equate(&mut self, view: &View) -> Found {
        if !self.inductor.looks_true(view.sequent) {
            return Err(Miss::False);
        }
        self.inductor.note_stuck(None);
        let found = self.inductor.prove(view.goal, self.effort);
        if found.is_none() {
            let telling = if view.sequent.facts.is_empty() { Telling::Equation } else { Telling::DeadEnd };
            let stuck =
                self.inductor.stuck().unwrap_or_else(|| Stuck { goal: view.goal.clone(), lemma: None });
            self.note(telling, stuck);
            self.spend(EQUATION_WORK)?;
        }
        found.ok_or(Miss::Open)
    }

    pub fn give_up_at(&mut self, telling: Telling, goal: &Goal) {
        self.note(telling, Stuck { goal: goal.clone(), lemma: None });
    }

    fn note(&mut self, telling: Telling, stuck: Stuck) {
        if self.stuck.as_ref().is_none_or(|(before, _)| *before < telling) {
            self.stuck = Some((telling, stuck));
        }
    }

    pub fn spend(&mut self, work: u64) -> Result<(), Miss> {
        self.work = self.work.saturating_sub(work);
        if self.work > 0 && self.relation.budget.check().is_ok() { Ok(()) } else { Err(Miss::Open) }
    }

    /// Runs `attempt` on a share of the work, so that a bad guess leaves some for the next.
    pub fn sparing<R>(&mut self, attempt: impl FnOnce(&mut Self) -> R) -> R {
        self.keeping(self.work - self.work / GUESS_SHARE, attempt)
    }

    /// The same for what is more than a guess.
    pub fn mostly<R>(&mut self, attempt: impl FnOnce(&mut Self) -> R) -> R {
        self.keeping(self.work / (GUESS_SHARE + 1), attempt)
    }

    fn keeping<R>(&mut self, kept: u64, attempt: impl FnOnce(&mut Self) -> R) -> R {
        self.work -= kept;
        let result = attempt(self);
        self.work += kept;
        result
    }

    pub fn allows(&self, technique: Technique, place: &Place) -> bool {
        let is_placed = match technique {
            Technique::Induction | Technique::Replace => place.is_of_claim,
            _ => place.mode == Mode::Active || technique.is_strong(),
        };
        is_placed && self.relation.allows(technique)
    }

    pub fn with_kernel<R>(&self, ask: impl FnOnce(Kernel) -> R) -> R {
        let facts = WithPairs { lemmas: self.inductor.facts(), pairs: &self.pairs };
        ask(Kernel { calculus: self.calculus, facts: &facts, budget: self.relation.budget })
    }

    pub fn premises(&mut self, goal: &Goal, by: &By, place: &Place) -> Result<Vec<Goal>, Miss> {
        if by.technique().is_some_and(|technique| !self.allows(technique, place)) {
            return Err(Miss::Open);
        }
        self.spend(GOAL_WORK)?;
        self.with_kernel(|kernel| kernel.premises(goal, by)).map_err(|_| Miss::Open)
    }

    /// The step `by`, with a derivation of each premise.
    pub fn step(&mut self, goal: &Goal, by: By, place: &Place) -> Found {
        let premises = self.premises(goal, &by, place)?;
        Ok(Derivation::new(by, self.solve_all(&premises, &place.above())?))
    }

    /// Equations are tested first, so that a false one is noticed before a hard goal is worked on.
    pub fn solve_all(&mut self, goals: &[Goal], place: &Place) -> Result<Vec<Derivation>, Miss> {
        if goals.iter().any(|goal| self.is_false_equation(goal)) {
            return Err(Miss::False);
        }
        goals.iter().map(|goal| self.solve(goal, place)).collect()
    }

    pub fn is_false_equation(&mut self, goal: &Goal) -> bool {
        goal.sequent().is_some_and(|sequent| sequent.frame.is_none() && !self.inductor.looks_true(sequent))
    }

    /// `red` by so many steps, and then what `rest` finds for the reduct.
    pub fn reduced(
        &mut self,
        scene: &Scene,
        steps: Pair<usize>,
        rest: impl FnOnce(&mut Self, &Goal) -> Found,
    ) -> Found {
        let steps = steps.map(|steps| *steps as u64);
        if steps == Pair::default() {
            return rest(self, scene.view.goal);
        }
        let by = By::Technique(Technique::Red, Some(Witness::Steps(steps)));
        let reduct = self.premises(scene.view.goal, &by, &scene.place)?.pop().ok_or(Miss::Open)?;
        Ok(after_steps(steps, rest(self, &reduct)?))
    }
}

/// Two uses of `red` in a row are one.
pub fn after_steps(steps: Pair<u64>, rest: Derivation) -> Derivation {
    match (rest.by(), rest.premises()) {
        (By::Technique(Technique::Red, Some(Witness::Steps(more))), [premise]) => {
            Derivation::red(Pair::from_fn(|side| steps[side] + more[side]), premise.clone())
        }
        _ => Derivation::red(steps, rest),
    }
}

struct WithPairs<'a> {
    lemmas: &'a dyn Facts,
    pairs: &'a [Assumed],
}

impl Facts for WithPairs<'_> {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
        match self.pairs.iter().find(|pair| pair.name == name) {
            Some(pair) => Ok(Cited::Pair(&pair.goal)),
            None => self.lemmas.cited(name),
        }
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance> {
        self.lemmas.instance(law, goal)
    }

    fn allows(&self, technique: Technique) -> bool {
        self.lemmas.allows(technique)
    }
}
