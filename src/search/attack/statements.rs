//! The lines of a context, and the terms that they are written as.

use crate::term::{Constructor, Name, Note, Op, Primitive, Term, builtin};

#[derive(Clone)]
pub enum Statement {
    /// `let x = t in`
    Let(Name, Term),
    /// `let f x = t in`
    Define(Name, Term),
    /// `t;`
    Do(Term),
    /// `let C x1 .. xn = t in`, which never ends on another constructor.
    Unpack(Term, Constructor, Vec<Name>),
}

/// A variable that no function of the play is.
pub fn local(text: &str) -> Name {
    Name::new(text).unique()
}

/// `\x. body`
pub fn lambda(x: Name, body: &Term) -> Term {
    Term::lam(Name::new(x.as_str()), body.close(&[x]))
}

/// `\(). body`
pub fn thunk(body: Term) -> Term {
    Term::lam(Name::new("u"), sequence(Term::bound(0), body))
}

/// `rec f x. t` of `\x. t`, if that names `f`.
pub fn recursive(f: Name, function: Term) -> Term {
    if function.variables().contains(&f) { Term::op(Op::Rec, [lambda(f, &function)]) } else { function }
}

pub fn new_cell(content: Term) -> Term {
    Term::op(Op::Ref, [content])
}

pub fn read(cell: Name) -> Term {
    Term::op(Op::Read, [Term::var(cell)])
}

pub fn write(cell: Name, content: Term) -> Statement {
    Statement::Do(Term::op(Op::Write, [Term::var(cell), content]))
}

/// `if condition then Omega`
pub fn stop_if(condition: Term) -> Statement {
    Statement::Do(Term::conditional(condition, Term::never(), Term::unit()))
}

pub fn not(truth: Term) -> Term {
    Term::primitive(Primitive::Not, [truth])
}

/// `let rec repeat n action = if n > 0 then (action (); repeat (n - 1) action)`
pub fn define_repeat(repeat: Name) -> Statement {
    let (n, action) = (local("n"), local("action"));
    let fewer = Term::primitive(Primitive::Subtract, [Term::var(n), Term::integer(1)]);
    let again = Term::app(Term::app(Term::var(repeat), fewer), Term::var(action));
    let round = sequence(Term::app(Term::var(action), Term::unit()), again);
    let is_due = Term::primitive(Primitive::Greater, [Term::var(n), Term::integer(0)]);
    let body = Term::conditional(is_due, round, Term::unit());
    Statement::Define(repeat, recursive(repeat, lambda(n, &lambda(action, &body))))
}

fn sequence(first: Term, then: Term) -> Term {
    Term::op(Op::Match(builtin::unit().of()), [first, then])
}

/// The statements, and then `last`.
pub fn block(statements: &[Statement], last: Term) -> Term {
    statements.iter().rev().fold(last, |rest, statement| statement.before(rest))
}

impl Statement {
    fn before(&self, rest: Term) -> Term {
        let binding = |x: &Name, parameters: usize, value: &Term| {
            let hint = Name::new(x.as_str()).noted(Note::Let(parameters));
            Term::app(Term::lam(hint, rest.close(&[*x])), value.clone())
        };
        match self {
            Statement::Let(x, value) => binding(x, 0, value),
            Statement::Define(f, function) => binding(f, parameters(function), function),
            Statement::Do(action) if rest == Term::unit() => action.clone(),
            Statement::Do(action) => sequence(action.clone(), rest),
            Statement::Unpack(subject, constructor, fields) => {
                let branch = |it: Constructor| {
                    if it == *constructor {
                        fields.iter().rev().fold(rest.clone(), |body, x| lambda(*x, &body))
                    } else {
                        (0..it.fields()).fold(Term::never(), |body, _| Term::lam(Name::hole(), body))
                    }
                };
                let branches = constructor.of().constructors().map(branch);
                Term::op(Op::Match(constructor.of()), std::iter::once(subject.clone()).chain(branches))
            }
        }
    }
}

fn parameters(function: &Term) -> usize {
    match function.as_op() {
        Some((Op::Rec, [inner])) => parameters(inner) - 1,
        _ => (1..).take_while(|binders| function.under_binders(*binders).is_some()).count(),
    }
}
