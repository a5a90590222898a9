//! Edits to one claim. They rewrite only their own statements, and never drop a comment.

use crate::calculus::{Assertion, Goal, Header, Label};
use crate::kernel::{Derivation, Owner};
use crate::limits::MAX_TERM_SIZE;
use crate::search::Extension;
use crate::syntax::{Claim, Glossary, LINE_ENDS, Part, Printer, Statement, Text, named};
use crate::term::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Patch {
    /// `None` removes the line.
    derivations: FxHashMap<Owner, BTreeMap<Label, Option<Derivation>>>,
    added: Vec<(Name, Goal)>,
    /// By the old name.
    changed: FxHashMap<Name, (Name, Goal)>,
    /// Pairs, by their new names, and derivations, as the user typed them.
    spelt: FxHashMap<(Owner, Option<Label>), String>,
    removed: FxHashSet<Name>,
    commented: FxHashSet<Name>,
    /// `Some(None)` removes the line.
    using: Option<Option<Vec<Name>>>,
    header: Option<Header>,
    /// All the lines of a proof in `ml`.
    lines: Option<Vec<Assertion>>,
    /// New claims to stand above it, each with the patch that writes its proof.
    pub(super) lemmas: Vec<(Arc<Claim>, Patch)>,
}

impl From<&Extension> for Patch {
    fn from(extension: &Extension) -> Patch {
        let mut patch = Patch { added: extension.pairs.clone(), ..Patch::default() };
        for (key, derivation) in &extension.derivations {
            patch.justify(*key, Some(derivation.clone()));
        }
        patch
    }
}

impl Patch {
    pub fn justify(&mut self, (owner, label): (Owner, Label), derivation: Option<Derivation>) {
        self.derivations.entry(owner).or_default().insert(label, derivation);
    }

    pub fn add_pair(&mut self, name: Name, pair: Goal) {
        self.added.push((name, pair));
    }

    /// The `by` lines that cite it by its old name are the caller's to change.
    pub fn change_pair(&mut self, old: Name, new: Name, pair: Goal) {
        self.changed.insert(old, (new, pair));
    }

    /// Has a new pair, or with a label a new derivation, written as `text`, which must read as it.
    pub fn spell(&mut self, owner: Owner, label: Option<Label>, text: &str) {
        self.spelt.insert((owner, label), text.trim().into());
    }

    /// Its own `by` lines go with it.
    pub fn remove_pair(&mut self, name: Name) {
        self.removed.insert(name);
    }

    /// Turns a pair and its own `by` lines into a comment.
    pub fn comment_out(&mut self, name: Name) {
        self.commented.insert(name);
    }

    pub fn set_using(&mut self, names: Option<Vec<Name>>) {
        self.using = Some(names);
    }

    pub fn set_header(&mut self, header: Header) {
        self.header = Some(header);
    }

    /// The claim's own lines keep their text, and those that are not among these become comments.
    pub fn set_lines(&mut self, lines: Vec<Assertion>) {
        self.lines = Some(lines);
    }

    /// Puts `lemmas` above `claim`, and on its `using` line if it has one.
    pub fn add_lemmas(&mut self, claim: &Claim, lemmas: Vec<(Arc<Claim>, Patch)>) {
        if let Some(own) = claim.using().filter(|_| !lemmas.is_empty()) {
            let new = lemmas.iter().map(|(lemma, _)| lemma.name);
            self.set_using(Some(own.iter().copied().chain(new).collect()));
        }
        self.lemmas = lemmas;
    }

    pub fn is_empty(&self) -> bool {
        self.derivations.is_empty()
            && self.header.is_none()
            && self.lines.is_none()
            && self.lemmas.is_empty()
            && self.added.is_empty()
            && self.changed.is_empty()
            && self.removed.is_empty()
            && self.commented.is_empty()
            && self.using.is_none()
    }

    /// The new pairs that nobody has typed.
    pub(super) fn pairs_to_print(&self) -> Vec<Goal> {
        let is_typed = |name: &Name| self.spelt.contains_key(&(Owner::Pair(*name), None));
        self.added.iter().filter(|(name, _)| !is_typed(name)).map(|(_, pair)| pair.clone()).collect()
    }

