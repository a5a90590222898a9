//! Tokens to a file: one statement at a time, so that an error in one hides none in the next.

use super::builder::{Builder, Surroundings, pair};
use super::derivation::derivation;
use super::diagnostic::{Diagnostics, Span, too_deep};
use super::elaborator::Elaborator;
use super::grammar::{self, Grammar};
use super::letters::is_stroke;
use super::lexer::{self, Keyword, Token};
use crate::calculus::CalculusRef;
use crate::kernel::Derivation;
use crate::limits::{MAX_NESTING, MAX_STATEMENT_TOKENS, MAX_TOKENS};
use crate::syntax::LINE_ENDS;
use crate::syntax::words::line_breaks;
use crate::syntax::{Claim, Expectation, File, Scope, Text};
use crate::term::{Pair, Term};
use chumsky::error::EmptyErr;
use std::ops::Range;

/// Past this many errors, the rest of a file is not read.
const MOST_ERRORS: usize = 1000;

pub fn parse_term(text: &str, calculus: CalculusRef, scope: &Scope) -> Result<Term, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    let all = 0..tokens.len();
    let term = source
        .parse(&grammar::term(), &grammar::term(), &all)
        .and_then(|pieces| elaborator.term(&pieces, None));
    source.collect(&mut elaborator, &all);
    source.diagnostics.or(term.map(|read| read.term))
}

/// `t ~ s` or `t !~ s`. Its unknowns must be used as they are in `beside`.
pub fn parse_pair(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    beside: Option<&Claim>,
) -> Result<(Pair, Expectation), Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    if let Some(claim) = beside {
        elaborator.use_unknowns_of(claim);
    }
    let all = 0..tokens.len();
    let pair =
        source.parse(&grammar::pair(), &grammar::pair(), &all).and_then(|raw| pair(&mut elaborator, &raw));
    source.collect(&mut elaborator, &all);
    source.diagnostics.or(pair)
}

pub fn parse_derivation(text: &str, calculus: CalculusRef) -> Result<Derivation, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let all = 0..tokens.len();
    let read = source
        .parse(&grammar::derivation(), &grammar::derivation(), &all)
        .map(|pieces| derivation(&pieces, calculus));
    let read = read.and_then(|read| read.map_err(|(message, at)| source.report(&all, at, message)).ok());
    source.diagnostics.or(read)
}

/// Whether `text` is meant as two terms and not as one.
pub fn is_pair(text: &str) -> bool {
    lexer::tokens(text).0.iter().any(|token| matches!(token, Token::Symbol('~') | Token::NotBisimilar))
}

pub fn parse_file(text: &str) -> Result<File, Diagnostics> {
    statements(text, Builder::new(crate::calculus::LAMBDA, Scope::default()))
}

/// Reads `text` as it would be read at a place in a file. The answer has only the items that it starts.
pub fn parse_within(text: &str, calculus: CalculusRef, around: &Surroundings) -> Result<File, Diagnostics> {
    statements(text, Builder::within(calculus, around))
}

