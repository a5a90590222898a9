//! One claim, decided in every calculus that has its constructs.

use super::Session;
use crate::calculus::{self, CalculusRef};
use crate::limits::Limits;
use crate::proof::check::Task;
use crate::proof::report::Report;
use crate::syntax::{Chain, Claim, File, Item};
use crate::term::Kind;
use std::panic::resume_unwind;
use std::sync::Arc;

/// A report for each calculus, or `None` where the claim cannot be stated. Only its own claims list `ml`.
pub fn compare(file: &File, claim: &Claim, limits: &Limits) -> Vec<(CalculusRef, Option<Arc<Report>>)> {
    let decide = |calculus: CalculusRef| {
        let restated = claim.restated(calculus, restate(claim, calculus)?);
        let alone =
            File { items: vec![Item::Claim(Arc::new(restated))], imports: Vec::new(), ..file.clone() };
        Some(Session::new(&alone, Task::Prove, limits.clone()).report(0).clone())
    };
    let mut reports = in_each_calculus(decide);
    if claim.calculus.has_state() {
        reports.push((claim.calculus, decide(claim.calculus)));
    }
    reports
}

/// Side by side. A worker's panic becomes the caller's, and not a gap in the table.
fn in_each_calculus<R: Send>(work: impl Fn(CalculusRef) -> R + Copy + Send) -> Vec<(CalculusRef, R)> {
    std::thread::scope(|scope| {
        let workers = calculus::ALL.map(|calculus| scope.spawn(move || (calculus, work(calculus))));
        workers.map(|worker| worker.join().unwrap_or_else(|panic| resume_unwind(panic))).into()
    })
}

fn restate(claim: &Claim, calculus: CalculusRef) -> Option<Chain> {
    let terms = match claim.calculus.has_programs() {
        _ if calculus == claim.calculus => return Some(claim.chain()),
        _ if claim.calculus.has_state() && claim.goal().is_typed() => return None,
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

#[cfg(test)]
mod tests {
    #[test]
    #[should_panic(expected = "no answer in lazy")]
    fn a_workers_panic_is_the_callers() {
        super::in_each_calculus(|calculus| assert_ne!(calculus.name(), "lazy", "no answer in lazy"));
    }
}
