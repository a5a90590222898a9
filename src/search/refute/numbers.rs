//! The numbers that a claim mentions, which are likely inputs.

use crate::notation::natural_number;
use crate::search::effort::TEST_NUMBERS;
use crate::term::Term;
use rustc_hash::FxHashSet;

/// The largest few, in order. Counting up reaches the small ones anyway.
pub fn numbers_in(term: &Term) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let mut numbers = Vec::new();
    term.visit(|term| {
        if !seen.insert(term.address()) {
            return false;
        }
        let number = natural_number(term);
        numbers.extend(number.ok().filter(|number| *number > 2));
        number.is_err_and(|succs| succs < 8)
    });
    numbers.sort_unstable();
    numbers.dedup();
    numbers.split_off(numbers.len().saturating_sub(TEST_NUMBERS))
}
