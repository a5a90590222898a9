//! Tokens to a file: one statement at a time, so that an error in one hides none in the next.

use super::builder::{Builder, Surroundings};
use super::grammar::{self, Piece, RawStatement};
use super::lexer::{Keyword, Token};
use super::lower::Elaborator;
use super::parse::{self, Parser};
use super::resolve;
use super::source::{Refused, Source};
use super::{dialect, lines};
use crate::calculus::CalculusRef;
use crate::limits::{MAX_NESTING, MAX_TOKENS};
use crate::syntax::advice::{Arrival, Binds};
use crate::syntax::diagnostic::{MOST_ERRORS, Span};
use crate::syntax::tree::{Statement, Tree};
use crate::syntax::words::{LINE_ENDS, line_breaks};
use crate::syntax::{Diagnostics, File, Importer, Scope, Size, Text};
use chumsky::Parser as _;
use chumsky::error::EmptyErr;
use std::ops::Range;
use std::sync::Arc;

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
    let (tokens, spans) = dialect::tokens(text, builder.elaborator.calculus);
    let mut source = Source::new(text, &tokens, &spans);
    source.adviser.is_file = true;
    builder.importing.own = Size { bytes: text.len(), tokens: tokens.len(), copied: 0 };
    let quick = grammar::statement::<EmptyErr>();
    let grammar = grammar::statement();
    let starts = (0..tokens.len()).filter(|index| *index == 0 || starts_statement(&tokens, *index));
    let mut starts = starts.take_while(|_| tokens.len() <= MAX_TOKENS).peekable();
    let mut offset = 0;
    let mut line = 1;
    let mut lacks_an_import = false;
    // Where a line of a proof starts, if one ends the statement before it.
    let mut next_line = None;
    while let Some(start) = next_line.take().or_else(|| starts.next()) {
        if source.diagnostics.count() >= MOST_ERRORS {
            break;
        }
        let end = starts.peek().copied().unwrap_or(tokens.len());
        let range = start..start + statement_length(text, &tokens[start..end], &spans[start..end], &builder);
        next_line = Some(range.end).filter(|_| range.end < end);
        source.adviser.is_ml = builder.elaborator.calculus.has_state();
        let is_line = builder.elaborator.calculus.has_state() && lines::is_line(&tokens[range.clone()]);
        let raw = match tokens[start].statement() {
            _ if is_line => {
                source.parse(&grammar::line(), &grammar::line(), &range).map(RawStatement::Assertion)
            }
            Some(_) => source.parse(&quick, &grammar, &range),
            None => Err(source.refuse(&range, start, NO_STATEMENT.into())),
        };
        let raw = raw.unwrap_or_else(|refused| salvage(&mut source, &range, refused));
        // Without the import's definitions, the later stages would only give errors that mislead.
        if lacks_an_import {
            continue;
        }
        let scope = is_line.then(|| builder.scope_of_lines());
        let outer_scope = scope.map(|scope| std::mem::replace(&mut builder.elaborator.scope, scope));
        let tree = Arc::new(resolved_tree(raw, &spans[range.clone()], &mut builder.elaborator));
        let mut own = text_of(text, offset, &spans, &range);
        own.tree = is_worth_keeping(&tree).then(|| tree.clone());
        offset += own.len();
        line += line_breaks(&own.lead);
        let lines = line_breaks(&own.body);

        let definition = matches!(tree.statement, Statement::Def(_)).then(|| own.clone());
        let visible = builder.elaborator.scope.count();
        builder.add(&tree, tokens[start].statement(), own, line);
        source.collect(&range, &tree.exprs, Binds::of(&tree.statement), &mut builder.elaborator);
        if let Some(scope) = outer_scope {
            builder.resume(scope);
        }
        if matches!(tree.statement, Statement::Import(_) | Statement::Data { .. }) {
            let before = &builder.elaborator.scope.first(visible);
            let imported = builder.importing.latest.take();
            let imports = &builder.importing.imports;
            let arrival = Arrival { tree: &tree, line, before, imported: imported.as_ref(), imports };
            source.adviser.review_arrival(&arrival, spans[start].start);
        }
        if source.diagnostics.count() == 0 {
            source.adviser.infer_statement(&tree, &spans[range.clone()], &builder.elaborator.scope);
        }
        if let Some(text) = definition {
            source.adviser.review_definition(&text, spans[start].start, line);
        }
        if let Some(cause) = builder.importing.failure.take() {
            source.diagnostics.explain(cause);
            lacks_an_import = true;
        }
        line += lines;
    }
    let warnings = source.adviser.finish(&builder.elaborator.scope);
    let mut file = source.diagnostics.or(Some(builder.finish(text[offset..].into(), newline(text))))?;
    file.attach(warnings);
    Ok(file)
}

