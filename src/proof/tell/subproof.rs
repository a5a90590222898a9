//! The kernel's lines as a tree, for those who tell a proof by its cases.

use super::Meaning;
use super::reading::Reading;
use crate::calculus::{CalculusRef, Technique};
use crate::kernel::{By, Line, Witness};
use crate::term::{Kind, Pair};

/// A step with all that stands above it.
#[derive(Clone, Copy)]
pub struct Subproof<'a> {
    calculus: CalculusRef,
    /// Never empty.
    lines: &'a [Line],
}

pub struct Case<'a> {
    /// The value that is split, and its pattern.
    pub assumed: Pair,
    /// `None` if the case contradicts the facts.
    pub proof: Option<Subproof<'a>>,
}

impl<'a> Subproof<'a> {
    /// The whole derivation, if it has a typed goal in it.
    pub fn typed(calculus: CalculusRef, lines: &'a [Line]) -> Option<Subproof<'a>> {
        lines.iter().any(|line| line.goal.is_typed()).then_some(Subproof { calculus, lines })
    }

    pub fn line(self) -> &'a Line {
        &self.lines[0]
    }

    pub fn meaning(self) -> Option<Meaning> {
        Meaning::of_line(self.calculus, self.line())
    }

    /// Its technique, if that applies.
    pub fn technique(self) -> Option<Technique> {
        self.line().by.technique().filter(|_| self.line().fault.is_none())
    }

    /// Whether it starts an argument of its own, with `cases` or `induction`.
    pub fn is_argument(self) -> bool {
        matches!(self.technique(), Some(Technique::Cases | Technique::Induction))
    }

    pub fn premises(self) -> Vec<Subproof<'a>> {
        let depth = self.line().depth + 1;
        let parts = self.lines[1..].chunk_by(|_, next| next.depth > depth);
        parts.map(|lines| Subproof { lines, ..self }).collect()
    }

    /// The goal that `rewrite`, `replace` or `arith` goes on with, and the conditions that it leaves.
    /// There is no such goal if the step makes the facts clash.
    pub fn sequel(self) -> (Option<Subproof<'a>>, Vec<Subproof<'a>>) {
        let mut premises = self.premises();
        let has_sequel = premises.first().is_some_and(|first| !self.has_as_condition(first.line()));
        (has_sequel.then(|| premises.remove(0)), premises)
    }

    /// A condition has the facts of the goal, and the sequel of a step that works on the facts has others.
    fn has_as_condition(self, premise: &Line) -> bool {
        let By::Technique(Technique::Rewrite, Some(Witness::Law(usage))) = &self.line().by else {
            return false;
        };
        let (Some(goal), Some(premise)) = (self.line().goal.sequent(), premise.goal.sequent()) else {
            return false;
        };
        let in_sides: usize =
            goal.values.left.iter().chain(&goal.values.right).map(|value| value.size()).sum();
        let is_on_facts = usage.at.is_empty() || usage.at.iter().any(|number| *number >= in_sides);
        is_on_facts && premise.facts == goal.facts && premise.values != goal.values
    }

    /// Of a `cases` step, one for each constructor.
    pub fn cases(self) -> Option<Vec<Case<'a>>> {
        let By::Technique(_, Some(Witness::Subvalues(witness))) = &self.line().by else { return None };
        let sequent = self.line().goal.sequent().filter(|_| self.technique() == Some(Technique::Cases))?;
        let mut premises = self.premises().into_iter();
        let case = |(assumed, is_possible): (Pair, bool)| Case {
            assumed,
            proof: is_possible.then(|| premises.next()).flatten(),
        };
        Some(Reading::of(self.calculus, sequent).cases(witness)?.into_iter().map(case).collect())
    }

    /// Of an induction on one variable, the `cases` on it that follows at once. It goes without saying.
    pub fn own_cases(self) -> Option<Subproof<'a>> {
        let Meaning::Induction(order) = self.meaning()? else { return None };
        let premise = *self.premises().first()?;
        let Meaning::Cases(subject) = premise.meaning()? else { return None };
        matches!(subject.kind(), Kind::Var(name) if order == [[*name]]).then_some(premise)
    }
}
