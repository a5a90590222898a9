//! Checking derivations against a relation, one obligation at a time.

use super::obligations::reading_and_debts;
use super::passive::{passive_rule, permits};
use super::typed::{self, Step};
use super::{By, Debts, Defect, Derivation, Fault, Theorem, is_instance, links, premises};
use crate::calculus::{CalculusRef, Goal, Mode, Obligation, Technique};
use crate::limits::Budget;
use crate::term::{Instance, Name, Term};
use crate::values::Sequent;

/// What a name in a derivation stands for.
pub enum Cited<'a> {
    Pair(&'a Goal),
    Lemma(Theorem),
}

/// The claim's surroundings. The kernel takes none of this on trust: a lemma is a
/// [`Theorem`], an instance is applied and compared, and [`conclude`](super::conclude) makes sure that each
/// cited pair was itself checked.
pub trait Facts {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault>;
    /// Proposes the instance that takes `law` to `goal`.
    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance>;
    fn allows(&self, technique: Technique) -> bool;
}

/// One step of a derivation, with the goal that it concludes.
#[derive(Clone, Debug)]
pub struct Line {
    pub depth: usize,
    /// Its number among the [steps](Derivation::steps) of the derivation.
    pub index: usize,
    pub goal: Goal,
    pub by: By,
    pub fault: Option<Fault>,
}

/// An obligation and the kernel's reading of its derivation.
#[derive(Clone, Debug)]
pub struct Edge {
    pub obligation: Obligation,
    pub derivation: Derivation,
    /// A conclusion comes before its premises. Nothing is listed above a step that fails.
    pub lines: Vec<Line>,
    /// The first technique that is not strong, if the obligation is passive; or `induction`, if its hypothesis is misused.
    pub violation: Option<Technique>,
}

impl Edge {
    pub fn mode(&self) -> Mode {
        self.obligation.label.mode()
    }

    pub fn faults(&self) -> impl Iterator<Item = (&Line, &Fault)> {
        self.lines.iter().filter_map(|line| Some((line, line.fault.as_ref()?)))
    }

    /// Whether `line` is a step that the passive rule or the order of an induction forbids here.
    pub fn is_violated_at(&self, line: &Line) -> bool {
        !permits(self.obligation.label, line) || line.fault == Some(Fault::NotSmaller)
    }

    pub fn is_closed(&self) -> bool {
        self.violation.is_none() && self.faults().next().is_none()
    }
}

/// A pair of the relation, or a claim's goal, with everything that it owes.
#[derive(Debug)]
pub struct Checked {
    pub(super) calculus: CalculusRef,
    /// `None` for a goal, which owes only its links and so can never be cited.
    pub(super) name: Option<Name>,
    goal: Goal,
    defect: Option<Defect>,
    edges: Vec<Edge>,
    assumes: Assumed,
    /// The sequent that a pair with types was read as.
    pub(super) reading: Option<Sequent>,
}

/// The pairs that derivations cite, and the sequents that those with types were read as.
#[derive(Debug, Default)]
struct Assumed {
    pairs: Vec<(Name, Goal)>,
    readings: Vec<(Name, Sequent)>,
}

