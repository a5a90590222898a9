//! Measures: the recursive functions that a condition may call, such as the length of a list.

use super::{Flaw, Knowledge, Moments};
use crate::arithmetic::Polynomial;
use crate::stack::deep;
use crate::term::{Features, Integer, Kind, Name, Op, Primitive, Term, builtin};

/// A measure is `rec f x. match x with { .. }`, closed, where `f` is only ever applied to a field of `x`.
/// So some function on all values meets its equations. The answer is whether that is never negative.
pub(super) fn check(measure: &Term) -> Result<bool, Flaw> {
    let no_measure = || Flaw::NoMeasure(measure.clone());
    if !measure.variables().is_empty() || measure.features().has(Features::CELLS) {
        return Err(no_measure());
    }
    let [itself, argument, field] = ["f", "x", "field"].map(|name| Term::var(Name::new(name)));
    let body =
        measure.children().first().and_then(|function| function.under_binders(2)).ok_or_else(no_measure)?;
    let body = body.instantiate(&[itself.clone(), argument.clone()]);
    let Some((Op::Match(of), [subject, branches @ ..])) = body.as_op() else { return Err(no_measure()) };
    let call = Term::app(itself.clone(), field.clone());
    let mut is_structural = *subject == argument;
    let mut is_natural = true;
    for (constructor, branch) in of.constructors().zip(branches) {
        let fields = vec![field.clone(); constructor.fields()];
        let branch = branch.under_binders(fields.len()).ok_or_else(no_measure)?.instantiate(&fields);
        branch.visit(|part| {
            is_structural &= *part != itself;
            *part != call
        });
        is_natural &= is_never_negative(&branch, &call);
    }
    if is_structural { Ok(is_natural) } else { Err(no_measure()) }
}

/// If `call` is not.
fn is_never_negative(term: &Term, call: &Term) -> bool {
    let all = |parts: &[Term]| parts.iter().all(|part| deep(|| is_never_negative(part, call)));
    match term.kind() {
        Kind::Int(value) => *value >= Integer::ZERO,
        Kind::Op(Op::Primitive(Primitive::Add | Primitive::Multiply), operands) => all(operands),
        Kind::Op(Op::Match(of), children) if *of == builtin::booleans() => children.get(1..).is_some_and(all),
        _ => term == call,
    }
}

impl Knowledge {
    pub(super) fn measured(&mut self, measure: &Term, value: &Term) -> Result<Polynomial, Flaw> {
        let result = self.evaluate(&Term::app(measure.clone(), value.clone()), Moments::default())?;
        self.number(&result).ok_or_else(|| Flaw::NoMeasure(measure.clone()))
    }
}
