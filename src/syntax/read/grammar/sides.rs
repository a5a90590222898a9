//! What a claim or a pair states: its header and its sides.

use super::{At, Errors, Grammar, Piece, at, soft, symbol, term};
use crate::syntax::read::header;
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::Sign;
use chumsky::prelude::*;

/// The tokens of a name, or of what stands in brackets, with those.
pub type Run = Vec<At<Token>>;

#[derive(Clone, Debug, Default)]
pub struct RawHeader {
    pub annotations: Vec<Run>,
    pub condition: Option<Vec<At<Piece>>>,
}

#[derive(Clone, Debug)]
pub struct RawSides {
    pub header: RawHeader,
    /// Two or more.
    pub terms: Vec<Vec<At<Piece>>>,
    pub signs: Vec<Sign>,
}

pub fn sign<'t, E: Errors<'t>>() -> impl Grammar<'t, Sign, E> {
    let is_negated = symbol('~').to(false).or(just(Token::NotBisimilar).to(true));
    at(is_negated).map(|(is_negated, tokens)| Sign { is_negated, tokens })
}

/// A `(`, its `)` and what is between, which `parse` reads.
pub fn bracketed<'t, E: Errors<'t>>() -> impl Grammar<'t, Run, E> {
    let run = custom(|input| {
        let start = input.cursor();
        let rest: &[Token] = input.slice_from(&start..);
        let length = header::bracketed(rest);
        for _ in 0..length {
            input.skip();
        }
        let span: SimpleSpan = input.span_since(&start);
        Ok(rest.iter().zip(span.into_range()).map(|(token, at)| (*token, at..at + 1)).collect::<Run>())
    });
    select! { Token::Symbol('(') => () }.rewind().ignore_then(run)
}

/// `(m n : Nat) when n <= m:`
fn header<'t, E: Errors<'t>>() -> impl Grammar<'t, RawHeader, E> {
    let condition = soft("when").ignore_then(term());
    (bracketed().repeated().at_least(1).collect().then(condition.or_not()).then_ignore(symbol(':')))
        .map(|(annotations, condition)| RawHeader { annotations, condition })
}

/// A header where a term may stand too, or none.
pub fn optional_header<'t, E: Errors<'t>>() -> impl Grammar<'t, RawHeader, E> {
    let is_next = custom(|input| {
        let start = input.cursor();
        Ok(header::starts_header(input.slice_from(&start..)))
    });
    let none = is_next.filter(|is_next| !is_next).to(RawHeader::default());
    none.or(header())
}

/// What follows the name of a claim or a pair.
pub fn stated<'t, E: Errors<'t>>(side: impl Grammar<'t, Vec<At<Piece>>, E>) -> impl Grammar<'t, RawSides, E> {
    sides(symbol(':').ignore_then(optional_header()).or(header()), side)
}

/// `t ~ s` or `(xs : List a): t ~ s`
pub fn unnamed<'t, E: Errors<'t>>() -> impl Grammar<'t, RawSides, E> {
    sides(optional_header(), term())
}

fn sides<'t, E: Errors<'t>>(
    header: impl Grammar<'t, RawHeader, E>,
    side: impl Grammar<'t, Vec<At<Piece>>, E>,
) -> impl Grammar<'t, RawSides, E> {
    let first = header.then(side.clone()).map(|(header, first)| RawSides {
        header,
        terms: vec![first],
        signs: Vec::new(),
    });
    first.foldl(sign().then(side).repeated().at_least(1), |mut sides, (sign, term)| {
        sides.signs.push(sign);
        sides.terms.push(term);
        sides
    })
}
