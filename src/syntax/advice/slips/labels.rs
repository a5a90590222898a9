//! Labels that are raised and never handled, or handled and never raised, because of a slip.

use super::{Scene, operations};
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
    /// Where each head `l x k` of a clause first stands.
    heads: FxHashMap<[Name; 3], Span>,
}

impl Labels {
    pub fn is_raised(&mut self, label: Name, span: Span) {
        self.raised.entry(label).or_insert(span);
    }

    pub fn are_handled(&mut self, labels: Vec<Name>) {
        self.handled.extend(labels);
    }

    pub fn have_clauses(&mut self, scene: &Scene) {
        if scene.usage.handled.is_empty() {
            return;
        }
        for (head, token) in operations::heads(scene) {
            self.heads.entry(head).or_insert(scene.spans[token].clone());
        }
    }

    /// `effect get k`, where the label comes second.
    fn warn_of_keywords(&self, scope: &Scope, warnings: &mut Diagnostics) {
        let mut suspects: Vec<_> =
            self.heads.iter().filter(|([label, ..], _)| !self.raised.contains_key(label)).collect();
        if suspects.is_empty() {
            return;
        }
        let mut raised =
            labels_in(scope, |kind| if let Kind::Do(label) = kind { Some(*label) } else { None });
        raised.extend(self.raised.keys());
        suspects.retain(|([label, second, _], _)| {
            let is_keyword = ["effect", "ctl", "fun", "val"].contains(&label.as_str());
            let is_label =
                super::is_long(*second) && raised.contains(second) && !self.handled.contains(second);
            !raised.contains(label) && (is_keyword || is_label)
        });
        suspects.sort_by_key(|(_, span)| span.start);
        for ([label, second, continuation], span) in suspects.into_iter().take(super::MOST_SUSPECTS) {
            let meant = second.as_str().to_lowercase();
            let message = format!(
                "this handles a label named `{label}`; for `{second}`, write `{meant} x {continuation} -> ..`"
            );
            warnings.warn(span.clone(), message);
        }
    }

    /// For the end of the text, since a handler may come after the operation.
    pub fn warn(mut self, scope: &Scope, warnings: &mut Diagnostics) {
        self.warn_of_keywords(scope, warnings);
        if self.raised.keys().all(|label| self.handled.contains(label)) {
            return;
        }
        self.handled.extend(labels_in(scope, |kind| {
            if let Kind::Clause(label, _) = kind { Some(*label) } else { None }
        }));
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
fn labels_in(scope: &Scope, label_of: fn(&Kind) -> Option<Name>) -> FxHashSet<Name> {
    let mut labels = FxHashSet::default();
    let mut seen = FxHashSet::default();
    for definition in scope.names().filter_map(|name| scope.get(name)) {
        definition.body(Passing::ByValue).visit(|term| {
            labels.extend(label_of(term.kind()));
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
