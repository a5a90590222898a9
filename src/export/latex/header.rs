//! The header of a claim or a pair, in words.

use super::formula::Formula;
use crate::calculus::Goal;
use crate::syntax::Printer;
use crate::term::{Name, Type};

/// `$xs, ys : List a$ and $n : Nat$ with $c$`, if `goal` has a header.
pub fn quantified(printer: Printer, goal: &Goal) -> Option<String> {
    let header = goal.header()?;
    let annotation = |run: &[(Name, Type)]| {
        let names: Vec<&str> = run.iter().map(|(name, _)| name.as_str()).collect();
        Formula::plain(&format!("{} : {}", names.join(", "), run[0].1)).inline()
    };
    let mut parts: Vec<String> = header.variables.chunk_by(|a, b| a.1 == b.1).map(annotation).collect();
    let last = parts.pop().unwrap_or_else(|| "values".into());
    let variables = if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) };
    Some(match &header.condition {
        Some(condition) => format!("{variables} with {}", Formula::of(&printer.term(condition)).inline()),
        None => variables,
    })
}
