//! Where the lines of a proof in `ml` fall short.

use super::Status;
use crate::calculus::{Assertion, Word};
use crate::kernel::state::{Duty, Flaw, Stop};
use crate::limits::Limit;
use crate::search::state::{Elaboration, Gap, Problem};
use std::fmt;
use std::sync::Arc;

/// One gap of a proof.
#[derive(Clone)]
pub struct Shortfall {
    pub elaboration: Arc<Elaboration>,
    index: usize,
    /// The written line that is at fault.
    pub line: Option<Assertion>,
    pub status: Status,
}

impl Shortfall {
    /// `lines` are those that it was elaborated from.
    pub fn all_in(elaboration: &Arc<Elaboration>, lines: &[Assertion]) -> Vec<Shortfall> {
        let shortfall = |(index, gap): (usize, &Gap)| Shortfall {
            elaboration: elaboration.clone(),
            index,
            line: blamed(gap, lines).cloned(),
            status: status(gap, !lines.is_empty()),
        };
        elaboration.gaps.iter().enumerate().map(shortfall).collect()
    }

    pub fn gap(&self) -> &Gap {
        &self.elaboration.gaps[self.index]
    }

    pub fn is(&self, other: &Shortfall) -> bool {
        std::ptr::eq(self.gap(), other.gap())
    }

    pub fn limit(&self) -> Option<Limit> {
        match self.gap().problem {
            Problem::Limit(limit) | Problem::Flaw(Flaw::Limit(limit)) => Some(limit),
            _ => None,
        }
    }
}

/// What a `decreases` or a `doomed` line owes is not its own condition, so it is looked for under its heading.
fn blamed<'a>(gap: &Gap, lines: &'a [Assertion]) -> Option<&'a Assertion> {
    let (word, subject) = match &gap.problem {
        Problem::Breach { duty: Duty::Decreases(_), subject: Some(subject), .. } => {
            (Word::Decreases, subject)
        }
        Problem::Breach { duty: Duty::Doom(_), subject: Some(subject), .. } => (Word::Doomed, subject),
        _ => return lines.get(gap.assertion?),
    };
    let start = lines.iter().position(|line| *line == subject.heading).map_or(0, |heading| heading + 1);
    lines[start..].iter().take_while(|line| !line.word.is_heading()).find(|line| line.word == word)
}

/// A line that is broken is a violation, and sides that differ where the lines allow it are a mismatch.
/// With no line, the proof has only not been begun.
fn status(gap: &Gap, has_lines: bool) -> Status {
    match &gap.problem {
        Problem::Limit(_)
        | Problem::Flaw(Flaw::Limit(_) | Flaw::TooLarge)
        | Problem::Stuck(_, Stop::TooLarge) => Status::Unknown,
        _ if !has_lines => Status::Open,
        Problem::Breach { .. } if gap.model.is_none() => Status::Unknown,
        Problem::Breach { duty: Duty::SameValues | Duty::Excuse, .. } | Problem::Mismatch => Status::Mismatch,
        Problem::Breach { .. } => Status::Violation,
        Problem::Unbounded { .. } | Problem::NoShape { .. } | Problem::Stuck(..) | Problem::Flaw(_) => {
            Status::Open
        }
    }
}

impl fmt::Debug for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at {:?}", self.status.name(), self.gap().path)
    }
}
