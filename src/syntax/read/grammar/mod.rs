//! The grammar of statements.
//!
//! Terms and derivations are read as flat runs of pieces, each bracket a piece of its own.
//! Nesting is left to `parse`, a loop with an explicit stack, so depth costs no parser recursion.

mod ml;
mod sides;

pub use ml::{MlPiece, RawLine, line};
pub use sides::{RawHeader, RawSides, unnamed};

use super::lexer::{Keyword, MlToken, Token};
use crate::notation::Operator;
use crate::syntax::tree::{Control, Head, Ident, Statement, Tokens, Witness};
use crate::term::{Name, Pair};
use chumsky::error::{Error, LabelError, RichPattern, RichReason};
use chumsky::prelude::*;
use sides::{Run, bracketed, sign, stated};

/// A value and the tokens that it was read from.
pub type At<T> = (T, Tokens);

#[derive(Clone, Debug)]
pub enum Piece {
    Name(Name),
    Numeral(u64),
    Control(Control),
    Unknown(Name),
    /// `\x y.`
    Lambda(Parameters),
    /// `shift k.`
    Binders(Control, Vec<Ident>),
    /// `rec f x y.`
    Rec(Box<RawHead>),
    /// `let f x =`, and whether it has `rec`.
    Let(bool, Box<RawHead>),
    /// `and g y =`
    And(Box<RawHead>),
    /// `let (x, y) =`
    LetPattern(Parameters),
    In,
    Match,
    Handle,
    /// `do "l"`, which is an operation even where `do` names something else.
    Operation(Name),
    /// `with { p ->` or `| p ->`, and whether it is the first. A clause of a handler starts so too.
    Arm(bool, Vec<At<Token>>),
    Infix(Operator),
    /// `(+)`
    Section(Operator),
    Semicolon,
    /// `[`, and whether it touches the token before it.
    Square(bool),
    Open(Bracket),
    Comma,
    Close(char),
    Ml(MlPiece),
    /// A whole side of a pair, where it is no term.
    Broken,
}

/// The tokens of names, and of patterns in brackets.
pub type Parameters = Vec<At<Token>>;

/// `f x (a, b)`
#[derive(Clone, Debug)]
pub struct RawHead {
    pub name: Ident,
    pub parameters: Parameters,
}

