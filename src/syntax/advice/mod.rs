//! What to write instead: warnings, and the hints of errors. Nothing here decides what a text means.

mod clashes;
mod declarations;
mod hints;
mod ml;
mod remedies;
mod slips;
mod spellings;
mod tokens;
mod types;
mod typing;
mod undefined;
mod usage;

pub use clashes::Arrival;
pub use ml::{NO_CONTROL, of_another_calculus};
pub use tokens::{unexpected, unreadable};
pub use types::{applied_variable, unknown_type, unlike_the_preludes, untyped_data, wrong_arguments};
pub use undefined::undefined;

use super::diagnostic::{Diagnostics, MOST_ERRORS, Span};
use super::read::lexer::{Keyword, Token};
use super::tree::{Exprs, Group, Header, Statement, Tokens};
use super::words::{fit, line_at};
use super::{Scope, Text};
use crate::calculus::CalculusRef;
use clashes::Clashes;
use hints::Fault;
use slips::{Definitions, Labels, Scene, Slip};
use usage::Usage;

/// Follows the reading of one text.
pub struct Adviser<'t> {
    text: &'t str,
    /// Whether its lines are statements, and it is not one term, pair or derivation.
    pub is_file: bool,
    /// Of the statement that is being read.
    pub is_ml: bool,
    warnings: Diagnostics,
    definitions: Definitions,
    labels: Labels,
    clashes: Clashes,
}

/// A statement whose names are resolved, or a text that stands alone.
pub struct Reading<'a> {
    pub tokens: &'a [Token],
    pub spans: &'a [Span],
    pub exprs: &'a Exprs,
    pub binds: Binds<'a>,
    pub scope: &'a Scope,
    pub calculus: CalculusRef,
}

/// The names that a statement gives to all its terms.
#[derive(Clone, Copy, Default)]
pub struct Binds<'a> {
    pub defined: Option<&'a Group>,
    pub header: Option<&'a Header>,
}

impl<'a> Binds<'a> {
    pub fn of(statement: &'a Statement) -> Binds<'a> {
        match statement {
            Statement::Def(def) => Binds { defined: Some(&def.group), header: None },
            Statement::Claim { sides, .. } | Statement::Pair { sides, .. } => {
                Binds { defined: None, header: Some(&sides.header) }
            }
            _ => Binds::default(),
        }
    }
}

impl<'t> Adviser<'t> {
    pub fn new(text: &'t str) -> Adviser<'t> {
        Adviser {
            text,
            is_file: false,
            is_ml: false,
            warnings: Diagnostics::default(),
            definitions: Definitions::default(),
            labels: Labels::default(),
            clashes: Clashes::default(),
        }
    }

    /// The error of syntax at the token `at` of a statement. If it looks like another language's, that is the hint.
    pub fn with_remedy(&self, message: String, tokens: &[Token], spans: &[Span], at: usize) -> String {
        let line = line_at(self.text, spans.get(at).map_or(0, |span| span.start));
        let fault = Fault { text: self.text, tokens, spans, at };
        let hint =
            self.stray_line(&fault).or_else(|| if self.is_ml { fault.hint_in_ml() } else { fault.hint() });
        match hint.or_else(|| remedies::remedy(line, self.is_file)) {
            Some(hint) => with_hint(&message, &hint),
            None => message,
        }
    }

    /// The hint for a line of a proof that was read as the end of the term before it.
    fn stray_line(&self, fault: &Fault) -> Option<String> {
        let word = fault.stray_word()?.name();
        Some(match self.is_ml && fault.tokens[0] == Token::Keyword(Keyword::Claim) {
            true => format!("`{word}` is a name here, so for a line of the proof write `by {word} ..`"),
            false => ml::MISPLACED_LINE.into(),
        })
    }

    /// Warns of the slips of a statement, and adds to each of its `errors` the slip that may be its cause.
    pub fn review(&mut self, reading: &Reading, errors: &mut [(String, Tokens)]) {
        let Reading { tokens, spans, exprs, binds, scope, .. } = *reading;
        let usage = Usage::of(exprs, binds.defined, scope);
        let scene = Scene::new(self.text, reading, &usage);
        self.labels.have_clauses(&scene);
        let slips = match self.warnings.count() < MOST_ERRORS {
            true => scene.slips(),
            false => Vec::new(),
        };
        for (message, at) in errors {
            self.explain(message, at, &slips, reading);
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

    pub fn warn(&mut self, span: Span, message: String) {
        if self.warnings.count() < MOST_ERRORS {
            self.warnings.warn(span, message);
        }
    }

    fn explain(&self, message: &mut String, at: &Tokens, slips: &[Slip], reading: &Reading) {
        let Reading { tokens, spans, scope, .. } = *reading;
        let fault = Fault { text: self.text, tokens, spans, at: at.start };
        if self.is_ml {
            // A type error points at the start of a term, which may have the line in it.
            let stray = self.stray_line(&Fault { at: at.end, ..fault });
            if let Some(hint) = stray.or_else(|| fault.hint_in_ml().filter(|_| message.contains("missing"))) {
                *message = with_hint(message, &hint);
            }
            return;
        }
        if let Some(hint) = fault.hint().or_else(|| fault.constructor(scope)) {
            *message = with_hint(message, &hint);
            return;
        }
        // A slip in the same name says the same thing.
        let is_beside =
            |slip: &&Slip| at.start == slip.tokens.end || at.start == slip.tokens.start && *at != slip.tokens;
        let is_cause = |slip: &&Slip| {
            message.contains("never reached")
                && slip.tokens.end <= at.start
                && slip.message.contains("fits anything")
        };
        if let Some(slip) = slips.iter().find(is_beside).or_else(|| slips.iter().rfind(is_cause)) {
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

    /// Holds an `import` or a `data`, which starts at the byte `start`, against the names before it.
    pub fn review_arrival(&mut self, arrival: &Arrival, start: usize) {
        self.clashes.review(arrival, self.text, start, &mut self.warnings);
    }

    /// All the warnings, with those that show only once the whole text is read.
    pub fn finish(mut self, scope: &Scope) -> Diagnostics {
        self.labels.warn(scope, &mut self.warnings);
        self.warnings
    }
}

/// `message` with `hint` in the place of its own.
fn with_hint(message: &str, hint: &str) -> String {
    format!("{}; {hint}", message.split("; ").next().unwrap_or_default())
}
