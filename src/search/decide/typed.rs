//! The prover's turns where there are types. It closes only what a leaf closes.

use super::question::{Proof, Question};
use crate::calculus::{Label, Obligation};
use crate::kernel::{Derivation, Owner};
use crate::search::derive::{Memory, Relation, Search};
use crate::search::effort::Effort;
use crate::search::prove::{Extension, Stuck, Written};

pub struct TypedProver<'a>(&'a Question<'a>);

impl<'a> TypedProver<'a> {
    pub fn new(question: &'a Question<'a>) -> TypedProver<'a> {
        TypedProver(question)
    }

    pub fn round(&mut self, _: Effort) -> Option<Proof> {
        let leaf = Search::new(self.0.relation, &Memory::default()).leaf(self.0.goal)?;
        let derivations = Written::from_iter([((Owner::Goal, Label::Goal), leaf)]);
        Some(Extension { pairs: Vec::new(), derivations }.into())
    }

    pub fn stuck(&self) -> Option<Stuck> {
        None
    }
}

pub struct TypedDeriver<'a>(&'a Relation<'a>);

impl<'a> TypedDeriver<'a> {
    pub fn new(relation: &'a Relation<'a>) -> TypedDeriver<'a> {
        TypedDeriver(relation)
    }

    pub fn justify(&mut self, _: Owner, obligation: &Obligation, _: Effort) -> Option<Derivation> {
        Search::new(self.0, &Memory::default()).leaf(&obligation.goal)
    }
}

impl Search<'_> {
    pub fn derive_typed(&self, owner: Owner, obligation: &Obligation, effort: Effort) -> Option<Derivation> {
        TypedDeriver::new(self.relation).justify(owner, obligation, effort)
    }
}
