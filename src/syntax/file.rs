//! A parsed file. Each statement keeps its own text, so the file prints back byte for byte.

use super::tree::Tree;
use super::{Diagnostics, Import, Importer, Module, Scope, Size};
use crate::calculus::{Assertion, CalculusRef, Goal, Label};
use crate::kernel::{Derivation, Owner};
use crate::syntax::LINE_ENDS;
use crate::term::{Name, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The text that belongs to a statement.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// Blank lines, comments and indentation before it.
    pub lead: String,
    /// From its keyword to its last token.
    pub body: String,
    /// The rest of its last line, without the line end.
    pub tail: String,
    /// Whether no other statement starts on that line.
    pub ends_line: bool,
    /// Their places count from the start of the body.
    pub warnings: Diagnostics,
    /// The tree that the body was read as. A `pair`, a `by` line and a body that was not read have none.
    pub tree: Option<Arc<Tree>>,
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        (&self.lead, &self.body, &self.tail) == (&other.lead, &other.body, &other.tail)
            && (self.ends_line, &self.warnings) == (other.ends_line, &other.warnings)
    }
}

impl Eq for Text {}

#[derive(Clone, Debug)]
pub struct File {
    pub items: Vec<Item>,
    /// What follows the last statement.
    pub trailer: String,
    /// The calculus and the definitions at the end of the file.
    pub calculus: CalculusRef,
    pub scope: Scope,
    /// The line end that new lines get.
    pub newline: &'static str,
    /// Each file that it imports, itself or through another, after those that that file imports.
    pub imports: Vec<Import>,
    /// What a changed text of this file is to be read with.
    pub importer: Importer,
    pub size: Size,
}

#[derive(Clone, Debug)]
pub enum Item {
    /// A `calculus` line, an import or a definition.
    Declaration(Arc<Text>),
    Claim(Arc<Claim>),
    Term(Arc<NamedTerm>),
}

/// `term name: t`, a program to step through.
#[derive(Clone, Debug)]
pub struct NamedTerm {
    pub name: Name,
    pub calculus: CalculusRef,
    pub scope: Scope,
    pub term: Term,
    /// The line on which it stood when the file was read.
    pub line: usize,
    pub text: Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expectation {
    /// `~`
    Bisimilar,
    /// `!~`
    NotBisimilar,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub name: Name,
    pub calculus: CalculusRef,
    /// With the definitions among its pairs.
    pub scope: Scope,
    /// How many of those its first line sees.
    pub definitions_before: usize,
    /// Its first and its last term.
    pub(super) goal: Goal,
    /// The terms between them, if it is a chain.
    pub(super) via: Vec<Term>,
    pub(super) expectation: Expectation,
    /// The line on which it stood when the file was read.
    pub line: usize,
    pub text: Text,
    pub parts: Vec<Arc<Part>>,
}

/// A statement that belongs to a claim.
#[derive(Clone, Debug)]
pub struct Part {
    pub statement: Statement,
    pub text: Text,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Using(Vec<Name>),
    Pair(Name, Goal),
    By(Owner, Label, Derivation),
    /// A line of a proof in `ml`.
    Assertion(Assertion),
    /// A definition among the pairs, or the comments that a removed statement left.
    Other,
}

impl Text {
    pub(super) fn write(&self, out: &mut String) {
        out.extend([self.lead.as_str(), &self.body, &self.tail]);
    }

