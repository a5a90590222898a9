//! A step of a derivation in a few words.

use crate::calculus::{CalculusRef, Goal};
use crate::kernel::{By, Witness};
use crate::proof::Meaning;
use crate::syntax::{Printer, fit};

/// As it is written, but a step on values names them: its numbers would tell nobody anything.
pub fn caption(calculus: CalculusRef, printer: Printer, goal: &Goal, by: &By) -> String {
    let short = |text: &str| fit(text, 22, "…");
    match by {
        By::Technique(technique, Some(Witness::Law(usage))) => {
            format!(
                "{technique} {}{}",
                if usage.is_backwards { "back " } else { "" },
                short(usage.law.as_str())
            )
        }
        By::Technique(technique, Some(Witness::Subvalues(_))) => {
            let subject = match Meaning::of(calculus, goal, by) {
                Some(Meaning::Cases(value)) => printer.at_most(16).term(&value).text,
                Some(Meaning::Induction(order)) => {
                    order.concat().iter().map(|name| name.as_str()).collect::<Vec<_>>().join(", ")
                }
                _ => return short(&by.to_string()),
            };
            format!("{technique} on {}", short(&subject))
        }
        _ => short(&by.to_string()),
    }
}
