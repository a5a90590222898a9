//! The prover's turns where there are types, or data that only a typed relation can follow.

use super::question::{GaveUp, Proof, Question};
use super::rounds::round;
use crate::calculus::{Goal, Label, Mode, Obligation};
use crate::kernel::{By, Derivation, Kernel, Owner, debts};
use crate::search::derive::{Memory, Relation, Search};
use crate::search::effort::{Effort, UNTYPED_EFFORT};
use crate::search::induct::Inductor;
use crate::search::prove::{Extension, Stuck, Written};
use crate::search::refute::is_plainly_false;
use crate::search::symbolic;
use crate::term::Name;

/// Keeps its lemmas and its tests from one turn to the next.
pub struct TypedProver<'a> {
    question: &'a Question<'a>,
    inductor: Inductor<'a>,
    /// What is written, with its witnesses.
    written: Written,
}

impl<'a> TypedProver<'a> {
    pub fn new(question: &'a Question<'a>) -> TypedProver<'a> {
        let inductor = Inductor::new(question.relation, question.name);
        TypedProver { question, inductor, written: with_witnesses(question) }
    }

    pub fn round(&mut self, effort: Effort) -> Option<Proof> {
        let Question { relation, goal, only, .. } = *self.question;
        let extension = only
            .and_then(|key| self.one_obligation(key, effort))
            .or_else(|| symbolic::prove(&mut self.inductor, relation, goal, &self.written, effort))
            .or_else(|| self.without_types(effort))?;
        let extension = wanted_part(extension, only);
        Some(Proof { lemmas: self.inductor.invented(&extension), extension })
    }

    pub fn stuck(&self) -> Option<Stuck> {
        self.inductor.stuck()
    }

    /// It may have a derivation where the rest of the claim has none.
    fn one_obligation(&mut self, key @ (owner, label): (Owner, Label), effort: Effort) -> Option<Extension> {
        self.written.get(&key).is_none_or(|sketch| *sketch.by() == By::Todo).then_some(())?;
        let obligation = obligations(self.question, owner).into_iter().find(|it| it.label == label)?;
        let found =
            symbolic::justify(&mut self.inductor, self.question.relation, owner, &obligation, effort)?;
        Some(Extension { pairs: Vec::new(), derivations: Written::from_iter([(key, found)]) })
    }

    /// A claim may hold of all values, for a reason that only the untyped prover knows. That is then a lemma.
    fn without_types(&mut self, effort: Effort) -> Option<Extension> {
        let Question { relation, goal, .. } = *self.question;
        let general = &Goal::new(goal.sides().clone());
        let is_bare = self.written.is_empty() && relation.pairs().next().is_none();
        if !is_bare || effort > UNTYPED_EFFORT || !goal.is_typed() {
            return None;
        }
        (!is_plainly_false(relation.calculus, general, relation.budget)).then_some(())?;
        let question = Question { goal: general, only: None, ..*self.question };
        let proof = round(&question, &Memory::default(), effort, &mut GaveUp::default()).ok()?;
        let name = self.inductor.adopt(general.clone(), proof)?;
        let kernel = Kernel { facts: self.inductor.facts(), ..relation.kernel() };
        kernel.premises(goal, &By::Name(name)).ok().filter(Vec::is_empty)?;
        let derivations = Written::from_iter([((Owner::Goal, Label::Goal), Derivation::cite(name))]);
        Some(Extension { pairs: Vec::new(), derivations })
    }
}

fn obligations(Question { relation, goal, .. }: &Question, owner: Owner) -> Vec<Obligation> {
    let owed = |pair| debts(relation.calculus, pair, relation.budget).obligations;
    match owner {
        Owner::Goal => vec![Obligation { label: Label::Goal, goal: Goal::clone(goal) }],
        Owner::Pair(name) => relation.get(name).map(owed).unwrap_or_default(),
    }
}

fn with_witnesses(question: &Question) -> Written {
    let memory = Memory::default();
    let search = Search::new(question.relation, &memory);
    let mut written = question.written.clone();
    for ((owner, label), sketch) in written.iter_mut().filter(|(_, it)| it.steps().any(By::lacks_witness)) {
        if let Some(owed) = obligations(question, *owner).iter().find(|owed| owed.label == *label) {
            *sketch = search.complete(&owed.goal, sketch);
        }
    }
    written
}

/// Where `only` one obligation is asked for, that one and the new pairs.
fn wanted_part(Extension { pairs, mut derivations }: Extension, only: Option<(Owner, Label)>) -> Extension {
    let is_new = |owner: Owner| pairs.iter().any(|(name, _)| Owner::Pair(*name) == owner);
    derivations.retain(|key, _| only.is_none_or(|only| only == *key) || is_new(key.0));
    Extension { pairs, derivations }
}

/// Derives obligations from a fixed relation and the earlier claims. It invents no lemma and no pair.
pub struct TypedDeriver<'a> {
    relation: &'a Relation<'a>,
    inductor: Inductor<'a>,
}

impl<'a> TypedDeriver<'a> {
    pub fn new(relation: &'a Relation<'a>) -> TypedDeriver<'a> {
        TypedDeriver { relation, inductor: Inductor::new(relation, Name::hole()).without_inventing() }
    }

    /// A derivation that the obligation permits, with up to so much `effort`.
    fn derive(&mut self, owner: Owner, obligation: &Obligation, effort: Effort) -> Option<Derivation> {
        let justify = |level| symbolic::justify(&mut self.inductor, self.relation, owner, obligation, level);
        (0..=effort.0).map(Effort).find_map(justify)
    }

    /// For `check`: before it gives up, it tries what would be a violation.
    pub fn justify(&mut self, owner: Owner, obligation: &Obligation, effort: Effort) -> Option<Derivation> {
        self.derive(owner, obligation, effort).or_else(|| {
            let active = Obligation { label: Label::Step, goal: obligation.goal.clone() };
            (obligation.label.mode() == Mode::Passive).then(|| self.derive(owner, &active, Effort(0)))?
        })
    }
}
