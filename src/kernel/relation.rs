//! Checking derivations against a relation, one obligation at a time.

use super::passive::{passive_rule, permits};
use super::{By, Debts, Defect, Derivation, Fault, Theorem, debts, is_instance, links, premises};
use crate::calculus::{CalculusRef, Goal, Mode, Obligation, Technique};
use crate::limits::Budget;
use crate::term::{Instance, Name, Term};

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
    /// The first technique that is not strong, if the obligation is passive.
    pub violation: Option<Technique>,
}

impl Edge {
    pub fn mode(&self) -> Mode {
        self.obligation.label.mode()
    }

    pub fn faults(&self) -> impl Iterator<Item = (&Line, &Fault)> {
        self.lines.iter().filter_map(|line| Some((line, line.fault.as_ref()?)))
    }

    /// Whether `line` is a step that the passive rule forbids here.
    pub fn is_violated_at(&self, line: &Line) -> bool {
        !permits(self.obligation.label, line)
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
    assumes: Vec<(Name, Goal)>,
}

impl Checked {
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
        &self.assumes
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
        self.check(Some(name), pair, debts(self.calculus, pair, self.budget), justify)
    }

    /// A claim owes its goal or, with terms `via` which it goes, each link. All are active.
    pub fn check_goal(
        &self,
        goal: &Goal,
        via: &[Term],
        justify: impl FnMut(&Obligation) -> Derivation,
    ) -> Checked {
        self.check(None, goal, Debts::of_claim(self.calculus, links(goal, via)), justify)
    }

    fn check(
        &self,
        name: Option<Name>,
        pair: &Goal,
        Debts { obligations, defect }: Debts,
        mut justify: impl FnMut(&Obligation) -> Derivation,
    ) -> Checked {
        let mut assumes = Vec::new();
        let edge = |obligation: Obligation| {
            let derivation = justify(&obligation);
            let lines = self.read(&obligation.goal, &derivation, name.is_none(), &mut assumes);
            let violation = passive_rule(obligation.label, &derivation, &lines);
            Edge { obligation, derivation, lines, violation }
        };
        let edges = obligations.into_iter().map(edge).collect();
        Checked { calculus: self.calculus, name, goal: pair.clone(), defect, edges, assumes }
    }

    /// How each step of `derivation` fares as a derivation of a claim's `goal`, the passive rule aside.
    pub fn lines(&self, goal: &Goal, derivation: &Derivation) -> Vec<Line> {
        self.read(goal, derivation, true, &mut Vec::new())
    }

    fn read(
        &self,
        goal: &Goal,
        derivation: &Derivation,
        is_goal: bool,
        assumes: &mut Vec<(Name, Goal)>,
    ) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut pending = vec![(0, 0, goal.clone(), derivation)];
        while let Some((depth, index, goal, derivation)) = pending.pop() {
            let given = derivation.premises();
            let needed = self.step(&goal, derivation.by(), assumes).and_then(|needed| {
                place_rule(derivation.by(), is_goal && depth == 0)?;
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

    /// The premises that one step leaves.
    pub fn premises(&self, goal: &Goal, by: &By) -> Result<Vec<Goal>, Fault> {
        self.step(goal, by, &mut Vec::new())
    }

    fn step(&self, goal: &Goal, by: &By, assumes: &mut Vec<(Name, Goal)>) -> Result<Vec<Goal>, Fault> {
        match by {
            By::Todo => Err(Fault::Todo),
            By::Name(name) => self.cite(goal, *name, assumes).map(|()| Vec::new()),
            By::Technique(technique, _)
                if self.calculus.has_technique(*technique) && !self.facts.allows(*technique) =>
            {
                Err(Fault::NotAllowed(Name::new(technique.name())))
            }
            By::Technique(technique, witness) => {
                self.budget.check()?;
                premises(self.calculus, *technique, witness.as_ref(), goal, self.budget)
            }
        }
    }

    fn cite(&self, goal: &Goal, name: Name, assumes: &mut Vec<(Name, Goal)>) -> Result<(), Fault> {
        match self.facts.cited(name)? {
            Cited::Pair(pair) if pair.stands_for(goal) => assumes.push((name, pair.clone())),
            Cited::Pair(_) => return Err(Fault::NotARenaming(name)),
            Cited::Lemma(lemma) if lemma.calculus() != self.calculus => {
                return Err(Fault::OtherCalculus(name));
            }
            Cited::Lemma(lemma) if self.gives(&lemma, goal) => {}
            Cited::Lemma(_) => {
                return Err(self.budget.check().map_or_else(Fault::from, |()| Fault::NotAnInstance(name)));
            }
        }
        Ok(())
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
