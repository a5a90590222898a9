//! Claims that nobody has typed, and their place above the claim that needs them.

use super::heading::named;
use crate::calculus::{Goal, LAMBDA};
use crate::syntax::{Claim, Expectation, File, Item, LINE_ENDS, Printer, Text};
use crate::term::Name;
use std::sync::Arc;

impl Claim {
    /// A claim of `goal`, with no proof, that can stand right above this one.
    pub fn lemma(&self, name: Name, goal: Goal) -> Claim {
        let scope = self.scope_of_goal();
        let stated = match goal.sides().terms_in_fresh_context() {
            Some(terms) => Printer::new(LAMBDA, &scope).goal(&goal.with_sides(terms)),
            None => Printer::new(self.calculus, &scope).goal(&goal),
        };
        let body = format!("claim {}", named(name, &stated));
        Claim {
            name,
            scope,
            goal,
            via: Vec::new(),
            expectation: Expectation::Bisimilar,
            text: Text { body, ends_line: true, ..Text::default() },
            parts: Vec::new(),
            ..*self
        }
    }
}

impl File {
    /// The file with `new`, in their order, above the claim `name` and its comments.
    pub fn with_claims_before(&self, name: Name, new: impl IntoIterator<Item = Claim>) -> File {
        let mut file = self.clone();
        let Some(place) = self.item_of(name) else { return file };
        let blank_line = self.newline.repeat(2);
        let mut items = Vec::new();
        for mut claim in new {
            let starts_file = place == 0 && items.is_empty();
            claim.text.lead = if starts_file { String::new() } else { blank_line.clone() };
            items.push(Item::Claim(Arc::new(claim)));
        }
        if let Item::Claim(claim) = &mut file.items[place]
            && !items.is_empty()
        {
            let lead = &mut Arc::make_mut(claim).text.lead;
            let starts_line = lead.starts_with(LINE_ENDS);
            let rest = if starts_line { lead.trim_start_matches(LINE_ENDS) } else { lead.trim_start() };
            *lead = blank_line + rest;
        }
        for import in file.imports.iter_mut().filter(|import| import.item > place) {
            import.item += items.len();
        }
        file.items.splice(place..place, items);
        file
    }
}