impl Piece {
    /// Whether `name` stands among its binders.
    pub fn binds(&self, name: Name) -> bool {
        let is_in = |tokens: &[At<Token>]| tokens.iter().any(|(token, _)| *token == Token::Name(name));
        match self {
            Piece::Lambda(tokens) | Piece::LetPattern(tokens) | Piece::Arm(_, tokens) => is_in(tokens),
            Piece::Binders(_, names) => names.iter().any(|it| it.name == name),
            Piece::Rec(head) | Piece::Let(_, head) | Piece::And(head) => {
                head.name.name == name || is_in(&head.parameters)
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Angle,
    Reset,
    Abort,
    List,
    /// `twice(`
    Call(Name),
    /// `c[`
    Program(Name),
    /// `?t[`
    Parameters(Name),
    /// `?E{`
    Plug(Name),
}

#[derive(Clone, Debug)]
pub struct RawDefinition {
    pub is_recursive: bool,
    pub head: RawHead,
    pub template: Vec<Ident>,
    pub body: Vec<At<Piece>>,
}

#[derive(Clone, Debug)]
pub enum DerivationPiece {
    /// A name, its witness, and whether a `(` follows.
    Step(Ident, Option<Witness>, bool),
    Comma,
    Close,
}

#[derive(Clone, Debug)]
pub struct RawVariant {
    pub name: Ident,
    pub fields: Vec<Run>,
}

/// A [`Statement`] whose terms, types and derivations are still flat.
#[derive(Debug)]
pub enum RawStatement {
    Def(RawDefinition),
    Data(Head, Vec<RawVariant>),
    Claim(Ident, RawSides),
    Term(Ident, Vec<At<Piece>>),
    Pair(Ident, RawSides),
    By(Ident, Vec<At<DerivationPiece>>),
    Assertion(RawLine),
    /// It has none of those.
    Whole(Statement),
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

fn ident<'t, E: Errors<'t>>(name: impl Grammar<'t, Name, E>) -> impl Grammar<'t, Ident, E> {
    at(name).map(|(name, tokens)| Ident { name, tokens })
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

/// A word that is a name wherever something else follows it.
fn soft<'t, E: Errors<'t>>(word: &str) -> impl Grammar<'t, (), E> {
    let word = Name::new(word);
    select! { Token::Name(name) if name == word => () }
}

fn head<'t, E: Errors<'t>>() -> impl Grammar<'t, Head, E> {
    ident(name()).then(ident(name()).repeated().collect()).map(|(name, parameters)| Head { name, parameters })
}

/// At most so many tokens. `parse` sees to it that the brackets match.
fn parameters<'t, E: Errors<'t>>(least: usize, most: usize) -> impl Grammar<'t, Parameters, E> {
    let in_pattern = select! {
        token @ (Token::Name(_) | Token::Number(_) | Token::SpacedBracket | Token::Operator(Operator::Cons)) => token,
        token @ Token::Symbol('(' | ')' | '[' | ']' | ',') => token,
        token @ Token::Ml(MlToken::HasType | MlToken::To) => token,
    };
    let names = at(name().map(Token::Name)).repeated().at_most(most).collect::<Vec<_>>();
    let opens = select! { Token::Symbol('(') => () }.rewind();
    let patterns = opens.ignore_then(at(in_pattern).repeated().at_most(most).collect::<Vec<_>>());
    let first = name().ignored().or(symbol('(')).labelled("a name").repeated().exactly(least).rewind();
    first.ignore_then(names).then(patterns.or_not()).map(|(mut names, patterns)| {
        names.extend(patterns.into_iter().flatten());
        names
    })
}

fn function_head<'t, E: Errors<'t>>(most: usize) -> impl Grammar<'t, RawHead, E> {
    ident(name()).then(parameters(0, most)).map(|(name, parameters)| RawHead { name, parameters })
}

/// `f x y` or `rec f x y`, and whether it is the second.
fn recursive_head<'t, E: Errors<'t>>() -> impl Grammar<'t, (bool, RawHead), E> {
    let head = || function_head(usize::MAX);
    soft("rec").ignore_then(head()).map(|head| (true, head)).or(head().map(|head| (false, head)))
}

fn section<'t, E: Errors<'t>>() -> impl Grammar<'t, Operator, E> {
    let sign = select! {
        Token::Operator(operator) => operator,
        Token::Symbol('<') => Operator::Less,
        Token::Symbol('>') => Operator::Greater,
    };
    sign.delimited_by(symbol('('), symbol(')'))
}

/// The pieces that bind.
fn binding<'t, E: Errors<'t>>() -> impl Grammar<'t, Piece, E> {
    let names = ident(name()).repeated().at_least(1).collect();
    let control = keyword(Keyword::Shift).to(Control::Shift).or(keyword(Keyword::Callcc).to(Control::Callcc));
    let pattern = symbol('(').rewind().ignore_then(parameters(1, usize::MAX));
    let bound = recursive_head()
        .map(|(rec, head)| Piece::Let(rec, Box::new(head)))
        .or(pattern.map(Piece::LetPattern));
    let in_pattern = any().filter(|token| !matches!(token, Token::Arrow | Token::Symbol('|' | '}' | '=')));
    let pattern =
        at(in_pattern.labelled("a pattern")).repeated().at_least(1).collect().then_ignore(just(Token::Arrow));
    let with = keyword(Keyword::With).then(symbol('{')).then(symbol('|').or_not());
    choice((
        (symbol('\\').ignore_then(parameters(1, usize::MAX)))
            .then_ignore(symbol('.').or(just(Token::Arrow).ignored()))
            .map(Piece::Lambda),
        control.then(names.then_ignore(symbol('.')).or_not()).map(|(control, names)| match names {
            Some(names) => Piece::Binders(control, names),
            None => Piece::Control(control),
        }),
        keyword(Keyword::Let).ignore_then(bound).then_ignore(symbol('=')),
        with.clone().then(symbol('}').rewind()).to(Piece::Arm(true, Vec::new())),
        with.to(true).or(symbol('|').to(false)).then(pattern).map(|(is_first, it)| Piece::Arm(is_first, it)),
    ))
}

