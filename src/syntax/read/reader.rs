//! The state of reading one term: a stack of the constructs that are still open.
//!
//! `terms`, `functions`, `infix`, `matches` and `handlers` each read their own pieces into it.

use super::binders::Binders;
use super::elaborator::Elaborator;
use super::functions::Group;
use super::grammar::{At, Bracket, Tokens};
use super::handlers::Clauses;
use super::lexer::Keyword;
use super::matches::{Arms, Making};
use crate::limits::MAX_NESTING;
use crate::notation::Operator;
use crate::syntax::diagnostic::too_deep;
use crate::syntax::scope::Definition;
use crate::term::{Constructor, Name, Term};

pub type Outcome<T = ()> = Result<T, At<String>>;

/// A term, and where it named its context if it is `c[t]` or `top[t]`.
pub struct Elaborated {
    pub term: Term,
    pub program: Option<Tokens>,
    pub outline: Outline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outline {
    /// It needs no brackets.
    Atom,
    Compound,
    /// An atom in brackets. As an operand it is run, even if it is a value.
    Pending,
}

#[derive(Clone)]
pub struct Operand {
    pub term: Term,
    pub is_pending: bool,
}

impl Elaborated {
    pub fn new(term: Term, outline: Outline) -> Elaborated {
        Elaborated { term, program: None, outline }
    }

    pub fn bracketed(self) -> Elaborated {
        let outline = if self.outline == Outline::Compound { Outline::Atom } else { Outline::Pending };
        Elaborated { outline, ..self }
    }
}

pub enum Nest {
    Whole,
    Bracket(Bracket),
    Call(Definition),
    Binders(Option<Keyword>, usize),
    /// The body of `rec f x y.`, with the number of its parameters.
    Rec(usize),
    /// What stands after the `=` of a `def` or a `let`.
    Value(Group),
    /// With each value that is bound, and the number of its parameters.
    LetBody(Vec<(Term, usize)>),
    TupleValue(Vec<At<Name>>),
    TupleBody(Term, Constructor),
    /// The right operand, with the left.
    Infix(Operator, Operand),
    /// What follows a `;`, with what went before it.
    Sequence(Term),
    Condition,
    /// With the condition.
    Then(Term),
    /// With the condition and the first branch.
    Else(Term, Term),
    Subject,
    Arm(Box<Arms>),
    /// What stands between `handle` and `with`.
    Handled,
    Clause(Box<Clauses>),
}

/// A construct that is still open, with the application read in it so far.
pub struct Level {
    pub nest: Nest,
    pub opened: Tokens,
    pub before_commas: Vec<Operand>,
    pub read: Option<Elaborated>,
    /// Set while the application starts with a constructor.
    pub making: Option<Box<Making>>,
}

pub struct Reader<'e> {
    pub file: &'e mut Elaborator,
    pub level: Level,
    pub outer: Vec<Level>,
    pub binders: Binders,
}

impl Level {
    pub fn new(nest: Nest, opened: Tokens) -> Level {
        Level { nest, opened, before_commas: Vec::new(), read: None, making: None }
    }

    pub fn is_empty(&self) -> bool {
        self.read.is_none() && self.making.is_none()
    }

    pub fn closer(&self) -> Option<char> {
        match self.nest {
            Nest::Bracket(Bracket::Round | Bracket::Reset | Bracket::Abort) | Nest::Call(_) => Some(')'),
            Nest::Bracket(Bracket::Angle) => Some('>'),
            Nest::Bracket(Bracket::Program(_) | Bracket::Parameters(_) | Bracket::List) => Some(']'),
            Nest::Bracket(Bracket::Plug(_)) | Nest::Arm(_) | Nest::Clause(_) => Some('}'),
            _ => None,
        }
    }

    pub fn unfinished(&self) -> At<String> {
        let message = match (&self.nest, self.closer()) {
            (Nest::Bracket(Bracket::Angle), _) => {
                "this is never closed; a `>` is missing, since `<` opens a reset (numbers compare with `<=`)"
                    .into()
            }
            (_, Some(closer)) => format!("this is never closed; a `{closer}` is missing"),
            (Nest::Condition, _) => "this `if` has no `then`".into(),
            (Nest::Then(_), _) => "this `then` has no `else`".into(),
            (Nest::Subject, _) => "this `match` has no `with { .. }`".into(),
            (Nest::Handled, _) => "this `handle` has no `with { .. }`".into(),
            _ => "this `let` has no `in`".into(),
        };
        (message, self.opened.clone())
    }
}

