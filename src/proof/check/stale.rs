//! Written derivations that do not fit their obligations, as after an edit, and proving in spite of them.

use super::{Checker, Key};
use crate::calculus::Goal;
use crate::kernel::{By, Derivation, Fault, Line};
use crate::limits::Budget;
use crate::proof::check::involves;
use crate::proof::evidence::{Cause, Status};
use crate::proof::report::{Repair, Report};
use crate::proof::verdict::Verdict;
use crate::search::{Extension, GaveUp, Memory, Search};
use crate::stack::deep;
use rustc_hash::FxHashMap;

/// What stands in for each stale derivation: the same steps with other witnesses, or else nothing.
pub type StandIns = FxHashMap<Key, Option<Derivation>>;

impl Checker<'_> {
    /// `checked` is the report on what is written.
    pub(super) fn prove_around_stale_lines(&self, checked: Report, budget: &Budget) -> Report {
        let stand_ins = self.stand_ins(&checked, budget);
        if stand_ins.is_empty() {
            return self.prove_around_false_pairs(checked, self.written(), None, budget);
        }
        let repairer = Checker { stand_ins: &stand_ins, ..*self };
        let mut report = repairer.prove_around_false_pairs(checked, repairer.written(), None, budget);
        match self.repairs(&report, &stand_ins) {
            Some(repairs) => {
                report.repairs = repairs;
                report
            }
            None => self.unrepaired(report),
        }
    }

    fn stand_ins(&self, checked: &Report, budget: &Budget) -> StandIns {
        let relation = self.relation(budget);
        let memory = Memory::default();
        let search = Search::new(&relation, &memory);
        let mut stand_ins = StandIns::default();
        for entry in &checked.entries {
            let written: FxHashMap<_, _> = entry.written.iter().map(|(label, line)| (*label, line)).collect();
            for edge in entry.checked.edges().iter().filter(|edge| edge.faults().next().is_some()) {
                let (label, goal) = (edge.obligation.label, &edge.obligation.goal);
                let Some(sketch) = written.get(&label) else { continue };
                if budget.check().is_ok() && fitted(search, goal, sketch).is_none() {
                    stand_ins.insert((entry.owner, label), refitted(search, goal, sketch));
                }
            }
            let not_owed = entry.problems.iter().filter(|problem| matches!(problem.cause, Cause::NotOwed));
            stand_ins.extend(not_owed.filter_map(|problem| Some(((entry.owner, problem.label?), None))));
        }
        stand_ins
    }

    /// `None` unless `report` closes every obligation whose derivation is stale.
    fn repairs(&self, report: &Report, stand_ins: &StandIns) -> Option<Vec<Repair>> {
        if report.gave_up.is_some() || report.counterexample().is_some() {
            return None;
        }
        let mut edges = FxHashMap::default();
        for entry in &report.entries {
            edges.extend(entry.checked.edges().iter().map(|it| ((entry.owner, it.obligation.label), it)));
        }
        let dropped = report.dropped().iter().copied().collect();
        let mut repairs = Vec::new();
        for (key @ (owner, label), stale) in self.claim.derivations() {
            if !stand_ins.contains_key(&key) || involves(&dropped, owner, stale) {
                continue;
            }
            let edge = edges.get(&key);
            if edge.is_some_and(|edge| !edge.is_closed()) {
                return None;
            }
            let new = edge.map(|edge| edge.derivation.clone());
            repairs.push(Repair { owner, label, stale: stale.clone(), new });
        }
        Some(repairs)
    }

    /// What `failed` found out, with the derivations as they are written: none gives way to a worse one.
    fn unrepaired(&self, mut failed: Report) -> Report {
        let budget = self.kernel_budget();
        let mut report = match &failed.verdict {
            Verdict::NotBisimilar(counterexample) => {
                Checker { previous: Some(&failed), ..*self }.refuted(counterexample.clone(), &budget)
            }
            _ => self.verify(&Extension::default(), failed.gave_up.is_none(), &budget),
        };
        if let (Some(gave_up), &Verdict::Unproved(status)) = (failed.gave_up.take(), &report.verdict) {
            report.propose(Verdict::Unproved(Status::Unknown.max(status)));
            report.gave_up = Some(GaveUp { partial: Extension::default(), ..gave_up });
            report.hint = failed.hint.take();
            report.wanted = failed.wanted.take();
        }
        self.diagnosed(report, Some(&failed))
    }
}

/// `sketch` with its missing witnesses, unless the kernel rejects a step of it. A violation is not stale.
fn fitted(search: Search, goal: &Goal, sketch: &Derivation) -> Option<Derivation> {
    let derivation = search.complete(goal, sketch);
    let lines = search.kernel().lines(goal, &derivation);
    let fits =
        |line: &Line| matches!(line.fault, None | Some(Fault::Todo | Fault::Stopped(_) | Fault::NotSmaller));
    lines.iter().all(fits).then_some(derivation)
}

/// The same steps with other witnesses, which must not make a violation of them.
fn refitted(search: Search, goal: &Goal, stale: &Derivation) -> Option<Derivation> {
    let is_circular = |line: &Line| line.fault == Some(Fault::NotSmaller);
    let derivation = fitted(search, goal, &without_witnesses(stale))?;
    (!goal.is_typed() || !search.kernel().lines(goal, &derivation).iter().any(is_circular))
        .then_some(derivation)
}

fn without_witnesses(derivation: &Derivation) -> Derivation {
    let by = match derivation.by() {
        By::Technique(technique, _) => By::Technique(*technique, None),
        other => other.clone(),
    };
    let premises = derivation.premises().iter().map(|premise| deep(|| without_witnesses(premise)));
    Derivation::new(by, premises.collect())
}