    /// The `glossary` is written above the new pairs. The scope of the claim that is returned lacks it.
    pub fn apply(
        mut self,
        claim: &Claim,
        glossary: Option<&Glossary>,
        newline: &str,
    ) -> Result<Claim, String> {
        let new_pairs = || self.added.iter().chain(self.changed.values()).map(|(_, pair)| pair);
        if new_pairs().map(Goal::size).fold(0, u64::saturating_add) > MAX_TERM_SIZE {
            return Err(format!(
                "the pairs of `{}` are past the limit of {MAX_TERM_SIZE} nodes that can be written",
                claim.name
            ));
        }
        let printer = Printer::of(claim);
        let mut out = Rewriter {
            claim,
            printer,
            newline,
            spelt: &self.spelt,
            parts: Vec::with_capacity(claim.parts.len() + 4),
        };
        if let Some(lines) = &self.lines {
            for part in &claim.parts {
                match &part.statement {
                    Statement::Assertion(own) if !lines.contains(own) => out.comment_out(part),
                    _ => out.parts.push(part.clone()),
                }
            }
            return Ok(claim.with_parts(out.parts).with_assertions(lines, newline));
        }
        if let (None, Some(Some(names))) = (claim.using(), &self.using) {
            out.insert(Statement::Using(names.clone()));
        }
        // A new line goes after the last one of its owner, so those that exist are taken out first.
        let mut existing = FxHashMap::default();
        for (key, _) in claim.derivations() {
            if let Some(new) = self.derivations.get_mut(&key.0).and_then(|lines| lines.remove(&key.1)) {
                existing.insert(key, new);
            }
        }
        let mut owner = Owner::Goal;
        for part in &claim.parts {
            let replacement = match &part.statement {
                Statement::Using(_) => self.using.clone().map(|names| names.map(Statement::Using)),
                Statement::Pair(name, _) => {
                    out.insert_lines(owner, self.derivations.remove(&owner));
                    owner = Owner::Pair(*name);
                    let changed =
                        self.changed.get(name).map(|(new, pair)| Statement::Pair(*new, pair.clone()));
                    if self.removed.contains(name) { Some(None) } else { changed.map(Some) }
                }
                Statement::By(Owner::Pair(name), ..) if self.removed.contains(name) => Some(None),
                Statement::By(owner, label, _) => existing
                    .remove(&(*owner, *label))
                    .map(|new| new.map(|new| Statement::By(*owner, *label, new))),
                Statement::Assertion(_) | Statement::Other => None,
            };
            let is_commented = matches!(part.statement,
                Statement::Pair(name, _) | Statement::By(Owner::Pair(name), ..) if self.commented.contains(&name));
            match replacement {
                _ if is_commented => out.comment_out(part),
                None => out.parts.push(part.clone()),
                Some(new) => out.replace(part, new),
            }
        }
        out.insert_lines(owner, self.derivations.remove(&owner));
        if let Some(glossary) = glossary {
            out.printer = glossary.printer();
            for abbreviation in glossary.abbreviations() {
                out.insert_as(Statement::Other, format!("def {}", abbreviation.equation(out.printer)));
            }
        }
        for (name, pair) in self.added {
            out.insert(Statement::Pair(name, pair));
            out.insert_lines(Owner::Pair(name), self.derivations.remove(&Owner::Pair(name)));
        }
        for part in &mut out.parts {
            if let Statement::By(Owner::Pair(old), label, derivation) = &part.statement
                && let Some((new, _)) = self.changed.get(old)
            {
                let statement = Statement::By(Owner::Pair(*new), *label, derivation.clone());
                *part = Arc::new(Part { statement, text: part.text.clone() });
            }
        }
        let claim = claim.with_parts(out.parts);
        Ok(match self.header {
            Some(header) => claim.with_header(header),
            None => claim,
        })
    }
}

struct Rewriter<'a> {
    claim: &'a Claim,
    printer: Printer<'a>,
    newline: &'a str,
    spelt: &'a FxHashMap<(Owner, Option<Label>), String>,
    parts: Vec<Arc<Part>>,
}

impl Rewriter<'_> {
    fn body(&self, statement: &Statement) -> String {
        match statement {
            Statement::Using(names) => {
                format!("using {}", names.iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", "))
                    .trim_end()
                    .into()
            }
            Statement::Pair(name, pair) => match self.spelt.get(&(Owner::Pair(*name), None)) {
                Some(text) => format!("pair {}", named(name, text)),
                None => format!("pair {}", named(name, &self.printer.goal(pair))),
            },
            Statement::By(owner, label, derivation) => match self.spelt.get(&(*owner, Some(*label))) {
                Some(text) => format!("by {label}: {text}"),
                None => format!("by {label}: {derivation}"),
            },
            Statement::Assertion(line) => self.claim.assertion_text(line),
            Statement::Other => String::new(),
        }
    }

    fn insert(&mut self, statement: Statement) {
        let body = self.body(&statement);
        self.insert_as(statement, body);
    }

    fn insert_as(&mut self, statement: Statement, body: String) {
        let indent = if matches!(statement, Statement::By(Owner::Pair(_), ..)) { "    " } else { "  " };
        let ends_line = self.parts.last().map_or(&self.claim.text, |last| &last.text).ends_line;
        let blank = Text { lead: format!("{}{indent}", self.newline), ends_line, ..Text::default() };
        let text = blank.with_body(body, self.newline);
        self.parts.push(Arc::new(Part { statement, text }));
    }

    fn insert_lines(&mut self, owner: Owner, lines: Option<BTreeMap<Label, Option<Derivation>>>) {
        for (label, derivation) in lines.into_iter().flatten() {
            if let Some(derivation) = derivation {
                self.insert(Statement::By(owner, label, derivation));
            }
        }
    }

    fn comment_out(&mut self, old: &Part) {
        let Text { lead, body, tail, ends_line, .. } = &old.text;
        let mut lead = lead.clone();
        if !lead.contains(LINE_ENDS) {
            lead = format!("{}  ", self.newline);
        }
        let indent = lead.rsplit(LINE_ENDS).next().unwrap_or_default();
        let lines = body.split(LINE_ENDS).filter(|line| !line.is_empty());
        let lines: Vec<String> =
            lines.map(|line| format!("-- {}", line.strip_prefix(indent).unwrap_or(line))).collect();
        let mut comment = lines.join(&format!("{}{indent}", self.newline)) + tail;
        // The comment must not swallow a statement on the same line.
        if !ends_line {
            comment += self.newline;
        }
        let text = Text { lead, tail: comment, ends_line: *ends_line, ..Text::default() };
        self.parts.push(Arc::new(Part { statement: Statement::Other, text }));
    }

    fn replace(&mut self, old: &Part, new: Option<Statement>) {
        let part = match new {
            Some(statement) => {
                Part { text: old.text.with_body(self.body(&statement), self.newline), statement }
            }
            None => Part { text: old.text.without_body(self.newline), statement: Statement::Other },
        };
        if [&part.text.lead, &part.text.body, &part.text.tail].iter().any(|text| !text.is_empty()) {
            self.parts.push(Arc::new(part));
        }
    }
}
