//! Operators and constructors by value, whose operands run from left to right before they act.
//!
//! `s + t` is `(\m n. plus m n) s t`, and `v + t` is `(\n. plus v n) t`. So each state of a run is again such a term.
//! A value that has yet to be taken in is *pending*, and is written in brackets: `(v) + t` is `(\m n. plus m n) v t`.

use super::{Construct, Part, Passing, Recognised, applied, below, data, is_bound, lam, to_argument};
use crate::limits::MAX_FIELDS;
use crate::term::{Kind, Name, Note, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Times,
    Plus,
    Minus,
    Cons,
    Equal,
    AtMost,
    Less,
    Greater,
    AtLeast,
    Unequal,
    And,
    Or,
}

impl Operator {
    pub const ALL: [Operator; 12] = {
        use Operator::*;
        [Times, Plus, Minus, Cons, Equal, AtMost, Less, Greater, AtLeast, Unequal, And, Or]
    };

    pub fn sign(self) -> &'static str {
        ["*", "+", "-", "::", "==", "<=", "<", ">", ">=", "!=", "&&", "||"][self as usize]
    }

    /// That of its definition.
    pub fn name(self) -> Name {
        Name::new(self.sign())
    }

    pub fn named(name: Name) -> Option<Operator> {
        Operator::ALL.into_iter().find(|operator| operator.sign() == name.as_str())
    }

    /// The higher, the tighter it binds.
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Times => 6,
            Operator::Plus | Operator::Minus => 5,
            Operator::Cons => 4,
            Operator::Equal
            | Operator::AtMost
            | Operator::Less
            | Operator::Greater
            | Operator::AtLeast
            | Operator::Unequal => 3,
            Operator::And => 2,
            Operator::Or => 1,
        }
    }

    /// Whether it runs its right side only if needed. Such a one has no definition.
    pub fn is_connective(self) -> bool {
        matches!(self, Operator::And | Operator::Or)
    }

    pub fn groups_to_the_right(self) -> bool {
        self == Operator::Cons || self.is_connective()
    }

    pub fn groups_to_the_left(self) -> bool {
        matches!(self, Operator::Times | Operator::Plus | Operator::Minus)
    }
}

/// `act(operands)`, once those after the first `ready` have run.
pub fn strictly(operands: &[Term], ready: usize, act: impl FnOnce(&[Term]) -> Term) -> Term {
    let (values, pending) = operands.split_at(ready);
    let count = pending.len() as u32;
    let mut inner: Vec<Term> = values.iter().map(|value| value.lift(count)).collect();
    inner.extend((0..count).rev().map(Term::bound));
    let function = (1..=pending.len()).fold(act(&inner), |body, rest| lam("v", Note::Operand(rest), body));
    applied(function, pending.iter().cloned())
}

pub fn operation(function: Term, operands: &[Term]) -> Term {
    applied(function, operands.iter().cloned())
}

type Operators<'a> = &'a dyn Fn(&Term) -> Option<Operator>;

pub fn recognise(term: &Term, passing: Passing, operator: Operators) -> Option<Recognised> {
    match passing {
        Passing::ByName => recognise_act(term, operator),
        Passing::ByValue => recognise_pending(term, operator),
    }
}

fn recognise_act(term: &Term, operator: Operators) -> Option<Recognised> {
    let Kind::App([partial, _]) = term.kind() else { return None };
    let Kind::App([function, _]) = partial.kind() else { return None };
    let operator = operator(function)?;
    Some((Construct::Operation(operator), vec![Part::at(vec![0, 1]), Part::at(vec![1])]))
}

fn recognise_pending(term: &Term, operator: Operators) -> Option<Recognised> {
    let mut function = term;
    let mut count = 0;
    while let Kind::App([inner, _]) = function.kind()
        && count < MAX_FIELDS
    {
        function = inner;
        count += 1;
    }
    if function.note()? != Note::Operand(count) {
        return None;
    }
    let act = below(function, count)?;
    let (construct, mut parts) =
        data::recognise(act, Passing::ByValue).or_else(|| recognise_act(act, operator))?;
    let binders = match construct {
        Construct::Data(constructor) => constructor.of().constructors().len(),
        _ => 0,
    };
    let ready = parts.len().checked_sub(count)?;
    for (index, part) in parts.iter_mut().enumerate() {
        let operand = act.follow(&part.path)?;
        part.path = match index.checked_sub(ready) {
            None if operand.is_value() => [vec![0; 2 * count], part.path.clone()].concat(),
            Some(index) if is_bound(operand, binders + count - 1 - index) => to_argument(index, count),
            _ => return None,
        };
    }
    // An operator never takes in its last operand before it acts.
    let is_last_of_operator = count == 1 && matches!(construct, Construct::Operation(_));
    parts[ready].is_pending = !is_last_of_operator && term.follow(&parts[ready].path)?.is_value();
    Some((construct, parts))
}
