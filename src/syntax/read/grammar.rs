//! The grammar of statements.
//!
//! Terms and derivations are read as flat runs of pieces, each bracket a piece of its own.
//! Nesting is left to a loop with an explicit stack, so depth costs no parser recursion.

use super::lexer::{Keyword, Token};
use crate::term::{Name, Pair};
use chumsky::error::{Error, LabelError, RichPattern, RichReason};
use chumsky::prelude::*;
use std::ops::Range;

/// A run of tokens, counted from the start of their statement.
pub type Tokens = Range<usize>;

/// A value and the tokens that it was read from.
pub type At<T> = (T, Tokens);

#[derive(Clone, Debug)]
pub enum Piece {
    Name(Name),
    Numeral(u64),
    /// `shift` or `callcc`
    Constant(Keyword),
    Unknown(Name),
    /// `\x y.`, or with a constant `shift k.`
    Binders(Option<Keyword>, Vec<At<Name>>),
    /// `let x =`
    Let(At<Name>),
    In,
    Open(Bracket),
    Comma,
    Close(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Angle,
    Reset,
    Abort,
    /// `c[`
    Program(Name),
    /// `?t[`
    Parameters(Name),
    /// `?E{`
    Plug(Name),
}

#[derive(Clone, Debug)]
pub enum DerivationPiece {
    /// A name, its witness, and whether a `(` follows.
    Step(Name, Option<Pair<Vec<u64>>>, bool),
    Comma,
    Close,
}

#[derive(Clone, Debug)]
pub struct RawPair {
    pub sides: Pair<Vec<At<Piece>>>,
    /// Whether the sign is `!~`.
    pub negated: At<bool>,
}

#[derive(Clone, Debug)]
pub enum RawStatement {
    Calculus(At<String>),
    Def { name: At<Name>, parameters: Vec<At<Name>>, body: Vec<At<Piece>> },
    Claim(At<Name>, RawPair),
    Term(At<Name>, Vec<At<Piece>>),
    Using(Vec<At<Name>>),
    Pair(At<Name>, RawPair),
    By(At<Name>, Vec<At<DerivationPiece>>),
}

/// The grammar is run with no errors kept, which is twice as fast, and again with them if that fails.
pub trait Errors<'t>:
    Error<'t, &'t [Token]> + LabelError<'t, &'t [Token], &'static str> + Clone + 't
{
}
impl<'t> Errors<'t> for EmptyErr {}
impl<'t> Errors<'t> for Rich<'t, Token> {}

pub trait Grammar<'t, O, E: Errors<'t> = Rich<'t, Token>>:
    Parser<'t, &'t [Token], O, extra::Err<E>> + Clone
{
}
impl<'t, O, E: Errors<'t>, P: Parser<'t, &'t [Token], O, extra::Err<E>> + Clone> Grammar<'t, O, E> for P {}

fn at<'t, O, E: Errors<'t>>(parser: impl Grammar<'t, O, E>) -> impl Grammar<'t, At<O>, E> {
    parser.map_with(|value, extra| (value, extra.span().into_range()))
}

fn symbol<'t, E: Errors<'t>>(c: char) -> impl Grammar<'t, (), E> {
    just(Token::Symbol(c)).ignored()
}

fn keyword<'t, E: Errors<'t>>(keyword: Keyword) -> impl Grammar<'t, Keyword, E> {
    just(Token::Keyword(keyword)).to(keyword)
}

fn name<'t, E: Errors<'t>>() -> impl Grammar<'t, Name, E> {
    select! { Token::Name(name) => name }.labelled("a name")
}

/// Outside terms, `reset`, `abort` and the like are names as any other.
fn word<'t, E: Errors<'t>>() -> impl Grammar<'t, Name, E> {
    select! { Token::Name(name) => name, Token::Keyword(keyword) => Name::new(keyword.name()) }
        .labelled("a name")
}

