//! What stands before the `->` of a branch.

use super::grammar::{At, Tokens};
use super::lexer::Token;
use super::libraries::Library;
use super::reader::{Outcome, Reader};
use crate::notation::{self, Operator, Passing, Pattern, prelude};
use crate::syntax::counted;
use crate::term::{Constructor, Name};

/// A constructor with a `_` for each field, as a pattern has it.
pub fn spelt(constructor: Constructor) -> String {
    match constructor {
        _ if constructor == prelude::zero() => "0".into(),
        _ if constructor == prelude::nil() => "[]".into(),
        _ if constructor == prelude::cons() => "_ :: _".into(),
        _ if prelude::is_tuple(constructor) => constructor.name().to_string(),
        _ => format!("{}{}", constructor.name(), " _".repeat(constructor.fields())),
    }
}

impl Reader<'_> {
    /// The pattern, and the variables that it binds.
    pub fn pattern(&mut self, written: &[At<Token>], whole: &Tokens) -> Outcome<(Pattern, Vec<At<Name>>)> {
        let is_separator = |token: &Token| matches!(token, Token::Symbol(','));
        let tokens: Vec<Token> = written.iter().map(|(token, _)| token.unspaced()).collect();
        let (constructor, fields): (Constructor, Vec<&At<Token>>) = match tokens[..] {
            [Token::Name(name)] if name == Name::hole() => return Ok((Pattern::Otherwise, Vec::new())),
            [Token::Number(0)] => (prelude::zero(), Vec::new()),
            [Token::Symbol('['), Token::Symbol(']')] => (prelude::nil(), Vec::new()),
            [_, Token::Operator(Operator::Cons), _] => (prelude::cons(), vec![&written[0], &written[2]]),
            [Token::Symbol('('), ref inside @ .., Token::Symbol(')')] => {
                let written = &written[1..=inside.len()];
                if !inside.is_empty() && !inside.iter().any(is_separator) {
                    return crate::stack::deep(|| self.pattern(written, whole));
                }
                let alternates =
                    inside.iter().enumerate().all(|(index, it)| is_separator(it) == (index % 2 == 1));
                if !alternates || inside.last().is_some_and(is_separator) {
                    return Err(nested(whole));
                }
                (self.tuple(inside.len().div_ceil(2), whole)?, written.iter().step_by(2).collect())
            }
            [Token::Name(name), ref rest @ ..] if rest.iter().all(|it| matches!(it, Token::Name(_))) => {
                (self.constructor(name, &written[0].1)?, written[1..].iter().collect())
            }
            _ => return Err(nested(whole)),
        };
        if !tokens.iter().all(|token| matches!(token, Token::Name(_))) {
            self.require_prelude("this pattern", whole)?;
        }
        let variables =
            fields.into_iter().map(|field| self.pattern_variable(field)).collect::<Outcome<Vec<_>>>()?;
        if variables.len() != constructor.fields() {
            let has = counted(constructor.fields(), "field");
            let message = format!("`{}` has {has}, and not {}", constructor.name(), variables.len());
            return Err((message, whole.clone()));
        }
        self.file.require_distinct("variable", &variables);
        Ok((Pattern::Of(constructor), variables))
    }

    fn constructor(&mut self, name: Name, tokens: &Tokens) -> Outcome<Constructor> {
        let is_capitalised = name.as_str().starts_with(char::is_uppercase);
        if !is_capitalised && !["true", "false"].contains(&name.as_str()) {
            let message =
                format!("`{name}` is no constructor; write `_` for the branch that takes all the rest");
            return Err((message, tokens.clone()));
        }
        let definition = self.file.scope.get(name);
        if let Some(constructor) = definition.and_then(|it| notation::maker(it.body(Passing::ByValue))) {
            return Ok(constructor);
        }
        let message = match Library::giving(name).filter(|_| definition.is_none()) {
            Some(library) => library.is_missing(&format!("`{name}`")),
            None => format!("`{name}` is no constructor; declare it as in `data T = {name} x | ..`"),
        };
        Err((message, tokens.clone()))
    }

    pub fn pattern_variable(&self, (token, tokens): &At<Token>) -> Outcome<At<Name>> {
        let is_constant = |name: Name| {
            let is_boolean = ["true", "false"].contains(&name.as_str()) && self.file.scope.has_prelude();
            is_boolean || name.as_str().starts_with(char::is_uppercase)
        };
        match *token {
            Token::Name(name) if !is_constant(name) => Ok((name, tokens.clone())),
            _ => Err(nested(tokens)),
        }
    }
}

fn nested(tokens: &Tokens) -> At<String> {
    let message = "a pattern is one constructor with a variable for each field, such as `Succ n`, `h :: t` or `(a, b)`; \
                   to look deeper, match again in the branch";
    (message.into(), tokens.clone())
}
