//! The warnings that inference gives, at their places in the text.

use super::Adviser;
use crate::syntax::Scope;
use crate::syntax::diagnostic::{MOST_ERRORS, Place, Span};
use crate::syntax::infer::{self, Alone, Quote, Warning};
use crate::syntax::tree::{Exprs, Tokens, Tree};
use crate::syntax::words::{LINE_ENDS, fit};

/// The width at which a message cuts the text that it quotes.
const QUOTED: usize = 48;

impl Adviser<'_> {
    /// Infers a statement that has just been added to `scope`. `spans` are those of its tokens.
    pub fn infer_statement(&mut self, tree: &Tree, spans: &[Span], scope: &Scope) {
        if !scope.is_ml() {
            self.warn_of_types(spans, |quote| infer::statement(tree, scope, quote));
        }
    }

    /// Infers a term, or the sides of a claim, that stand alone.
    pub fn infer_alone(&mut self, alone: Alone, exprs: &Exprs, spans: &[Span], scope: &Scope) {
        self.warn_of_types(spans, |quote| infer::alone(alone, exprs, scope, quote));
    }

    fn warn_of_types(&mut self, spans: &[Span], infer: impl FnOnce(Quote) -> Option<Warning>) {
        let text = self.text;
        let span = |tokens: &Tokens| spans[tokens.start].start..spans[tokens.end - 1].end;
        let Some(Warning { at, message, other, note }) = infer(&|tokens| on_one_line(&text[span(tokens)]))
        else {
            return;
        };
        // Another slip in the statement is the likely cause.
        let is_explained = self.warnings.latest().is_some_and(|latest| latest.span.start >= spans[0].start);
        if !is_explained && self.warnings.count() < MOST_ERRORS {
            self.warnings.warn(span(&at), message);
            self.warnings.note(Place::Near(span(&other)), note);
        }
    }
}

fn on_one_line(text: &str) -> String {
    let lines = text.split(LINE_ENDS).map(|line| line.split("--").next().unwrap_or_default());
    let words: Vec<&str> = lines.flat_map(str::split_whitespace).take(QUOTED).collect();
    fit(&words.join(" "), QUOTED, "..")
}
