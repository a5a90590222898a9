//! How hard the prover of equations tries: one table. No entry bears on soundness.
//!
//! A unit of work is about one subvalue that is looked at. Sizes are in subvalues.

use crate::search::effort::Scale;

// Testing

pub const SAMPLES: usize = 128; // of one type
pub const LARGEST_SAMPLE: usize = 6; // in constructors that recur
pub const FIELD_SIZES: usize = 4; // below which an element's size is, and one less at each depth
pub const DEEPEST_SAMPLE: usize = 8; // in types within types
pub const ATOMS: usize = 12; // that stand for a type variable
pub const LARGEST_DATUM: usize = 300; // a test that needs a larger one says nothing
pub const TEST_CALLS: usize = 5_000; // of one evaluation
pub const TESTS_PASSED: usize = 120; // after which an equation looks true
pub const TESTS_TRIED: usize = 1_500; // where few inputs meet the facts
pub const CALLS_IN_A_UNIT: u64 = 12; // of work
pub const REMEMBERED_CALLS: usize = 2_000_000; // past which the tests start afresh

// The search

pub const WORK: Scale = Scale(150_000, 5); // for one goal
pub const LEMMA_WORK: Scale = Scale(10_000, 2); // for a lemma that needs no other
pub const LEMMA_WORK_FACTOR: u64 = 5; // for each level of lemmas below it
pub const LEVELS_BEFORE_SURVEY: u32 = 2; // of lemmas for lemmas
pub const LEMMA_LEVELS: u32 = 4; // after it, and one more at each effort
pub const MOST_LEMMA_LEVELS: u32 = 7;
pub const LARGEST_GOAL: usize = 400; // a larger one is only simplified
pub const INDUCTIONS: usize = 3; // variables that are tried
pub const CONDITION_SPLITS: usize = 10; // on one branch
pub const VARIABLE_SPLITS: usize = 4; // likewise, after that of the induction
pub const WAITING_SPLIT: usize = 3; // of those, that one split counts as if no call has begun
pub const SPLITS_WITH_LEMMAS: usize = 2; // of variables, after which no lemma is sought
pub const WAITS: usize = 32; // how far to follow what a call waits for

// Rewriting

pub const REWRITES: usize = 12; // values rewritten between the sides, and half as many more at each effort
pub const GUESSED_REWRITES: Scale = Scale(20, 2); // the same, where a step may be a guess
pub const CONDITION_REWRITES: usize = 4; // the same, for a condition of a law
pub const FURTHER_REWRITES: usize = 16; // after a way through guesses has been found
pub const STEP_COST: usize = 3; // a step is as bad as so many more subvalues
pub const INSTANCES: usize = 24; // of the hypothesis that are written out
pub const HYPOTHESIS_USES: usize = 4; // in a row, before a lemma is sought

// Lemmas

pub const LARGEST_LEMMA: usize = 40;
pub const TINY_LEMMA: usize = 8; // which is always worth a try
pub const CHEAP_DEPTH: usize = 2; // in lemmas within lemmas, down to which a tiny one may have its own
pub const SMALL_LEMMA: usize = 13; // that rules out a case
pub const UNUSED_HYPOTHESIS: usize = 8; // a lemma that leaves it out is as bad as so many more subvalues
pub const CONDITION_OPERAND: usize = 3; // the size of what a new condition compares a variable with
pub const OCCURRENCES_APART: usize = 6; // of one value, each set of which may become a variable
pub const FIRST_GENERALISATIONS: usize = 2; // that are tried before any exploring
pub const GENERALISATIONS: usize = 5; // in all, for one goal
pub const FAILED_PATHS: usize = 4; // through guesses, for one goal

// Exploring

pub const BANK_TERMS: Scale = Scale(800, 4); // for one list of variables
pub const MOST_BANK_TERMS: u64 = 40_000;
pub const BANK_TESTS: usize = 20;
pub const LARGEST_TERM: usize = 5; // and one more for each variable
pub const INSTANTIATIONS: usize = 300; // of the type of one function
pub const HELPER_PARTS: usize = 200; // of a body, in which more functions are sought
pub const LARGEST_CUT: usize = 7; // the top of a value that a guess is about
pub const CUTS: usize = 24; // of one value
pub const CUT_VARIABLES: usize = 4;
pub const CLASS_MEMBERS: usize = 4; // guesses for one cut
pub const GROWTH: usize = 4; // by which a guess may be larger than its cut
pub const SURVEYED_GOALS: usize = 32; // whose functions a survey is about
pub const SURVEY_TERMS: usize = 4; // times as many as in another bank
pub const SURVEY_VARIABLES: usize = 3; // of a type that has an operation, and one fewer of other data
pub const SURVEY_EQUATIONS: Scale = Scale(40, 2); // the smallest, which it tries to prove
pub const LARGEST_SURVEYED: usize = 14;
