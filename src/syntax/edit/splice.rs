//! The text of a file with one statement added, changed or removed, and every other byte kept.

use super::heading::named;
use super::rename::with_uses_renamed;
use crate::calculus::CalculusRef;
use crate::syntax::file::text_of;
use crate::syntax::{Chain, Claim, File, Item, Statement, Text, parse_chain};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Claim {
    /// Its terms, where `calculus` gives the notation another meaning than its own does.
    pub fn terms_as_read_in(&self, calculus: CalculusRef) -> Option<Chain> {
        if calculus.is_by_value() == self.calculus.is_by_value() || self.calculus.has_state() {
            return None;
        }
        // Only terms with no control can be stated both ways.
        let plain = if calculus.is_by_value() { crate::calculus::LAMBDA } else { calculus };
        let written = &self.text.body[self.text.heading().len()..];
        let (terms, _) = parse_chain(written, plain, &self.scope.first(self.definitions_before)).ok()?;
        Some(terms)
    }
}

impl File {
    /// The names of its claims and terms.
    pub(super) fn names(&self) -> FxHashSet<Name> {
        self.items.iter().filter_map(Item::name).collect()
    }

    /// The number of a claim or a term among the items.
    pub fn item_of(&self, name: Name) -> Option<usize> {
        self.items.iter().position(|item| item.name() == Some(name))
    }

    /// The `calculus` lines and definitions before an item: all that a statement there needs to be read.
    pub fn declarations_before(&self, item: usize) -> String {
        let mut text = String::new();
        for item in self.items.iter().take(item) {
            if let Item::Declaration(own) = item {
                text.extend([&own.body, "\n"]);
            }
            for own in definitions_within(item) {
                text.extend([&own.body, "\n"]);
            }
        }
        text
    }

    /// The text with one more claim at its end, under `name` or the first free one.
    pub fn text_with_claim(
        &self,
        imports: &[String],
        calculus: CalculusRef,
        name: Option<&str>,
        pair: &str,
    ) -> String {
        let name = name.map_or_else(|| free_name(&mut self.names()), Name::new);
        let mut block: String = imports.iter().map(|line| format!("{line}{}", self.newline)).collect();
        if calculus != self.calculus {
            block += &format!("calculus {}{}", calculus.name(), self.newline);
        }
        block += &format!("claim {}", named(name, pair.trim()));
        appended(self.text(), &block, self.newline)
    }

    /// The text with `body` as the first statement of an item. If that renames it, its uses follow.
    pub fn text_with_head(&self, item: usize, body: String) -> String {
        let Some(old) = self.items.get(item).map(Item::head) else { return self.text() };
        let mut text = text_of(&self.items[..item]);
        let whole = self.text();
        let end = text.len() + old.lead.len() + old.body.len() + old.tail.len();
        let rest = with_uses_renamed(&old.body, &body, &whole[end..]);
        old.with_body(body, self.newline).write(&mut text);
        text + &rest
    }

    /// The text with a new statement before an item, or at the end.
    pub fn text_with_declaration(&self, item: usize, body: String) -> String {
        let mut file = self.clone();
        let item = item.min(self.items.len());
        let follows_on_its_own_line = item > 0 && self.items[item - 1].head().ends_line;
        let lead = if item > 0 { self.newline } else { "" }.into();
        let tail = if follows_on_its_own_line && !body.contains("--") { "" } else { self.newline }.into();
        file.items.insert(
            item,
            Item::Declaration(Arc::new(Text { lead, body, tail, ends_line: true, ..Text::default() })),
        );
        file.text()
    }

    /// The text without an item, but for its comments and the definitions among its pairs.
    pub fn text_without(&self, item: usize) -> String {
        let mut file = self.clone();
        let Some(gone) = file.items.get_mut(item) else { return self.text() };
        let mut lead = String::new();
        gone.head().without_body(self.newline).write(&mut lead);
        for part in gone.parts() {
            match part.statement {
                Statement::Other => part.text.write(&mut lead),
                _ => part.text.without_body(self.newline).write(&mut lead),
            }
        }
        *gone = Item::Declaration(Arc::new(Text { lead, ..Text::default() }));
        file.text()
    }
}

/// `block` after a blank line at the end of `text`.
pub fn appended(mut text: String, block: &str, newline: &str) -> String {
    if !text.is_empty() {
        text += &newline.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
    }
    text + block + newline
}

/// The definitions among the pairs of a claim.
pub fn definitions_within(item: &Item) -> impl Iterator<Item = &Text> {
    let others = item.parts().iter().filter(|part| matches!(part.statement, Statement::Other));
    others.map(|part| &part.text).filter(|text| !text.body.is_empty())
}

/// Takes the first of `main`, `main2`, .. that is free.
pub fn free_name(taken: &mut FxHashSet<Name>) -> Name {
    let mut name = Name::new("main");
    let mut number = 1;
    while !taken.insert(name) {
        number += 1;
        name = Name::new(&format!("main{number}"));
    }
    name
}
