//! The construct that a move starts on.

use super::{Deed, Watcher, called, is_last_of_operator};
use crate::notation::{self, Construct, Operator, Passing, has_thunks, natural_number};
use crate::term::{Constructor, Frame, Host, Kind, Note, Program, Term, Written};

pub struct Opening {
    pub deed: Deed,
    /// Those around the redex that are part of the construct.
    pub frames: usize,
    pub is_on_numerals: bool,
}

impl Opening {
    pub fn new(deed: Deed, frames: usize) -> Opening {
        Opening { deed, frames, is_on_numerals: false }
    }
}

/// What the redex is applied to.
pub fn arguments(program: &Program) -> impl Iterator<Item = &Term> {
    program.context.frames().map_while(|frame| match frame {
        Frame::AppliedTo(argument) => Some(argument),
        _ => None,
    })
}

impl Watcher {
    pub(super) fn opening(&self, program: &Program) -> Opening {
        if self.calculus.has_state() {
            return super::ml::opening(program);
        }
        let plain = Opening::new(Deed::Plain, 0);
        let Some((function, body)) = called(program) else { return plain };
        let opening = match function.note() {
            // A `let` alone, in a file with no programs, is a `beta` like any other.
            Some(Note::Let(0)) if !self.scope.has_prelude() => None,
            Some(Note::Let(_)) => Some(Opening::new(Deed::Let, 0)),
            Some(Note::Subject(_)) => Some(Opening::new(Deed::Match, 0)),
            Some(Note::Sequence) => Some(Opening::new(Deed::Sequence, 0)),
            Some(Note::Made(constructor)) => analysis(program, constructor),
            _ if is_last_of_operator(function, body) => self.last_operand(program, body),
            _ => self.operation(program).or_else(|| self.call(program, function, body)),
        };
        opening.unwrap_or(plain)
    }

    /// `(\n. plus v n) w`
    fn last_operand(&self, program: &Program, body: &Term) -> Option<Opening> {
        let [partial, _] = body.children() else { return None };
        self.acting(partial, program.focus.children().last()?, 0)
    }

    /// `plus s t`. By name `plus` is itself an application, whose redex lies a frame or two deeper.
    fn operation(&self, program: &Program) -> Option<Opening> {
        if !self.scope.has_prelude() {
            return None;
        }
        let mut partial = program.focus.clone();
        for (right, frames) in arguments(program).zip(1..=3) {
            if let Some(opening) = self.acting(&partial, right, frames) {
                return Some(opening);
            }
            partial = Term::app(partial, right.clone());
        }
        None
    }

    /// `partial` should be an operator's function with its left operand.
    fn acting(&self, partial: &Term, right: &Term, frames: usize) -> Option<Opening> {
        let Kind::App([function, left]) = partial.kind() else { return None };
        let operator = self.scope.operator_of(function, self.passing).filter(|_| self.is_ready(right))?;
        let is_on_numerals = natural_number(left).is_ok() && natural_number(right).is_ok();
        Some(Opening { deed: Deed::Operation(operator), frames, is_on_numerals })
    }

    fn call(&self, program: &Program, function: &Term, body: &Term) -> Option<Opening> {
        let first = arguments(program).next();
        let (unfolding, waiting) = match self.passing {
            // `f v`, where the first parameter takes `v`.
            Passing::ByValue => {
                (0, self.recursive_body(function).map(|body| parameters(body).saturating_sub(1)))
            }
            // `turing turing` in the frame `_ (\f. body)`.
            Passing::ByName => {
                let whole = first.filter(|first| first.note() == Some(Note::Rec));
                let whole = whole.map(|first| Term::app(program.focus.clone(), first.clone()));
                (1, whole.and_then(|whole| self.recursive_body(&whole).map(parameters)))
            }
        };
        let (unfolding, waiting) = match waiting {
            Some(waiting) => (unfolding, waiting),
            None if parameters(function) + parameters(body) > 0 => (0, parameters(body)),
            None => return None,
        };
        let taken = arguments(program).skip(unfolding).take(waiting).take_while(|it| self.is_ready(it));
        Some(Opening::new(Deed::Call, unfolding + taken.count()))
    }

    fn recursive_body<'a>(&self, term: &'a Term) -> Option<&'a Term> {
        match notation::recognise(term, self.passing, &|_| None)? {
            (Construct::Rec, parts) => term.follow(&parts.first()?.path),
            _ => None,
        }
    }

    fn is_ready(&self, argument: &Term) -> bool {
        self.passing == Passing::ByName || argument.is_value()
    }
}

/// How many of the first binders of `term` are parameters.
fn parameters(term: &Term) -> usize {
    let bodies = std::iter::successors(Some(term), |term| term.children().first());
    bodies.take_while(|term| term.note() == Some(Note::Parameter)).count()
}

/// Whether the flat match on what `constructor` has made is a part of a nested pattern, or of a call.
pub(super) fn is_inner_match(program: &Program, constructor: Constructor) -> bool {
    let branches = program.focus.children().last().into_iter().chain(arguments(program));
    branches.take(constructor.of().constructors().len()).any(|branch| match branch.note() {
        Some(Note::Branch(_, Written::Deeper)) => true,
        Some(Note::Branch(_, Written::Cases(cases))) => cases.host() == Host::Parameter,
        _ => false,
    })
}

/// A value that `constructor` has made, applied to its first branch.
fn analysis(program: &Program, constructor: Constructor) -> Option<Opening> {
    let Note::Branch(_, written) = program.focus.children().last()?.note()? else { return None };
    let deed = match written {
        Written::If => Deed::If,
        Written::Let => Deed::Let,
        Written::And => Deed::Connective(Operator::And),
        Written::Or => Deed::Connective(Operator::Or),
        Written::Cases(cases) if cases.host() != Host::Match => Deed::Let,
        Written::Arm(_) | Written::Otherwise | Written::Cases(_) | Written::Deeper => Deed::Match,
    };
    let others = constructor.of().constructors().len() - 1 + usize::from(has_thunks(constructor.of()));
    Some(Opening::new(deed, arguments(program).take(others).count()))
}
