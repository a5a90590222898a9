//! The laws that may be cited: the user's earlier claims, and the lemmas that have been invented.

use super::rule::Rule;
use super::staples::condition;
use crate::calculus::{Goal, Header, Label, Obligation, Technique};
use crate::kernel::typed::{sequent_of, shown_sides};
use crate::kernel::{Cited, Derivation, Facts, Fault, Kernel, Owner, Theorem, conclude};
use crate::notation::{self, Operator, Passing};
use crate::search::derive::Relation;
use crate::search::prove::{Extension, Invented};
use crate::term::{Instance, Name};
use crate::values::Sequent;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub struct Library<'a> {
    pub relation: Relation<'a>,
    claim: Name,
    invented: Vec<(Invented, Theorem)>,
    conjectures: FxHashSet<Sequent>,
    rules: Vec<Rc<Rule>>,
    /// The earlier claims that have been read.
    read: FxHashSet<Name>,
    /// Whether each is proved, as an equation. It is asked only of one that would be of use, since it may mean a wait.
    verdicts: RefCell<FxHashMap<Name, bool>>,
    /// Laws that a proof is trying to do without.
    pub hidden: FxHashSet<Name>,
}

impl<'a> Library<'a> {
    pub fn new(relation: Relation<'a>, claim: Name) -> Library<'a> {
        let (invented, conjectures, rules, read, verdicts, hidden) = Default::default();
        Library { relation, claim, invented, conjectures, rules, read, verdicts, hidden }
    }

    /// Takes in the earlier claims that may bear on `goal`.
    pub fn read_claims(&mut self, goal: &Goal) {
        for name in self.relation.lemma_names(goal) {
            if let Some(law) = self.relation.statement(name).filter(|law| law.is_typed()).cloned()
                && self.read.insert(name)
            {
                self.add_rules(name, &law);
            }
        }
    }

    fn add_rules(&mut self, name: Name, law: &Goal) {
        let sequent = sequent_of(self.relation.calculus, law).ok().map(Arc::new);
        self.rules.extend(sequent.iter().flat_map(|law| Rule::both(name, law)));
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rc<Rule>> {
        self.rules.iter().filter(|rule| !self.hidden.contains(&rule.name))
    }

    pub fn holds(&self, rule: &Rule) -> bool {
        let verdict = || matches!(self.cited(rule.name), Ok(Cited::Lemma(theorem)) if theorem.is_equation());
        self.allows(Technique::Rewrite)
            && (rule.is_hypothesis() || *self.verdicts.borrow_mut().entry(rule.name).or_insert_with(verdict))
    }

    pub fn has(&self, conjecture: &Sequent) -> bool {
        self.conjectures.contains(conjecture)
    }

    /// The claim that a user would write for `conjecture`, and what the kernel reads it as.
    pub fn state(&self, conjecture: &Sequent) -> Option<(Goal, Sequent)> {
        let calculus = self.relation.calculus;
        let conditions = conjecture.facts.iter().map(|fact| condition(fact, Passing::of(calculus)));
        let condition =
            conditions.rev().reduce(|rest, first| notation::connective(Operator::And, first, &rest));
        let header = Header { variables: conjecture.variables.clone(), condition };
        let goal = Goal::typed(header, shown_sides(calculus, conjecture));
        let sequent = sequent_of(calculus, &goal).ok()?;
        (goal.is_typed() && sequent.equation().is_some()).then_some((goal, sequent))
    }

    /// Whether the kernel accepts the proof of `goal`, which states `conjecture`.
    pub fn add(&mut self, conjecture: &Sequent, goal: Goal, derivation: Derivation) -> bool {
        let is_accepted = self.adopt(goal, proof_by(derivation)).is_some();
        is_accepted && self.conjectures.insert(conjecture.clone())
    }

    pub fn adopt(&mut self, goal: Goal, proof: Extension) -> Option<Name> {
        let theorem = self.check(&goal, &proof)?;
        let is_free = |name: &Name| {
            let is_taken = self.relation.get(*name).is_some() || self.relation.statement(*name).is_some();
            !is_taken && self.find(*name).is_none()
        };
        let name =
            (self.invented.len() + 1..).map(|it| Name::new(&format!("{}_{it}", self.claim))).find(is_free)?;
        if theorem.is_equation() {
            self.add_rules(name, &goal);
        }
        self.invented.push((Invented { name, goal, proof }, theorem));
        Some(name)
    }

    fn check(&self, goal: &Goal, proof: &Extension) -> Option<Theorem> {
        let facts = WithPairs { library: self, pairs: &proof.pairs };
        let kernel = Kernel { facts: &facts, ..self.kernel() };
        let justify = |owner: Owner| {
            move |it: &Obligation| {
                proof.derivations.get(&(owner, it.label)).cloned().unwrap_or_else(Derivation::todo)
            }
        };
        let pairs = proof
            .pairs
            .iter()
            .map(|(name, pair)| kernel.check_pair(*name, pair, justify(Owner::Pair(*name))));
        let pairs: Vec<_> = pairs.collect();
        conclude(&kernel.check_goal(goal, &[], justify(Owner::Goal)), pairs.iter())
    }

    pub fn kernel(&self) -> Kernel<'_> {
        Kernel { facts: self, ..self.relation.kernel() }
    }

    fn find(&self, name: Name) -> Option<&(Invented, Theorem)> {
        self.invented.iter().find(|(lemma, _)| lemma.name == name)
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.invented.iter().map(|(lemma, _)| lemma.name)
    }

    /// The invented lemmas that `proof` rests on, each after those that it cites.
    pub fn needed_by(&self, proof: &Extension) -> Vec<Invented> {
        let cited =
            |proof: &Extension| proof.derivations.values().flat_map(Derivation::names).collect::<Vec<_>>();
        let mut wanted = cited(proof);
        let mut needed = Vec::new();
        for (lemma, _) in self.invented.iter().rev() {
            if wanted.contains(&lemma.name) {
                wanted.extend(cited(&lemma.proof));
                needed.push(lemma.clone());
            }
        }
        needed.reverse();
        needed
    }
}

pub fn proof_by(derivation: Derivation) -> Extension {
    Extension {
        pairs: Vec::new(),
        derivations: [((Owner::Goal, Label::Goal), derivation)].into_iter().collect(),
    }
}

impl Facts for Library<'_> {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
        match self.find(name) {
            Some((_, theorem)) => Ok(Cited::Lemma(theorem.clone())),
            None => self.relation.cited(name),
        }
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance> {
        self.relation.instance(law, goal)
    }

    fn allows(&self, technique: Technique) -> bool {
        self.relation.allows(technique)
    }
}

/// What the proof of one lemma may cite.
struct WithPairs<'a> {
    library: &'a Library<'a>,
    pairs: &'a [(Name, Goal)],
}

impl Facts for WithPairs<'_> {
    fn cited(&self, name: Name) -> Result<Cited<'_>, Fault> {
        match self.pairs.iter().find(|(own, _)| *own == name) {
            Some((_, pair)) => Ok(Cited::Pair(pair)),
            None => self.library.cited(name),
        }
    }

    fn instance(&self, law: &Goal, goal: &Goal) -> Option<Instance> {
        self.library.instance(law, goal)
    }

    fn allows(&self, technique: Technique) -> bool {
        self.library.allows(technique)
    }
}
