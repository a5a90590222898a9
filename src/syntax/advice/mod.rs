//! What to write instead: warnings, and the hints of errors. Nothing here decides what a text means.

mod remedies;
mod slips;
mod tokens;
mod typing;
mod undefined;
mod usage;

pub use tokens::{unexpected, unreadable};
pub use undefined::undefined;

use super::diagnostic::{Diagnostics, MOST_ERRORS, Span};
use super::read::lexer::{Keyword, Token};
use super::tree::{Exprs, Group, Statement, Tokens};
use super::words::{fit, line_at};
use super::{Scope, Text};
use slips::{Definitions, Labels, Scene, Slip};
use usage::Usage;

/// Follows the reading of one text.
pub struct Adviser<'t> {
    text: &'t str,
    /// Whether its lines are statements, and it is not one term, pair or derivation.
    pub is_file: bool,
    warnings: Diagnostics,
    definitions: Definitions,
    labels: Labels,
}

/// A statement whose names are resolved, or a text that stands alone.
pub struct Reading<'a> {
    pub tokens: &'a [Token],
    pub spans: &'a [Span],
    pub exprs: &'a Exprs,
    /// What it binds, if it is a `def`.
    pub defined: Option<&'a Group>,
    pub scope: &'a Scope,
}

impl<'t> Adviser<'t> {
    pub fn new(text: &'t str) -> Adviser<'t> {
        Adviser {
            text,
            is_file: false,
            warnings: Diagnostics::default(),
            definitions: Definitions::default(),
            labels: Labels::default(),
        }
    }

    /// The error of syntax at a byte. If its line looks like another language's, that is the hint.
    pub fn with_remedy(&self, message: String, offset: usize) -> String {
        match remedies::remedy(line_at(self.text, offset), self.is_file) {
            Some(remedy) => format!("{}; {remedy}", message.split("; ").next().unwrap_or_default()),
            None => message,
        }
    }

    /// Warns of the slips of a statement, and adds to each of its `errors` the slip that may be its cause.
    pub fn review(&mut self, reading: &Reading, errors: &mut [(String, Tokens)]) {
        let Reading { tokens, spans, exprs, defined, scope } = *reading;
        let usage = Usage::of(exprs, defined, scope);
        let slips = match self.warnings.count() < MOST_ERRORS {
            true => Scene::new(self.text, tokens, spans, &usage, scope).slips(),
            false => Vec::new(),
        };
        for (message, at) in errors {
            self.explain(message, at, &slips, spans);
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

    fn explain(&self, message: &mut String, at: &Tokens, slips: &[Slip], spans: &[Span]) {
        // A slip in the same name says the same thing.
        let is_beside =
            |slip: &&Slip| at.start == slip.tokens.end || at.start == slip.tokens.start && *at != slip.tokens;
        if let Some(slip) = slips.iter().find(is_beside) {
            *message += &format!(". Also, {}", slip.message);
        }
        if !self.is_file {
            return;
        }
        let line = line_at(self.text, spans.get(at.start).map_or(0, |span| span.start)).trim_start();
        if let Some(ours) = remedies::comment(line).filter(|_| line.starts_with(['(', ';', '{'])) {
            *message += &format!("; a comment is written `{}`", fit(&ours, 60, ".."));
        }
    }

    /// Holds a `def`, whose body starts at the byte `start`, against what came before it.
    pub fn review_definition(&mut self, text: &Text, start: usize, line: usize) {
        if let Some(tree) = &text.tree
            && let Statement::Def(def) = &tree.statement
            && let Some(name) = def.group.names().next().filter(|name| name.tokens.len() == 1)
        {
            let span = tree.span(&name.tokens);
            let span = start + span.start..start + span.end;
            self.definitions.define(name.name, span, line, &text.flat(), &mut self.warnings);
        }
    }

    /// All the warnings, with those that show only once the whole text is read.
    pub fn finish(mut self, scope: &Scope) -> Diagnostics {
        self.labels.warn(scope, &mut self.warnings);
        self.warnings
    }
}
