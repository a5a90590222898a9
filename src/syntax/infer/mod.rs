//! Hindley-Milner inference over the tree. It gives warnings, and decides nothing about what a text means.
//!
//! The calculi are untyped, so a statement with no type need not be a slip. It is inferred once more,
//! leniently: what may be untyped on purpose gets the dynamic type, and a clash that remains is reported.

mod application;
mod excuses;
mod explain;
mod expressions;
mod fault;
mod header;
mod inference;
mod patterns;
mod scheme;
mod show;
mod types;
mod written;

pub use explain::Warning;
pub use scheme::Scheme;

use super::Scope;
use super::tree::{Def, ExprId, Exprs, Sides, Statement, Tokens, Tree};
use fault::Stop;
use inference::{Inference, Mode, Outcome};

/// The text of a run of tokens.
pub type Quote<'a> = &'a dyn Fn(&Tokens) -> String;

/// What defines nothing.
#[derive(Clone, Copy)]
pub enum Alone<'a> {
    Term(ExprId),
    Sides(&'a Sides),
}

/// The first slip of a statement that has just been added to `scope`. What it defines gets its scheme.
pub fn statement(tree: &Tree, scope: &Scope, quote: Quote) -> Option<Warning> {
    match &tree.statement {
        Statement::Def(def) => definition(def, &tree.exprs, scope, quote),
        Statement::Claim { sides, .. } => alone(Alone::Sides(sides), &tree.exprs, scope, quote),
        Statement::Term { body, .. } => alone(Alone::Term(*body), &tree.exprs, scope, quote),
        Statement::Data { head, constructors } => {
            written::declare(head, constructors, scope);
            None
        }
        _ => None,
    }
}

/// The first slip of a term, or of the sides of a claim.
pub fn alone(alone: Alone, exprs: &Exprs, scope: &Scope, quote: Quote) -> Option<Warning> {
    if !scope.has_prelude() {
        return None;
    }
    let (inference, outcome) = infer(exprs, scope, |inference| match alone {
        Alone::Term(term) => inference.sides(&[term]),
        Alone::Sides(sides) => inference.claim(sides),
    });
    warning(&inference, &outcome.err()?, quote)
}

fn definition(def: &Def, exprs: &Exprs, scope: &Scope, quote: Quote) -> Option<Warning> {
    let (inference, outcome) = infer(exprs, scope, |inference| inference.definition(def));
    for (index, name) in def.group.names().enumerate() {
        let scheme = match &outcome {
            Ok(schemes) => schemes[index].clone(),
            Err(Stop::Exploded) => Scheme::exploded(),
            // A slip is reported once, and not again at each use.
            Err(_) => Scheme::dynamic(),
        };
        scope.give_scheme(name.name, scheme);
    }
    warning(&inference, &outcome.err().filter(|_| scope.has_prelude())?, quote)
}

fn infer<'a, T>(
    exprs: &'a Exprs,
    scope: &'a Scope,
    work: impl Fn(&mut Inference<'a>) -> Outcome<T>,
) -> (Inference<'a>, Outcome<T>) {
    let attempt = |mode| {
        let mut inference = Inference::new(exprs, scope, mode);
        let outcome = work(&mut inference);
        (inference, outcome)
    };
    match attempt(Mode::Strict) {
        (_, Err(Stop::Slip(_) | Stop::Untyped)) => attempt(Mode::Lenient),
        settled => settled,
    }
}

fn warning(inference: &Inference, stop: &Stop, quote: Quote) -> Option<Warning> {
    match stop {
        Stop::Slip(fault) => Some(explain::explain(fault, inference, quote)),
        Stop::Untyped | Stop::Exploded => None,
    }
}

#[cfg(test)]
mod tests;
