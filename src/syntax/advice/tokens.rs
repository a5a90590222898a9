//! What to say of a token that the grammar cannot take.

use crate::syntax::read::letters::is_stroke;
use crate::syntax::read::lexer::{Token, WRITE};

/// The error at `index`, where the grammar `expected` something else.
pub fn unexpected(tokens: &[Token], index: usize, expected: &str) -> String {
    let found = tokens.get(index).map_or("nothing more".into(), Token::to_string);
    let hint = match tokens.get(index) {
        Some(Token::Symbol('=')) => "; a pair is written `t ~ s`, and numbers compare with `==` and `<=`",
        Some(Token::Name(word)) if word.as_str() == "when" && expected == "`:`" => {
            "; a condition follows typed variables, as in `(m n : Nat) when n <= m:`"
        }
        _ if expected == "`:`" && is_in_header(tokens, index) => {
            "; a header is written `(m n : Nat) when n <= m:`"
        }
        _ if index > 0 && tokens[index - 1] == Token::Symbol('?') => {
            "; `?` starts an unknown, and ends no name"
        }
        _ => "",
    };
    format!("expected {expected}, found {found}{hint}")
}

/// Whether the token at `index` follows a `)`, or is a name before a `:`.
fn is_in_header(tokens: &[Token], index: usize) -> bool {
    let (before, rest) = tokens.split_at(index.min(tokens.len()));
    before.last() == Some(&Token::Symbol(')'))
        || matches!(rest, [Token::Name(_), Token::Symbol(':'), Token::Name(_), ..])
}

/// The error for a token that no statement can have.
pub fn unreadable(token: Token) -> Option<String> {
    match token {
        Token::BadNumber => Some("a name cannot start with a digit; put a space after a numeral".into()),
        Token::Invalid(WRITE) => Some("only `ml` has cells and `:=`; write `calculus ml` first".into()),
        Token::Invalid(c) => {
            let hint = match c {
                '–' | '—' | '−' | '#' => "; a comment starts with `--`",
                '/' | '%' => {
                    "; a comment starts with `--`, the prelude has `div` and `mod`, and `calculus ml` has `/` and `%`"
                }
                '&' => "; write `if a then b else False`",
                '‹' | '›' | '«' | '»' => "; a reset is written `<t>`",
                '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
                    "; it is invisible, so delete it or type a space"
                }
                '\x1b' => "; it starts a terminal's colour code, so copy the text without colours",
                _ if is_stroke(c) => "; it strikes out a sign, as in `≉`",
                '!' => {
                    "; `!~` claims that two terms are not bisimilar, and `!c` reads a cell after `calculus ml`"
                }
                '≠' | '≢' | '¬' => "; `!~` claims that two terms are not bisimilar",
                _ => "",
            };
            Some(format!("the character `{c}` (U+{:04X}) has no meaning here{hint}", u32::from(c)))
        }
        _ => None,
    }
}
