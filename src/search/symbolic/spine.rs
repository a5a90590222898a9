//! The way from the root of a term to what it does next.

use crate::calculus::CalculusRef;
use crate::notation::{Passing, as_recursive};
use crate::term::{Frame, Kind, Note, Position, Term};

/// A subterm that is no value, with an evaluation context around it.
#[derive(Clone)]
pub struct Hole {
    pub term: Term,
    pub position: Position,
    /// The innermost frame around it.
    pub frame: Option<Frame>,
    /// Whether there is nothing around it but a context variable.
    pub is_root: bool,
}

impl Hole {
    /// Whether it is more than a match with some of its branches missing.
    pub fn is_whole_computation(&self) -> bool {
        let is_branch = |term: &Term| matches!(term.note(), Some(Note::Branch(..)));
        let ends_in_branch = self.term.children().last().is_some_and(is_branch);
        match &self.frame {
            Some(Frame::AppliedTo(next)) => !(is_branch(next) || ends_in_branch && *next == Term::identity()),
            _ => true,
        }
    }
}

/// Those around the next redex, the outermost first. The last is the redex.
pub fn holes(calculus: CalculusRef, mut term: &Term) -> Vec<Hole> {
    let mut found = Vec::new();
    let mut position = Position(0);
    let mut frame = None;
    while !term.is_value() {
        if !term.names_its_context() {
            found.push(Hole { term: term.clone(), position, frame, is_root: found.is_empty() });
        }
        let reached = if calculus.is_by_value() { term.children().len() } else { 1 };
        let Some(child) = term.children().iter().take(reached).position(|child| !child.is_value()) else {
            break;
        };
        frame = Frame::around(term, child);
        if frame.is_none() {
            break;
        }
        position = position.child(term, child);
        term = &term.children()[child];
    }
    found
}

/// The function of an application and its arguments, with no regard for a context variable.
pub fn spine(term: &Term) -> (&Term, Vec<&Term>) {
    let mut function = if term.names_its_context() { &term.children()[0] } else { term };
    let mut arguments = Vec::new();
    while let Kind::App([inner, argument]) = function.kind() {
        arguments.push(argument);
        function = inner;
    }
    arguments.reverse();
    (function, arguments)
}

/// The recursive function that `term` is about to enter, and its call with one argument.
pub fn entered(calculus: CalculusRef, term: &Term) -> Option<(Term, Term)> {
    let passing = Passing::of(calculus);
    let program = calculus.split(term.clone());
    let frames = if passing == Passing::ByName { 2 } else { 0 };
    let call =
        program.context.frames().take(frames).fold(program.focus.clone(), |term, frame| frame.plug(term));
    let Kind::App([function, _]) = call.kind() else { return None };
    as_recursive(function, passing).map(|_| (function.clone(), call.clone()))
}

/// The call of a recursive function that `term` is about to make, with all the arguments that are ready.
pub fn whole_call(calculus: CalculusRef, term: &Term) -> Option<Hole> {
    let (_, first) = entered(calculus, term)?;
    let mut outwards = holes(calculus, term).into_iter().rev().skip_while(|hole| hole.term != first);
    outwards.find(|hole| !matches!(&hole.frame, Some(Frame::AppliedTo(next)) if calculus.substitutes(next)))
}
