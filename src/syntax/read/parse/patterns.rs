//! Tokens to patterns.

use super::nesting::Outcome;
use super::types::leading_annotation;
use crate::limits::MAX_PATTERN_DEPTH;
use crate::notation::Operator;
use crate::syntax::Scope;
use crate::syntax::read::grammar::At;
use crate::syntax::read::lexer::{MlToken, Token};
use crate::syntax::tree::{Ident, Pattern, Shape, Tokens};
use crate::term::{Integer, Name};

pub struct Patterns<'a> {
    rest: &'a [At<Token>],
    /// The token after those that are read.
    next: usize,
    has_prelude: bool,
    is_ml: bool,
}

impl<'a> Patterns<'a> {
    /// `written` starts at the token `start`.
    pub fn new(written: &'a [At<Token>], start: usize, scope: &Scope) -> Patterns<'a> {
        Patterns { rest: written, next: start, has_prelude: scope.has_notation(), is_ml: scope.is_ml() }
    }

    /// All the tokens as the pattern of a branch.
    pub fn whole(mut self) -> Outcome<Pattern> {
        let start = self.next;
        // Here `true` is a constructor even without the prelude, and brackets cost no depth.
        let (brackets, inside) = unbracketed(self.rest);
        let end = start + self.rest.len();
        self.rest = inside;
        self.next += brackets;
        self.has_prelude |= matches!(self.peek(), Some(Token::Name(name)) if is_boolean(name))
            && inside.iter().all(|(token, _)| token.name().is_some());
        let pattern = self.pattern(0)?;
        match self.peek() {
            None => Ok(Pattern { tokens: start..end, ..pattern }),
            Some(_) => Err(self.expected("`->`")),
        }
    }

    /// All the tokens as parameters. A bare name is a variable, whatever its letters.
    pub fn parameters(mut self) -> Outcome<Vec<Pattern>> {
        let mut parameters = Vec::new();
        while let Some(token) = self.peek() {
            parameters.push(match token {
                Token::Name(name) => Pattern::variable(Ident { name, tokens: self.advance() }),
                _ => self.atom(0)?,
            });
        }
        Ok(parameters)
    }

    fn peek(&self) -> Option<Token> {
        self.rest.first().map(|(token, _)| token.unspaced())
    }

    fn advance(&mut self) -> Tokens {
        self.rest = &self.rest[1..];
        self.next += 1;
        self.next - 1..self.next
    }

    fn takes(&mut self, token: Token) -> bool {
        let is_next = self.peek() == Some(token);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expected(&self, what: &str) -> At<String> {
        let found = self.peek().map(|token| format!(", found {token}")).unwrap_or_default();
        let message = format!(
            "expected {what}{found}; a pattern is written as `Some x`, `h :: t`, `[a, 0]` or `(a, _)`"
        );
        (message, self.next..self.next + 1)
    }

    fn since(&self, start: usize, shape: Shape, parts: Vec<Pattern>) -> Pattern {
        Pattern { shape, parts, tokens: start..self.next }
    }

    fn pattern(&mut self, depth: usize) -> Outcome<Pattern> {
        let start = self.next;
        let head = self.applied(depth)?;
        if !self.takes(Token::Operator(Operator::Cons)) {
            return Ok(head);
        }
        let tail = crate::stack::deep(|| self.pattern(depth + 1))?;
        Ok(self.since(start, Shape::Cons, vec![head, tail]))
    }

    fn applied(&mut self, depth: usize) -> Outcome<Pattern> {
        let start = self.next;
        let is_name = matches!(self.peek(), Some(Token::Name(_)));
        let mut head = self.atom(depth)?;
        while is_name && self.peek().is_some_and(starts_atom) {
            if let Some(Ident { name, tokens }) = head.as_variable() {
                return Err((format!("`{name}` is no constructor, so it has no fields"), tokens.clone()));
            }
            head.parts.push(self.atom(depth + 1)?);
        }
        Ok(self.since(start, head.shape, head.parts))
    }

    fn atom(&mut self, depth: usize) -> Outcome<Pattern> {
        let start = self.next;
        if depth > MAX_PATTERN_DEPTH {
            return Err((
                format!("this pattern is past the limit of {MAX_PATTERN_DEPTH} levels"),
                start..start + 1,
            ));
        }
        let (shape, mut parts) = match self.peek() {
            Some(Token::Name(name)) => {
                let ident = Ident { name, tokens: self.advance() };
                let is_constructor =
                    name.as_str().starts_with(char::is_uppercase) || self.has_prelude && is_boolean(name);
                (if is_constructor { Shape::Named(ident) } else { Shape::Variable(ident) }, Vec::new())
            }
            Some(Token::Number(_) | Token::Ml(MlToken::Digits(_)) | Token::Operator(Operator::Minus))
                if self.is_ml =>
            {
                (Shape::Integer(self.integer()?), Vec::new())
            }
            Some(Token::Number(n)) => {
                self.advance();
                (Shape::Numeral(n), Vec::new())
            }
            Some(Token::Symbol('[')) => (Shape::List, self.items(']', depth)?),
            Some(Token::Symbol('(')) => (Shape::Tuple, self.items(')', depth)?),
            _ => return Err(self.expected("a pattern")),
        };
        if matches!(shape, Shape::Tuple) && parts.len() == 1 {
            let inner = parts.remove(0);
            return Ok(self.since(start, inner.shape, inner.parts));
        }
        Ok(self.since(start, shape, parts))
    }

    fn items(&mut self, closer: char, depth: usize) -> Outcome<Vec<Pattern>> {
        self.advance();
        let mut items = Vec::new();
        while !self.takes(Token::Symbol(closer)) {
            if !items.is_empty() && !self.takes(Token::Symbol(',')) {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
            // Each item of a list lies inside the one before it.
            let before = if closer == ']' { items.len() } else { 0 };
            let item = crate::stack::deep(|| self.pattern(depth + 1 + before))?;
            items.push(self.with_type(item)?);
        }
        Ok(items)
    }

    /// `pattern`, with the `: T` that may follow it.
    fn with_type(&mut self, pattern: Pattern) -> Outcome<Pattern> {
        if self.peek() != Some(Token::Ml(MlToken::HasType)) {
            return Ok(pattern);
        }
        let (ty, length) = leading_annotation(self.rest)?;
        self.rest = &self.rest[length..];
        self.next += length;
        Ok(self.since(pattern.tokens.start, Shape::Typed(Box::new(ty)), vec![pattern]))
    }

    fn integer(&mut self) -> Outcome<Integer> {
        let is_negative = self.takes(Token::Operator(Operator::Minus));
        let magnitude = match self.peek() {
            Some(Token::Number(n)) => n.into(),
            Some(Token::Ml(MlToken::Digits(digits))) => {
                super::ml::integer(digits).map_err(|message| (message, self.next..self.next + 1))?
            }
            _ => return Err(self.expected("a number")),
        };
        self.advance();
        Ok(if is_negative { -magnitude } else { magnitude })
    }
}

fn starts_atom(token: Token) -> bool {
    matches!(
        token,
        Token::Name(_) | Token::Number(_) | Token::Ml(MlToken::Digits(_)) | Token::Symbol('(' | '[')
    )
}

fn is_boolean(name: Name) -> bool {
    matches!(name.as_str(), "true" | "false")
}

/// How many brackets stand around a pattern that has no others, and what is inside them.
fn unbracketed(written: &[At<Token>]) -> (usize, &[At<Token>]) {
    let count = written.iter().take_while(|(token, _)| *token == Token::Symbol('(')).count();
    let closers = written.iter().rev().take_while(|(token, _)| *token == Token::Symbol(')')).count();
    let inside = &written[count..written.len() - closers];
    let is_plain = inside
        .iter()
        .all(|(token, _)| !matches!(token, Token::Symbol('(' | ')' | ',') | Token::Ml(MlToken::HasType)));
    match count == closers && is_plain {
        true if inside.is_empty() => {
            (count.saturating_sub(1), &written[count.saturating_sub(1)..written.len().min(count + 1)])
        }
        true => (count, inside),
        false => (0, written),
    }
}
