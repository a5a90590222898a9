//! Text that can be read, but that probably means something else than its author did.
//!
//! A warning must not cry wolf, so each needs some evidence beyond a name that looks odd.

mod constructors;
mod definitions;
mod foreign;
mod glued;
mod header;
mod labels;
mod misspelt;
mod ml;
mod operations;
mod operators;
mod programs;
mod recursion;
mod roles;

pub use definitions::Definitions;
pub use labels::Labels;
pub use misspelt::statement_keyword_like;

use super::usage::{Binding, Usage};
use super::{Binds, Reading};
use crate::calculus::CalculusRef;
use crate::syntax::Scope;
use crate::syntax::diagnostic::Span;
use crate::syntax::read::lexer::Token;
use crate::syntax::tree::{Exprs, Group, Header, Tokens};
use crate::term::Name;
use roles::Roles;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// Of one statement, so that an enormous one costs no more than reading it.
const MOST_SUSPECTS: usize = 50;

pub struct Slip {
    /// The tokens that it explains, of which no other slip speaks.
    pub tokens: Tokens,
    pub message: String,
}

/// A statement that has been read, as the slips see it.
pub struct Scene<'a> {
    text: &'a str,
    tokens: &'a [Token],
    spans: &'a [Span],
    exprs: &'a Exprs,
    /// What it binds, if it is a `def`.
    defined: Option<&'a Group>,
    header: Option<&'a Header>,
    calculus: CalculusRef,
    usage: &'a Usage,
    scope: &'a Scope,
    /// The tokens at which each free variable stands.
    free: FxHashMap<Name, Vec<usize>>,
    roles: OnceCell<Roles>,
}

impl<'a> Scene<'a> {
    pub fn new(text: &'a str, reading: &Reading<'a>, usage: &'a Usage) -> Scene<'a> {
        let Reading { tokens, spans, exprs, binds: Binds { defined, header }, scope, calculus } = *reading;
        let mut free = FxHashMap::<Name, Vec<usize>>::default();
        for (name, token) in &usage.free {
            free.entry(*name).or_default().push(*token);
        }
        Scene {
            text,
            tokens,
            spans,
            exprs,
            defined,
            header,
            calculus,
            usage,
            scope,
            free,
            roles: OnceCell::new(),
        }
    }

    /// In reading order, and each message once.
    pub fn slips(&self) -> Vec<Slip> {
        let mut slips = if self.calculus.has_state() { ml::slips(self) } else { self.untyped_slips() };
        slips.sort_by_key(|slip| slip.tokens.start);
        let mut said = FxHashSet::default();
        slips.retain(|slip| said.insert(slip.message.clone()));
        slips
    }

    fn untyped_slips(&self) -> Vec<Slip> {
        let mut slips = foreign::signs(self);
        let kinds = [
            programs::slips,
            operations::slips,
            recursion::slips,
            operators::slips,
            constructors::slips,
            header::slips,
        ];
        slips.extend(kinds.iter().flat_map(|kind| kind(self)));
        let binders = self.usage.binders.iter().filter(|binder| binder.is_parameter && is_long(binder.name));
        for binder in binders.take(MOST_SUSPECTS) {
            slips.extend(foreign::binder(self, binder).or_else(|| glued::binder(self, binder)));
        }
        let is_suspect =
            |(name, token): &&(Name, usize)| is_long(*name) || foreign::follows_operator(self, *token);
        for &(name, token) in self.usage.free.iter().filter(is_suspect).take(MOST_SUSPECTS) {
            if slips.iter().any(|slip| slip.tokens.contains(&token)) {
                continue;
            }
            let tests =
                [ml::misplaced_line, foreign::variable, misspelt::keyword, misspelt::name, glued::variable];
            slips.extend(tests.iter().find_map(|test| test(self, name, token)));
        }
        slips
    }

    fn token(&self, index: usize) -> Option<Token> {
        self.tokens.get(index).copied()
    }

    /// What stands between a token and the one before it.
    fn gap_before(&self, index: usize) -> &'a str {
        match (index.checked_sub(1), self.spans.get(index)) {
            (Some(before), Some(span)) => &self.text[self.spans[before].end..span.start],
            _ => " ",
        }
    }

    fn written(&self, index: usize) -> &'a str {
        &self.text[self.spans[index].clone()]
    }

    /// The innermost binder of `name` that reaches a token.
    fn binder_at(&self, name: Name, token: usize) -> Option<&'a Binding> {
        self.usage.binders.iter().find(|binder| binder.name == name && binder.reach.contains(&token))
    }

    /// The `)` that closes the brackets in which a token stands, or else the end of its term.
    fn end_of_group(&self, from: usize) -> usize {
        let mut depth = 0;
        for (index, token) in self.tokens.iter().enumerate().skip(from) {
            match token.unspaced() {
                Token::Symbol('(' | '<' | '[' | '{') => depth += 1,
                Token::Symbol(')' | '>' | ']' | '}') if depth > 0 => depth -= 1,
                Token::Symbol(')' | '>' | ']' | '}' | '~') | Token::NotBisimilar => return index,
                _ => {}
            }
        }
        self.tokens.len()
    }

    /// The tokens on one line, spaced as the printer would, with `spell` for each name.
    fn respelt(&self, tokens: Tokens, spell: impl Fn(Name, usize) -> String) -> String {
        const MOST_TOKENS: usize = 30;
        let mut text = String::new();
        for index in tokens.clone().take(MOST_TOKENS) {
            let opens = index == tokens.start
                || matches!(
                    self.tokens[index - 1].unspaced(),
                    Token::Symbol('(' | '<' | '[' | '{' | '\\' | '?')
                );
            let closes =
                matches!(self.tokens[index], Token::Symbol(')' | '>' | ']' | '}' | '[' | '{' | '.' | ','));
            if !opens && !closes {
                text.push(' ');
            }
            match self.tokens[index] {
                Token::Name(name) => text += &spell(name, index),
                _ => text += self.written(index),
            }
        }
        if tokens.len() > MOST_TOKENS { text + " .." } else { text }
    }

    fn spaced(&self, tokens: Tokens) -> String {
        self.respelt(tokens, |name, _| name.to_string())
    }

    /// As [`Scene::spaced`], without brackets around the whole.
    fn unbracketed(&self, tokens: Tokens) -> String {
        let is_bracketed = self.token(tokens.start) == Some(Token::Symbol('('))
            && self.end_of_group(tokens.start + 1) + 1 == tokens.end;
        self.spaced(if is_bracketed { tokens.start + 1..tokens.end - 1 } else { tokens })
    }
}

/// Whether it is more than one ASCII letter. Nearly every name is not, and hides no slip.
fn is_long(name: Name) -> bool {
    name.as_str().len() > 1
}

/// A name without its primes and digits.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| !c.is_alphabetic())
}

#[cfg(test)]
mod program_tests;
#[cfg(test)]
mod tests;
