//! Where the lines of a proof in `ml` start. Their words are names anywhere else.

use super::header::is_header;
use super::lexer::{Keyword, MlToken, Token};
use crate::calculus::Word;
use crate::syntax::Scope;
use crate::term::Name;

pub fn word_of(token: Token) -> Option<Word> {
    let name = token.name()?;
    Word::ALL.into_iter().find(|word| word.name() == name.as_str())
}

/// `island ..`, or `by island ..`, which is such a line even where the word names something else.
pub fn is_line(statement: &[Token]) -> bool {
    let rest = statement.strip_prefix(&[Token::Keyword(Keyword::By)]).unwrap_or(statement);
    rest.first().copied().and_then(word_of).is_some()
}

/// How many of `tokens`, which start a statement under a claim, come before the next line of the proof.
pub fn statement_length(tokens: &[Token], scope: &Scope, starts_line: impl Fn(usize) -> bool) -> usize {
    let mut progress = Progress::of(tokens);
    for (index, token) in tokens.iter().enumerate().skip(1) {
        if let Token::Name(name) = *token
            && word_of(*token).is_some()
            && progress.is_whole()
            && ends_term(tokens[index - 1])
            && starts_line(index)
            && !progress.binds(name)
            && scope.get(name).is_none()
        {
            return index;
        }
        // The name of a claim binds nothing.
        if index > 1 || tokens[0] != Token::Keyword(Keyword::Claim) {
            progress.take(*token, &tokens[index + 1..]);
        }
    }
    tokens.len()
}

pub fn ends_term(token: Token) -> bool {
    match token {
        Token::Name(name) => !matches!(name.as_str(), "if" | "then" | "else"),
        Token::Number(_) | Token::Ml(MlToken::Digits(_)) | Token::Keyword(Keyword::Using) => true,
        _ => matches!(token, Token::Symbol(')' | ']' | '}')),
    }
}

/// Enough about a statement so far to tell whether it could end here, and which words it binds here.
#[derive(Default)]
struct Progress {
    /// Brackets that are not closed.
    brackets: usize,
    /// Likewise each `let` with no `in` yet.
    lets: usize,
    lacks_sign: bool,
    /// What the names that come next are bound in, if they are binders.
    binding: Option<Reach>,
    bound: Vec<(Name, Reach)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Statement,
    Side,
}

impl Progress {
    fn of(statement: &[Token]) -> Progress {
        let keyword = statement.first().and_then(|first| first.statement());
        let has_head = matches!(keyword, Some(Keyword::Claim | Keyword::Def));
        let binding = has_head.then_some(Reach::Statement);
        Progress { binding, lacks_sign: keyword == Some(Keyword::Claim), ..Progress::default() }
    }

    fn take(&mut self, token: Token, rest: &[Token]) {
        let is_outermost = self.brackets == 0 && self.lets == 0;
        match token.unspaced() {
            Token::Symbol(':') if self.lacks_sign && self.brackets == 0 && is_header(rest) => {
                self.binding = Some(Reach::Statement)
            }
            Token::Symbol('(' | '[' | '{') => self.brackets += 1,
            Token::Symbol(')' | ']' | '}') => self.brackets = self.brackets.saturating_sub(1),
            Token::Symbol('~') | Token::NotBisimilar => {
                self.lacks_sign = false;
                self.bound.retain(|(_, reach)| *reach == Reach::Statement);
            }
            Token::Symbol('.' | '=' | ':') | Token::Arrow if self.brackets == 0 => self.binding = None,
            Token::Keyword(Keyword::In) => self.lets = self.lets.saturating_sub(1),
            Token::Keyword(Keyword::Let) => {
                self.lets += 1;
                if is_outermost {
                    self.bind_function(rest);
                }
            }
            Token::Symbol('\\') if is_outermost => self.binding = Some(Reach::Side),
            Token::Name(name) if word_of(token).is_some() => {
                let new = self.binding.map(|reach| (name, reach)).filter(|new| !self.bound.contains(new));
                self.bound.extend(new);
            }
            Token::Name(name) if self.brackets == 0 && self.binding.is_none() => match name.as_str() {
                "rec" | "and" if is_outermost => self.binding = Some(Reach::Side),
                "and" if self.lets == 1 => self.bind_function(rest),
                _ => {}
            },
            _ => {}
        }
    }

    /// What follows a `let` or its `and`. The parameters of a function do not reach the `in`.
    fn bind_function(&mut self, head: &[Token]) {
        match head.strip_prefix(&[Token::Name(Name::new("rec"))]).unwrap_or(head) {
            [token @ Token::Name(name), ..] => {
                self.bound.extend(word_of(*token).map(|_| (*name, Reach::Side)))
            }
            _ => self.binding = Some(Reach::Side),
        }
    }

    fn is_whole(&self) -> bool {
        self.brackets == 0 && self.lets == 0 && !self.lacks_sign && self.binding.is_none()
    }

    fn binds(&self, name: Name) -> bool {
        self.bound.iter().any(|(bound, _)| *bound == name)
    }
}
