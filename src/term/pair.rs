//! Two things side by side: `t ~ s`.

use super::{Kind, Names, Renaming, Term, mix};
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(if *self == Side::Left { "left" } else { "right" })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Pair<T = Term> {
    pub left: T,
    pub right: T,
}

impl<T> Pair<T> {
    pub fn new(left: T, right: T) -> Self {
        Pair { left, right }
    }

    pub fn from_fn(mut f: impl FnMut(Side) -> T) -> Self {
        Pair::new(f(Side::Left), f(Side::Right))
    }

    pub fn map<'a, U>(&'a self, mut f: impl FnMut(&'a T) -> U) -> Pair<U> {
        Pair::new(f(&self.left), f(&self.right))
    }

    pub fn both(&self, mut test: impl FnMut(&T) -> bool) -> bool {
        test(&self.left) && test(&self.right)
    }

    pub fn either(&self, mut test: impl FnMut(&T) -> bool) -> bool {
        test(&self.left) || test(&self.right)
    }

    pub fn mirror(&self) -> Self
    where
        T: Clone,
    {
        Pair::new(self.right.clone(), self.left.clone())
    }
}

impl<T> Pair<Option<T>> {
    pub fn transpose(self) -> Option<Pair<T>> {
        Some(Pair::new(self.left?, self.right?))
    }
}

impl<T, E> Pair<Result<T, E>> {
    pub fn transpose(self) -> Result<Pair<T>, E> {
        Ok(Pair::new(self.left?, self.right?))
    }
}

impl<T> Index<Side> for Pair<T> {
    type Output = T;
    fn index(&self, side: Side) -> &T {
        if side == Side::Left { &self.left } else { &self.right }
    }
}

impl<T> IndexMut<Side> for Pair<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        if side == Side::Left { &mut self.left } else { &mut self.right }
    }
}

impl Pair<u64> {
    /// One hash for two, the same in either order.
    pub fn unordered(self) -> u64 {
        mix(self.left.min(self.right), self.left.max(self.right))
    }
}

impl Pair {
    pub fn names(&self) -> Names {
        self.left.names() | self.right.names()
    }

    pub fn size(&self) -> u64 {
        self.left.size().saturating_add(self.right.size())
    }

    pub fn has_unknowns(&self) -> bool {
        self.either(Term::has_unknowns)
    }

    /// Both sides as one term, to collect their names in reading order.
    pub fn joined(&self) -> Term {
        Term::app(self.left.clone(), self.right.clone())
    }

    /// `t` and `s`, if this is `c[t] ~ c[s]` and `c` occurs in neither.
    pub fn terms_in_fresh_context(&self) -> Option<Pair> {
        let (Kind::In(c, t), Kind::In(d, s)) = (self.left.kind(), self.right.kind()) else { return None };
        let terms = Pair::new(t.clone(), s.clone());
        let occurs = terms.names().may_contain(*c) && terms.joined().context_variables().contains(c);
        (c == d && !occurs).then_some(terms)
    }

    /// Whether `other` is an injective renaming of this pair or of its mirror image.
    pub fn stands_for(&self, other: &Pair) -> bool {
        let renames_to = |left, right| {
            let mut renaming = Renaming::default();
            renaming.extend(&self.left, left) && renaming.extend(&self.right, right)
        };
        renames_to(&other.left, &other.right) || renames_to(&other.right, &other.left)
    }

    /// A hash shared by all the pairs that this one stands for, in constant time.
    pub fn shape(&self) -> u64 {
        self.map(Term::shape).unordered()
    }
}
