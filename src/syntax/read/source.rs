//! The tokens of a text, and the errors found in them.

use super::grammar::{self, Grammar};
use super::lexer::Token;
use super::lower::Elaborator;
use crate::limits::{MAX_NESTING, MAX_STATEMENT_TOKENS, MAX_TOKENS};
use crate::syntax::Scope;
use crate::syntax::advice::{self, Adviser, Binds, Reading};
use crate::syntax::diagnostic::{Diagnostics, MOST_ERRORS, MOST_SHOWN, Place, Span, too_deep};
use crate::syntax::infer::Alone;
use crate::syntax::tree::Exprs;
use chumsky::error::EmptyErr;
use std::ops::Range;

pub struct Source<'t> {
    pub tokens: &'t [Token],
    pub spans: &'t [Span],
    pub diagnostics: Diagnostics,
    pub adviser: Adviser<'t>,
}

/// The grammar does not take a run of tokens, and an error at this one says why.
pub struct Refused(pub usize);

impl<'t> Source<'t> {
    pub fn new(text: &'t str, tokens: &'t [Token], spans: &'t [Span]) -> Source<'t> {
        let mut diagnostics = Diagnostics::default();
        if let Some(span) = spans.get(MAX_TOKENS) {
            diagnostics.report(
                span.start..text.len(),
                format!("the text goes past the limit of {MAX_TOKENS} tokens"),
            );
        }
        Source { tokens, spans, diagnostics, adviser: Adviser::new(text) }
    }

    /// As [`Source::report`], for a token that does not parse.
    pub fn refuse(&mut self, within: &Range<usize>, index: usize, mut message: String) -> Refused {
        if self.diagnostics.count() < MOST_SHOWN {
            let at = index.min(within.end.saturating_sub(1)).saturating_sub(within.start);
            message = self.adviser.with_remedy(
                message,
                &self.tokens[within.clone()],
                &self.spans[within.clone()],
                at,
            );
        }
        self.report(within, index..index + 1, message);
        Refused(index)
    }

    /// `at` is past the statement `within` if something is missing at its end.
    pub fn report(&mut self, within: &Range<usize>, at: Range<usize>, message: impl Into<String>) {
        let end =
            at.end.max(at.start + 1).min(within.end).checked_sub(1).map_or(0, |last| self.spans[last].end);
        let start = if at.start < within.end { self.spans[at.start].start } else { end };
        self.diagnostics.report(start..end, message);
    }

    /// Takes the errors of the statement that was just read, and has its tree reviewed.
    pub fn collect(&mut self, within: &Range<usize>, exprs: &Exprs, binds: Binds, file: &mut Elaborator) {
        let Elaborator { ref scope, ref mut errors, calculus, .. } = *file;
        let tokens = &self.tokens[within.clone()];
        let spans = &self.spans[within.clone()];
        errors.sort_by_key(|(_, at)| at.start);
        let shown = MOST_SHOWN.saturating_sub(self.diagnostics.count()).min(errors.len());
        self.adviser.review(&Reading { tokens, spans, exprs, binds, scope, calculus }, &mut errors[..shown]);
        let span = |at: &Range<usize>| spans[at.start].start..spans[at.end - 1].end;
        for (message, at) in errors.drain(..).take(MOST_ERRORS) {
            self.report(within, within.start + at.start..within.start + at.end, message);
            if let Some((_, (note, other))) = file.second_place.take_if(|(first, _)| *first == at) {
                self.diagnostics.note(Place::Near(span(&other)), note);
            }
        }
        for (message, at) in file.warnings.drain(..) {
            self.adviser.warn(span(&at), message);
        }
    }

    /// Has the types of a text that stands alone reviewed, if it has no error.
    pub fn infer(&mut self, alone: Alone, exprs: &Exprs, scope: &Scope) {
        if self.diagnostics.count() == 0 {
            self.adviser.infer_alone(alone, exprs, self.spans, scope);
        }
    }

    pub fn parse<O>(
        &mut self,
        quick: &impl Grammar<'t, O, EmptyErr>,
        grammar: &impl Grammar<'t, O>,
        within: &Range<usize>,
    ) -> Result<O, Refused> {
        let tokens = &self.tokens[within.clone()];
        let unreadable =
            within.clone().find_map(|index| Some((index, advice::unreadable(self.tokens[index])?)));
        let refused = unreadable.map(|(index, message)| self.refuse(within, index, message));
        if self.tokens.len() > MAX_TOKENS {
            return Err(Refused(MAX_TOKENS));
        }
        if let Some((index, message)) = past_a_limit(tokens) {
            let index = within.start + index;
            self.report(within, index..index + 1, message);
            return Err(Refused(index));
        }
        if let Some(refused) = refused {
            return Err(refused);
        }
        if let Some(output) = quick.parse(tokens).into_output() {
            return Ok(output);
        }
        grammar.parse(tokens).into_result().map_err(|errors| {
            let index = within.start + errors.first().map_or(0, |error| error.span().start);
            let expected = errors.first().map(grammar::expected).unwrap_or_default();
            self.refuse(within, index, advice::unexpected(self.tokens, index, &expected))
        })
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