const NO_STATEMENT: &str = "expected `calculus`, `import`, `data`, `def`, `claim` or `term`, as in `claim name: t ~ s` or `term name: t`";

/// How many of `tokens`, which run to the next keyword, are one statement.
fn statement_length(text: &str, tokens: &[Token], spans: &[Span], builder: &Builder) -> usize {
    let is_under_claim = match tokens[0].statement() {
        Some(Keyword::Claim) => true,
        Some(Keyword::Term | Keyword::Calculus | Keyword::Import) => false,
        _ => builder.has_open_claim(),
    };
    if !builder.elaborator.calculus.has_state() || !is_under_claim {
        return tokens.len();
    }
    let starts_line = |index: usize| text[spans[index - 1].end..spans[index].start].contains(LINE_ENDS);
    lines::statement_length(tokens, &builder.elaborator.scope, starts_line)
}

/// `spans` are those of the statement's tokens.
fn resolved_tree(raw: RawStatement, spans: &[Span], file: &mut Elaborator) -> Tree {
    let mut parser = Parser::new(file.calculus, &file.scope, spans, &mut file.errors);
    let statement = parser.statement(raw);
    let mut exprs = parser.finish();
    resolve::statement(&statement, &mut exprs, &file.scope, &mut file.errors);
    Tree::new(statement, exprs, spans)
}

/// A proof may have a million lines, and their trees would take more memory than their terms.
fn is_worth_keeping(tree: &Tree) -> bool {
    !matches!(tree.statement, Statement::Pair { .. } | Statement::By { .. } | Statement::Assertion(_))
}

/// What can still be read of a statement that the grammar refuses. Each side of a pair gets its own error.
fn salvage(source: &mut Source, range: &Range<usize>, Refused(at): Refused) -> RawStatement {
    let tokens = &source.tokens[range.clone()];
    let is_small = tokens.len() <= MAX_NESTING;
    let raw = is_small.then(|| grammar::with_broken_sides().parse(tokens).into_output()).flatten();
    let Some(raw) = raw else { return RawStatement::Whole(parse::broken(tokens)) };
    if let RawStatement::Claim(_, sides) | RawStatement::Pair(_, sides) = &raw {
        for pieces in &sides.terms {
            let [(Piece::Broken, side)] = &pieces[..] else { continue };
            let side = range.start + side.start..range.start + side.end;
            if !(side.start..=side.end).contains(&at) && source.diagnostics.count() < MOST_ERRORS {
                _ = source.parse(&grammar::term(), &grammar::term(), &side);
            }
        }
    }
    raw
}

/// The text of the statement with the tokens `range`, from the byte `offset` on.
fn text_of(text: &str, offset: usize, spans: &[Span], range: &Range<usize>) -> Text {
    let body = spans[range.start].start..spans[range.end - 1].end;
    let next = spans.get(range.end);
    let gap = &text[body.end..next.map_or(text.len(), |next| next.start)];
    let line_end = gap.find(LINE_ENDS).or(next.is_none().then_some(gap.len()));
    Text {
        lead: text[offset..body.start].into(),
        body: text[body].into(),
        tail: gap[..line_end.unwrap_or(0)].into(),
        ends_line: line_end.is_some(),
        ..Text::default()
    }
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
