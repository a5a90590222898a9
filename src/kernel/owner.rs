//! The goal and the pairs of a relation, as what owes obligations.

use crate::calculus::Label;
use crate::term::Name;

/// What owes an obligation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Goal,
    Pair(Name),
}

impl Owner {
    /// One of its obligations in words: `value of eta`.
    pub fn obligation(self, label: Label) -> String {
        match (self, label) {
            (Owner::Goal, Label::Link(_)) => format!("the link {label}"),
            (Owner::Goal, _) => "the goal".into(),
            (Owner::Pair(_), _) => format!("{label} of {self}"),
        }
    }
}

impl std::fmt::Display for Owner {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Owner::Goal => f.pad("goal"),
            Owner::Pair(name) => f.pad(name.as_str()),
        }
    }
}