    /// The text with another body. Comments from inside the old one move to lines of their own above.
    pub fn with_body(&self, body: String, newline: &str) -> Text {
        let indent = self.lead.rsplit(LINE_ENDS).next().unwrap_or_default();
        let inner = self.body.split(LINE_ENDS).filter_map(|line| line.find("--").map(|at| &line[at..]));
        let lead = inner.fold(self.lead.clone(), |lead, comment| format!("{lead}{comment}{newline}{indent}"));
        // A comment in the new body must not swallow a statement on the same line.
        let tail = if body.contains("--") && !self.ends_line { newline.into() } else { self.tail.clone() };
        Text { lead, body, tail, ends_line: self.ends_line, ..Text::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.lead.len() + self.body.len() + self.tail.len()
    }

    /// What stays when the statement goes: its comments.
    pub fn without_body(&self, newline: &str) -> Text {
        let text = self.with_body(String::new(), newline);
        // If another statement shares the line, the line end before this one has to stay.
        match self.ends_line && !self.tail.contains("--") {
            true => Text { lead: text.lead.trim_end().into(), tail: String::new(), ..text },
            false => Text { tail: text.tail.trim_start().into(), ..text },
        }
    }

    /// The body on one line, without its comments.
    pub fn flat(&self) -> String {
        let lines = self.body.split(LINE_ENDS).map(|line| line.split("--").next().unwrap_or_default().trim());
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
    }

    /// Whether this is the `def` or the `data` that gives `name`.
    pub fn defines(&self, name: Name) -> bool {
        let mut words = self.body.split(|c: char| c.is_whitespace() || "(=".contains(c));
        matches!(words.next(), Some("def" | "data"))
            && words.find(|word| !["", "rec"].contains(word)) == Some(name.as_str())
    }

    /// The comment beside the statement, without its dashes.
    pub fn note(&self) -> Option<&str> {
        self.tail.trim().strip_prefix("--").map(str::trim)
    }

    /// The block of comments right above the statement and the one beside it, as one paragraph.
    pub fn commentary(&self) -> String {
        let lead = self.lead.replace("\r\n", "\n");
        let lines = lead.trim_end_matches([' ', '\t']).split_terminator(LINE_ENDS).rev();
        let mut above: Vec<&str> =
            lines.map_while(|line| line.trim().strip_prefix("--")).map(str::trim).collect();
        above.reverse();
        above.extend(self.note());
        above.join(" ")
    }
}

impl Claim {
    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    pub fn via(&self) -> &[Term] {
        &self.via
    }

    pub fn expectation(&self) -> Expectation {
        self.expectation
    }

