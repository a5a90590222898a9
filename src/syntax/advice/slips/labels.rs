//! A label that is raised, never handled, and one letter away from one that is.

use crate::notation::Passing;
use crate::syntax::Scope;
use crate::syntax::diagnostic::{Diagnostics, Span};
use crate::term::{Features, Kind, Name};
use rustc_hash::{FxHashMap, FxHashSet};

/// The labels of a text so far.
#[derive(Default)]
pub struct Labels {
    /// Where each is first raised.
    raised: FxHashMap<Name, Span>,
    handled: FxHashSet<Name>,
}

impl Labels {
    pub fn is_raised(&mut self, label: Name, span: Span) {
        self.raised.entry(label).or_insert(span);
    }

    pub fn are_handled(&mut self, labels: Vec<Name>) {
        self.handled.extend(labels);
    }

    /// For the end of the text, since a handler may come after the operation.
    pub fn warn(mut self, scope: &Scope, warnings: &mut Diagnostics) {
        if self.raised.keys().all(|label| self.handled.contains(label)) {
            return;
        }
        self.handled.extend(handled_in(scope));
        let mut unhandled: Vec<_> =
            self.raised.into_iter().filter(|it| !self.handled.contains(&it.0)).collect();
        unhandled.sort_by_key(|(_, span)| span.start);
        for (label, span) in unhandled.into_iter().take(super::MOST_SUSPECTS) {
            let handled = self.handled.iter().map(|other| other.as_str());
            if let Some(meant) = handled.filter(|other| is_slip_for(label.as_str(), other)).min() {
                warnings
                    .warn(span, format!("`{label}` is raised and never handled; did you mean `{meant}`?"));
            }
        }
    }
}

/// A definition may come from another text.
fn handled_in(scope: &Scope) -> FxHashSet<Name> {
    let mut labels = FxHashSet::default();
    let mut seen = FxHashSet::default();
    for definition in scope.names().filter_map(|name| scope.get(name)) {
        definition.body(Passing::ByValue).visit(|term| {
            if let Kind::Clause(label, _) = term.kind() {
                labels.insert(*label);
            }
            term.features().has(Features::HANDLERS) && seen.insert(term.address())
        });
    }
    labels
}

/// `l` and `m` are meant to differ, and so are `ask1` and `ask2`.
fn is_slip_for(label: &str, other: &str) -> bool {
    let [stem, other_stem] =
        [label, other].map(|it| it.trim_end_matches(|c: char| c.is_numeric() || c == '\''));
    let lengths = [stem, other_stem].map(|it| it.chars().count());
    let may_be_words = lengths != [1, 1] && label.len().max(other.len()) < 64;
    may_be_words && stem != other_stem && strsim::osa_distance(label, other) == 1
}
