//! Facts about integers, and certificates that some of them cannot hold together.
//! Finding a certificate is the job of `search`. This layer only checks one.

mod certificate;
mod formula;
mod polynomial;

pub use certificate::{Certificate, Product};
pub use formula::{Facts, Formula};
pub use polynomial::{Atom, Monomial, Polynomial};
