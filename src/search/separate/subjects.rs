//! Variables on which a `match` or an `if` waits.

use crate::calculus::{Ending, NormalForm};
use crate::kernel::Refutation;
use crate::notation::type_matched_by;
use crate::term::{DataType, Frame, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject {
    pub variable: Name,
    /// By name, the arguments that the variable is given before the branches.
    pub arguments: usize,
    pub of: DataType,
}

impl Subject {
    pub fn of(ending: &Ending) -> Option<Subject> {
        match ending.normal_form()? {
            NormalForm::OpenStuck { head, argument, .. } => {
                Some(Subject { variable: *head, arguments: 0, of: type_matched_by(argument)? })
            }
            NormalForm::Neutral { head, spine } => {
                spine.frames().filter_map(Frame::term).enumerate().find_map(|(arguments, term)| {
                    Some(Subject { variable: *head, arguments, of: type_matched_by(term)? })
                })
            }
            _ => None,
        }
    }

    /// Those on the path, from the goal on.
    pub fn all_in(refutation: &Refutation) -> impl Iterator<Item = Subject> {
        let runs = refutation.stages().iter().map(|stage| &stage.evaluations);
        runs.flat_map(|runs| [&runs.left.ending, &runs.right.ending]).filter_map(Subject::of)
    }
}
