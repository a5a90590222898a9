//! The passes over a finished proof, in their order.

use super::minimise::{drop_unused, minimise};
use super::shorten::{Length, shorten_pairs};
use super::simplify::simplify;
use crate::search::effort::POLISHED_PAIRS;
use crate::search::prove::{Attempt, Extension, Task};

/// The proof, as small and then as readable as it can quickly be made.
pub fn polished(mut attempt: Attempt, length: Length) -> Extension {
    minimise(&mut attempt);
    shorten_pairs(&mut attempt, length);
    if attempt.added.len() <= POLISHED_PAIRS {
        for index in 0..attempt.tasks.len() {
            let Task { goal, derivation, .. } = &attempt.tasks[index];
            attempt.tasks[index].derivation = simplify(attempt.search(), goal, derivation);
        }
        drop_unused(&mut attempt);
    }
    attempt.extension()
}
