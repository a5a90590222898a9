//! The only code that can say "bisimilar" or "not bisimilar".
//!
//! [`Theorem`] and [`Refutation`] have private fields, so whatever holds one got it from
//! [`conclude`] or [`refute`], and each remembers the calculus and the pair that it is about.
//! Everything that proposes a proof may be clever and wrong.

pub mod context;
mod derivation;
mod divergence;
mod fault;
mod lemma;
mod links;
mod obligations;
mod owner;
mod passive;
mod refutation;
mod relation;
mod rules;
mod separation;
pub mod state;
mod theorem;
pub mod typed;
pub mod typing;

pub use derivation::{By, Derivation, Usage, Witness};
pub use divergence::diverges;
pub use fault::Fault;
pub use lemma::is_instance;
pub use links::links;
pub use obligations::{Debts, Defect, debts};
pub use owner::Owner;
pub use passive::operations_taken_out;
pub use refutation::{Refutation, Stage, refute};
pub use relation::{Checked, Cited, Edge, Facts, Kernel, Line, place_rule};
pub use rules::{contracted, premises};
pub use separation::{Separation, Surroundings, separate};
pub use theorem::{Theorem, conclude};

#[cfg(test)]
mod tests;
