//! Where a header starts and ends, told from the tokens alone.

use super::lexer::{Keyword, Token};
use std::ops::Range;

/// `(x y : ..`, which starts no term.
pub fn starts_header(tokens: &[Token]) -> bool {
    let [Token::Symbol('('), rest @ ..] = tokens else { return false };
    let names = rest.iter().take_while(|token| token.name().is_some()).count();
    names > 0 && rest.get(names) == Some(&Token::Symbol(':'))
}

/// Whether its `:` or its `when` follows too, so that it is no `(t : T)` of `ml`.
pub fn is_header(tokens: &[Token]) -> bool {
    let next = || annotations(tokens, 0).last().and_then(|last| tokens.get(last.end));
    let goes_on =
        |next: &Token| *next == Token::Symbol(':') || next.name().is_some_and(|it| it.as_str() == "when");
    starts_header(tokens) && next().is_some_and(goes_on)
}

/// How many tokens lead to the `)` of the `(` that they start with. If there is none, they end before a second `:`.
pub fn bracketed(tokens: &[Token]) -> usize {
    if tokens.first() != Some(&Token::Symbol('(')) {
        return 0;
    }
    let mut depth = 0;
    let mut colons = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Symbol('(') => depth += 1,
            Token::Symbol(')') if depth == 1 => return index + 1,
            Token::Symbol(')') => depth -= 1,
            Token::Symbol(':') => colons.push(index),
            _ if is_past_header(*token) || *token == Token::Symbol('|') => {
                return colons.get(1).copied().unwrap_or(index);
            }
            _ => {}
        }
    }
    colons.get(1).copied().unwrap_or(tokens.len())
}

/// Each `(x y : T)` of the header that starts at `start`.
pub fn annotations(tokens: &[Token], start: usize) -> impl Iterator<Item = Range<usize>> {
    let from =
        |start: usize| Some(start..start + bracketed(tokens.get(start..)?)).filter(|it| !it.is_empty());
    std::iter::successors(from(start), move |last| from(last.end))
}

/// The tokens of the header, up to its `:`, of the claim or the pair that `tokens` start with.
/// It may lack its keyword, or its name too.
pub fn header_of(tokens: &[Token]) -> Option<Range<usize>> {
    let start = match tokens {
        [Token::Keyword(Keyword::Claim | Keyword::Pair), _, Token::Symbol(':'), ..] => 3,
        [Token::Keyword(Keyword::Claim | Keyword::Pair), _, ..] => 2,
        [word, ..] if word.is_word() => 1,
        _ => 0,
    };
    // Only right after the keyword and the name can it be no `(t : T)`.
    if !(is_header(&tokens[start..]) || start == 2 && starts_header(&tokens[start..])) {
        return None;
    }
    let types_end = annotations(tokens, start).last()?.end;
    let ends_it = |token: &Token| *token == Token::Symbol(':') || is_past_header(*token);
    let condition = tokens[types_end..].iter().take_while(|token| !ends_it(token)).count();
    Some(start..types_end + condition)
}

fn is_past_header(token: Token) -> bool {
    matches!(token, Token::Symbol('~') | Token::NotBisimilar) || token.statement().is_some()
}
