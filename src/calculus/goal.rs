//! What is to be proved or refuted: `t ~ s`.

use crate::term::{Name, Names, Pair, Term, Type};
use crate::values::Sequent;
use std::sync::Arc;

/// What a claim states, a pair of a relation says, an obligation owes, or a step of a derivation concludes.
///
/// It is passed around whole. Its [sides](Goal::sides) are for printing and running, and a goal that
/// follows from another is made [from that one](Goal::with_sides), never from terms alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    sides: Pair,
    typing: Option<Arc<Typing>>,
}

/// `(xs ys : List a) when c`. The variables are free in the condition and in the sides.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Header {
    pub variables: Vec<(Name, Type)>,
    pub condition: Option<Term>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum Typing {
    Stated(Header),
    /// A premise of a typed goal. Its sides only show the sequent.
    Symbolic {
        sequent: Sequent,
        unsimplified: Pair,
    },
}

impl Goal {
    /// A goal that assumes nothing of its variables.
    pub fn new(sides: Pair) -> Goal {
        Goal { sides, typing: None }
    }

    /// A goal about the values of some types. An empty header says nothing.
    pub fn typed(header: Header, sides: Pair) -> Goal {
        let typing = (header != Header::default()).then(|| Arc::new(Typing::Stated(header)));
        Goal { sides, typing }
    }

    /// The kernel makes these inside a derivation, and accepts none as a claim or a pair.
    pub fn symbolic(sequent: Sequent, shown: Pair, unsimplified: Pair) -> Goal {
        Goal { sides: shown, typing: Some(Arc::new(Typing::Symbolic { sequent, unsimplified })) }
    }

    pub fn is_typed(&self) -> bool {
        self.typing.is_some()
    }

    pub fn header(&self) -> Option<&Header> {
        if let Typing::Stated(header) = self.typing.as_deref()? { Some(header) } else { None }
    }

    pub fn sequent(&self) -> Option<&Sequent> {
        if let Typing::Symbolic { sequent, .. } = self.typing.as_deref()? { Some(sequent) } else { None }
    }

    /// The sides as the step before left them, before any call was unfolded.
    pub fn unsimplified(&self) -> &Pair {
        match self.typing.as_deref() {
            Some(Typing::Symbolic { unsimplified, .. }) => unsimplified,
            _ => &self.sides,
        }
    }

    pub fn sides(&self) -> &Pair {
        &self.sides
    }

    /// The goal that relates `sides` wherever this one is owed. Of a sequent it keeps the types alone, which claims more.
    pub fn with_sides(&self, sides: Pair) -> Goal {
        match self.sequent() {
            Some(sequent) => {
                Goal::typed(Header { variables: sequent.variables.clone(), condition: None }, sides)
            }
            None => Goal { sides, typing: self.typing.clone() },
        }
    }

    pub fn mirror(&self) -> Goal {
        self.with_sides(self.sides.mirror())
    }

    /// Whether `other` is an injective renaming of this goal or of its mirror image. Neither may be typed.
    pub fn stands_for(&self, other: &Goal) -> bool {
        !self.is_typed() && !other.is_typed() && self.sides.stands_for(&other.sides)
    }

    /// Whether the two are copies of one goal. It takes constant time.
    pub fn is_copy_of(&self, other: &Goal) -> bool {
        self.sides.map(Term::address) == other.sides.map(Term::address) && self.typing == other.typing
    }

    /// Every name that a fresh variable must avoid.
    pub fn names(&self) -> Names {
        let assumed = match self.typing.as_deref() {
            None => Names::default(),
            Some(Typing::Symbolic { sequent, .. }) => sequent.names(),
            Some(Typing::Stated(Header { variables, condition })) => {
                let names = variables
                    .iter()
                    .map(|(name, _)| Names::of(*name))
                    .chain(condition.as_ref().map(Term::names));
                names.fold(Names::default(), |all, more| all | more)
            }
        };
        self.sides.names() | assumed
    }

    pub fn size(&self) -> u64 {
        self.sides.size()
    }

    pub fn has_unknowns(&self) -> bool {
        self.sides.has_unknowns()
    }

    pub fn unknowns(&self) -> Vec<(Name, Option<usize>)> {
        self.sides.unknowns()
    }

    /// A hash shared by all the goals that this one stands for, in constant time.
    pub fn shape(&self) -> u64 {
        self.sides.shape()
    }
}
