//! What an error was meant as, where the text around it is another language's.

use super::declarations;
use super::spellings::{OUR_OPERATORS, constructor_like, infix_sign, infix_word, is_missing_operator};
use crate::notation::Operator;
use crate::syntax::Scope;
use crate::syntax::diagnostic::Span;
use crate::syntax::read::lexer::{Keyword, Token};
use crate::syntax::words::{fit, line_at};

/// Bytes or tokens that are searched on each side of an error.
const REACH: usize = 2000;

/// An error in a statement.
pub struct Fault<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub spans: &'a [Span],
    /// The token that it points at.
    pub at: usize,
}

impl Fault<'_> {
    pub fn hint(&self) -> Option<String> {
        self.tokens.get(self.at)?;
        let hints = [
            Self::comment,
            Self::control,
            Self::clause,
            Self::declaration,
            Self::sign,
            Self::connective,
            Self::prefix,
        ];
        hints.iter().find_map(|hint| hint(self))
    }

    /// `some x -> t`
    pub fn constructor(&self, scope: &Scope) -> Option<String> {
        let word = self.tokens.get(self.at)?.name()?.as_str();
        let before = self.tokens[..self.at].iter().rfind(|token| **token != Token::Symbol('('))?;
        let starts_pattern = matches!(before, Token::Symbol('{' | '|')) && self.start_of_clause().is_none();
        let (_, ours) = constructor_like(word, scope)
            .filter(|_| starts_pattern && word.starts_with(char::is_lowercase))?;
        Some(format!("for the constructor, write `{ours}`"))
    }

    fn written(&self, token: usize) -> &str {
        self.spans.get(token).map_or("", |span| &self.text[span.clone()])
    }

    /// `(* one *)`, wherever in it the error is.
    pub(super) fn comment(&self) -> Option<String> {
        let offset = self.spans[self.at].start;
        let start = self.text.ceil_char_boundary(offset.saturating_sub(REACH));
        let near = &self.text[start..self.text.floor_char_boundary(offset + REACH)];
        let offset = offset - start;
        [("(*", "*)"), ("/*", "*/"), ("{-", "-}")].into_iter().find_map(|(opener, closer)| {
            let opens = |at: &usize| *at <= offset && !near[*at..].starts_with("(*)");
            let open = near.match_indices(opener).map(|(at, _)| at).filter(opens).last()? + opener.len();
            let close = open + near[open..].find(closer)?;
            let words = near[open..close].trim_matches('*').split_whitespace().collect::<Vec<_>>().join(" ");
            let ours = fit(&format!("-- {words}"), 60, "..");
            (offset < close + closer.len())
                .then(|| format!("a comment is written `{ours}`, to the end of its line"))
        })
    }

    /// `shift0 k. t`, `let/cc k t`
    fn control(&self) -> Option<String> {
        let word = match (self.written(self.at), self.written(self.at + 1)) {
            ("/", "cc" | "ec" | "comp") => {
                format!("{}/{}", self.written(self.at.checked_sub(1)?), self.written(self.at + 1))
            }
            ("." | "->" | "=", _) => {
                let names = self.tokens[..self.at].iter().rev().map_while(|token| token.name());
                names.skip(1).find(|name| is_missing_operator(name.as_str()))?.to_string()
            }
            _ => return None,
        };
        Some(format!("there is no operator `{word}`: {OUR_OPERATORS}"))
    }

    /// Eff's `x -> t` and `val x -> t`, OCaml's `effect (Get x) k -> t`, Koka's `ctl get() -> t`.
    fn clause(&self) -> Option<String> {
        let start = self.start_of_clause()?;
        let is_end = |token: &usize| matches!(self.written(*token), "->" | "→" | "=" | "|" | "}" | "{");
        let end = (start..self.tokens.len()).take(REACH).find(is_end)?;
        let words: Vec<&str> = (start..end)
            .filter(|token| self.tokens[*token].name().is_some())
            .map(|token| self.written(token))
            .collect();
        if self.at > end {
            return None;
        }
        match words[..] {
            // A label alone may just lack its binders.
            [label] if self.is_raised(label) => None,
            [value] if value != "return" && end == start + 1 => {
                Some(format!("the clause for the value is written `return {value} -> ..`"))
            }
            ["val" | "value" | "ret" | "pure" | "finally" | "retc", value] if !self.is_raised(words[0]) => {
                Some(format!("the clause for the value is written `return {value} -> ..`"))
            }
            ["effect" | "exception" | "ctl" | "fun" | "except" | "case", label, ..]
                if !self.is_raised(words[0]) =>
            {
                Some(format!("a clause starts with its label, so write `{} x k -> ..`", label.to_lowercase()))
            }
            _ => None,
        }
    }

    fn is_raised(&self, label: &str) -> bool {
        (1..self.tokens.len()).any(|token| self.written(token - 1) == "do" && self.written(token) == label)
    }

    /// The first token of the branch that the error is in, if that is a handler's.
    fn start_of_clause(&self) -> Option<usize> {
        let opens = |token: &usize| matches!(self.tokens[*token], Token::Symbol('{' | '|'));
        let start = (0..=self.at).rev().take(REACH).find(opens)? + 1;
        // Each `}` on the way back belongs to an inner `match` or `handle`.
        let mut inner = 0;
        for token in self.tokens[..start].iter().rev() {
            match token {
                Token::Symbol('}') => inner += 1,
                Token::Keyword(Keyword::Match | Keyword::Handle) if inner > 0 => inner -= 1,
                Token::Keyword(Keyword::Match) => return None,
                Token::Keyword(Keyword::Handle) => return Some(start),
                _ => {}
            }
        }
        None
    }

    /// A declaration that is the statement, or that starts the line of the error.
    fn declaration(&self) -> Option<String> {
        let line = line_at(self.text, self.spans[self.at].start).trim_start();
        let line_start = line.as_ptr().addr() - self.text.as_ptr().addr();
        let on_line = self.spans.partition_point(|span| span.start < line_start);
        let from =
            |first: usize| declarations::respelt(self.text, &self.tokens[first..], &self.spans[first..]);
        let ours = from(on_line).or_else(|| from(0))?;
        Some(format!("write `{ours}`"))
    }

    /// `a ++ b`
    fn sign(&self) -> Option<String> {
        let is_sign = |c: char| "+-*/<>=!@$|".contains(c);
        let (before, after) = self.text.split_at(self.spans[self.at].start);
        if let Some(quoted) = after.strip_prefix('`') {
            let word = self.tokens.get(self.at + 1)?.name()?.as_str();
            return quoted
                .starts_with(word)
                .then(|| format!("a function stands before its arguments: `{word} a b`"));
        }
        let start = before.trim_end_matches(is_sign).len();
        let end = self.text.len() - after.trim_start_matches(is_sign).len();
        let sign = &self.text[start..end];
        let ours = infix_sign(sign).filter(|_| end > before.len())?;
        Some(format!("there is no operator `{sign}`, so write `{ours}`"))
    }

    /// `a == 1 and b == 2`, where the error is at the second comparison.
    fn connective(&self) -> Option<String> {
        let compares = |token: &usize| matches!(self.written(*token), "==" | "!=" | "<" | "<=" | ">" | ">=");
        let first = (0..self.at).rev().take(REACH).find(compares).filter(|_| compares(&self.at))?;
        (first..self.at).map(|token| self.written(token)).find_map(|word| {
            let ours = infix_word(word)?.ours;
            ours.contains(['&', '|']).then(|| format!("`{word}` is no operator, so write `{ours}`"))
        })
    }

    /// `(-1)`, `(+ 1)`, `(+ 1 2)`
    fn prefix(&self) -> Option<String> {
        let Token::Operator(operator) = self.tokens[self.at] else { return None };
        let before = self.at.checked_sub(1).map(|before| self.tokens[before]);
        let follows_term =
            matches!(before, Some(Token::Name(_) | Token::Number(_) | Token::Symbol(')' | ']' | '}' | '>')))
                && !matches!(self.written(self.at - 1), "if" | "then" | "else");
        let is_before_minus = self.written(self.at + 1) == "-";
        let sign = operator.sign();
        match operator {
            _ if is_before_minus || operator == Operator::Minus && !follows_term => {
                Some("there are no negative numbers, and `a - b` stops at 0".into())
            }
            _ if before == Some(Token::Symbol('(')) => {
                Some(format!("write `a {sign} b`, or `\\x. x {sign} b` for a function"))
            }
            _ => None,
        }
    }
}
