//! The ways in which a program can fail to step.

use super::Outcome;
use crate::term::{Context, Name, Term};

#[derive(Clone, Debug)]
pub enum NormalForm {
    /// `v`; in `callcc`, a bare one.
    Value(Term),
    /// `F[x v]`
    OpenStuck { context: Context, head: Name, argument: Term },
    /// `x t1 .. tn`, the open-stuck term of the calculi by name. `spine` is `_ t1 .. tn`.
    Neutral { head: Name, spine: Context },
    /// `E[shift v]`
    ControlStuck { context: Context, argument: Term },
    /// `F[do l v]`, where `F` does not handle `l`.
    Unhandled { context: Context, label: Name, argument: Term },
    /// `c[v]`
    ContextStuck { context: Name, value: Term },
}

impl NormalForm {
    pub fn outcome(&self) -> Outcome {
        match self {
            NormalForm::Value(_) => Outcome::Value,
            NormalForm::OpenStuck { .. } | NormalForm::Neutral { .. } => Outcome::OpenStuck,
            NormalForm::ControlStuck { .. } | NormalForm::Unhandled { .. } => Outcome::ControlStuck,
            NormalForm::ContextStuck { .. } => Outcome::ContextStuck,
        }
    }
}

/// The unknown on which the next step depends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocker {
    Term(Name),
    Context(Name),
    /// In a pair with types: a variable, which stands for many values.
    Value,
    /// In `ml`: the result would have more bits than an integer may.
    TooLarge,
}

impl Blocker {
    pub fn name(self) -> Name {
        match self {
            Blocker::Term(name) | Blocker::Context(name) => name,
            Blocker::Value | Blocker::TooLarge => Name::hole(),
        }
    }
}

impl std::fmt::Display for Blocker {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Blocker::Term(name) => write!(f, "waits for the unknown term ?{name}"),
            Blocker::Value => f.write_str("waits for the value of a variable"),
            Blocker::TooLarge => write!(f, "needs an integer of more than {} bits", super::ml::MOST_BITS),
            Blocker::Context(name) => write!(f, "waits for the unknown context ?{name}"),
        }
    }
}
