//! What stands before the `->` of a branch: a pattern, or the head of a handler's clause.

use super::nesting::Outcome;
use crate::notation::Operator;
use crate::syntax::read::grammar::At;
use crate::syntax::read::lexer::{self, Token};
use crate::syntax::tree::{Case, Ident, Pattern, Shape, Tokens};
use crate::syntax::words::may_be_constructor;
use crate::syntax::{Scope, counted};
use crate::term::Name;

const COMMA: Token = Token::Symbol(',');

pub fn pattern(mut written: &[At<Token>], whole: Tokens, scope: &Scope) -> Outcome<Pattern> {
    if written.iter().all(|(token, _)| *token != COMMA) {
        while let [(Token::Symbol('('), _), inside @ .., (Token::Symbol(')'), _)] = written
            && !inside.is_empty()
        {
            written = inside;
        }
    }
    let (shape, fields): (Shape, Vec<&At<Token>>) = match written {
        [(Token::Name(name), _)] if *name == Name::hole() => {
            (Shape::Variable(Ident { name: *name, tokens: written[0].1.clone() }), Vec::new())
        }
        [(Token::Number(0), _)] => (Shape::Numeral(0), Vec::new()),
        [(Token::Symbol('[') | Token::SpacedBracket, _), (Token::Symbol(']'), _)] => {
            (Shape::List, Vec::new())
        }
        [head, (Token::Operator(Operator::Cons), _), tail] => (Shape::Cons, vec![head, tail]),
        [(Token::Symbol('('), _), inside @ .., (Token::Symbol(')'), _)] if has_commas_between(inside) => {
            (Shape::Tuple, inside.iter().step_by(2).collect())
        }
        [(Token::Name(name), tokens), rest @ ..] if rest.iter().all(|(token, _)| token.name().is_some()) => {
            if *name == Name::hole() || !may_be_constructor(*name) {
                let message =
                    format!("`{name}` is no constructor; write `_` for the branch that takes all the rest");
                return Err((message, tokens.clone()));
            }
            (Shape::Named(Ident { name: *name, tokens: tokens.clone() }), rest.iter().collect())
        }
        _ => return Err(nested(&whole)),
    };
    let mut variables = Vec::new();
    for (token, tokens) in fields {
        let variable = Ident { name: token.name().ok_or_else(|| nested(tokens))?, tokens: tokens.clone() };
        require_variable(&variable, scope)?;
        variables.push(variable);
    }
    Ok(Pattern { shape, parts: variables.into_iter().map(Pattern::variable).collect(), tokens: whole })
}

fn has_commas_between(written: &[At<Token>]) -> bool {
    let alternates =
        written.iter().enumerate().all(|(index, (token, _))| (*token == COMMA) == (index % 2 == 1));
    alternates && written.last().is_none_or(|(token, _)| *token != COMMA)
}

/// In a pattern, a constant is no variable.
pub fn require_variable(Ident { name, tokens }: &Ident, scope: &Scope) -> Outcome {
    let is_boolean = ["true", "false"].contains(&name.as_str()) && scope.has_prelude();
    if is_boolean || name.as_str().starts_with(char::is_uppercase) { Err(nested(tokens)) } else { Ok(()) }
}

fn nested(tokens: &Tokens) -> At<String> {
    let message = "a pattern is one constructor with a variable for each field, such as `Succ n`, `h :: t` or `(a, b)`; \
                   to look deeper, match again in the branch";
    (message.into(), tokens.clone())
}

/// `l x k` or `return y`
pub fn clause_head(label: &At<Token>, rest: &[At<Token>]) -> Outcome<(At<Case>, Vec<Ident>)> {
    let label = name_in_head(label)?;
    let case = if label.name.as_str() == "return" { Case::Return } else { Case::Operation(label.name) };
    if case != Case::Return {
        require_label(&label)?;
    }
    let parameters = rest.iter().map(name_in_head).collect::<Outcome<Vec<_>>>()?;
    let has = counted(parameters.len(), "binder");
    let message = match (case, parameters.len()) {
        (Case::Return, 1) | (Case::Operation(_), 2) => return Ok(((case, label.tokens), parameters)),
        (Case::Return, _) => {
            format!("the `return` clause has {has}, and takes one, for the value; write `return y -> ..`")
        }
        (Case::Operation(label), _) => format!(
            "the clause for `{label}` has {has}, and takes two, for the argument and the continuation; \
             write `{label} x k -> ..`"
        ),
    };
    Err((message, label.tokens.start..label.tokens.end + parameters.len()))
}

fn name_in_head((token, tokens): &At<Token>) -> Outcome<Ident> {
    let message =
        || format!("expected a name, found {token}; a clause is written `l x k -> ..` or `return y -> ..`");
    let name = token.name().ok_or_else(|| (message(), tokens.clone()))?;
    Ok(Ident { name, tokens: tokens.clone() })
}

pub fn require_label(label: &Ident) -> Outcome {
    let text = label.name.as_str();
    let is_name = lexer::tokens(text).0 == [Token::Name(label.name)];
    if is_name && !["_", "return", "handle", "match"].contains(&text) {
        return Ok(());
    }
    Err((
        format!("`{text}` cannot be a label; write a name of your own, such as `get`"),
        label.tokens.clone(),
    ))
}