    /// The same claim with another proof.
    pub fn with_parts(&self, parts: Vec<Arc<Part>>) -> Claim {
        let Claim { scope, goal, via, text, .. } = self;
        Claim {
            scope: scope.clone(),
            goal: goal.clone(),
            via: via.clone(),
            text: text.clone(),
            parts,
            ..*self
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (Name, &Goal)> {
        self.parts.iter().filter_map(|part| match &part.statement {
            Statement::Pair(name, pair) => Some((*name, pair)),
            _ => None,
        })
    }

    /// The text of the statement that gives `owner`, if that is a pair.
    pub fn pair_text(&self, owner: Owner) -> Option<&Text> {
        let gives_it = |part: &&Arc<Part>| matches!(part.statement, Statement::Pair(name, _) if Owner::Pair(name) == owner);
        self.parts.iter().find(gives_it).map(|part| &part.text)
    }

    pub fn derivations(&self) -> impl Iterator<Item = ((Owner, Label), &Derivation)> {
        self.parts.iter().filter_map(|part| match &part.statement {
            Statement::By(owner, label, derivation) => Some(((*owner, *label), derivation)),
            _ => None,
        })
    }

    /// The lines of its proof, in `ml`.
    pub fn assertions(&self) -> impl Iterator<Item = &Assertion> {
        self.parts.iter().filter_map(|part| match &part.statement {
            Statement::Assertion(assertion) => Some(assertion),
            _ => None,
        })
    }

    /// The only techniques and earlier claims allowed, if the claim names them.
    pub fn using(&self) -> Option<&[Name]> {
        self.parts.iter().find_map(|part| match &part.statement {
            Statement::Using(names) => Some(&names[..]),
            _ => None,
        })
    }

    pub fn text(&self) -> String {
        let mut out = String::new();
        self.text.write(&mut out);
        for part in &self.parts {
            part.text.write(&mut out);
        }
        out
    }
}

impl Item {
    /// The name of a claim or a term.
    pub fn name(&self) -> Option<Name> {
        match self {
            Item::Declaration(_) => None,
            Item::Claim(claim) => Some(claim.name),
            Item::Term(term) => Some(term.name),
        }
    }

    /// The calculus of a claim or a term, and the definitions that it sees.
    pub fn setting(&self) -> Option<(CalculusRef, &Scope)> {
        match self {
            Item::Declaration(_) => None,
            Item::Claim(claim) => Some((claim.calculus, &claim.scope)),
            Item::Term(term) => Some((term.calculus, &term.scope)),
        }
    }

    /// The text of its first statement.
    pub fn head(&self) -> &Text {
        match self {
            Item::Declaration(text) => text,
            Item::Claim(claim) => &claim.text,
            Item::Term(term) => &term.text,
        }
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &Text> {
        std::iter::once(self.head()).chain(self.parts().iter().map(|part| &part.text))
    }

    fn texts_mut(&mut self) -> Vec<&mut Text> {
        match self {
            Item::Declaration(text) => vec![Arc::make_mut(text)],
            Item::Term(term) => vec![&mut Arc::make_mut(term).text],
            Item::Claim(claim) => {
                let Claim { text, parts, .. } = Arc::make_mut(claim);
                let parts = parts.iter_mut().map(|part| &mut Arc::make_mut(part).text);
                std::iter::once(text).chain(parts).collect()
            }
        }
    }

    /// The statements that follow its first.
    pub(super) fn parts(&self) -> &[Arc<Part>] {
        if let Item::Claim(claim) = self { &claim.parts } else { &[] }
    }
}

/// The text of a run of items.
pub(super) fn text_of(items: &[Item]) -> String {
    let mut out = String::new();
    for item in items {
        match item {
            Item::Claim(claim) => out += &claim.text(),
            _ => item.head().write(&mut out),
        }
    }
    out
}

impl File {
    pub fn terms(&self) -> impl Iterator<Item = &Arc<NamedTerm>> {
        self.items.iter().filter_map(|item| if let Item::Term(term) = item { Some(term) } else { None })
    }

    pub fn claims(&self) -> impl Iterator<Item = &Arc<Claim>> {
        self.items.iter().filter_map(|item| if let Item::Claim(claim) = item { Some(claim) } else { None })
    }

    /// The file with each of `new` in the place of the claim of the same name.
    pub fn with_claims(&self, new: impl IntoIterator<Item = Claim>) -> File {
        let mut new: FxHashMap<Name, Claim> = new.into_iter().map(|claim| (claim.name, claim)).collect();
        let mut file = self.clone();
        for item in &mut file.items {
            if let Item::Claim(claim) = item
                && let Some(new) = new.remove(&claim.name)
            {
                *claim = Arc::new(new);
            }
        }
        file
    }

    /// The imported files that have warnings.
    pub fn imports_with_warnings(&self) -> impl Iterator<Item = &Module> {
        self.imports
            .iter()
            .map(|import| &*import.module)
            .filter(|module| module.file.count_own_warnings() > 0)
    }

    /// With those of its imports.
    pub fn count_warnings(&self) -> usize {
        let imported = self.imports.iter().map(|import| import.module.file.count_own_warnings());
        self.count_own_warnings() + imported.sum::<usize>()
    }

    fn count_own_warnings(&self) -> usize {
        self.items.iter().flat_map(Item::texts).map(|text| text.warnings.count()).sum()
    }

    /// With their places in [`File::text`].
    pub fn warnings(&self) -> Diagnostics {
        let mut warnings = Diagnostics::default();
        let mut offset = 0;
        for text in self.items.iter().flat_map(Item::texts) {
            warnings.append(text.warnings.clone().moved(|place| offset + text.lead.len() + place));
            offset += text.len();
        }
        warnings
    }

    /// Gives each warning to its statement, with which it then stays or goes.
    pub(super) fn attach(&mut self, mut warnings: Diagnostics) {
        if warnings.count() == 0 {
            return;
        }
        warnings.sort();
        let texts: Vec<&mut Text> = self.items.iter_mut().flat_map(Item::texts_mut).collect();
        let mut offset: usize = texts.iter().map(|text| text.len()).sum();
        for text in texts.into_iter().rev() {
            offset -= text.len();
            let start = offset + text.lead.len();
            text.warnings = warnings.split_off(start).moved(|place| place - start);
        }
    }

    pub fn text(&self) -> String {
        text_of(&self.items) + &self.trailer
    }
}
