//! The pieces of `ml`, and the lines of its proofs.

use super::sides::{Run, optional_header};
use super::{At, Errors, Grammar, Piece, RawHeader, keyword, soft, symbol, term};
use crate::calculus::Word;
use crate::notation::Operator;
use crate::syntax::read::lexer::{Keyword, MlToken, Token};
use crate::syntax::read::lines::word_of;
use crate::syntax::tree::MlOperator;
use crate::term::{Name, Side};
use chumsky::prelude::*;

#[derive(Clone, Debug)]
pub enum MlPiece {
    Digits(Name),
    Read,
    Infix(MlOperator),
    Section(MlOperator),
    /// `: T`
    Type(Run),
}

#[derive(Debug)]
pub struct RawLine {
    pub word: Word,
    pub alone: Option<Side>,
    pub header: RawHeader,
    /// With the commas between the terms.
    pub terms: Vec<At<Piece>>,
}

pub fn section<'t, E: Errors<'t>>() -> impl Grammar<'t, Piece, E> {
    let sign = select! { Token::Ml(MlToken::Operator(operator)) => Piece::Ml(MlPiece::Section(operator)) };
    sign.delimited_by(symbol('('), symbol(')'))
}

pub fn piece<'t, E: Errors<'t>>() -> impl Grammar<'t, Piece, E> {
    let single = select! {
        Token::Ml(MlToken::Digits(digits)) => MlPiece::Digits(digits),
        Token::Ml(MlToken::Read) => MlPiece::Read,
        Token::Ml(MlToken::Operator(operator)) => MlPiece::Infix(operator),
    };
    let ty = custom(|input| {
        let start = input.cursor();
        let rest: &[Token] = input.slice_from(&start..);
        for _ in 0..type_length(rest) {
            input.skip();
        }
        let span: SimpleSpan = input.span_since(&start);
        Ok(rest.iter().zip(span.into_range()).map(|(token, at)| (*token, at..at + 1)).collect::<Run>())
    });
    let annotation = select! { Token::Ml(MlToken::HasType) => () }.rewind().ignore_then(ty);
    single.or(annotation.map(MlPiece::Type)).map(Piece::Ml)
}

/// How many tokens come before the `,` or the `)` that ends a type.
fn type_length(tokens: &[Token]) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Symbol(')' | ',') if depth == 0 => return index,
            Token::Symbol('~') | Token::NotBisimilar => return index,
            Token::Symbol('(') => depth += 1,
            Token::Symbol(')') => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

/// `WORD [left | right] [(x : T) .. :] t, .., t`
pub fn line<'t, E: Errors<'t>>() -> impl Grammar<'t, RawLine, E> {
    let word = select! { token if word_of(token).is_some() => word_of(token).unwrap_or(Word::Island) };
    // In `left < right` and `left, right`, it is a name.
    let goes_on = select! {
        Token::Symbol(',' | ';' | '<' | '>') | Token::Ml(MlToken::Operator(_)) => (),
        Token::Operator(operator) if operator != Operator::Minus => (),
    };
    let side = soft("left").to(Side::Left).or(soft("right").to(Side::Right)).then_ignore(goes_on.not());
    (keyword(Keyword::By).or_not().ignore_then(word.labelled("a word such as `island` or `invariant`")))
        .then(side.or_not())
        .then(optional_header())
        .then(term().or_not())
        .map(|(((word, alone), header), terms)| RawLine {
            word,
            alone,
            header,
            terms: terms.unwrap_or_default(),
        })
}
