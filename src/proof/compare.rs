//! One claim, decided in every calculus that has its constructs.

use super::{Narrator, Report, Session, Task};
use crate::calculus::{self, CalculusRef};
use crate::limits::Limits;
use crate::syntax::{Chain, Claim, File, Glyphs, Item, counted};
use crate::term::Kind;
use std::sync::Arc;

/// A report for each calculus, or `None` where the claim cannot be stated.
pub fn compare(file: &File, claim: &Claim, limits: &Limits) -> Vec<(CalculusRef, Option<Arc<Report>>)> {
    let decide = |calculus: CalculusRef| {
        let restated = claim.restated(calculus, restate(claim, calculus)?);
        let alone =
            File { items: vec![Item::Claim(Arc::new(restated))], imports: Vec::new(), ..file.clone() };
        Some(Session::new(&alone, Task::Prove, limits.clone()).report(0).clone())
    };
    std::thread::scope(|scope| {
        let workers = calculus::ALL.map(|calculus| (calculus, scope.spawn(move || decide(calculus))));
        workers.map(|(calculus, worker)| (calculus, worker.join().ok().flatten())).into()
    })
}

fn restate(claim: &Claim, calculus: CalculusRef) -> Option<Chain> {
    let terms = match claim.calculus.has_programs() {
        _ if calculus == claim.calculus => return Some(claim.chain()),
        true => claim.chain().in_fresh_context()?,
        false => claim.chain(),
    };
    let terms = claim.terms_as_read_in(calculus).unwrap_or(terms);
    let mut has_fit_parameters = true;
    terms.joined().visit(|term| {
        if let Kind::Unknown(_, parameters) = term.kind() {
            has_fit_parameters &= parameters.iter().all(|parameter| calculus.substitutes(parameter));
        }
        term.has_unknowns()
    });
    (has_fit_parameters && terms.terms().all(|term| calculus.admits(term))).then(|| terms.tested(calculus))
}

/// The verdict in a few words.
pub fn cell(report: Option<&Report>) -> (&'static str, String) {
    let Some(report) = report else { return ("-", "the claim cannot be stated here".into()) };
    if let Some(link) = report.false_links().first() {
        return (report.verdict.name(), format!("the link {} is false", link.name));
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
        (None, None) => counted(report.pairs().len(), "pair"),
    };
    (report.verdict.name(), detail)
}

/// The separating context of a refuted claim, and how the two sides end in it, as a sentence.
pub fn context(report: &Report, glyphs: Glyphs) -> Option<String> {
    let of_link = report.false_links().first().map(|link| &*link.counterexample);
    let counterexample = report.counterexample().or(of_link).filter(|found| found.separation.is_some())?;
    let sentence =
        Narrator::new(report, report.glossary().printer().with(glyphs)).equivalence(counterexample);
    let listed = super::where_list(None, report, glyphs, &sentence);
    let equations: Vec<String> = listed.into_iter().map(|(_, equation)| equation).collect();
    Some(if equations.is_empty() {
        sentence
    } else {
        format!("{sentence}, where {}", equations.join(" and "))
    })
}