impl Checked {
    /// A claim's goal with `todo` for each link, for a calculus whose proofs are no derivations.
    pub fn unjustified(calculus: CalculusRef, goal: &Goal, via: &[Term]) -> Checked {
        let edge = |obligation: Obligation| {
            let goal = obligation.goal.clone();
            let line = Line { depth: 0, index: 0, goal, by: By::Todo, fault: Some(Fault::Todo) };
            Edge { obligation, derivation: Derivation::todo(), lines: vec![line], violation: None }
        };
        let edges = links(goal, via).into_iter().map(edge).collect();
        let assumes = Assumed::default();
        Checked { calculus, name: None, goal: goal.clone(), defect: None, edges, assumes, reading: None }
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    pub fn defect(&self) -> Option<Defect> {
        self.defect
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The pairs of the relation that its derivations rest on.
    pub fn assumes(&self) -> &[(Name, Goal)] {
        &self.assumes.pairs
    }

    pub(super) fn assumed_readings(&self) -> &[(Name, Sequent)] {
        &self.assumes.readings
    }

    pub fn is_closed(&self) -> bool {
        self.defect.is_none() && self.edges.iter().all(Edge::is_closed)
    }
}

#[derive(Clone, Copy)]
pub struct Kernel<'a> {
    pub calculus: CalculusRef,
    pub facts: &'a dyn Facts,
    pub budget: &'a Budget,
}

impl Kernel<'_> {
    /// Checks the derivation that `justify` gives for each obligation of a pair.
    pub fn check_pair(
        &self,
        name: Name,
        pair: &Goal,
        justify: impl FnMut(&Obligation) -> Derivation,
    ) -> Checked {
        let (reading, debts) = reading_and_debts(self.calculus, pair, self.budget);
        Checked { reading, ..self.check(Some(name), pair, debts, justify) }
    }

    /// A claim owes its goal or, with terms `via` which it goes, each link. All are active.
    pub fn check_goal(
        &self,
        goal: &Goal,
        via: &[Term],
        justify: impl FnMut(&Obligation) -> Derivation,
    ) -> Checked {
        self.check(None, goal, Debts::of_claim(self.calculus, goal, via), justify)
    }

    fn check(
        &self,
        name: Option<Name>,
        pair: &Goal,
        Debts { obligations, defect }: Debts,
        mut justify: impl FnMut(&Obligation) -> Derivation,
    ) -> Checked {
        let mut assumes = Assumed::default();
        let edge = |obligation: Obligation| {
            let derivation = justify(&obligation);
            let lines = self.read(&obligation.goal, &derivation, name.is_none(), &mut assumes);
            let is_circular = lines.iter().any(|line| line.fault == Some(Fault::NotSmaller));
            let violation = passive_rule(obligation.label, &derivation, &lines)
                .or(is_circular.then_some(Technique::Induction));
            Edge { obligation, derivation, lines, violation }
        };
        let edges = obligations.into_iter().map(edge).collect();
        Checked { calculus: self.calculus, name, goal: pair.clone(), defect, edges, assumes, reading: None }
    }

    /// How each step of `derivation` fares as a derivation of a claim's `goal`, the passive rule aside.
    pub fn lines(&self, goal: &Goal, derivation: &Derivation) -> Vec<Line> {
        self.read(goal, derivation, true, &mut Assumed::default())
    }

    fn read(&self, goal: &Goal, derivation: &Derivation, is_goal: bool, assumes: &mut Assumed) -> Vec<Line> {
        // A header that cannot be read fails the first step.
        let root = typed::opened(self.calculus, goal).unwrap_or_else(|_| goal.clone());
        let mut lines = Vec::new();
        let mut pending = vec![(0, 0, root, derivation)];
        while let Some((depth, index, goal, derivation)) = pending.pop() {
            let given = derivation.premises();
            let needed = self.step(&goal, derivation.by(), is_goal, assumes).and_then(|needed| {
                place_rule(derivation.by(), is_goal && depth == 0)?;
                typed::place_rule(&goal, derivation.by(), is_goal)?;
                let count = Fault::PremiseCount { needed: needed.len(), given: given.len() };
                if needed.len() == given.len() { Ok(needed) } else { Err(count) }
            });
            let fault = needed.as_ref().err().cloned();
            let mut end = index + derivation.size();
            let premises = needed.unwrap_or_default().into_iter().zip(given);
            for (premise, derivation) in premises.rev() {
                end -= derivation.size();
                pending.push((depth + 1, end, premise, derivation));
            }
            lines.push(Line { depth, index, goal, by: derivation.by().clone(), fault });
        }
        lines
    }

