//! The moves of `ml`. Most are one reduction. A call takes all the arguments that are ready and opens
//! their patterns, and a `;` or an annotation goes with the move before it.

use super::Deed;
use super::opening::{Opening, arguments};
use crate::term::{Kind, Note, Op, Program, Term, builtin};

/// What is left of the call under way.
#[derive(Default)]
pub struct Call {
    arguments: usize,
    /// Whether the parameter that was just taken is a pattern.
    has_pattern: bool,
}

impl Call {
    pub fn goes_on(&self, program: &Program) -> bool {
        match program.focus.kind() {
            Kind::App(_) => self.arguments > 0,
            Kind::Op(Op::Typed(_), _) => true,
            Kind::Op(Op::Match(of), _) => self.has_pattern || *of == builtin::unit().of(),
            _ => false,
        }
    }

    /// Notes that `program` is reduced. If that begins a move, this says what the move does.
    pub fn watch(&mut self, program: &Program, is_under_way: bool) -> Option<Deed> {
        let opening = (!is_under_way || !self.goes_on(program)).then(|| opening(program));
        if let Some(Opening { deed, frames, .. }) = opening {
            self.arguments = if deed == Deed::Call { frames + 1 } else { 0 };
        }
        self.has_pattern = false;
        if let Kind::App([function, _]) = program.focus.kind()
            && self.arguments > 0
        {
            self.arguments -= 1;
            self.has_pattern = body(function).and_then(behind_pattern).is_some();
        }
        opening.map(|opening| opening.deed)
    }
}

pub fn opening(program: &Program) -> Opening {
    let deed = match program.focus.kind() {
        Kind::App([function, _]) if matches!(function.note(), Some(Note::Let(_))) => Deed::Let,
        Kind::App([function, _]) => {
            let later = std::iter::successors(next_parameter(function), |function| next_parameter(function));
            let ready = arguments(program).take_while(|argument| argument.is_value());
            return Opening::new(Deed::Call, later.zip(ready).count());
        }
        Kind::Op(Op::Match(of), _) if *of == builtin::unit().of() => Deed::Sequence,
        Kind::Op(Op::Match(of), _) if *of == builtin::booleans() => Deed::If,
        Kind::Op(Op::Match(of), _) if of.constructors().any(builtin::is_tuple) => Deed::Let,
        Kind::Op(Op::Match(_), _) => Deed::Match,
        Kind::Op(Op::Primitive(primitive), _) => Deed::Primitive(*primitive),
        Kind::Op(Op::Typed(_), _) => Deed::Annotation,
        _ => Deed::Plain,
    };
    Opening::new(deed, 0)
}

fn body(function: &Term) -> Option<&Term> {
    match function.as_op() {
        Some((Op::Rec, [child])) => child.under_binders(2),
        _ => function.under_binders(1),
    }
}

/// The `t` of the body of `\(a, b). t`.
fn behind_pattern(body: &Term) -> Option<&Term> {
    let (Op::Match(of), [subject, branch]) = body.as_op()? else { return None };
    let tuple = of.constructors().find(|it| builtin::is_tuple(*it))?;
    branch.under_binders(tuple.fields()).filter(|_| matches!(subject.kind(), Kind::Bound(0)))
}

/// The function that `function` gives as soon as it has an argument.
fn next_parameter(function: &Term) -> Option<&Term> {
    let body = body(function)?;
    let mut result = behind_pattern(body).unwrap_or(body);
    while let Some((Op::Typed(_), [inner])) = result.as_op() {
        result = inner;
    }
    result.is_lam().then_some(result)
}
