//! Tokens to a file: one statement at a time, so that an error in one hides none in the next.

use super::builder::{Builder, Surroundings};
use super::derivation::derivation;
use super::elaborator::Elaborator;
use super::grammar::{self, Tokens};
use super::lexer::{self, Keyword, Token};
use super::sides::{chain, pair};
use super::source::{MOST_ERRORS, Source};
use crate::calculus::CalculusRef;
use crate::kernel::Derivation;
use crate::limits::MAX_TOKENS;
use crate::syntax::words::{LINE_ENDS, line_breaks};
use crate::syntax::{Chain, Claim, Diagnostics, Expectation, File, Importer, Scope, Size, Text};
use crate::term::{Pair, Term};
use chumsky::error::EmptyErr;

pub fn parse_term(text: &str, calculus: CalculusRef, scope: &Scope) -> Result<Term, Diagnostics> {
    alone(text, Elaborator::new(calculus, scope.clone()), read_term).0
}

/// `t ~ s` or `t !~ s`. Its unknowns must be used as they are in `beside`.
pub fn parse_pair(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
    beside: Option<&Claim>,
) -> Result<(Pair, Expectation), Diagnostics> {
    let mut elaborator = Elaborator::new(calculus, scope.clone());
    if let Some(claim) = beside {
        elaborator.use_unknowns_of(claim);
    }
    alone(text, elaborator, read_pair).0
}

/// What a claim may state: a pair, or `t ~ u ~ s`.
pub fn parse_chain(
    text: &str,
    calculus: CalculusRef,
    scope: &Scope,
) -> Result<(Chain, Expectation), Diagnostics> {
    alone(text, Elaborator::new(calculus, scope.clone()), read_chain).0
}

/// The warnings of a term or a chain that stands alone.
pub fn warnings_in(text: &str, calculus: CalculusRef, scope: &Scope) -> Diagnostics {
    let elaborator = Elaborator::new(calculus, scope.clone());
    if is_pair(text) { alone(text, elaborator, read_chain).1 } else { alone(text, elaborator, read_term).1 }
}

type Read<T> = fn(&mut Source, &mut Elaborator, &Tokens) -> Option<T>;

/// Reads a text that is no file, and gives its warnings too.
fn alone<T>(text: &str, mut elaborator: Elaborator, read: Read<T>) -> (Result<T, Diagnostics>, Diagnostics) {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    let all = 0..tokens.len();
    let read = read(&mut source, &mut elaborator, &all);
    source.collect(&mut elaborator, &all);
    source.finish(&elaborator.scope);
    (source.diagnostics.or(read), source.warnings)
}

fn read_term(source: &mut Source, elaborator: &mut Elaborator, all: &Tokens) -> Option<Term> {
    let pieces = source.parse(&grammar::term(), &grammar::term(), all)?;
    Some(elaborator.term(&pieces)?.term)
}

fn read_pair(source: &mut Source, elaborator: &mut Elaborator, all: &Tokens) -> Option<(Pair, Expectation)> {
    pair(elaborator, &source.parse(&grammar::chain(), &grammar::chain(), all)?)
}

fn read_chain(
    source: &mut Source,
    elaborator: &mut Elaborator,
    all: &Tokens,
) -> Option<(Chain, Expectation)> {
    chain(elaborator, &source.parse(&grammar::chain(), &grammar::chain(), all)?)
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

/// Reads a text that imports no file.
pub fn parse_file(text: &str) -> Result<File, Diagnostics> {
    parse_importing(text, &Importer::default())
}

pub fn parse_importing(text: &str, importer: &Importer) -> Result<File, Diagnostics> {
    let mut builder = Builder::new(crate::calculus::LAMBDA, Scope::default());
    builder.importing.importer = importer.clone();
    statements(text, builder)
}

/// Reads `text` as it would be read at a place in a file. The answer has only the items that it starts.
pub fn parse_within(text: &str, calculus: CalculusRef, around: &Surroundings) -> Result<File, Diagnostics> {
    statements(text, Builder::within(calculus, around))
}

fn statements(text: &str, mut builder: Builder) -> Result<File, Diagnostics> {
    let (tokens, spans) = lexer::tokens(text);
    let mut source = Source::new(text, &tokens, &spans);
    source.is_file = true;
    builder.importing.own = Size { bytes: text.len(), tokens: tokens.len(), copied: 0 };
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
            warnings: Diagnostics::default(),
        };
        line += line_breaks(&own.lead);
        let lines = line_breaks(&own.body);
        let definition = (tokens[start] == Token::Keyword(Keyword::Def)).then(|| own.clone());
        match tokens[start] {
            Token::Keyword(keyword) if keyword.starts_statement() => {
                match source.parse(&quick, &grammar, &range) {
                    Some(statement) => builder.add(statement, own, line),
                    None => builder.skip(&tokens[range.clone()]),
                }
            }
            _ => source.report_syntax(
                &range,
                start,
                "expected `calculus`, `import`, `data`, `def`, `claim` or `term`, as in `claim name: t ~ s` or `term name: t`"
                    .into(),
            ),
        }
        source.collect(&mut builder.elaborator, &range);
        // Without the import's definitions, the rest would only give errors that mislead.
        if let Some(cause) = builder.importing.failure.take() {
            source.diagnostics.explain(cause);
            break;
        }
        if let Some(text) = definition {
            source.define(start, &text, line);
        }
        offset = body.end + tail.len();
        line += lines;
    }
    source.finish(&builder.elaborator.scope);
    let mut file = source.diagnostics.or(Some(builder.finish(text[offset..].into(), newline(text))))?;
    file.attach(source.warnings);
    Ok(file)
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