fn statements(text: &str, mut builder: Builder) -> Result<File, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let quick = grammar::statement::<EmptyErr>();
    let grammar = grammar::statement();
    let starts = (0..tokens.len()).filter(|index| *index == 0 || starts_statement(&tokens, *index));
    let mut starts = starts.take_while(|_| tokens.len() <= MAX_TOKENS).peekable();
    let mut offset = 0;
    let mut line = 1;
    while let Some(start) = starts.next().filter(|_| source.diagnostics.count() < MOST_ERRORS) {
        let range = start..starts.peek().copied().unwrap_or(tokens.len());
        let body = spans[start].start..spans[range.end - 1].end;
        let gap = &text[body.end..spans.get(range.end).map_or(text.len(), |next| next.start)];
        let line_end = gap.find(LINE_ENDS).or(starts.peek().is_none().then_some(gap.len()));
        let tail = &gap[..line_end.unwrap_or(0)];
        let ends_line = line_end.is_some();
        let own = Text {
            lead: text[offset..body.start].into(),
            body: text[body.clone()].into(),
            tail: tail.into(),
            ends_line,
        };
        line += line_breaks(&own.lead);
        let lines = line_breaks(&own.body);
        match tokens[start] {
            Token::Keyword(keyword) if keyword.starts_statement() => {
                match source.parse(&quick, &grammar, &range) {
                    Some(statement) => builder.add(statement, own, line),
                    None => builder.skip(&tokens[range.clone()]),
                }
            }
            _ => source.report(
                &range,
                start..start + 1,
                "expected `calculus`, `def`, `claim` or `term`, as in `claim name: t ~ s` or `term name: t`",
            ),
        }
        source.collect(&mut builder.elaborator, &range);
        offset = body.end + tail.len();
        line += lines;
    }
    source.diagnostics.or(Some(builder.finish(text[offset..].into(), newline(text))))
}

/// A keyword where a name must stand is left to be an error of the statement that it is in.
fn starts_statement(tokens: &[Token], index: usize) -> bool {
    let wants_name =
        matches!(tokens[index - 1], Token::Symbol('\\') | Token::Keyword(Keyword::Def | Keyword::Let));
    tokens[index].statement().is_some() && !wants_name
}

fn newline(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// The tokens of a text, and the errors found in them.
struct Source<'t> {
    tokens: &'t [Token],
    spans: &'t [Span],
    diagnostics: Diagnostics,
}

impl<'t> Source<'t> {
    fn new(text: &str, tokens: &'t [Token], spans: &'t [Span]) -> Source<'t> {
        let mut diagnostics = Diagnostics::default();
        if let Some(span) = spans.get(MAX_TOKENS) {
            diagnostics.report(
                span.start..text.len(),
                format!("the text goes past the limit of {MAX_TOKENS} tokens"),
            );
        }
        Source { tokens, spans, diagnostics }
    }

    /// `at` is past the statement `within` if something is missing at its end.
    fn report(&mut self, within: &Range<usize>, at: Range<usize>, message: impl Into<String>) {
        let end =
            at.end.max(at.start + 1).min(within.end).checked_sub(1).map_or(0, |last| self.spans[last].end);
        let start = if at.start < within.end { self.spans[at.start].start } else { end };
        self.diagnostics.report(start..end, message);
    }

    fn collect(&mut self, elaborator: &mut Elaborator, within: &Range<usize>) {
        for (message, at) in elaborator.errors.drain(..).take(MOST_ERRORS) {
            self.report(within, within.start + at.start..within.start + at.end, message);
        }
    }

    fn parse<O>(
        &mut self,
        quick: &impl Grammar<'t, O, EmptyErr>,
        grammar: &impl Grammar<'t, O>,
        within: &Range<usize>,
    ) -> Option<O> {
        let errors = self.diagnostics.count();
        let unreadable = within.clone().filter_map(|index| Some((index, unreadable(self.tokens[index])?)));
        let first_few: Vec<_> = unreadable.take(3).collect();
        for (index, message) in first_few {
            self.report(within, index..index + 1, message);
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
                Some(Token::Symbol('=')) => "; a pair is written `t ~ s`",
                _ => "",
            };
            self.report(
                within,
                index..index + 1,
                format!("expected {}, found {found}{hint}", grammar::expected(&error)),
            );
        }
        output
    }
}

/// A look at the tokens alone, so that an enormous statement is refused before the time goes into reading it.
fn past_a_limit(tokens: &[Token]) -> Option<(usize, String)> {
    if tokens.len() <= MAX_NESTING.min(MAX_STATEMENT_TOKENS) {
        return None;
    }
    let mut depth = 0;
    let mut outer = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match token {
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
                '–' | '—' | '−' | '#' | '/' | ';' | '%' => "; a comment starts with `--`",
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