pub fn term<'t, E: Errors<'t>>() -> impl Grammar<'t, Vec<At<Piece>>, E> {
    let names = at(name()).repeated().at_least(1).collect();
    let constant = keyword(Keyword::Shift).or(keyword(Keyword::Callcc));
    let unknown = symbol('?').ignore_then(name());
    let single = select! {
        Token::Number(n) => Piece::Numeral(n),
        Token::Symbol('(') => Piece::Open(Bracket::Round),
        Token::Symbol('<') => Piece::Open(Bracket::Angle),
        Token::Symbol(c @ (')' | '>' | ']' | '}')) => Piece::Close(c),
        Token::Symbol(',') => Piece::Comma,
        Token::Keyword(Keyword::In) => Piece::In,
    };
    let piece = choice((
        name().then(symbol('[').or_not()).map(|(name, bracket)| match bracket {
            Some(()) => Piece::Open(Bracket::Program(name)),
            None => Piece::Name(name),
        }),
        single,
        (symbol('\\').ignore_then(names.clone()))
            .then_ignore(symbol('.').or(just(Token::Arrow).ignored()))
            .map(|names| Piece::Binders(None, names)),
        constant.then(names.then_ignore(symbol('.')).or_not()).map(|(constant, names)| match names {
            Some(names) => Piece::Binders(Some(constant), names),
            None => Piece::Constant(constant),
        }),
        keyword(Keyword::Let).ignore_then(at(name())).then_ignore(symbol('=')).map(Piece::Let),
        keyword(Keyword::Reset).then(symbol('(')).to(Piece::Open(Bracket::Reset)),
        keyword(Keyword::Abort).then(symbol('(')).to(Piece::Open(Bracket::Abort)),
        unknown.then(symbol('[').to('[').or(symbol('{').to('{')).or_not()).map(
            |(name, bracket)| match bracket {
                Some('[') => Piece::Open(Bracket::Parameters(name)),
                Some(_) => Piece::Open(Bracket::Plug(name)),
                None => Piece::Unknown(name),
            },
        ),
    ));
    at(piece.labelled("a term")).repeated().at_least(1).collect().boxed()
}

pub fn pair<'t, E: Errors<'t>>() -> impl Grammar<'t, RawPair, E> {
    let sign = symbol('~').to(false).or(just(Token::NotBisimilar).to(true));
    (term().then(at(sign)).then(term()))
        .map(|((left, negated), right)| RawPair { sides: Pair::new(left, right), negated })
}

pub fn derivation<'t, E: Errors<'t>>() -> impl Grammar<'t, Vec<At<DerivationPiece>>, E> {
    let numbers = select! { Token::Number(n) => n }.labelled("a number").repeated().collect();
    let witness = numbers.then_ignore(symbol(',')).then(numbers).map(|(left, right)| Pair::new(left, right));
    let step = (word().then(witness.delimited_by(symbol('['), symbol(']')).or_not()))
        .then(symbol('(').or_not())
        .map(|((name, witness), opens)| DerivationPiece::Step(name, witness, opens.is_some()));
    let piece =
        choice((step, symbol(',').to(DerivationPiece::Comma), symbol(')').to(DerivationPiece::Close)));
    at(piece.labelled("a derivation")).repeated().at_least(1).collect().boxed()
}

pub fn statement<'t, E: Errors<'t>>() -> impl Grammar<'t, RawStatement, E> {
    let heading = |kind| keyword(kind).ignore_then(at(word())).then_ignore(symbol(':'));
    let hyphenated = word().map(Name::as_str).separated_by(symbol('-')).at_least(1).collect::<Vec<_>>();
    let parameters = at(name()).separated_by(symbol(',')).at_least(1).collect();
    choice((
        heading(Keyword::Pair).then(pair()).map(|(name, pair)| RawStatement::Pair(name, pair)),
        heading(Keyword::By).then(derivation()).map(|(label, pieces)| RawStatement::By(label, pieces)),
        heading(Keyword::Claim).then(pair()).map(|(name, pair)| RawStatement::Claim(name, pair)),
        heading(Keyword::Term).then(term()).map(|(name, pieces)| RawStatement::Term(name, pieces)),
        (keyword(Keyword::Def).ignore_then(at(name())))
            .then(parameters.delimited_by(symbol('('), symbol(')')).or_not())
            .then_ignore(symbol('='))
            .then(term())
            .map(|((name, parameters), body)| RawStatement::Def {
                name,
                parameters: parameters.unwrap_or_default(),
                body,
            }),
        keyword(Keyword::Using)
            .ignore_then(at(word()).separated_by(symbol(',')).collect())
            .map(RawStatement::Using),
        keyword(Keyword::Calculus)
            .ignore_then(at(hyphenated.map(|words| words.join("-"))))
            .map(RawStatement::Calculus),
    ))
    .boxed()
}

/// What could have stood where the error is, in words.
pub fn expected(error: &Rich<'_, Token>) -> String {
    let RichReason::ExpectedFound { expected, .. } = error.reason() else { return "something else".into() };
    let mut words: Vec<String> = (expected.iter())
        .filter_map(|pattern| match pattern {
            RichPattern::Token(token) if **token == Token::Symbol('[') => None,
            RichPattern::Token(token) => Some(token.to_string()),
            RichPattern::Label(label) => Some(label.to_string()),
            _ => None,
        })
        .collect();
    words.sort();
    words.dedup();
    if words.is_empty() { "the end of the statement".into() } else { words.join(" or ") }
}
