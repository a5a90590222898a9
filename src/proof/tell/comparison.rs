//! What a claim comes to in one calculus, as a comparison says it.

use super::{Narrator, where_list};
use crate::proof::report::Report;
use crate::syntax::{Glyphs, Printer, counted};

/// The verdict in a few words.
pub fn cell(report: Option<&Report>) -> (&'static str, String) {
    let Some(report) = report else { return ("-", "the claim cannot be stated here".into()) };
    if let Some(link) = report.false_links().first() {
        return (report.verdict.name(), format!("the link {} is false", link.name));
    }
    if let Some((link, _)) = report.false_link() {
        return (report.verdict.name(), format!("the link {link} is false"));
    }
    let detail = match (report.counterexample(), report.limit()) {
        (Some(counterexample), _) => {
            let length = counted(counterexample.refutation.stages().len(), "obligation");
            let separated =
                if counterexample.separation.is_some() { ", and a separating context" } else { "" };
            format!("a path of {length}{separated}")
        }
        (None, Some(limit)) => limit.to_string(),
        (None, None) if report.gave_up.is_some() => "the search gave up".into(),
        (None, None) if report.attack().is_some() => "a separating context".into(),
        (None, None) if report.claim.calculus.has_state() => counted(report.lines().len(), "line"),
        (None, None) => counted(report.pairs().len(), "pair"),
    };
    (report.verdict.name(), detail)
}

/// The separating context of a refuted claim, and how the two sides end in it, as a sentence.
pub fn context(report: &Report, glyphs: Glyphs) -> Option<String> {
    if let Some(attack) = report.attack().or(report.false_link().map(|(_, attack)| attack)) {
        return Some(Narrator::new(report, Printer::of(&report.claim).with(glyphs)).distinction(attack));
    }
    let of_link = report.false_links().first().map(|link| &*link.counterexample);
    let counterexample = report.counterexample().or(of_link).filter(|found| found.separation.is_some())?;
    let sentence =
        Narrator::new(report, report.glossary().printer().with(glyphs)).equivalence(counterexample);
    let listed = where_list(None, report, glyphs, &sentence);
    let equations: Vec<String> = listed.into_iter().map(|(_, equation)| equation).collect();
    Some(if equations.is_empty() {
        sentence
    } else {
        format!("{sentence}, where {}", equations.join(" and "))
    })
}
