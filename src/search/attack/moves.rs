//! The words of the game: what the context does, what a program answers, and what either holds.

use crate::limits::Limit;
use crate::term::{Context, Name, Pair, Side, Term, Type};
use std::fmt;
use std::ops::Range;

/// A move of the context. Its values are data. Whatever stands where the type has a function means a fresh [`Callback`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// Runs the sides, with these values for their variables.
    Start(Vec<Term>),
    /// Calls a [`Held`] function, by its place.
    Call(usize, Term),
    /// Returns to the latest call that waits.
    Return(Term),
}

/// What a side does after a move. In its value, each function is the name of a [`Held`] one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    Returned(Term),
    /// It calls a [`Callback`], by its place.
    Called(usize, Term),
    Diverges,
    Stopped(Limit),
}

impl Reply {
    pub fn value(&self) -> Option<&Term> {
        match self {
            Reply::Returned(value) | Reply::Called(_, value) => Some(value),
            Reply::Diverges | Reply::Stopped(_) => None,
        }
    }
}

/// A function that the sides have given to the context.
#[derive(Clone, Debug)]
pub struct Held {
    pub name: Name,
    pub argument: Type,
    pub result: Type,
    /// A side that was out of the play by then has none.
    pub closures: Pair<Option<Term>>,
}

/// A function of the context. To the sides it is the variable `name`.
#[derive(Clone, Debug)]
pub struct Callback {
    pub name: Name,
    /// The name, without the number that sets it apart.
    pub(super) stem: Name,
    pub argument: Type,
    pub result: Type,
}

/// A call of a [`Callback`] that has not returned.
#[derive(Clone, Debug)]
pub struct Waiting {
    pub callback: usize,
    pub argument: Term,
    /// The type of the value to return.
    pub expects: Type,
    /// What each side will do with it.
    pub rests: Pair<Option<Context>>,
    pub(super) caller: Running,
}

/// A call by the context, as far as its result needs it.
#[derive(Clone, Debug)]
pub(super) struct Running {
    pub result: Type,
    /// What to call the result, if it is a function with no name.
    pub stem: Name,
}

/// A move, and what came of it.
#[derive(Clone, Debug)]
pub struct Turn {
    /// With its callbacks named.
    pub played: Move,
    /// A side that is out of the play has none.
    pub replies: Pair<Option<Reply>>,
    /// The places of the callbacks in the move.
    pub made: Range<usize>,
    /// The places of the held functions in the reply.
    pub received: Range<usize>,
    /// The type of the value in the reply with which the play goes on.
    pub(super) gives: Option<Type>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Unstarted,
    /// The sides have answered alike.
    Alike,
    /// They have differed. This side goes on, and has calls to finish.
    Parted(Side),
    /// They have differed, and this side has finished every call.
    Won(Side),
    /// No side can go on.
    Over,
}

/// Why a move cannot be played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Illegal {
    Unstarted,
    Started,
    Over,
    /// There are so many variables.
    Variables(usize),
    NoSuchFunction,
    NothingWaits,
    NotOfType(Type),
}

impl fmt::Display for Illegal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Illegal::Unstarted => f.write_str("the play has not started"),
            Illegal::Started => f.write_str("the play has started already"),
            Illegal::Over => f.write_str("neither side can go on"),
            Illegal::Variables(count) => write!(f, "each variable needs a value, and there are {count}"),
            Illegal::NoSuchFunction => f.write_str("the context holds no such function"),
            Illegal::NothingWaits => f.write_str("no call waits for a value"),
            Illegal::NotOfType(expected) => write!(f, "this needs a value of type {expected}"),
        }
    }
}
