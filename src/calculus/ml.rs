//! `ml`: a typed language by value, with integers, data and local state.
//! Its claims are decided by the rules of `kernel/state`, so it has no techniques and no table of rows.

use super::{Blocker, Calculus, Clash, Next, NormalForm, Owed, Rule, Strategy, Technique, by_value};
use crate::term::{Features, Frame, Integer, Kind, Name, Names, Op, Pair, Primitive, Program, Term};
use dashu_int::ops::BitTest;

/// No integer has more bits. A loop that doubles gets there in time that grows with the square of this.
pub const MOST_BITS: usize = 1 << 18;

pub struct Ml;

impl Calculus for Ml {
    fn name(&self) -> &'static str {
        "ml"
    }

    fn strategy(&self) -> Strategy {
        Strategy::ByValue
    }

    fn constructs(&self) -> Features {
        Features::ML | Features::ANNOTATED
    }

    fn techniques(&self) -> &'static [Technique] {
        &[]
    }

    fn contract(&self, program: &Program) -> Next {
        let step = |rule, focus| Next::Step(rule, program.with_focus(focus));
        match program.focus.kind() {
            Kind::App([function, argument]) => match applied(function, argument) {
                Some(body) => step(Rule::Beta, body),
                None if function.is_var() => by_value::contract(program),
                None => WAITS,
            },
            _ if program.focus.is_value() => by_value::contract(program),
            Kind::Op(Op::Match(_), _) => {
                branch(&program.focus).map_or(WAITS, |taken| step(Rule::Match, taken))
            }
            Kind::Op(Op::Primitive(primitive), operands) => match operate(*primitive, operands) {
                Ok(result) => step(Rule::Operate, result),
                Err(blocker) => Next::Blocked(blocker),
            },
            Kind::Op(Op::Omega, _) => step(Rule::Omega, program.focus.clone()),
            Kind::Op(Op::Typed(_), value) => step(Rule::Operate, value[0].clone()),
            Kind::Op(op, operands) => on_store(program, op, operands).unwrap_or(WAITS),
            _ => by_value::contract(program),
        }
    }

    fn row(&self, _forms: Pair<&NormalForm>, _taken: Names) -> Result<Vec<Owed>, Clash> {
        Err(Clash::Kinds)
    }
}

/// In a term that is well typed, only a variable or a hidden cell stops a construct.
const WAITS: Next = Next::Blocked(Blocker::Value);

/// `(\x. t) v -> t{v/x}` and `(rec f x. t) v -> t{rec f x. t/f, v/x}`
pub fn applied(function: &Term, argument: &Term) -> Option<Term> {
    match function.kind() {
        Kind::Lam(_, body) => Some(body.open(argument)),
        Kind::Op(Op::Rec, child) => {
            Some(child.first()?.under_binders(2)?.instantiate(&[function.clone(), argument.clone()]))
        }
        _ => None,
    }
}

/// `match C v1 .. vn with { .. | C x1 .. xn -> t | .. } -> t{v1/x1, .., vn/xn}`
pub fn branch(matching: &Term) -> Option<Term> {
    let (Op::Match(of), [subject, branches @ ..]) = matching.as_op()? else { return None };
    let (constructor, fields) = subject.as_construction().filter(|(it, _)| it.of() == *of)?;
    Some(branches.get(constructor.index())?.under_binders(fields.len())?.instantiate(fields))
}

/// `ref v -> c`, `!c -> v` and `c := v -> ()`
fn on_store(program: &Program, op: &Op, operands: &[Term]) -> Option<Next> {
    let mut next = program.with_focus(Term::unit());
    let rule = match (op, operands) {
        (Op::Ref, [content]) => {
            next.focus = Term::cell(next.store.allocate(binder_around(program), content.clone()));
            Rule::Ref
        }
        (Op::Read, [cell]) => {
            next.focus = program.store.get(cell.as_cell()?)?.clone();
            Rule::Read
        }
        (Op::Write, [cell, content]) => {
            let cell = cell.as_cell().filter(|cell| program.store.get(*cell).is_some())?;
            next.store.set(cell, content.clone());
            Rule::Write
        }
        _ => return None,
    };
    Some(Next::Step(rule, next))
}

/// The `x` of `let x = _ in t`, after which a new cell is named.
fn binder_around(program: &Program) -> Name {
    if let Some(Frame::ArgumentOf(function)) = program.context.innermost()
        && let Kind::Lam(hint, _) = function.kind()
        && hint.as_str().starts_with(char::is_alphabetic)
    {
        return *hint;
    }
    Name::new("cell")
}

/// The result of an operation on values with no variable in the way.
pub fn operate(primitive: Primitive, operands: &[Term]) -> Result<Term, Blocker> {
    let result = match (primitive, operands) {
        (Primitive::Not, [truth]) => truth.as_truth().map(|truth| Term::truth(!truth)),
        (Primitive::Negate, [number]) => number.as_integer().map(|number| Term::integer(-number)),
        (Primitive::Equal, [left, right]) => equal(left, right).map(Term::truth),
        (Primitive::Unequal, [left, right]) => equal(left, right).map(|equal| Term::truth(!equal)),
        (_, [left, right]) => {
            left.as_integer().zip(right.as_integer()).and_then(|(m, n)| calculate(primitive, m, n))
        }
        _ => None,
    };
    match result {
        Some(result) if result.as_integer().is_some_and(|it| it.bit_len() > MOST_BITS) => {
            Err(Blocker::TooLarge)
        }
        result => result.ok_or(Blocker::Value),
    }
}

/// Division rounds towards zero, and by zero it never ends.
fn calculate(primitive: Primitive, m: &Integer, n: &Integer) -> Option<Term> {
    Some(match primitive {
        Primitive::Divide | Primitive::Remainder if *n == Integer::ZERO => Term::never(),
        Primitive::Add => Term::integer(m + n),
        Primitive::Subtract => Term::integer(m - n),
        Primitive::Multiply => Term::integer(m * n),
        Primitive::Divide => Term::integer(m / n),
        Primitive::Remainder => Term::integer(m % n),
        Primitive::Less => Term::truth(m < n),
        Primitive::AtMost => Term::truth(m <= n),
        Primitive::Greater => Term::truth(m > n),
        Primitive::AtLeast => Term::truth(m >= n),
        Primitive::Negate | Primitive::Not | Primitive::Equal | Primitive::Unequal => return None,
    })
}

fn equal(left: &Term, right: &Term) -> Option<bool> {
    (is_data(left) && is_data(right)).then(|| left == right)
}

/// Whether it is made of constructors and integers alone.
fn is_data(value: &Term) -> bool {
    let mut is_data = true;
    value.visit(|part| {
        is_data &= matches!(part.kind(), Kind::Int(_) | Kind::Op(Op::Construct(_), _));
        is_data
    });
    is_data
}