impl<'e> Reader<'e> {
    pub fn new(file: &'e mut Elaborator, whole: Tokens, binders: Binders) -> Reader<'e> {
        Reader { file, level: Level::new(Nest::Whole, whole), outer: Vec::new(), binders }
    }

    pub fn open(&mut self, nest: Nest, tokens: &Tokens) -> Outcome {
        if self.outer.len().max(self.binders.depth()) >= MAX_NESTING {
            return Err((too_deep(), tokens.clone()));
        }
        self.outer.push(std::mem::replace(&mut self.level, Level::new(nest, tokens.clone())));
        Ok(())
    }

    /// Leaves the current level, and gives it back with what was read in it.
    pub fn leave(&mut self) -> Outcome<(Level, Elaborated)> {
        let read = self.take()?;
        Ok((self.leave_empty()?, read))
    }

    pub fn leave_empty(&mut self) -> Outcome<Level> {
        let outer = self.outer.pop().ok_or_else(|| self.level.unfinished())?;
        Ok(std::mem::replace(&mut self.level, outer))
    }

    /// The error for a word or a sign that goes on with a construct other than the open one.
    pub fn misplaced(&self, message: &str, tokens: &Tokens) -> At<String> {
        let is_outermost = self.outer.is_empty();
        if is_outermost { (message.into(), tokens.clone()) } else { self.level.unfinished() }
    }

    pub fn take(&mut self) -> Outcome<Elaborated> {
        self.stop_making();
        let missing = || ("a term is missing after this".into(), self.level.opened.clone());
        self.level.read.take().ok_or_else(missing)
    }

    pub fn take_term(&mut self) -> Outcome<Term> {
        let read = self.take()?;
        Ok(self.plain(read))
    }

    pub fn plain(&mut self, read: Elaborated) -> Term {
        if let Some(tokens) = read.program {
            let message =
                "a program `c[t]` may stand only as a whole side of a pair, or directly in `abort(..)`";
            self.file.errors.push((message.into(), tokens));
        }
        read.term
    }

    pub fn operand(&mut self, read: Elaborated) -> Operand {
        Operand { is_pending: read.outline == Outline::Pending, term: self.plain(read) }
    }

    pub fn take_operand(&mut self) -> Outcome<Operand> {
        let read = self.take()?;
        Ok(self.operand(read))
    }

    pub fn append(&mut self, term: Term) -> Outcome {
        self.append_read(Elaborated::new(term, Outline::Atom))
    }

    pub fn append_read(&mut self, next: Elaborated) -> Outcome {
        if self.level.making.is_some() {
            let field = self.operand(next);
            return self.add_field(field);
        }
        self.level.read = Some(match self.level.read.take() {
            None => next,
            Some(function) => {
                Elaborated::new(Term::app(self.plain(function), self.plain(next)), Outline::Compound)
            }
        });
        Ok(())
    }

    /// Ends each construct that runs as far right as it can, which is to here.
    pub fn close_open_ended(&mut self) -> Outcome {
        self.close_while(|nest| {
            matches!(
                nest,
                Nest::Binders(..)
                    | Nest::Rec(_)
                    | Nest::LetBody(_)
                    | Nest::TupleBody(..)
                    | Nest::Infix(..)
                    | Nest::Sequence(_)
                    | Nest::Else(..)
            )
        })
    }

    pub fn close_while(&mut self, ends_here: impl Fn(&Nest) -> bool) -> Outcome {
        while ends_here(&self.level.nest) {
            let (Level { nest, opened, .. }, last) = self.leave()?;
            let operand = self.operand(last);
            let last = operand.term.clone();
            let term = match nest {
                Nest::Binders(constant, count) => self.close_abstraction(constant, count, last, &opened),
                Nest::Rec(count) => self.close_rec(count, last, &opened)?,
                Nest::LetBody(values) => self.close_let(values, last),
                Nest::TupleBody(value, tuple) => self.close_tuple(value, tuple, last),
                Nest::Infix(operator, left) => self.close_infix(operator, left, operand, &opened)?,
                Nest::Sequence(first) => self.close_sequence(first, last),
                Nest::Else(condition, first) => self.close_if(condition, first, last),
                _ => last,
            };
            self.append_read(Elaborated::new(term, Outline::Compound))?;
        }
        Ok(())
    }
}
