//! Lemmas that the search thinks of: those that it has proved, and the one that it lacks.

use super::attempt::Extension;
use crate::calculus::Goal;
use crate::term::Name;

#[derive(Clone, Debug)]
pub struct Invented {
    pub name: Name,
    /// As a user would state it.
    pub goal: Goal,
    pub proof: Extension,
}

#[derive(Clone, Debug)]
pub struct Stuck {
    pub goal: Goal,
    /// It has passed the tests, is not proved, and would help.
    pub lemma: Option<Goal>,
}
