//! A term, a pair or a derivation that stands alone, as a user types it.

use super::grammar;
use super::lexer::{self, Token};
use super::lower::Elaborator;
use super::parse::{self, Parser};
use super::resolve;
use super::source::Source;
use crate::calculus::{Assertion, CalculusRef, Goal};
use crate::kernel::Derivation;
use crate::syntax::advice::Binds;
use crate::syntax::infer::Alone;
use crate::syntax::tree::{Exprs, Sides};
use crate::syntax::{Chain, Claim, Diagnostics, Expectation, Scope};
use crate::term::Term;

pub fn parse_term(text: &str, calculus: CalculusRef, scope: &Scope) -> Result<Term, Diagnostics> {
    alone(text, Elaborator::new(calculus, scope.clone()), read_term).0
}

/// The sides of [`parse_goal`].
#[cfg(test)]
pub fn parse_pair(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    beside: Option<&Claim>,
) -> Result<(crate::term::Pair, Expectation), Diagnostics> {
    parse_goal(text, calculus, scope, beside).map(|(goal, expectation)| (goal.sides().clone(), expectation))
}

/// `t ~ s` or `t !~ s`, after any header. Its unknowns must be used as they are in `beside`.
pub fn parse_goal(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    beside: Option<&Claim>,
) -> Result<(Goal, Expectation), Diagnostics> {
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    if let Some(claim) = beside {
        elaborator.use_unknowns_of(claim);
    }
    alone(text, elaborator, read_pair).0
}

/// What a claim may state: a pair, or `t ~ u ~ s`.
pub fn parse_chain(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
) -> Result<(Chain, Expectation), Diagnostics> {
    alone(text, Elaborator::new(calculus, scope.clone()), read_chain).0
}

/// The warnings of a term or a chain that stands alone.
pub fn warnings_in(text: &str, calculus: CalculusRef, scope: &Scope) -> Diagnostics {
    let elaborator = Elaborator::new(calculus, scope.clone());
    if is_pair(text) { alone(text, elaborator, read_chain).1 } else { alone(text, elaborator, read_term).1 }
}

/// A line of a proof in `ml`, under a claim that may have a `depth` of its own.
pub fn parse_line(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    has_own_depth: bool,
) -> Result<Assertion, Diagnostics> {
    let read = |source: &mut Source, file: &mut Elaborator| {
        let all = 0..source.tokens.len();
        let raw = source.parse(&grammar::line(), &grammar::line(), &all).ok()?;
        let mut parser = Parser::new(file.calculus, &file.scope, source.spans, &mut file.errors);
        let line = parser.line(raw);
        let mut exprs = parser.finish();
        resolve::under_header(&line.header, &line.terms, &mut exprs, &file.scope, &mut file.errors);
        let assertion = file.assertion(&line, &exprs, has_own_depth);
        source.collect(&all, &exprs, Binds::default(), file);
        assertion
    };
    alone(text, Elaborator::new(calculus, scope.clone()), read).0
}

/// Gives the warnings too.
fn alone<T>(
    text: &str,
    mut elaborator: Elaborator,
    read: impl Fn(&mut Source, &mut Elaborator) -> Option<T>,
) -> (Result<T, Diagnostics>, Diagnostics) {
    let (tokens, spans) = super::dialect::tokens(text, elaborator.calculus);
    let mut source = Source::new(text, &tokens, &spans);
    source.adviser.is_ml = elaborator.calculus.has_state();
    let read = read(&mut source, &mut elaborator);
    (source.diagnostics.or(read), source.adviser.finish(&elaborator.scope))
}

fn read_term(source: &mut Source, file: &mut Elaborator) -> Option<Term> {
    let all = 0..source.tokens.len();
    let pieces = source.parse(&grammar::term(), &grammar::term(), &all).ok()?;
    let mut parser = Parser::new(file.calculus, &file.scope, source.spans, &mut file.errors);
    let body = parser.term(pieces);
    let mut exprs = parser.finish();
    resolve::term(body, &mut exprs, &file.scope, &mut file.errors);
    let term = file.term(body, &exprs);
    source.collect(&all, &exprs, Binds::default(), file);
    source.infer(Alone::Term(body), &exprs, &file.scope);
    term
}

fn read_pair(source: &mut Source, file: &mut Elaborator) -> Option<(Goal, Expectation)> {
    read_sides(source, file, Elaborator::pair)
}

fn read_chain(source: &mut Source, file: &mut Elaborator) -> Option<(Chain, Expectation)> {
    read_sides(source, file, Elaborator::chain)
}

fn read_sides<T>(
    source: &mut Source,
    file: &mut Elaborator,
    lower: fn(&mut Elaborator, &Sides, &Exprs) -> Option<T>,
) -> Option<T> {
    let all = 0..source.tokens.len();
    let raw = source.parse(&grammar::unnamed(), &grammar::unnamed(), &all).ok()?;
    let mut parser = Parser::new(file.calculus, &file.scope, source.spans, &mut file.errors);
    let sides = parser.sides(raw);
    let mut exprs = parser.finish();
    resolve::sides(&sides, &mut exprs, &file.scope, &mut file.errors);
    let lowered = lower(file, &sides, &exprs);
    source.collect(&all, &exprs, Binds { defined: None, header: Some(&sides.header) }, file);
    source.infer(Alone::Sides(&sides), &exprs, &file.scope);
    lowered
}

pub fn parse_derivation(text: &str, calculus: CalculusRef) -> Result<Derivation, Diagnostics> {
    alone(text, Elaborator::new(calculus, Scope::default()), read_derivation).0
}

fn read_derivation(source: &mut Source, file: &mut Elaborator) -> Option<Derivation> {
    let all = 0..source.tokens.len();
    let pieces = source.parse(&grammar::derivation(), &grammar::derivation(), &all).ok()?;
    let steps = parse::derivation(pieces).map_err(|error| file.errors.push(error));
    let derivation = file.derivation(&steps.unwrap_or_default());
    for (message, at) in file.errors.drain(..) {
        source.report(&all, at, message);
    }
    derivation
}

/// Whether `text` is meant as two terms and not as one.
pub fn is_pair(text: &str) -> bool {
    lexer::tokens(text).0.iter().any(|token| matches!(token, Token::Symbol('~') | Token::NotBisimilar))
}
