//! The problems and the counterexamples of typed goals, in words.

use super::meaning::{HYPOTHESIS, sizes};
use super::reading::Reading;
use super::{Legible, Meaning, Narrator, Phrase, assumed};
use crate::calculus::Goal;
use crate::kernel::{Fault, Line, Owner};
use crate::proof::evidence::{Cause, Counterexample, Problem};
use crate::syntax::Expectation;
use crate::term::{Name, Term};

impl Narrator<'_> {
    /// `; it is known that ..; the hypothesis is ..`, or nothing.
    pub fn assuming(&self, goal: &Goal) -> String {
        self.assumptions(goal).iter().map(|clause| format!("; {clause}")).collect()
    }

    /// A clause for the facts of `goal` and one for its hypothesis, as far as it has any.
    pub fn assumptions(&self, goal: &Goal) -> Vec<String> {
        let clauses = assumed::clauses(self.report.claim.calculus, goal);
        clauses.iter().map(|clause| Phrase::text(clause, self.printer)).collect()
    }

    /// `None` if the words for an untyped goal will do.
    pub(super) fn typed_problem(&self, problem: &Problem) -> Option<String> {
        let Cause::Step(line) = &problem.cause else { return None };
        let calculus = self.report.claim.calculus;
        let why = match line.fault.as_ref()? {
            Fault::NotSmaller => return self.not_smaller(line),
            Fault::NotAnInstance(name) => self.no_instance(line, *name)?,
            _ => return None,
        };
        let goal = Legible::of(calculus, &line.goal).text(self.printer);
        Some(format!("`{}` does not give {goal}: {why}{}", line.by, self.assuming(&line.goal)))
    }

    /// What should have been smaller than what, where `line` uses the hypothesis.
    pub fn not_smaller(&self, line: &Line) -> Option<String> {
        let calculus = self.report.claim.calculus;
        let text = |order: &[Vec<Term>]| Phrase::text(&sizes(order), self.printer);
        let used = Reading::of(calculus, line.goal.sequent()?).measured(&line.by);
        Some(format!(
            "{}, so the proof is circular: in {}, {} would have to be smaller than {}",
            Fault::NotSmaller,
            Legible::of(calculus, &line.goal).text(self.printer),
            used.map_or("what it is used at".into(), |used| text(&used)),
            text(&assumed::bound(calculus, &line.goal)),
        ))
    }

    fn no_instance(&self, line: &Line, name: Name) -> Option<String> {
        let pair = self.report.pairs().iter().find(|entry| entry.owner == Owner::Pair(name));
        Some(match Meaning::of(self.report.claim.calculus, &line.goal, &line.by) {
            Some(Meaning::Law { law, is_backwards, at }) => format!(
                "the {} side of {} does not match `{}`",
                if is_backwards { "right" } else { "left" },
                law.map_or(HYPOTHESIS.into(), |law| format!("`{law}`")),
                self.printer.term(&at?).text
            ),
            Some(Meaning::Hypothesis) => format!("this is not an instance of {HYPOTHESIS}"),
            _ => format!(
                "this is not an instance of the pair, which is {}",
                self.printer.goal(pair?.checked.goal())
            ),
        })
    }

    /// The goal that the search is stuck on, without what it assumes.
    pub fn stuck(&self) -> Option<String> {
        let goal = Legible::of(self.report.claim.calculus, &self.report.stuck()?.goal);
        Some(format!("stuck on {}", goal.text(self.printer)))
    }

    /// The header that the claim lacks, and what comes of it with that header.
    pub fn typed(&self) -> Option<String> {
        let typed = self.report.typed()?;
        let outcome = match (typed.verdict, self.report.claim.expectation()) {
            ("bisimilar", Expectation::Bisimilar) => "the claim holds",
            ("bisimilar", Expectation::NotBisimilar) => "the two are bisimilar",
            ("not-bisimilar", _) => "the two are not bisimilar either",
            _ => "a short search does not decide it",
        };
        Some(format!("with the header {}, {outcome}", self.printer.in_full().header(&typed.header)))
    }

    /// The value of each typed variable, in the order of the header, and then of any other that has one.
    pub fn values(&self, counterexample: &Counterexample) -> Vec<(Name, String)> {
        let refutation = &counterexample.refutation;
        let Some(header) = refutation.goal().header() else { return Vec::new() };
        let mut names: Vec<Name> = header.variables.iter().map(|(name, _)| *name).collect();
        let others = refutation.goal().sides().joined().variables().into_iter();
        names.extend(others.filter(|name| header.variables.iter().all(|(typed, _)| typed != name)));
        let printer = counterexample.printer(self.printer).in_full();
        let value = |name: Name| Some((name, printer.term(refutation.instance().variables.get(&name)?).text));
        names.into_iter().filter_map(value).collect()
    }
}
