//! Another language's declaration of a type, as it is written here.

use crate::notation::Operator;
use crate::syntax::diagnostic::Span;
use crate::syntax::read::lexer::{Keyword, Token};
use crate::syntax::words::fit;

/// The words that start something after the last constructor.
pub const TRAILERS: [&str; 6] = ["deriving", "derives", "derive", "where", "withtype", "instance"];

const OPENERS: [&str; 7] = ["data", "type", "datatype", "newtype", "enum", "Inductive", "inductive"];

/// `data T = A | B int` for `type t = A | B of int`. It is `None` for what is no declaration, or is ours already.
pub fn respelt(text: &str, tokens: &[Token], spans: &[Span]) -> Option<String> {
    let written = |index: usize| &text[spans[index].clone()];
    if tokens.is_empty() || !OPENERS.contains(&written(0)) {
        return None;
    }
    let sign = (1..tokens.len()).find(|index| matches!(written(*index), "=" | "{" | "where"))?;
    let is_type_variable = |index: usize| written(index).starts_with('\'') || written(index - 1) == "'";
    let name = (1..sign).find(|index| tokens[*index].name().is_some() && !is_type_variable(*index))?;
    let end =
        (sign + 1..tokens.len()).find(|index| TRAILERS.contains(&written(*index))).unwrap_or(tokens.len());
    let mut constructors = vec![Vec::new()];
    let mut depth = 0;
    // A comma is ours only in a tuple, and not in `Node(tree, int)`.
    let mut has_commas = false;
    let mut is_call = false;
    for (index, token) in tokens.iter().enumerate().take(end).skip(sign + 1) {
        if depth == 0 {
            is_call = spans[index - 1].end == spans[index].start;
        }
        has_commas |= *token == Token::Symbol(',') && (depth == 0 || is_call);
        depth += i32::from(*token == Token::Symbol('(')) - i32::from(*token == Token::Symbol(')'));
        match depth == 0 && matches!(written(index), "|" | "," | ";" | "or") {
            true => constructors.push(Vec::new()),
            false => constructors.last_mut()?.push((*token, written(index))),
        }
    }
    let constructors: Vec<String> = constructors.iter().filter_map(|it| constructor(it)).collect();
    let is_ours = tokens[0] == Token::Keyword(Keyword::Data)
        && end == tokens.len()
        && !has_commas
        && !(sign..end).any(|index| matches!(written(index), "of" | "or" | "*"));
    if is_ours {
        return None;
    }
    let constructors = if constructors.is_empty() { "A | B x y".into() } else { constructors.join(" | ") };
    Some(fit(&format!("data {} = {constructors}", capitalised(written(name))), 100, ".."))
}

/// `Node tree int` for `Node of tree * int`, `Node(tree, int)` or `Node tree int`.
fn constructor(written: &[(Token, &str)]) -> Option<String> {
    let ((Token::Name(_), name), rest) = written.split_first()? else { return None };
    let separates =
        |(token, _): &(Token, &str)| matches!(token, Token::Operator(Operator::Times) | Token::Symbol(','));
    let is_field = |(token, word): &&(Token, &str)| token.name().is_some() && *word != "of";
    let is_product = rest.first().is_some_and(|(_, word)| *word == "of") || rest.iter().any(separates);
    let fields: Vec<&(Token, &str)> = match is_product {
        true => rest.split(separates).filter_map(|field| field.iter().rfind(is_field)).collect(),
        false => rest.iter().filter(is_field).collect(),
    };
    let fields = fields.into_iter().map(|(_, word)| format!(" {}", word.trim_start_matches('\'')));
    Some(capitalised(name) + &fields.collect::<String>())
}

pub fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
