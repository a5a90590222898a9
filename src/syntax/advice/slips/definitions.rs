//! Slips that only a later definition shows.

use crate::syntax::Diagnostics;
use crate::syntax::diagnostic::Span;
use crate::syntax::words::fit;
use crate::term::Name;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Definitions {
    /// Where each name first stood free in a claim or a term.
    free: FxHashMap<Name, Span>,
    /// The line and the text of each definition that nothing has used yet.
    unused: FxHashMap<Name, (usize, String)>,
}

impl Definitions {
    pub fn stands_free(&mut self, name: Name, span: Span) {
        self.free.entry(name).or_insert(span);
    }

    pub fn are_used(&mut self, names: Vec<Name>) {
        for name in names {
            self.unused.remove(&name);
        }
    }

    /// `span` is that of its name, and `text` is all of it on one line.
    pub fn define(&mut self, name: Name, span: Span, line: usize, text: &str, warnings: &mut Diagnostics) {
        if let Some(early) = self.free.remove(&name) {
            let message =
                format!("`{name}` is free here; move its definition up from line {line}, or rename it");
            warnings.warn(early, message);
        }
        if let Some((line, first)) = self.unused.insert(name, (line, fit(text, 60, ".."))) {
            let message =
                format!("this replaces `{first}` of line {line}, which was never used; rename or remove one");
            warnings.warn(span, message);
        }
    }
}
