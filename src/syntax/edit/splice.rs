//! The text of a file with one statement added, changed or removed, and every other byte kept.

use super::rename::with_uses_renamed;
use crate::calculus::CalculusRef;
use crate::syntax::{Claim, File, Item, Statement, Text};
use crate::term::Name;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Item {
    /// The text of its first statement.
    pub fn head(&self) -> &Text {
        match self {
            Item::Declaration(text) => text,
            Item::Claim(claim) => &claim.text,
        }
    }
}

impl File {
    /// The number of a claim among the items.
    pub fn item_of(&self, name: Name) -> Option<usize> {
        self.items.iter().position(|item| matches!(item, Item::Claim(claim) if claim.name == name))
    }

    /// The `calculus` lines and definitions before an item: all that a statement there needs to be read.
    pub fn declarations_before(&self, item: usize) -> String {
        let mut text = String::new();
        for item in self.items.iter().take(item) {
            let bodies: Vec<&Text> = match item {
                Item::Declaration(text) => vec![text],
                Item::Claim(claim) => definitions_within(claim).collect(),
            };
            for own in bodies {
                text.extend([&own.body, "\n"]);
            }
        }
        text
    }

    /// The text with one more claim at its end, under `name` or the first free one.
    pub fn text_with_claim(&self, calculus: CalculusRef, name: Option<&str>, pair: &str) -> String {
        let mut text = self.text();
        let newline = self.newline;
        let taken: FxHashSet<&str> = self.claims().map(|claim| claim.name.as_str()).collect();
        let mut numbered = std::iter::once("main".to_owned()).chain((2..).map(|n| format!("main{n}")));
        let name = name.map(String::from).or_else(|| numbered.find(|name| !taken.contains(name.as_str())));
        if !text.is_empty() {
            text += &newline.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
        }
        if calculus != self.calculus {
            text += &format!("calculus {}{newline}", calculus.name());
        }
        text + &format!("claim {}: {}{newline}", name.unwrap_or_default(), pair.trim())
    }

    /// The text with `body` as the first statement of an item. If that renames it, its uses follow.
    pub fn text_with_head(&self, item: usize, body: String) -> String {
        let Some(old) = self.items.get(item).map(Item::head) else { return self.text() };
        let mut text =
            File { items: self.items[..item].to_vec(), trailer: String::new(), ..self.clone() }.text();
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
        file.items.insert(item, Item::Declaration(Arc::new(Text { lead, body, tail, ends_line: true })));
        file.text()
    }

    /// The text without an item, but for its comments and the definitions among its pairs.
    pub fn text_without(&self, item: usize) -> String {
        let mut file = self.clone();
        let Some(gone) = file.items.get_mut(item) else { return self.text() };
        let mut lead = String::new();
        gone.head().without_body(self.newline).write(&mut lead);
        let parts = if let Item::Claim(claim) = gone { &claim.parts[..] } else { &[] };
        for part in parts {
            match part.statement {
                Statement::Other => part.text.write(&mut lead),
                _ => part.text.without_body(self.newline).write(&mut lead),
            }
        }
        *gone = Item::Declaration(Arc::new(Text { lead, ..Text::default() }));
        file.text()
    }
}

fn definitions_within(claim: &Claim) -> impl Iterator<Item = &Text> {
    claim.parts.iter().filter(|part| matches!(part.statement, Statement::Other)).map(|part| &part.text)
}
