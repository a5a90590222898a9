//! The head of a handler's clause.

use super::nesting::Outcome;
use super::patterns::Patterns;
use crate::syntax::read::grammar::At;
use crate::syntax::read::lexer::{self, Token};
use crate::syntax::tree::{Case, Ident, Pattern};
use crate::syntax::{Scope, counted};

/// `l x k` or `return y`
pub fn clause_head(
    label: &At<Token>,
    rest: &[At<Token>],
    scope: &Scope,
) -> Outcome<(At<Case>, Vec<Pattern>)> {
    let label = name_in_head(label)?;
    let case = if label.name.as_str() == "return" { Case::Return } else { Case::Operation(label.name) };
    if case != Case::Return {
        require_label(&label)?;
    }
    let parameters = Patterns::new(rest, label.tokens.end, scope).parameters()?;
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
    Err((message, label.tokens.start..label.tokens.end + rest.len()))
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
