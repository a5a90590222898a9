//! States of a run that the notation cannot write.

use crate::term::{Kind, Note, Program};

/// Whether the next step goes on with a call or a `match` that has begun.
/// A call that `is_under_way` also takes in its arguments.
pub fn is_inside_encoding(program: &Program, is_under_way: bool) -> bool {
    let Kind::App([function, _]) = program.focus.kind() else { return false };
    match function.note() {
        Some(Note::Inner | Note::Rec | Note::Branch(..)) => true,
        Some(Note::Parameter) => is_under_way,
        _ => false,
    }
}
