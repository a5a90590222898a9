//! Text to tokens. The other spellings of each symbol, and what a PDF does to them, end here.

use super::letters::{is_lambda, is_name_part, is_stroke, spelling, without_fonts};
use crate::limits::MAX_TOKENS;
use crate::notation::Operator;
use crate::syntax::diagnostic::Span;
use crate::syntax::tree::MlOperator;
use crate::syntax::words::LINE_ENDS;
use crate::term::Name;
use chumsky::prelude::*;
use std::fmt;
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name(Name),
    /// `u64::MAX` stands for anything larger.
    Number(u64),
    Keyword(Keyword),
    /// `\ . ( ) < > [ ] { } , : ; | = ? ~`, in their first spellings.
    Symbol(char),
    /// A `[` that does not touch the token before it.
    SpacedBracket,
    Operator(Operator),
    /// What stands between double quotes.
    Text(Name),
    Arrow,
    NotBisimilar,
    Invalid(char),
    /// Digits that run into letters.
    BadNumber,
    Ml(MlToken),
}

/// `dialect` marks these where the calculus is `ml`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MlToken {
    /// `!`
    Read,
    Operator(MlOperator),
    /// The `:` of `(t : T)`.
    HasType,
    /// An arrow in that `T`.
    To,
    /// A numeral that 64 bits cannot hold.
    Digits(Name),
}

/// What [`Token::Invalid`] has for `:=`.
pub const WRITE: char = '≔';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Calculus,
    Def,
    Data,
    Import,
    Claim,
    Term,
    Using,
    Pair,
    By,
    Let,
    In,
    Shift,
    Reset,
    Callcc,
    Abort,
    Match,
    With,
    Handle,
}

impl Keyword {
    /// The words that are never names in a term. `keywords` marks the others.
    const RESERVED: [Keyword; 12] = {
        use Keyword::*;
        [Calculus, Def, Claim, Using, Pair, By, Let, In, Shift, Reset, Callcc, Abort]
    };

    fn reserved(word: &str) -> Option<Keyword> {
        Keyword::RESERVED.into_iter().find(|keyword| keyword.name() == word)
    }

    pub fn name(self) -> &'static str {
        [
            "calculus", "def", "data", "import", "claim", "term", "using", "pair", "by", "let", "in",
            "shift", "reset", "callcc", "abort", "match", "with", "handle",
        ][self as usize]
    }

    pub fn starts_statement(self) -> bool {
        self as usize <= Keyword::By as usize
    }
}

impl Token {
    /// Whether it can name a claim, a term or a pair.
    pub fn is_word(self) -> bool {
        match self {
            Token::Name(_) => true,
            Token::Keyword(keyword) => !keyword.starts_statement(),
            _ => false,
        }
    }

    pub fn name(self) -> Option<Name> {
        if let Token::Name(name) = self { Some(name) } else { None }
    }

    pub fn unspaced(self) -> Token {
        if self == Token::SpacedBracket { Token::Symbol('[') } else { self }
    }

    /// The keyword, if it is that of a statement.
    pub fn statement(self) -> Option<Keyword> {
        match self {
            Token::Keyword(keyword) if keyword.starts_statement() => Some(keyword),
            _ => None,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Name(name) => write!(f, "`{name}`"),
            Token::Number(_) | Token::BadNumber | Token::Ml(MlToken::Digits(_)) => f.write_str("a number"),
            Token::Keyword(keyword) => write!(f, "the keyword `{}`", keyword.name()),
            Token::Invalid(WRITE) => f.write_str("`:=`"),
            Token::Ml(MlToken::Read) => f.write_str("`!`"),
            Token::Ml(MlToken::Operator(operator)) => write!(f, "`{}`", operator.sign()),
            Token::Ml(MlToken::HasType) => f.write_str("`:`"),
            Token::Symbol(c) | Token::Invalid(c) => write!(f, "`{c}`"),
            Token::SpacedBracket => f.write_str("`[`"),
            Token::Operator(operator) => write!(f, "`{}`", operator.sign()),
            Token::Text(_) => f.write_str("a text in quotes"),
            Token::Arrow | Token::Ml(MlToken::To) => f.write_str("`->`"),
            Token::NotBisimilar => f.write_str("`!~`"),
        }
    }
}

fn word(text: &str) -> Token {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        let digits = text.bytes().all(|byte| byte.is_ascii_digit());
        return if digits { Token::Number(text.parse().unwrap_or(u64::MAX)) } else { Token::BadNumber };
    }
    if text.is_ascii() {
        return Keyword::reserved(text).map_or_else(|| Token::Name(Name::new(text)), Token::Keyword);
    }
    if let Some(accent) = text.chars().next().filter(|c| is_combining_mark(*c)) {
        return Token::Invalid(accent);
    }
    let spelt = spelling(text);
    if let Some(keyword) = Keyword::reserved(&without_fonts(&spelt)) {
        return Token::Keyword(keyword);
    }
    match spelt.as_str() {
        "Ω" => Token::Name(Name::new("Omega")),
        plain if plain.is_ascii() => word(plain),
        plain if plain.starts_with(|c: char| c.is_ascii_digit()) => Token::BadNumber,
        plain => Token::Name(Name::new(plain)),
    }
}

