//! How hard the prover of goals with a frame tries. Work is in steps of a frame.

use crate::search::effort::Scale;

pub const WORK: Scale = Scale(25_000, 5); // of one call
pub const GOAL_WORK: u64 = 10; // to look at one goal
pub const EQUATION_WORK: u64 = 2_000; // for an equation that the inductor fails at
pub const GUESS_SHARE: u64 = 2; // one guess may use one part in so many of the work that is left
pub const PLAIN_SHARE: u64 = 6; // and likewise the search for a proof with no nesting
pub const FUEL: Scale = Scale(400, 4); // for one side
pub const LARGEST_FRAME: u64 = 20_000; // a run stops at a larger one
pub const DEPTH: u32 = 200; // goals on one branch
pub const NESTING: Scale = Scale(2, 2); // pairs, lemmas and inductions within each other
pub const SPLITS: Scale = Scale(3, 2); // of recursive data, between two of those
pub const TURNS: usize = 3; // of one loop, on one branch
pub const RETURNS: usize = 24; // to one loop, that are compared
pub const REPLACEMENTS: usize = 8; // on one branch
pub const LEMMA_REPLACEMENTS: usize = 3; // of those, with earlier claims
pub const STATES_TRIED: usize = 3; // of one side, for one citation
pub const OPEN_CHOICES: usize = 200; // of values for the variables that matching leaves open
pub const OPEN_TESTED: usize = 6; // of those, that are tested
pub const OPERATORS: usize = 12; // that are noted, for relating data
pub const EXPRESSIONS: usize = 1_500; // that may relate the data of the two sides
pub const EXPRESSION_SIZE: usize = 6; // calls and leaves in one of them
pub const RELATIONS: usize = 8; // that fit the samples, and are tried
pub const SUMMARY_CASES: usize = 40; // in the function that sums up a loop
pub const SUMMARY_ROUNDS: usize = 6; // in which its form is widened
