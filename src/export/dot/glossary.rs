//! The `where` box, which says what the abbreviations stand for.

use super::label::Label;
use super::{Picture, for_labels};
use crate::calculus::Goal;
use crate::syntax::{Abbreviation, Glossary, Marks};
use crate::term::Name;
use rustc_hash::FxHashSet;

/// Those that the pairs are printed with, and those that they use in turn.
pub fn used_by<'a>(glossary: &Glossary, pairs: impl Iterator<Item = &'a Goal>) -> Vec<&Abbreviation> {
    if glossary.abbreviations().is_empty() {
        return Vec::new();
    }
    let printer = for_labels(glossary.printer());
    let sides = pairs.flat_map(|pair| [&pair.sides().left, &pair.sides().right]);
    let mut names: FxHashSet<Name> = sides.flat_map(|side| printer.names_in(side)).collect();
    for abbreviation in glossary.abbreviations().iter().rev() {
        if names.contains(&abbreviation.name) {
            names.extend(abbreviation.printer(printer).names_in(&abbreviation.body));
        }
    }
    glossary.abbreviations().iter().filter(|it| names.contains(&it.name)).collect()
}

/// Beneath the rest of the claim with that `number`.
pub fn draw(picture: &mut Picture, number: usize, glossary: &Glossary, listed: &[&Abbreviation]) {
    if listed.is_empty() {
        return;
    }
    let mut label = Label::default();
    label.heading("where");
    for abbreviation in listed {
        let printer = abbreviation.printer(for_labels(glossary.printer()));
        let body = printer.marked(&abbreviation.body, &Marks::default(), false);
        label.term(&format!("{} =", abbreviation.heading()), &body);
    }
    picture.add(format!("{{ rank=sink; where{number} [label={label}, style=\"\", color=\"#b0bec5\"]; }}"));
}