pub fn term<'t, E: Errors<'t>>() -> impl Grammar<'t, Vec<At<Piece>>, E> {
    /// Keeps a long run of names from being searched again from each `rec` or `and` in it.
    const MOST_PARAMETERS: usize = 256;
    let head = |most| function_head(most).map(Box::new);
    let soft_words = ["rec", "and", "do"].map(Name::new);
    let single = select! {
        Token::Name(name) if !soft_words.contains(&name) => Piece::Name(name),
        Token::Number(n) => Piece::Numeral(n),
        Token::Symbol('<') => Piece::Open(Bracket::Angle),
        Token::Symbol('[') => Piece::Square(true),
        Token::SpacedBracket => Piece::Square(false),
        Token::Symbol(c @ (')' | '>' | ']' | '}')) => Piece::Close(c),
        Token::Symbol(',') => Piece::Comma,
        Token::Symbol(';') => Piece::Semicolon,
        Token::Operator(operator) => Piece::Infix(operator),
        Token::Keyword(Keyword::In) => Piece::In,
        Token::Keyword(Keyword::Match) => Piece::Match,
        Token::Keyword(Keyword::Handle) => Piece::Handle,
    };
    // Read only so that the error can say that it is no label.
    let keyword_as_label = keyword(Keyword::Abort).or(keyword(Keyword::Reset)).then_ignore(symbol('(').not());
    // The commonest come first.
    let piece = choice((
        single,
        section().map(Piece::Section),
        ml::section(),
        symbol('(').to(Piece::Open(Bracket::Round)),
        binding(),
        ml::piece(),
        soft("rec").ignore_then(head(MOST_PARAMETERS - 1)).then_ignore(symbol('.')).map(Piece::Rec),
        soft("and").ignore_then(head(MOST_PARAMETERS)).then_ignore(symbol('=')).map(Piece::And),
        soft("do").ignore_then(select! { Token::Text(label) => Piece::Operation(label) }),
        soft("do").ignore_then(keyword_as_label).map(|word| Piece::Operation(Name::new(word.name()))),
        name().map(Piece::Name),
        keyword(Keyword::Reset).then(symbol('(')).to(Piece::Open(Bracket::Reset)),
        keyword(Keyword::Abort).then(symbol('(')).to(Piece::Open(Bracket::Abort)),
        symbol('?').ignore_then(name()).then(symbol('{').or_not()).map(|(name, brace)| match brace {
            Some(()) => Piece::Open(Bracket::Plug(name)),
            None => Piece::Unknown(name),
        }),
    ));
    at(piece.labelled("a term")).repeated().at_least(1).collect().boxed()
}

pub fn derivation<'t, E: Errors<'t>>() -> impl Grammar<'t, Vec<At<DerivationPiece>>, E> {
    let numbers = select! { Token::Number(n) => n }.labelled("a number").repeated().collect();
    let numbers = numbers.then_ignore(symbol(',')).then(numbers).map(|(left, right)| Pair::new(left, right));
    let words = select! { Token::Name(name) => name, Token::Keyword(keyword) => Name::new(keyword.name()) };
    let witness = words.repeated().collect().then(numbers).map(|(words, numbers)| Witness { words, numbers });
    let step = (ident(word()).then(
        witness.delimited_by(symbol('[').or(just(Token::SpacedBracket).ignored()), symbol(']')).or_not(),
    ))
    .then(symbol('(').or_not())
    .map(|((name, witness), opens)| DerivationPiece::Step(name, witness, opens.is_some()));
    let piece =
        choice((step, symbol(',').to(DerivationPiece::Comma), symbol(')').to(DerivationPiece::Close)));
    at(piece.labelled("a derivation")).repeated().at_least(1).collect().boxed()
}

fn definition<'t, E: Errors<'t>>() -> impl Grammar<'t, RawDefinition, E> {
    let names = ident(name()).separated_by(symbol(',')).at_least(1).collect();
    let template =
        ident(name()).then(names.delimited_by(symbol('('), symbol(')'))).then_ignore(symbol('=').rewind());
    let operator = ident(section().map(Operator::name)).then(parameters(0, usize::MAX));
    let left = choice((
        template.map(|(name, template)| (false, RawHead { name, parameters: Vec::new() }, template)),
        operator.map(|(name, parameters)| (false, RawHead { name, parameters }, Vec::new())),
        recursive_head().map(|(is_recursive, head)| (is_recursive, head, Vec::new())),
    ));
    (left.then_ignore(symbol('=')).then(term())).map(|((is_recursive, head, template), body)| RawDefinition {
        is_recursive,
        head,
        template,
        body,
    })
}

