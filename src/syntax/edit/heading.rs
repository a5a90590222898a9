//! What stands before the terms of a statement: its name, its header and its `:`.

use crate::calculus::Header;
use crate::syntax::read::header::{header_of, is_header};
use crate::syntax::read::lexer::{self, Keyword, Token};
use crate::syntax::{Chain, Claim, Printer, Text};
use std::fmt::Display;

/// `name: t ~ s` or `name (xs : List a): t ~ s`, for a text with no name.
pub fn named(name: impl Display, text: &str) -> String {
    format!("{name}{} {text}", if has_header(text) { "" } else { ":" })
}

/// Whether a text with no name starts with a header.
pub(super) fn has_header(text: &str) -> bool {
    let could = text.trim_start().starts_with(['(', '-']) && text.contains(':');
    could && is_header(&lexer::tokens(text).0)
}

/// The name that a typed pair starts with, if it has one, and the rest: `t ~ s` or `(xs : List a): t ~ s`.
pub fn split_name(text: &str) -> (Option<&str>, &str) {
    let (tokens, spans) = lexer::tokens(text);
    let colon = tokens.iter().position(|token| *token == Token::Symbol(':'));
    let Some(colon) = colon else { return (None, text) };
    // If a bracket is open there, the first colon is in a header.
    let count = |bracket| tokens[..colon].iter().filter(|token| **token == Token::Symbol(bracket)).count();
    match tokens.iter().position(|token| *token == Token::Symbol('(')) {
        Some(0) if count('(') > count(')') => (None, text),
        Some(first) if count('(') > count(')') => {
            let (name, rest) = text.split_at(spans[first].start);
            (Some(name.trim()), rest)
        }
        _ => (Some(text[..spans[colon].start].trim()), &text[spans[colon].end..]),
    }
}

impl Text {
    /// `claim name:` or `term name:`, as it is written, or `claim name` before a header. A declaration has none.
    pub fn heading(&self) -> &str {
        let (tokens, spans) = lexer::tokens(&self.body);
        match tokens[..] {
            [Token::Keyword(Keyword::Claim | Keyword::Term), _, Token::Symbol(':'), ..] => {
                &self.body[..spans[2].end]
            }
            [Token::Keyword(Keyword::Claim), _, Token::Symbol('('), ..] => &self.body[..spans[1].end],
            _ => "",
        }
    }

    /// The rest of the body on one line, without its comments.
    pub fn after_heading(&self) -> String {
        Text { body: self.body[self.heading().len()..].into(), ..Text::default() }.flat()
    }
}

impl Claim {
    /// The same claim with `header` in the place of its own. The rest of its text stays, and so does its proof.
    pub fn with_header(&self, header: Header) -> Claim {
        let body = &self.text.body;
        let (tokens, spans) = lexer::tokens(body);
        let colon = header_of(&tokens).map_or(2, |header| header.end);
        let (Some(name), Some(colon)) = (spans.get(1), spans.get(colon)) else { return self.clone() };
        let scope = self.scope_of_goal();
        let printed = Printer::new(self.calculus, &scope).header(&header);
        let heading = format!("{} {printed}", &body[..name.end]);
        // The comments of the old header move above the claim.
        let old = Text { body: body[name.end..colon.start].into(), ..self.text.clone() };
        let newline = if self.text.lead.contains('\r') { "\r\n" } else { "\n" };
        let mut text = old.with_body(String::new(), newline);
        text.body = heading.trim_end().to_owned() + &body[colon.start..];
        Claim { goal: Chain { header, ..self.chain() }.goal(), text, ..self.clone() }
    }
}