    /// The premises that one step leaves, wherever it may stand.
    pub fn premises(&self, goal: &Goal, by: &By) -> Result<Vec<Goal>, Fault> {
        self.step(goal, by, true, &mut Assumed::default())
    }

    fn step(
        &self,
        goal: &Goal,
        by: &By,
        is_of_claim: bool,
        assumes: &mut Assumed,
    ) -> Result<Vec<Goal>, Fault> {
        match by {
            By::Todo => Err(Fault::Todo),
            By::Name(name) => self.cite(goal, *name, is_of_claim, assumes),
            By::Technique(technique, witness) => {
                let exists = self.calculus.has_technique(*technique) || Technique::TYPED.contains(technique);
                if exists && !self.facts.allows(*technique) {
                    return Err(Fault::NotAllowed(Name::new(technique.name())));
                }
                self.budget.check()?;
                match goal.is_typed() {
                    true if !exists => Err(Fault::NotInCalculus(*technique)),
                    true => self.typed(goal, |step| step.technique(*technique, witness.as_ref())),
                    false => premises(self.calculus, *technique, witness.as_ref(), goal, self.budget),
                }
            }
        }
    }

    fn cite(
        &self,
        goal: &Goal,
        name: Name,
        is_of_claim: bool,
        assumes: &mut Assumed,
    ) -> Result<Vec<Goal>, Fault> {
        let has_hypothesis = goal.sequent().is_some_and(|sequent| sequent.hypothesis.is_some());
        if has_hypothesis && name == typed::hypothesis_name() {
            return self.typed(goal, |step| step.lemma(name));
        }
        match self.facts.cited(name)? {
            Cited::Pair(pair) => {
                let opened = typed::opened(self.calculus, pair)?;
                let premises = match goal.is_typed() || pair.is_typed() {
                    true => self.typed(goal, |step| step.pair(name, &opened, is_of_claim))?,
                    false => pair.stands_for(goal).then(Vec::new).ok_or(Fault::NotARenaming(name))?,
                };
                assumes.pairs.push((name, pair.clone()));
                assumes.readings.extend(opened.sequent().map(|sequent| (name, sequent.clone())));
                Ok(premises)
            }
            Cited::Lemma(lemma) if lemma.calculus() != self.calculus => Err(Fault::OtherCalculus(name)),
            Cited::Lemma(lemma) if goal.is_typed() || lemma.goal().is_typed() => {
                self.typed(goal, |step| step.lemma(name))
            }
            Cited::Lemma(lemma) if self.gives(&lemma, goal) => Ok(Vec::new()),
            Cited::Lemma(_) => {
                Err(self.budget.check().map_or_else(Fault::from, |()| Fault::NotAnInstance(name)))
            }
        }
    }

    /// A case whose facts clash owes nothing.
    fn typed(
        &self,
        goal: &Goal,
        rule: impl FnOnce(Step) -> Result<Vec<Sequent>, Fault>,
    ) -> Result<Vec<Goal>, Fault> {
        let premises = rule(Step { kernel: self, goal: &typed::sequent_of(self.calculus, goal)? })?;
        Ok(premises.into_iter().filter_map(|premise| typed::as_goal(self.calculus, premise)).collect())
    }

    fn gives(&self, lemma: &Theorem, goal: &Goal) -> bool {
        let proposed = self.facts.instance(lemma.goal(), goal);
        proposed.is_some_and(|instance| is_instance(self.calculus, lemma.goal(), &instance, goal))
    }
}

/// `unknowns` stands only at the root of a goal's derivation.
pub fn place_rule(by: &By, is_root_of_goal: bool) -> Result<(), Fault> {
    match by.technique() {
        Some(Technique::Unknowns) if !is_root_of_goal => {
            Err(Fault::Unfit("`unknowns` can only be the first step of a goal"))
        }
        _ => Ok(()),
    }
}
