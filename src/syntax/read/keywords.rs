//! The words that are keywords only where a name would be an error, so that they still name variables.

use super::lexer::{Keyword, Token};

pub fn mark(tokens: &mut [Token]) {
    let mut matches = Vec::new();
    let mut names = Names::default();
    for index in 0..tokens.len() {
        let Token::Name(name) = tokens[index] else {
            names = Names::after(tokens[index]);
            if tokens[index].statement().is_some() {
                matches.clear();
            }
            continue;
        };
        let is_unknown = index > 0 && tokens[index - 1] == Token::Symbol('?');
        let keyword = match (name.as_str(), &tokens[index + 1..]) {
            ("term", [word, Token::Symbol(':'), ..]) if word.is_word() => Keyword::Term,
            ("import", [Token::Text(_), ..]) => Keyword::Import,
            ("data", rest) if names.may_start_data(rest) => Keyword::Data,
            ("with", [Token::Symbol('{'), ..]) if !is_unknown => Keyword::With,
            ("match", _) if !is_unknown => {
                matches.push(index);
                continue;
            }
            (word, _) => {
                names.has_and |= word == "and";
                continue;
            }
        };
        tokens[index] = Token::Keyword(keyword);
        if keyword == Keyword::With
            && let Some(start) = matches.pop()
        {
            tokens[start] = Token::Keyword(Keyword::Match);
        }
        names = Names::default();
    }
}

/// The run of names that a word stands in.
#[derive(Default)]
struct Names {
    /// Whether it follows `def` or `let`, and so lists parameters.
    are_parameters: bool,
    has_and: bool,
}

impl Names {
    fn after(token: Token) -> Names {
        Names { are_parameters: matches!(token, Token::Keyword(Keyword::Def | Keyword::Let)), has_and: false }
    }

    /// `data Tree =` or `data Tree a =`, and `data tree =` where that is no list of parameters.
    fn may_start_data(&self, rest: &[Token]) -> bool {
        const MOST_NAMES: usize = 8;
        let Some(Token::Name(name)) = rest.first() else { return false };
        let count = rest.iter().take(MOST_NAMES).take_while(|token| matches!(token, Token::Name(_))).count();
        let is_type = name.as_str().starts_with(char::is_uppercase) || !self.has_and;
        !self.are_parameters && is_type && rest.get(count) == Some(&Token::Symbol('='))
    }
}
