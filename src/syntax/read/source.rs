//! The tokens of a text, and the errors and warnings found in them.

use super::elaborator::Elaborator;
use super::grammar::{self, Grammar};
use super::letters::is_stroke;
use super::lexer::{self, Keyword, Token};
use crate::limits::{MAX_NESTING, MAX_STATEMENT_TOKENS, MAX_TOKENS};
use crate::syntax::advice::remedies::{comment, remedy};
use crate::syntax::advice::slips::{Definitions, Labels, Scene, Slip};
use crate::syntax::diagnostic::{Diagnostics, MOST_SHOWN, Span, too_deep};
use crate::syntax::words::{fit, line_at};
use crate::syntax::{Scope, Text};
use chumsky::error::EmptyErr;
use std::ops::Range;

/// Past this many errors, the rest of a file is not read. Past as many warnings, no more are looked for.
pub const MOST_ERRORS: usize = 1000;

pub struct Source<'t> {
    text: &'t str,
    /// Whether its lines are statements, and it is not one term, pair or derivation.
    pub is_file: bool,
    tokens: &'t [Token],
    spans: &'t [Span],
    pub diagnostics: Diagnostics,
    pub warnings: Diagnostics,
    definitions: Definitions,
    labels: Labels,
}

impl<'t> Source<'t> {
    pub fn new(text: &'t str, tokens: &'t [Token], spans: &'t [Span]) -> Source<'t> {
        let mut diagnostics = Diagnostics::default();
        if let Some(span) = spans.get(MAX_TOKENS) {
            diagnostics.report(
                span.start..text.len(),
                format!("the text goes past the limit of {MAX_TOKENS} tokens"),
            );
        }
        let warnings = Diagnostics::default();
        Source {
            text,
            is_file: false,
            tokens,
            spans,
            diagnostics,
            warnings,
            definitions: Definitions::default(),
            labels: Labels::default(),
        }
    }

    /// As [`Source::report`], for a token that does not parse. If its line looks like another language's, that is the hint.
    pub fn report_syntax(&mut self, within: &Range<usize>, index: usize, message: String) {
        let offset = self.spans.get(index.min(within.end.saturating_sub(1))).map_or(0, |span| span.start);
        let remedy = match self.diagnostics.count() < MOST_SHOWN {
            true => remedy(line_at(self.text, offset), self.is_file),
            false => None,
        };
        let message = match remedy {
            Some(remedy) => format!("{}; {remedy}", message.split("; ").next().unwrap_or_default()),
            None => message,
        };
        self.report(within, index..index + 1, message);
    }

    /// `at` is past the statement `within` if something is missing at its end.
    pub fn report(&mut self, within: &Range<usize>, at: Range<usize>, message: impl Into<String>) {
        let end =
            at.end.max(at.start + 1).min(within.end).checked_sub(1).map_or(0, |last| self.spans[last].end);
        let start = if at.start < within.end { self.spans[at.start].start } else { end };
        self.diagnostics.report(start..end, message);
    }

    /// Takes the errors and the slips of the statement that was just read. A slip may be the cause of an error.
    pub fn collect(&mut self, elaborator: &mut Elaborator, within: &Range<usize>) {
        let usage = std::mem::take(&mut elaborator.usage);
        let tokens = &self.tokens[within.clone()];
        let spans = &self.spans[within.clone()];
        let slips = match self.warnings.count() < MOST_ERRORS && self.tokens.len() <= MAX_TOKENS {
            true => Scene::new(self.text, tokens, spans, &usage, &elaborator.scope).slips(),
            false => Vec::new(),
        };
        for (mut message, at) in elaborator.errors.drain(..).take(MOST_ERRORS) {
            // A slip in the same name says the same thing.
            let is_beside = |slip: &&Slip| {
                at.start == slip.tokens.end || at.start == slip.tokens.start && at != slip.tokens
            };
            if let Some(slip) = slips.iter().find(is_beside) {
                message = format!("{message}. Also, {}", slip.message);
            }
            let line = || line_at(self.text, spans.get(at.start).map_or(0, |span| span.start)).trim_start();
            if self.is_file
                && self.diagnostics.count() < MOST_SHOWN
                && line().starts_with(['(', ';', '{'])
                && let Some(ours) = comment(line())
            {
                message = format!("{message}; a comment is written `{}`", fit(&ours, 60, ".."));
            }
            self.report(within, within.start + at.start..within.start + at.end, message);
        }
        for slip in slips {
            self.warnings.warn(spans[slip.tokens.start].start..spans[slip.tokens.end - 1].end, slip.message);
        }
        // The variables of a pair are often the search's, and mean nothing outside it.
        if matches!(tokens.first(), Some(Token::Keyword(Keyword::Claim | Keyword::Term))) {
            for (name, token) in usage.free {
                self.definitions.stands_free(name, spans[token].clone());
            }
        }
        self.definitions.are_used(usage.definitions);
        for (label, token) in usage.raised {
            self.labels.is_raised(label, spans[token].clone());
        }
        self.labels.are_handled(usage.handled);
    }

    /// Takes the slips that show only once the whole text is read.
    pub fn finish(&mut self, scope: &Scope) {
        std::mem::take(&mut self.labels).warn(scope, &mut self.warnings);
    }

    /// Holds a definition, which starts at `token`, against what came before it.
    pub fn define(&mut self, token: usize, text: &Text, line: usize) {
        if let Some(index) = lexer::defined_at(&self.tokens[token..])
            && let Token::Name(name) = self.tokens[token + index]
        {
            let span = self.spans[token + index].clone();
            self.definitions.define(name, span, line, &text.flat(), &mut self.warnings);
        }
    }

    pub fn parse<O>(
        &mut self,
        quick: &impl Grammar<'t, O, EmptyErr>,
        grammar: &impl Grammar<'t, O>,
        within: &Range<usize>,
    ) -> Option<O> {
        let errors = self.diagnostics.count();
        let first_unreadable =
            within.clone().find_map(|index| Some((index, unreadable(self.tokens[index])?)));
        if let Some((index, message)) = first_unreadable {
            self.report_syntax(within, index, message);
        }
        if let Some((index, message)) =
            past_a_limit(&self.tokens[within.clone()]).filter(|_| self.tokens.len() <= MAX_TOKENS)
        {
            self.report(within, within.start + index..within.start + index + 1, message);
        }
        if self.diagnostics.count() > errors || self.tokens.len() > MAX_TOKENS {
            return None;
        }
        if let Some(output) = quick.parse(&self.tokens[within.clone()]).into_output() {
            return Some(output);
        }
        let (output, errors) = grammar.parse(&self.tokens[within.clone()]).into_output_errors();
        for error in errors {
            let index = within.start + error.span().start;
            let found = self.tokens.get(index).map_or("nothing more".into(), Token::to_string);
            let hint = match self.tokens.get(index) {
                Some(Token::Symbol('=')) => {
                    "; a pair is written `t ~ s`, and numbers compare with `==` and `<=`"
                }
                _ if index > 0 && self.tokens[index - 1] == Token::Symbol('?') => {
                    "; `?` starts an unknown, and ends no name"
                }
                _ => "",
            };
            self.report_syntax(
                within,
                index,
                format!("expected {}, found {found}{hint}", grammar::expected(&error)),
            );
        }
        output
    }
}

/// A look at the tokens alone, so that an enormous statement is refused before the time goes into reading it.
pub fn past_a_limit(tokens: &[Token]) -> Option<(usize, String)> {
    if tokens.len() <= MAX_NESTING.min(MAX_STATEMENT_TOKENS) {
        return None;
    }
    let mut depth = 0;
    let mut outer = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token.unspaced() {
            Token::Symbol('(' | '<' | '[' | '{') => {
                outer.push(depth);
                depth += 1;
            }
            Token::Symbol('\\') => depth += 1,
            Token::Symbol(')' | '>' | ']' | '}') => depth = outer.pop().unwrap_or(0),
            Token::Symbol(',' | '~') | Token::NotBisimilar => {
                depth = outer.last().map_or(0, |depth| depth + 1)
            }
            _ => {}
        }
        if depth > MAX_NESTING {
            return Some((index, too_deep()));
        }
    }
    let message = || format!("the statement goes past the limit of {MAX_STATEMENT_TOKENS} tokens");
    (tokens.len() > MAX_STATEMENT_TOKENS).then(|| (MAX_STATEMENT_TOKENS, message()))
}

fn unreadable(token: Token) -> Option<String> {
    match token {
        Token::BadNumber => Some("a name cannot start with a digit; put a space after a numeral".into()),
        Token::Invalid(c) => {
            let hint = match c {
                '–' | '—' | '−' | '#' => "; a comment starts with `--`",
                '/' | '%' => "; a comment starts with `--`, and the prelude has `div` and `mod`",
                '&' => "; write `if a then b else False`",
                '‹' | '›' | '«' | '»' => "; a reset is written `<t>`",
                '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
                    "; it is invisible, so delete it or type a space"
                }
                '\x1b' => "; it starts a terminal's colour code, so copy the text without colours",
                _ if is_stroke(c) => "; it strikes out a sign, as in `≉`",
                '!' | '≠' | '≢' | '¬' => "; `!~` claims that two terms are not bisimilar",
                _ => "",
            };
            Some(format!("the character `{c}` (U+{:04X}) has no meaning here{hint}", u32::from(c)))
        }
        _ => None,
    }
}
