//! The lines of a proof in `ml`, as text under their claim.

use crate::calculus::Assertion;
use crate::syntax::own_names::OwnNames;
use crate::syntax::read::parse_line;
use crate::syntax::{Claim, Diagnostics, Part, Printer, Scope, Statement, Text};
use crate::term::{Features, Name, Op, Term};
use std::sync::Arc;

impl Claim {
    /// One line that is to stand under this claim.
    pub fn parse_assertion(&self, text: &str) -> Result<Assertion, Diagnostics> {
        if !self.calculus.has_state() {
            let message = "such a line belongs under a claim of `ml`; here, write `pair` and `by` lines";
            return Err(Diagnostics::one(0..text.len(), message));
        }
        let names = OwnNames::of(self);
        parse_line(text, self.calculus, &names.hiding(&self.scope), names.has("depth"))
    }

    /// The line as it is saved under this claim.
    pub fn assertion_text(&self, assertion: &Assertion) -> String {
        Writer::new(self).line(assertion)
    }

    /// The same claim with these lines in the place of its own. Comments stay, and so does the text of a line that stays.
    pub fn with_assertions(&self, new: &[Assertion], newline: &str) -> Claim {
        let writer = Writer::new(self);
        let written = |assertion: &Assertion, text: &Text| {
            let text = text.with_body(writer.line(assertion), newline);
            Arc::new(Part { statement: Statement::Assertion(assertion.clone()), text })
        };
        let added = |parts: &mut Vec<Arc<Part>>, assertion: &Assertion| {
            let ends_line = parts.last().map_or(&self.text, |last| &last.text).ends_line;
            parts.push(written(
                assertion,
                &Text { lead: format!("{newline}  "), ends_line, ..Text::default() },
            ));
        };
        let old: Vec<&Assertion> = self.assertions().collect();
        let mut successors = successors(&old, new).into_iter();
        let mut parts = Vec::new();
        let mut done = 0;
        for part in &self.parts {
            let Statement::Assertion(own) = &part.statement else {
                parts.push(part.clone());
                continue;
            };
            let Some(next) = successors.next().flatten() else {
                let text = part.text.without_body(newline);
                parts.extend((text.len() > 0).then(|| Arc::new(Part { statement: Statement::Other, text })));
                continue;
            };
            new[done..next].iter().for_each(|assertion| added(&mut parts, assertion));
            parts.push(if *own == new[next] { part.clone() } else { written(&new[next], &part.text) });
            done = next + 1;
        }
        new[done..].iter().for_each(|assertion| added(&mut parts, assertion));
        self.with_parts(parts)
    }
}

/// For each old line, the new one that takes its place: the same, or else one with its word. Their order is kept.
fn successors(old: &[&Assertion], new: &[Assertion]) -> Vec<Option<usize>> {
    let mut found = vec![None; old.len()];
    let mut start = 0;
    for (index, line) in old.iter().enumerate() {
        found[index] = (start..new.len()).find(|other| new[*other] == **line);
        start = found[index].map_or(start, |other| other + 1);
    }
    start = 0;
    for (index, line) in old.iter().enumerate() {
        if found[index].is_none() {
            let end = found[index..].iter().find_map(|it| *it).unwrap_or(new.len());
            found[index] = (start..end).find(|other| new[*other].word == line.word);
        }
        start = found[index].map_or(start, |other| other + 1);
    }
    found
}

/// Prints lines so that they are read back as they are, wherever under the claim they stand.
struct Writer<'c> {
    claim: &'c Claim,
    names: OwnNames,
    scope: Scope,
}

impl<'c> Writer<'c> {
    fn new(claim: &'c Claim) -> Writer<'c> {
        let names = OwnNames::of(claim);
        let mut scope = claim.scope_of_goal();
        if scope.count() < claim.scope.count() {
            scope = scope.without(|name| claim.scope.find(name) != scope.find(name));
        }
        Writer { claim, scope: names.hiding(&scope), names }
    }

    fn is_taken(&self, word: &str) -> bool {
        self.names.has(word) || self.claim.scope.get(Name::new(word)).is_some()
    }

    fn line(&self, assertion: &Assertion) -> String {
        let mut assertion = assertion.clone();
        if self.names.has("depth") {
            assertion.terms = assertion.terms.iter().map(with_depth_applied).collect();
        }
        let line = Printer::new(self.claim.calculus, &self.scope).assertion(&assertion);
        if self.is_taken(assertion.word.name()) { format!("by {line}") } else { line }
    }
}

/// Where `depth` is the claim's own, the number of waiting calls is written `depth ()`.
fn with_depth_applied(term: &Term) -> Term {
    match term.as_op() {
        Some((Op::Depth, _)) => Term::app(Term::var(Name::new("depth")), Term::unit()),
        _ if !term.features().has(Features::CELLS) => term.clone(),
        _ => crate::stack::deep(|| term.map_children(|_, child| with_depth_applied(child))),
    }
}
