//! The words that are keywords only where a name would be an error, so that they still name variables.

use super::header::header_of;
use super::lexer::{Keyword, Token};
use crate::syntax::words::may_be_constructor;

pub fn mark(tokens: &mut [Token]) {
    let mut openers = Openers::default();
    let mut names = Names::default();
    let mut header_end = 0;
    for index in 0..tokens.len() {
        if index == 0 || matches!(tokens[index], Token::Keyword(Keyword::Claim | Keyword::Pair)) {
            header_end = header_of(&tokens[index..]).map_or(0, |header| index + header.end);
        }
        let Token::Name(name) = tokens[index] else {
            names = Names::after(tokens[index]);
            openers.pass(tokens[index], index);
            continue;
        };
        let is_unknown = index > 0 && tokens[index - 1] == Token::Symbol('?');
        let keyword = match (name.as_str(), &tokens[index + 1..]) {
            ("term", [word, Token::Symbol(':'), ..]) if word.is_word() && index >= header_end => {
                Keyword::Term
            }
            ("import", [Token::Text(_), ..]) => Keyword::Import,
            ("data", rest) if names.may_start_data(rest) => Keyword::Data,
            ("with", [Token::Symbol('{'), ..]) if !is_unknown => Keyword::With,
            ("match", _) if !is_unknown => {
                openers.matches.push(index);
                continue;
            }
            ("handle", _) if !is_unknown => {
                openers.handles.push(index);
                continue;
            }
            (word, _) => {
                names.has_and |= word == "and";
                continue;
            }
        };
        tokens[index] = Token::Keyword(keyword);
        if keyword == Keyword::With
            && let Some((start, opener)) = openers.take(&tokens[index + 2..])
        {
            tokens[start] = Token::Keyword(opener);
        }
        names = Names::default();
    }
}

/// The tokens of each `match` and `handle` that a `with {` may yet make a keyword.
#[derive(Default)]
struct Openers {
    matches: Vec<usize>,
    handles: Vec<usize>,
    /// Those that are open.
    brackets: Vec<usize>,
}

impl Openers {
    fn pass(&mut self, token: Token, index: usize) {
        match token {
            Token::Symbol('(' | '[' | '{') => self.brackets.push(index),
            Token::Symbol(')' | ']' | '}') => {
                let opened = self.brackets.pop().unwrap_or(index);
                self.forget_from(opened);
            }
            _ if token.statement().is_some() => *self = Openers::default(),
            _ => {}
        }
    }

    fn forget_from(&mut self, start: usize) {
        for words in [&mut self.matches, &mut self.handles] {
            words.truncate(words.partition_point(|index| *index < start));
        }
    }

    /// The word that a `with {` belongs to. If both are in its brackets, what is `inside` the braces decides.
    fn take(&mut self, inside: &[Token]) -> Option<(usize, Keyword)> {
        let matching = self.matches.last().map(|index| (*index, Keyword::Match));
        let handling = self.handles.last().map(|index| (*index, Keyword::Handle));
        let is_near = |(index, _): &(usize, Keyword)| self.brackets.last().is_none_or(|it| it < index);
        let (likely, other) = if starts_clause(inside) { (handling, matching) } else { (matching, handling) };
        let opener = likely.filter(is_near).or(other.filter(is_near)).or(likely).or(other)?;
        self.forget_from(opener.0);
        Some(opener)
    }
}

fn starts_clause(inside: &[Token]) -> bool {
    match inside.strip_prefix(&[Token::Symbol('|')]).unwrap_or(inside) {
        [Token::Name(label), Token::Name(_) | Token::Symbol('('), ..] => !may_be_constructor(*label),
        [Token::Symbol('}'), ..] => true,
        _ => false,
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
