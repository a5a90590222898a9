//! What the search is asked about a claim, and what it answers.

use crate::calculus::{Goal, Label};
use crate::kernel::Owner;
use crate::limits::Limit;
use crate::search::derive::Relation;
use crate::search::polish::Length;
use crate::search::prove::{Attempt, Extension, Failure, Invented, Prover, Stuck, Written};
use crate::term::{Instance, Name};

pub struct Question<'a> {
    /// That of the claim.
    pub name: Name,
    pub relation: &'a Relation<'a>,
    pub goal: &'a Goal,
    pub written: &'a Written,
    /// One obligation to close, in place of all.
    pub only: Option<(Owner, Label)>,
    pub length: Length<'a>,
    /// Whether a numeral reads as a `Nat` where the claim stands.
    pub has_numbers: bool,
}

/// What the search adds to a claim, and the lemmas that it needs above it.
#[derive(Default)]
pub struct Proof {
    pub extension: Extension,
    pub lemmas: Vec<Invented>,
}

impl From<Extension> for Proof {
    fn from(extension: Extension) -> Proof {
        Proof { extension, lemmas: Vec::new() }
    }
}

pub enum Finding {
    Proof(Proof),
    Counterexample(Instance, Vec<Label>),
    Nothing(GaveUp),
}

/// Where the search was when it stopped.
#[derive(Clone, Debug, Default)]
pub struct GaveUp {
    /// `None` if it had nothing left to try.
    pub limit: Option<Limit>,
    pub pairs: usize,
    pub depth: usize,
    /// The refuter met every obligation, and none is a mismatch.
    pub exhausted: bool,
    pub blocked: Option<Goal>,
    /// The goal with types that the prover got no further with.
    pub stuck: Option<Box<Stuck>>,
    /// The first pairs of a relation, kept if the user stopped the search.
    pub partial: Extension,
}

pub fn answer(question: &Question, attempt: &mut Attempt) -> Result<(), Failure> {
    Prover::new(attempt).run(question.goal, question.written, question.only)
}
