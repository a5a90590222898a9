//! What keeps a relation from being a proof.

use super::Shortfall;
use crate::calculus::{Label, Technique};
use crate::kernel::state::Flaw;
use crate::kernel::{By, Checked, Defect, Derivation, Edge, Fault, Line, Owner};
use crate::limits::Limit;
use crate::term::Name;
use rustc_hash::FxHashSet;

/// From best to worst. The worst of a claim's problems is its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Closed,
    Open,
    Unknown,
    Violation,
    Mismatch,
}

impl Status {
    pub const fn name(self) -> &'static str {
        match self {
            Status::Closed => "closed",
            Status::Open => "open",
            Status::Unknown => "unknown",
            Status::Violation => "violation",
            Status::Mismatch => "mismatch",
        }
    }

    pub fn worst<'a>(problems: impl IntoIterator<Item = &'a Problem>) -> Status {
        problems.into_iter().map(Problem::status).max().unwrap_or(Status::Closed)
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub owner: Owner,
    /// `None` if it is with the pair as a whole.
    pub label: Option<Label>,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Defect(Defect),
    Violation {
        technique: Technique,
        searched: bool,
    },
    /// A passive obligation is open, and the search would close it only with this technique, which is not strong.
    OnlyWeak(Technique),
    /// A step that the kernel did not accept.
    Step(Line),
    /// The search for a derivation or a witness was cut short.
    SearchStopped(Limit),
    /// The search found no witness for this technique.
    NoWitnessFits(Line),
    /// A `by` line for an obligation that the pair does not owe.
    NotOwed,
    /// The kernel has refuted this link of a chain.
    FalseLink,
    /// In `ml`, the lines do not carry the proof past this place.
    Gap(Shortfall),
    /// In `ml`, the lines leave no gap, and the kernel has not accepted the proof.
    Rejected(Flaw),
    /// In `ml`, a term inside a chain has a narrower type than its ends.
    NarrowChain,
}

impl Problem {
    pub fn status(&self) -> Status {
        match self.cause {
            Cause::Defect(Defect::Mismatch(_)) | Cause::FalseLink => Status::Mismatch,
            Cause::Violation { .. } | Cause::Step(Line { fault: Some(Fault::NotSmaller), .. }) => {
                Status::Violation
            }
            Cause::Gap(Shortfall { status, .. }) => status,
            Cause::Defect(_) | Cause::Rejected(_) => Status::Unknown,
            _ if self.limit().is_some() => Status::Unknown,
            _ => Status::Open,
        }
    }

    pub fn limit(&self) -> Option<Limit> {
        match self.cause {
            Cause::Defect(Defect::Stopped(_, limit))
            | Cause::SearchStopped(limit)
            | Cause::Rejected(Flaw::Limit(limit))
            | Cause::Step(Line { fault: Some(Fault::Stopped(limit)), .. }) => Some(limit),
            Cause::Gap(ref shortfall) => shortfall.limit(),
            _ => None,
        }
    }

    /// The pair or the lemma that is cited where it does not fit.
    pub fn unfit_citation(&self) -> Option<Name> {
        let Cause::Step(line) = &self.cause else { return None };
        line.fault.as_ref()?.unfit_citation()
    }

    pub fn technique(&self) -> Option<Technique> {
        match &self.cause {
            Cause::Violation { technique, .. } => Some(*technique),
            Cause::Step(Line { fault: Some(Fault::NotSmaller), .. }) => Some(Technique::Induction),
            Cause::Step(line) | Cause::NoWitnessFits(line) => line.by.technique(),
            _ => None,
        }
    }
}

/// How the derivation of one obligation was come by.
#[derive(Clone, Copy, Debug)]
pub struct Provenance {
    pub is_written: bool,
    /// Whether the search looked for it, or for its witnesses.
    pub was_sought: bool,
    pub limit: Option<Limit>,
    pub only_weak: Option<Technique>,
}

pub fn problems(
    owner: Owner,
    checked: &Checked,
    written: &[(Label, Derivation)],
    provenance: &[Provenance],
) -> Vec<Problem> {
    let mut all: Vec<_> = checked
        .defect()
        .map(|defect| Problem { owner, label: None, cause: Cause::Defect(defect) })
        .into_iter()
        .collect();
    for (edge, provenance) in checked.edges().iter().zip(provenance) {
        let label = Some(edge.obligation.label);
        all.extend(causes(edge, *provenance).into_iter().map(|cause| Problem { owner, label, cause }));
    }
    if checked.defect().is_none() {
        let owed: FxHashSet<Label> = checked.edges().iter().map(|edge| edge.obligation.label).collect();
        let stale = written.iter().filter(|(label, _)| !owed.contains(label));
        all.extend(stale.map(|(label, _)| Problem { owner, label: Some(*label), cause: Cause::NotOwed }));
    }
    all
}

fn causes(edge: &Edge, Provenance { is_written, was_sought, limit, only_weak }: Provenance) -> Vec<Cause> {
    if let Some(technique) = only_weak {
        return vec![Cause::OnlyWeak(technique)];
    }
    // A hypothesis at nothing smaller is told by its step.
    let weak = edge.violation.filter(|technique| *technique != Technique::Induction);
    let violation = weak.map(|technique| Cause::Violation { technique, searched: !is_written });
    let step = |(line, fault): (&Line, &Fault)| match (limit, fault) {
        (_, Fault::Todo) if is_written && line.by == By::Todo => Cause::Step(line.clone()),
        (_, Fault::NotSmaller) => Cause::Step(line.clone()),
        (Some(limit), _) => Cause::SearchStopped(limit),
        (None, Fault::NoWitness) if was_sought => Cause::NoWitnessFits(line.clone()),
        (None, _) => Cause::Step(line.clone()),
    };
    violation.into_iter().chain(edge.faults().map(step)).collect()
}