fn symbol(c: char) -> Token {
    match c {
        _ if is_lambda(c) => Token::Symbol('\\'),
        '⟨' | '\u{2329}' | '\u{3008}' => Token::Symbol('<'),
        '⟩' | '\u{232a}' | '\u{3009}' => Token::Symbol('>'),
        '≉' | '≁' => Token::NotBisimilar,
        '→' => Token::Arrow,
        '𝒮' => Token::Keyword(Keyword::Shift),
        '𝒦' => Token::Keyword(Keyword::Callcc),
        '𝒜' => Token::Keyword(Keyword::Abort),
        '□' => Token::Name(Name::new("_")),
        '+' => Token::Operator(Operator::Plus),
        '-' => Token::Operator(Operator::Minus),
        '*' | '×' | '∗' => Token::Operator(Operator::Times),
        '∷' => Token::Operator(Operator::Cons),
        '≥' => Token::Operator(Operator::AtLeast),
        '≠' => Token::Operator(Operator::Unequal),
        '≤' => Token::Operator(Operator::AtMost),
        _ if ".()<>[]{},:;|=?".contains(c) => Token::Symbol(c),
        _ => Token::Invalid(c),
    }
}

/// Where the name stands in a statement that starts `def f` or `def rec f`.
pub fn defined_at(statement: &[Token]) -> Option<usize> {
    match statement {
        [Token::Keyword(Keyword::Def), Token::Name(rec), Token::Name(_), ..] if rec.as_str() == "rec" => {
            Some(2)
        }
        [Token::Keyword(Keyword::Def), Token::Name(_), ..] => Some(1),
        _ => None,
    }
}

/// At most one token more than [`MAX_TOKENS`].
pub fn tokens(source: &str) -> (Vec<Token>, Vec<Span>) {
    let space = any::<&str, extra::Default>().filter(|c| c.is_whitespace() || *c == '\u{feff}').ignored();
    let comment = just("--").then(none_of(LINE_ENDS).repeated()).ignored();
    let trivia = space.or(comment).repeated();
    let name_part = any().filter(|c| is_name_part(*c));
    let sign = one_of("~≈∼˜");
    // A PDF puts the stroke on either side of the sign, at times with a space to carry it.
    let stroke = any().filter(|c| is_stroke(*c));
    let struck = choice((
        stroke.then(space.or_not()).then(sign).ignored(),
        sign.then(space.or_not()).then(stroke).ignored(),
        just('!').then(sign).ignored(),
    ));
    let quotes = one_of("\"“”");
    let quoted = none_of(LINE_ENDS).and_is(quotes.not()).repeated().to_slice().delimited_by(quotes, quotes);
    let token = choice((
        // The commonest signs start no longer token, so they are tried first.
        select! { c @ ('(' | ')' | '\\' | '.' | ',' | '[' | ']' | '{' | '}') => Token::Symbol(c) },
        just("call/cc").then(name_part.not()).to(Token::Keyword(Keyword::Callcc)),
        name_part.repeated().at_least(1).to_slice().map(word),
        just("->").to(Token::Arrow),
        just("::").to(Token::Operator(Operator::Cons)),
        just(":=").to(Token::Invalid(WRITE)),
        just("==").to(Token::Operator(Operator::Equal)),
        just("<=").to(Token::Operator(Operator::AtMost)),
        // `<a>==b` compares a reset.
        just(">=").then(just('=').not()).to(Token::Operator(Operator::AtLeast)),
        just("!=").to(Token::Operator(Operator::Unequal)),
        just("&&").to(Token::Operator(Operator::And)),
        just("||").to(Token::Operator(Operator::Or)),
        quoted.map(|text| Token::Text(Name::new(text))),
        struck.to(Token::NotBisimilar),
        sign.to(Token::Symbol('~')),
        any().map(symbol),
    ));
    let spanned = token.map_with(|token, extra| (token, SimpleSpan::into_range(extra.span())));
    let all = spanned.then_ignore(trivia).repeated().at_most(MAX_TOKENS + 1);
    let room = (source.len() / 2).min(MAX_TOKENS + 1);
    let both = trivia.map(|()| (Vec::with_capacity(room), Vec::with_capacity(room))).foldl(
        all,
        |mut both, token| {
            both.extend([token]);
            both
        },
    );
    let (mut tokens, spans): (Vec<Token>, Vec<Span>) =
        both.lazy().parse(source).into_output().unwrap_or_default();
    super::keywords::mark(&mut tokens);
    for index in 1..tokens.len() {
        if tokens[index] == Token::Symbol('[') && spans[index - 1].end < spans[index].start {
            tokens[index] = Token::SpacedBracket;
        }
    }
    (tokens, spans)
}
