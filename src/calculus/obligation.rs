//! What a pair owes, and the ways in which two normal forms can clash.

use super::Goal;
use crate::term::{Name, Pair, Program, Side};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    Goal,
    /// `goal1`, `goal2`, ..: the links of a chain.
    Link(usize),
    Step,
    Value,
    Body,
    Argument,
    /// `argument1`, `argument2`, ..
    NthArgument(usize),
    Context,
    Outer,
    /// `do l`: the call of an unknown function raises `l`.
    Do(Name),
}

impl Label {
    pub fn parse(text: &str) -> Option<Label> {
        use Label::*;
        if let Some(label) = text.strip_prefix("do ") {
            return Some(Do(Name::new(label)));
        }
        let fixed = [Goal, Step, Value, Body, Argument, Context, Outer];
        let number = |stem| text.strip_prefix(stem)?.parse().ok().filter(|n| *n > 0);
        let numbered = number("argument").map(NthArgument).or(number("goal").map(Link));
        fixed.into_iter().chain(numbered).find(|label| label.to_string() == text)
    }

    /// Whether a claim owes it, and not a pair.
    pub fn is_goal(self) -> bool {
        matches!(self, Label::Goal | Label::Link(_))
    }

    /// The test of two values is passive, and so is that of two contexts with an operation.
    pub fn mode(self) -> Mode {
        if matches!(self, Label::Value | Label::Do(_)) { Mode::Passive } else { Mode::Active }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Label::Goal => "goal",
            Label::Link(n) => return f.pad(&format!("goal{n}")),
            Label::Step => "step",
            Label::Value => "value",
            Label::Body => "body",
            Label::Argument => "argument",
            Label::NthArgument(n) => return f.pad(&format!("argument{n}")),
            Label::Context => "context",
            Label::Outer => "outer",
            Label::Do(label) => return f.pad(&format!("do {label}")),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Active,
    /// Strong techniques only.
    Passive,
}

impl Mode {
    pub fn name(self) -> &'static str {
        if self == Mode::Active { "active" } else { "passive" }
    }
}

#[derive(Clone, Debug)]
pub struct Obligation {
    pub label: Label,
    pub goal: Goal,
}

/// An obligation whose sides still share their contexts with the normal forms that owe it.
#[derive(Clone, Debug)]
pub struct Owed {
    pub label: Label,
    pub pair: Pair<Program>,
}

impl Owed {
    pub(super) fn of_terms(label: Label, terms: Pair) -> Owed {
        Owed { label, pair: Pair::new(terms.left.into(), terms.right.into()) }
    }

    pub fn plugged(&self) -> Pair {
        self.pair.map(Program::term)
    }

    /// The obligation, as `debtor` owes it.
    pub fn by(&self, debtor: &Goal) -> Obligation {
        Obligation { label: self.label, goal: debtor.with_sides(self.plugged()) }
    }
}

/// Why a pair is a mismatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clash {
    /// The normal forms are of different kinds.
    Kinds,
    /// They are stuck on different variables, or are different variables.
    Heads,
    ContextVariables(Pair<Name>),
    /// They raise different operations.
    Operations(Pair<Name>),
    /// One context is pure and the other has a reset.
    Resets {
        pure: Side,
    },
    /// The same variable has different numbers of arguments.
    Arities,
    /// One side diverges and the other has a normal form.
    Diverges(Side),
}
