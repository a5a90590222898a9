//! A written derivation that did not fit, and what `prove` put in its place.

use crate::calculus::Label;
use crate::kernel::{Derivation, Owner};

#[derive(Clone, Debug)]
pub struct Repair {
    pub owner: Owner,
    pub label: Label,
    pub stale: Derivation,
    /// `None` if the obligation is not owed.
    pub new: Option<Derivation>,
}
