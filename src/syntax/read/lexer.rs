//! Text to tokens. The other spellings of each symbol, and what a PDF does to them, end here.

use super::letters::{is_lambda, is_name_part, is_stroke, spelling, without_fonts};
use crate::limits::MAX_TOKENS;
use crate::syntax::diagnostic::Span;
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
    /// `\ . ( ) < > [ ] { } , : = ? ~ -`, in their first spellings.
    Symbol(char),
    Arrow,
    NotBisimilar,
    Invalid(char),
    /// Digits that run into letters.
    BadNumber,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Calculus,
    Def,
    Claim,
    /// Only in `term NAME:`. Anywhere else the word is a name.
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
}

impl Keyword {
    /// The words that are never names in a term.
    const RESERVED: [Keyword; 12] = {
        use Keyword::*;
        [Calculus, Def, Claim, Using, Pair, By, Let, In, Shift, Reset, Callcc, Abort]
    };

    fn reserved(word: &str) -> Option<Keyword> {
        Keyword::RESERVED.into_iter().find(|keyword| keyword.name() == word)
    }

    pub fn name(self) -> &'static str {
        [
            "calculus", "def", "claim", "term", "using", "pair", "by", "let", "in", "shift", "reset",
            "callcc", "abort",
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
            Token::Number(_) | Token::BadNumber => f.write_str("a number"),
            Token::Keyword(keyword) => write!(f, "the keyword `{}`", keyword.name()),
            Token::Symbol(c) | Token::Invalid(c) => write!(f, "`{c}`"),
            Token::Arrow => f.write_str("`->`"),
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
        _ if ".()<>[]{},:=?-".contains(c) => Token::Symbol(c),
        _ => Token::Invalid(c),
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
    let token = choice((
        just("call/cc").then(name_part.not()).to(Token::Keyword(Keyword::Callcc)),
        name_part.repeated().at_least(1).to_slice().map(word),
        just("->").to(Token::Arrow),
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
    let (mut tokens, spans) = both.lazy().parse(source).into_output().unwrap_or_default();
    mark_term_headings(&mut tokens);
    (tokens, spans)
}

/// Otherwise only `claim`, `pair` or `by` may stand two tokens before a colon, so no variable is taken for a keyword.
fn mark_term_headings(tokens: &mut [Token]) {
    let term = Token::Name(Name::new(Keyword::Term.name()));
    for colon in 2..tokens.len() {
        if tokens[colon] == Token::Symbol(':') && tokens[colon - 2] == term && tokens[colon - 1].is_word() {
            tokens[colon - 2] = Token::Keyword(Keyword::Term);
        }
    }
}
