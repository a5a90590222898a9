//! The rules for types that a proof uses. The library does not prove them sound, so such a claim has no theorem.

use crate::calculus::{Goal, Technique};
use crate::proof::{Report, Session};
use crate::term::Name;
use crate::values::{Head, Value};
use rustc_hash::FxHashSet;
use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Unproved {
    /// For each of [`Technique::TYPED`].
    techniques: [bool; Technique::TYPED.len()],
    total_calls: bool,
    /// The first lemma that is proved with types, if the claim's own proof has none.
    through: Option<Name>,
}

impl Unproved {
    /// What the proof of claim number `index` uses, with its lemmas. `None` if no goal in them has types.
    pub fn of(session: &Session, index: usize) -> Option<Unproved> {
        let mut unproved = Unproved::default();
        let mut any_has_types = false;
        let mut seen = FxHashSet::default();
        let mut pending = vec![(session, index, &**session.report(index))];
        while let Some((session, index, report)) = pending.pop() {
            if !seen.insert(std::ptr::from_ref(report)) {
                continue;
            }
            if has_types(report) && !any_has_types {
                any_has_types = true;
                unproved.through = (seen.len() > 1).then_some(report.claim.name);
            }
            unproved.add(report);
            // An invented lemma stands where its claim does, and may cite the others.
            let invented = session.report(index).invented();
            for name in report.lemmas().into_iter().rev() {
                match invented.iter().find(|lemma| lemma.claim.name == name) {
                    Some(lemma) => pending.push((session, index, lemma)),
                    None => pending.extend(
                        session.lemma(index, name).map(|(it, index)| (it, index, &**it.report(index))),
                    ),
                }
            }
        }
        any_has_types.then_some(unproved)
    }

    fn add(&mut self, report: &Report) {
        for edge in report.entries.iter().flat_map(|entry| entry.checked.edges()) {
            for line in &edge.lines {
                for (is_used, technique) in self.techniques.iter_mut().zip(Technique::TYPED) {
                    *is_used |= line.by.technique() == Some(technique);
                }
                self.total_calls |= has_total_call(&line.goal);
            }
        }
    }
}

/// Coq's checker would read a typed goal as one about all values, which is another claim.
/// Only the prover for types invents lemmas.
fn has_types(report: &Report) -> bool {
    let mut pairs = report.pairs().iter().filter_map(|entry| entry.as_pair());
    report.claim.goal().is_typed() || !report.invented().is_empty() || pairs.any(|(_, pair)| pair.is_typed())
}

/// Whether a call stands among the goal's values, or has been unfolded to give them.
fn has_total_call(goal: &Goal) -> bool {
    let Some(sequent) = goal.sequent() else { return false };
    let is_call = |value: &Value| match value.head() {
        Head::Function(_) => true,
        Head::Variable(_) => !value.arguments().is_empty(),
        Head::Constructor(_) => false,
    };
    let has_call = |value: &Value| value.subvalues().any(is_call);
    goal.sides() != goal.unsimplified()
        || sequent.values.either(|values| values.iter().any(has_call))
        || sequent.facts.iter().any(|fact| fact.either(has_call))
}

impl fmt::Display for Unproved {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(lemma) = self.through {
            write!(f, "it rests on `{lemma}`, and so ")?;
        }
        let used = Technique::TYPED.iter().zip(self.techniques).filter(|(_, is_used)| *is_used);
        let mut rules: Vec<String> = used.map(|(technique, _)| format!("`{technique}`")).collect();
        rules.extend(self.total_calls.then(|| "total calls as values".into()));
        if rules.is_empty() {
            rules.push("the usual techniques on a goal with a header".into());
        }
        write!(f, "it uses rules for types that are not proved in Coq: {}", rules.join(", "))
    }
}
