//! The cases in which the lines of a derivation stand.

use crate::calculus::{CalculusRef, Technique};
use crate::kernel::typed::{as_goal, rules, shown};
use crate::kernel::{By, Line, Witness};
use crate::notation::Passing;
use crate::syntax::{Claim, Printer};
use crate::term::Pair;

/// Nodes of a split value that are printed.
const MOST_NODES: u64 = 40;

/// For each line, what the `cases` below it assume: `xs = x :: xs', n = 0`.
pub(super) fn of_lines(claim: &Claim, lines: &[Line]) -> Vec<Option<String>> {
    let printer = Printer::of(claim).at_most(MOST_NODES);
    let mut cases: Vec<Option<String>> = Vec::with_capacity(lines.len());
    // The steps on the way to the line at hand, each with the cases of the premises that are still to come.
    let mut path: Vec<(usize, std::vec::IntoIter<Pair>)> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        path.truncate(line.depth);
        let case = path.last_mut().and_then(|(parent, assumptions)| {
            let own = assumptions.next().map(|fact| fact.map(|side| printer.term(side).text));
            let own = own.map(|fact| format!("{} = {}", fact.left, fact.right));
            [cases[*parent].clone(), own].into_iter().flatten().reduce(|outer, own| format!("{outer}, {own}"))
        });
        cases.push(case);
        path.push((index, assumptions(claim.calculus, line).unwrap_or_default().into_iter()));
    }
    cases
}

/// If `line` splits a value, that value and its shape, for each premise.
fn assumptions(calculus: CalculusRef, line: &Line) -> Option<Vec<Pair>> {
    let By::Technique(Technique::Cases, Some(Witness::Subvalues(at))) = &line.by else { return None };
    let goal = line.goal.sequent()?;
    let cases = rules::cases(goal, &rules::subject(goal, at).ok()?).ok()?;
    let owed = cases.into_iter().filter(|case| as_goal(calculus, case.clone()).is_some());
    owed.map(|case| Some(case.facts.last()?.map(|side| shown(side, Passing::of(calculus))))).collect()
}
