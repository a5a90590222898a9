//! What a way to apply a technique acts on, and what it would leave.

use crate::proof::edit::{Offer, Premise, Site, Way};
use crate::proof::{Legible, Meaning, Phrase};
use crate::syntax::Printer;
use crate::tui::draw::{Paragraph, Row, assumptions, caption, wrapped};
use crate::tui::effect::{Effect, Reply};
use crate::tui::state::{Aim, Desk};
use crate::tui::theme::Ink;
use std::ops::Range;

pub fn printer<'a>(desk: &Desk, site: &'a Site) -> Printer<'a> {
    Printer::of(&site.claim).with(desk.settings.glyphs()).folding(desk.folds_definitions)
}

pub fn apply(desk: &Desk, site: &Site, offer: &Offer, way: usize) -> Reply {
    let edit = match site.choosing(offer, way) {
        Ok(edit) => edit,
        Err(why) => return Reply::Stay(Effect::warn(format!("`{}` does not apply: {why}.", offer.by))),
    };
    let mut effect = Effect::show_obligations(desk).and(Effect::edit(edit, Aim::Fault));
    if offer.is_off {
        effect = effect.and(Effect::say(format!("`{}` is now on the claim's `using` line.", offer.by)));
    }
    Reply::Close(effect)
}

/// The way in words.
pub fn words(site: &Site, way: &Way, printer: Printer) -> String {
    let by = way.derivation.by();
    if way.words.is_empty() {
        let meaning = Meaning::of(site.claim.calculus, &site.line.goal, by);
        return meaning.map_or_else(|| by.to_string(), |meaning| meaning.text(printer.at_most(24)));
    }
    Phrase::text(&way.words, printer.at_most(40))
}

/// The goal, with the parts marked that `way` acts on.
pub fn goal(site: &Site, way: Option<&Way>, printer: Printer, width: u16) -> Vec<Row> {
    let printer = printer.at_most(if site.line.goal.is_typed() { 200 } else { 80 });
    let set = |goal| Legible::of(site.claim.calculus, goal).text(printer);
    let text = set(&site.line.goal);
    let marked = way.iter().flat_map(|way| &way.marked);
    let ranges: Vec<_> = marked.map(|with_hole| difference(&text, &set(with_hole))).collect();
    let mut offset = 0;
    let inked = |row: Row| {
        let line: String = row.into_iter().map(|(_, run)| run).collect();
        let start = text.get(offset..).and_then(|rest| rest.find(&line)).map_or(offset, |at| offset + at);
        offset = start + line.len();
        let mut row = Row::new();
        for (at, letter) in line.char_indices() {
            let is_marked = ranges.iter().any(|range| range.contains(&(start + at)));
            let ink = if is_marked { Ink::Redex } else { Ink::Text };
            match row.last_mut().filter(|(last, _)| *last == ink) {
                Some((_, run)) => run.push(letter),
                None => row.push((ink, letter.into())),
            }
        }
        row
    };
    wrapped(&[Paragraph::plain(text.clone())], width).into_iter().map(inked).collect()
}

/// The bytes of `text` between what it starts and what it ends with in common with `other`.
fn difference(text: &str, other: &str) -> Range<usize> {
    let length = |(letter, _): (char, char)| letter.len_utf8();
    let start: usize = text.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(length).sum();
    let from_the_end = text[start..].chars().rev().zip(other[start..].chars().rev());
    start..text.len() - from_the_end.take_while(|(a, b)| a == b).map(length).sum::<usize>()
}

/// Each premise, ticked if it is closed at once.
pub fn outcome(site: &Site, way: &Way, printer: Printer) -> Vec<Paragraph> {
    if way.is_circular {
        let bound = assumptions::order(printer, &site.line.goal).map(|order| format!(" It needs {order}."));
        let words = "A violation: this uses the hypothesis at something that is not smaller.";
        return vec![Paragraph::new(Ink::Bad, words.to_owned() + &bound.unwrap_or_default())];
    }
    if way.premises.is_empty() {
        return vec![Paragraph::new(Ink::Good, "Closes this, with no premise.")];
    }
    let calculus = site.claim.calculus;
    let premise = |Premise { goal, case, closed_by }: &Premise| {
        let case =
            case.as_ref().map(|case| format!("case {}:  ", printer.at_most(24).term(&case.right).text));
        let text = Legible::of(calculus, goal).text(printer.at_most(if goal.is_typed() { 120 } else { 50 }));
        let facts = assumptions::new_facts(printer, &site.line.goal, goal);
        let by = closed_by.as_ref().map(|by| format!("  by {}", caption(calculus, printer, goal, by.by())));
        let sign = if closed_by.is_some() { "✓ " } else { "○ " };
        Paragraph::plain([case, Some(text), facts, by].into_iter().flatten().collect::<String>())
            .labelled(sign.into())
    };
    way.premises.iter().map(premise).collect()
}
