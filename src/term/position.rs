//! Positions of subterms, by which witnesses point into a term without naming a variable.

use super::{Context, Frame, Program, Term};
use crate::stack::deep;

/// The number of a subterm in reading order, a term before its parts, with definitions and
/// numerals unfolded. In `f (g x)`: 0 is the whole, 1 is `f`, 2 is `g x`, 3 is `g`, 4 is `x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u64);

impl Position {
    /// The position of a child of `term`, which itself stands at `self`.
    pub fn child(self, term: &Term, child: usize) -> Position {
        let before = term.children().iter().take(child).map(Term::size);
        Position(before.fold(self.0.saturating_add(1), u64::saturating_add))
    }
}

impl Term {
    /// The children to follow to reach `position`.
    pub fn path_to(&self, Position(mut rest): Position) -> Option<Vec<usize>> {
        let mut term = self;
        let mut path = Vec::new();
        while rest > 0 {
            rest -= 1;
            let mut children = term.children().iter().enumerate();
            term = loop {
                let (index, child) = children.next()?;
                if rest < child.size() {
                    path.push(index);
                    break child;
                }
                rest -= child.size();
            };
        }
        Some(path)
    }

    /// The position that `path` leads to, as far as it can be followed.
    pub fn position_of(&self, path: &[usize]) -> Position {
        let mut term = self;
        let mut position = Position(0);
        for &child in path {
            let Some(next) = term.children().get(child) else { break };
            position = position.child(term, child);
            term = next;
        }
        position
    }

    pub fn follow(&self, path: &[usize]) -> Option<&Term> {
        path.iter().try_fold(self, |term, child| term.children().get(*child))
    }

    pub fn at(&self, position: Position) -> Option<&Term> {
        self.follow(&self.path_to(position)?)
    }

    /// The term as `F[t]` with `t` at the end of `path`, if `F` is an evaluation context by value.
    pub fn split(&self, path: &[usize]) -> Option<Program> {
        let mut context = Context::default();
        let mut term = self;
        for &child in path {
            context = context.push(Frame::around(term, child)?);
            term = term.children().get(child)?;
        }
        Some(Program::new(context, term.clone()))
    }

    /// Rebuilds the term with `f` applied at each of the sorted `positions`, inner ones first.
    pub fn replace_at(&self, positions: &[Position], f: &mut impl FnMut(Term) -> Term) -> Term {
        self.replace_from(Position(0), positions, f)
    }

    fn replace_from(&self, here: Position, positions: &[Position], f: &mut impl FnMut(Term) -> Term) -> Term {
        let start = positions.partition_point(|position| *position < here);
        let count = positions[start..].partition_point(|position| position.0 - here.0 < self.size());
        let positions = &positions[start..start + count];
        let Some(last) = positions.last() else { return self.clone() };
        let mut inside = |index, child: &Term| child.replace_from(here.child(self, index), positions, f);
        let rebuilt = if *last == here { self.clone() } else { deep(|| self.map_children(&mut inside)) };
        if positions[0] == here { f(rebuilt) } else { rebuilt }
    }

    /// The path to the first place, in reading order, where the two terms differ.
    pub fn first_difference(&self, other: &Term) -> Option<Vec<usize>> {
        if self == other {
            return None;
        }
        let mut a = self;
        let mut b = other;
        let mut path = Vec::new();
        while a.same_constructor(b) {
            // If all the other children agree, the last one need not be compared.
            let last = a.children().len().checked_sub(1)?;
            let index = (0..last).find(|i| a.children()[*i] != b.children()[*i]).unwrap_or(last);
            path.push(index);
            a = &a.children()[index];
            b = &b.children()[index];
        }
        Some(path)
    }
}