fn heading<'t, E: Errors<'t>>(kind: Keyword) -> impl Grammar<'t, Ident, E> {
    keyword(kind).ignore_then(ident(word()))
}

/// A claim or a pair in which some sides are no terms.
pub fn with_broken_sides<'t>() -> impl Grammar<'t, RawStatement, EmptyErr> {
    let whole = term().then_ignore(sign().ignored().or(end()).rewind());
    let broken = at(any().and_is(sign().not()).repeated().at_least(1).to(Piece::Broken));
    let sides = stated(whole.or(broken.map(|piece| vec![piece])));
    let claim =
        heading(Keyword::Claim).then(sides.clone()).map(|(name, sides)| RawStatement::Claim(name, sides));
    claim.or(heading(Keyword::Pair).then(sides).map(|(name, sides)| RawStatement::Pair(name, sides)))
}

pub fn statement<'t, E: Errors<'t>>() -> impl Grammar<'t, RawStatement, E> {
    let raised = soft("do").ignore_then(name()).map(|label| Name::new(&format!("do {label}")));
    let obligation = keyword(Keyword::By).ignore_then(ident(raised.or(word()))).then_ignore(symbol(':'));
    let hyphenated = word()
        .map(Name::as_str)
        .separated_by(just(Token::Operator(Operator::Minus)))
        .at_least(1)
        .collect::<Vec<_>>();
    let field = at(name().map(Token::Name)).map(|word| vec![word]).or(bracketed());
    let variant =
        ident(name()).then(field.repeated().collect()).map(|(name, fields)| RawVariant { name, fields });
    let constructors =
        symbol('|').or_not().ignore_then(variant.separated_by(symbol('|')).at_least(1).collect());
    choice((
        heading(Keyword::Pair).then(stated(term())).map(|(name, pair)| RawStatement::Pair(name, pair)),
        obligation.then(derivation()).map(|(label, pieces)| RawStatement::By(label, pieces)),
        heading(Keyword::Claim).then(stated(term())).map(|(name, pair)| RawStatement::Claim(name, pair)),
        heading(Keyword::Term)
            .then_ignore(symbol(':'))
            .then(term())
            .map(|(name, pieces)| RawStatement::Term(name, pieces)),
        keyword(Keyword::Def).ignore_then(definition()).map(RawStatement::Def),
        (keyword(Keyword::Data).ignore_then(head()).then_ignore(symbol('=')).then(constructors))
            .map(|(head, constructors)| RawStatement::Data(head, constructors)),
        keyword(Keyword::Import)
            .ignore_then(ident(select! { Token::Text(text) => text }))
            .map(|name| RawStatement::Whole(Statement::Import(name))),
        keyword(Keyword::Using)
            .ignore_then(ident(word()).separated_by(symbol(',')).collect())
            .map(|names| RawStatement::Whole(Statement::Using(names))),
        keyword(Keyword::Calculus)
            .ignore_then(ident(hyphenated.map(|words| Name::new(&words.join("-")))))
            .map(|name| RawStatement::Whole(Statement::Calculus(name))),
    ))
    .boxed()
}

/// What could have stood where the error is, in words.
pub fn expected(error: &Rich<'_, Token>) -> String {
    let RichReason::ExpectedFound { expected, .. } = error.reason() else { return "something else".into() };
    let mut words: Vec<String> = (expected.iter())
        .filter_map(|pattern| match pattern {
            RichPattern::Token(token) if token.unspaced() == Token::Symbol('[') => None,
            RichPattern::Token(token) => Some(token.to_string()),
            RichPattern::Label(label) => Some(label.to_string()),
            _ => None,
        })
        .collect();
    words.sort();
    words.dedup();
    if words.is_empty() { "the end of the statement".into() } else { words.join(" or ") }
}
