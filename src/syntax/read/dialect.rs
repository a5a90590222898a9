//! The tokens as `ml` reads them: it has more signs than the other calculi, and no words for control.

use super::header::{annotations, is_header, starts_header};
use super::letters::spelling;
use super::lexer::{self, Keyword, MlToken, Token, WRITE};
use crate::calculus::{self, CalculusRef};
use crate::syntax::diagnostic::Span;
use crate::syntax::tree::MlOperator;
use crate::term::Name;

/// Those of a text that starts in `calculus`, and may name others.
pub fn tokens(text: &str, calculus: CalculusRef) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, spans) = lexer::tokens(text);
    let mut is_ml = calculus.has_state();
    let mut start = 0;
    for stretch in tokens.split_inclusive_mut(|token| *token == Token::Keyword(Keyword::Calculus)) {
        if start > 0 {
            let named = stretch[0].name().and_then(|name| calculus::named(name.as_str()).ok());
            is_ml = named.map_or(is_ml, |calculus| calculus.has_state());
        }
        if is_ml {
            for (token, span) in stretch.iter_mut().zip(&spans[start..]) {
                *token = in_ml(*token, &text[span.clone()]);
            }
            mark_annotations(stretch);
        }
        start += stretch.len();
    }
    (tokens, spans)
}

fn in_ml(token: Token, written: &str) -> Token {
    let operator = |operator| Token::Ml(MlToken::Operator(operator));
    match token {
        Token::Invalid('!') => Token::Ml(MlToken::Read),
        Token::Invalid('/') => operator(MlOperator::Divide),
        Token::Invalid('%') => operator(MlOperator::Remainder),
        Token::Invalid(WRITE) => operator(MlOperator::Write),
        Token::Number(u64::MAX) => Token::Ml(MlToken::Digits(Name::new(&spelling(written)))),
        Token::Keyword(word @ (Keyword::Shift | Keyword::Reset | Keyword::Callcc | Keyword::Abort)) => {
            Token::Name(Name::new(word.name()))
        }
        _ => token,
    }
}

/// Tells the `:` and the arrows of `(t : T)` from those of a header and of a branch.
fn mark_annotations(tokens: &mut [Token]) {
    let mut depth = 0_usize;
    // That of the brackets in which a type is being read.
    let mut type_depth = None;
    let mut is_condition = false;
    let mut index = 0;
    while let Some(&token) = tokens.get(index) {
        let follows = |token| index > 0 && tokens[index - 1] == token;
        if depth == 0 && !is_condition && !follows(Token::Symbol(')')) && starts_header(&tokens[index..]) {
            let follows_name = index > 1 && tokens[index - 2] == Token::Keyword(Keyword::Claim);
            if follows_name || is_header(&tokens[index..]) {
                index = annotations(tokens, index).last().map_or(index + 1, |last| last.end);
                is_condition = true;
                continue;
            }
        }
        match token {
            Token::Symbol('(') => depth += 1,
            Token::Symbol(')') => {
                type_depth.take_if(|it| *it == depth);
                depth = depth.saturating_sub(1);
            }
            Token::Symbol(',') => _ = type_depth.take_if(|it| *it == depth),
            Token::Symbol(':') if depth == 0 => is_condition = false,
            Token::Symbol(':') => {
                tokens[index] = Token::Ml(MlToken::HasType);
                type_depth = Some(depth);
            }
            Token::Arrow if type_depth.is_some() => tokens[index] = Token::Ml(MlToken::To),
            _ if token.statement().is_some() => (depth, type_depth, is_condition) = (0, None, false),
            _ => {}
        }
        index += 1;
    }
}
