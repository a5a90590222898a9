//! Text to tokens and comments.

use crate::limits::MAX_HOBBIT_TOKENS;
use crate::syntax::diagnostic::{Diagnostics, Span};
use crate::syntax::words::LINE_ENDS;
use chumsky::prelude::*;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Name(&'a str),
    Number(&'a str),
    /// A keyword or a sign.
    Fixed(&'a str),
    /// `{..}`, which advises Hobbit's own search.
    Annotation,
}

pub type Spanned<'a> = (Token<'a>, SimpleSpan);

pub struct Comment<'a> {
    pub start: usize,
    pub text: &'a str,
}

/// The names of types are keywords only in a type.
pub const KEYWORDS: [&str; 18] = [
    "fun", "let", "rec", "in", "ref", "if", "then", "else", "match", "with", "begin", "end", "true", "false",
    "not", "fst", "snd", "mod",
];

/// Each comes before those that it starts with.
const SIGNS: [&str; 35] = [
    "_bot_", "_sync_", "_print_", "|||", "==>", "==", "=>", "<>", "<=", ">=", "::", ":=", "->", "&&", "||",
    "_", "(", ")", "[", "]", "{", "}", "=", "<", ">", "!", ";", ",", "+", "-", "*", "/", "%", "|", ":",
];

#[derive(Clone, Copy)]
enum Piece<'a> {
    Token(Token<'a>),
    Comment(&'a str),
    OpenComment,
    Preorder,
    Invalid(char),
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Token::Name(text) | Token::Number(text) | Token::Fixed(text) => write!(f, "`{text}`"),
            Token::Annotation => f.write_str("an annotation"),
        }
    }
}

fn word(text: &str) -> Token<'_> {
    if KEYWORDS.contains(&text) { Token::Fixed(text) } else { Token::Name(text) }
}

fn pieces(source: &str) -> Vec<(Piece<'_>, Span)> {
    let space = any::<&str, extra::Default>().filter(|c| c.is_whitespace() || *c == '\u{feff}').repeated();
    let line_comment = just('#').ignore_then(none_of(LINE_ENDS).repeated().to_slice());
    let block_comment =
        any().and_is(just("*)").not()).repeated().to_slice().delimited_by(just("(*"), just("*)"));
    let name_part = any().filter(|c: &char| c.is_ascii_alphanumeric() || matches!(c, '_' | '\''));
    let name = any().filter(char::is_ascii_alphabetic).then(name_part.repeated()).to_slice();
    let token = choice((
        name.map(word),
        text::digits(10).to_slice().map(Token::Number),
        choice(SIGNS.map(just)).map(Token::Fixed),
    ));
    let piece = choice((
        line_comment.or(block_comment).map(Piece::Comment),
        just("(*").then(any().repeated()).to(Piece::OpenComment),
        just("|<|").or(just("|>|")).to(Piece::Preorder),
        token.map(Piece::Token),
        any().map(Piece::Invalid),
    ));
    let spanned = piece.map_with(|piece, extra| (piece, SimpleSpan::into_range(extra.span())));
    let all = spanned.then_ignore(space).repeated().at_most(MAX_HOBBIT_TOKENS + 1).collect();
    space.ignore_then(all).lazy().parse(source).into_output().unwrap_or_default()
}

pub fn tokens(source: &str) -> Result<(Vec<Spanned<'_>>, Vec<Comment<'_>>), Diagnostics> {
    let pieces = pieces(source);
    if let Some((_, span)) = pieces.get(MAX_HOBBIT_TOKENS) {
        let why = format!("this is past the limit of {MAX_HOBBIT_TOKENS} tokens in a .bils file");
        return Err(Diagnostics::one(span.clone(), why));
    }
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let mut open_brace: Option<Span> = None;
    for (piece, span) in pieces {
        match (piece, &open_brace) {
            (Piece::Comment(text), _) => comments.push(Comment { start: span.start, text }),
            (Piece::OpenComment, _) => {
                return Err(Diagnostics::one(span.start..span.start + 2, "this comment has no `*)`"));
            }
            (Piece::Token(Token::Fixed("}")), Some(open)) => {
                tokens.push((Token::Annotation, (open.start..span.end).into()));
                open_brace = None;
            }
            (Piece::Token(Token::Fixed("{")), Some(_)) => break,
            (_, Some(_)) => {}
            (Piece::Token(Token::Fixed("{")), None) => open_brace = Some(span),
            (Piece::Token(token), None) => tokens.push((token, span.into())),
            (Piece::Preorder, None) => {
                return Err(Diagnostics::one(span, "only an equivalence can be claimed; write `|||`"));
            }
            (Piece::Invalid(c), None) => {
                return Err(Diagnostics::one(span, format!("`{c}` means nothing in a .bils file")));
            }
        }
    }
    match open_brace {
        Some(open) => Err(Diagnostics::one(open, "this annotation has no `}`")),
        None => Ok((tokens, comments)),
    }
}
