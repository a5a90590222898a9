//! How hard the search tries: one table. No entry bears on soundness, only on what is found and how soon.
//!
//! Work and fuel are in reduction steps, and sizes in nodes.

/// How hard to try. Each level allows several times the work of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(pub u32);

/// An amount at the first level of effort, and the factor from each level to the next.
pub struct Scale(pub u64, pub u64);

impl Effort {
    pub fn scale(self, Scale(base, factor): Scale) -> u64 {
        base.saturating_mul(factor.saturating_pow(self.0))
    }
}

/// How many candidates to offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breadth {
    /// Those that follow the normal forms.
    Narrow,
    Wide,
    /// For a technique that the user has chosen.
    Every,
}

// unify. A term can be exponentially larger as a tree than in memory, so every walk counts its nodes.

pub const WALK_NODES: usize = 5_000; // of a walk for what `subst` might generalise
pub const DIFFERING_VALUES: usize = 64; // that such a walk collects
pub const ANY_VALUES: usize = 12; // of one side, each tried with each of the other
pub const PATTERN_NODES: usize = 1_000; // of one comparison of two states of a loop
pub const PATTERN_VARIABLES: usize = 12; // the accumulators of one loop
pub const GAINED_FRAMES: usize = 8; // by a context, between two pairs of a hint
pub const MATCH_CHOICES: u32 = 20_000; // of contexts and generalisations, which can explode

// refute

pub const VISIT: u64 = 16; // the work of visiting one pair
pub const SEEN_ALIKE: usize = 256; // pairs of one shape that are remembered
pub const REFUTE_WORK: Scale = Scale(400 * VISIT, 8); // of one round
pub const REFUTE_FUEL: Scale = Scale(2_000, 8); // a slower side waits for the next round
pub const INSTANCES: Scale = Scale(40, 6); // of a law, in one round
pub const INSTANCE_WORK: Scale = Scale(60 * VISIT, 4); // for each of them
pub const LABELS_TRIED: usize = 6; // of a claim, in instances and contexts
pub const GLANCE_INSTANCES: usize = 6; // of a law, in a short look
pub const GLANCE_WORK: u64 = 40 * VISIT; // to see that a goal is plainly false
pub const PLAIN_WORK: u64 = 80 * VISIT; // to see that it is plainly true
pub const GLANCE_FUEL: u64 = 200; // for each side, in either
pub const HINT_PAIRS: usize = 300; // that the survey for a hint visits
pub const HINT_DEPTH: usize = 30; // the obligations of one path
pub const HINT_STEPS: u64 = 15_000; // in all
pub const HINT_FUEL: u64 = 3_000; // for one side
pub const HINT_STATES: usize = 150; // the first of a run, which are compared
pub const HINT_SIZE: u64 = 6_000; // nothing larger is compared
pub const HINT_PATHS: usize = 3; // that are looked at
pub const HINT_COMPARISONS: usize = 150; // along one of them
pub const HINTS_TESTED: usize = 6; // generalisations that get a short look
pub const HINT_DOUBT: u64 = 20_000; // the work of that look, which no clock cuts short
pub const HINT_LONG_DOUBT: u64 = 100_000; // and of a second one, while there is time

// refute, with types. A sample is a value for each typed variable.

pub const SAMPLES_WORK: Scale = Scale(24_000, 4); // of one round
pub const LOOK_SAMPLES: u64 = 4_000; // the work that a look gets on top, to count up to some data
pub const SAMPLE_WORK: u64 = 1_500; // the least that one sample gets
pub const SAMPLE_INSTANCES: u64 = 4; // times that, for all the instances of its unknowns
pub const HEAVIEST_SAMPLE: usize = 24; // that is reached by counting up
pub const HEAVIEST_FUNCTION: usize = 4; // that has a `match`
pub const CATALOGUED: usize = 3_000; // values of one type and one weight
pub const RANDOM_SIZE: usize = 6; // of a random value at the least work
pub const LARGEST_SAMPLE: usize = 2_000; // and at any
pub const SPREADS: [usize; 4] = [0, 1, 3, 8]; // the sizes that its elements stay within
pub const MORE_LEADS: usize = 3; // samples that refute, among which one with a separating context is sought
pub const SHRINK_WORK: u64 = 1_500_000; // to make a random sample that refutes smaller

// separate

pub const STEER_WORK: u64 = 400_000; // for one whole search by Böhm's technique
pub const OBVIOUS_WORK: u64 = 4_000; // for a context that is only nice to have
pub const WORK_BEFORE_RECIPE: u64 = 40_000; // where the search is only for a shorter context
pub const STEER_FUEL: u64 = 50_000; // for a side in a refined context
pub const LONGEST_PATH: usize = 2_000; // past this, the search could not afford to walk it
pub const STEER_VARIABLES: usize = 1_000; // each gets a binder
pub const TEST_WORK: u64 = 300_000; // for all tests with data and one stock of functions
pub const TEST_RUNS: u64 = 12; // of a slow claim, which come on top of that
pub const TEST_VARIABLES: usize = 64; // each is an input
pub const TEST_NUMBERS: usize = 6; // of the claim, which are tried as inputs
pub const TESTS_REFUTED: usize = 16; // inputs that are given to the refuter
pub const TEST_REFUTE_WORK: u64 = 400 * VISIT; // for each of those
pub const TEST_REFUTE_FUEL: u64 = 5_000; // and for each side there

// derive

pub const CROWD: usize = 8; // past so many pairs of one shape, fingerprints tell them apart
pub const KEPT_STATES: usize = 64; // of a run; later ones are found by running again
pub const SHALLOW: usize = 64; // a state with more frames is slow to build as a term
pub const MEETINGS: usize = 24; // of two runs, the nearest first
pub const REMEMBERED_STATES: usize = 200_000; // of all runs, past which they are forgotten
pub const DERIVE_VISIT: u64 = 12; // the work of looking at one goal
pub const DERIVE_WORK: Scale = Scale(4_000, 6); // of one pass
pub const NEAR_POINTS: usize = 8; // to reduce to, where both sides show a pair
pub const GRID: u64 = 8; // steps of each side that are tried blindly
pub const WRITTEN_GRID: u64 = 64; // the same, for a `red` that the user chose
pub const NEAR_PAIRS: usize = 16; // the latest, which runs are held against
pub const SUBST_PATTERNS: usize = 128; // the latest pairs, since each takes a scan
pub const VALUES_TRIED: [usize; 3] = [2, 6, 40]; // for `subst`, at each breadth
pub const SPLITS_TRIED: [usize; 3] = [0, 100, 10_000]; // if no more than so many, all are tried
pub const SUBSTC_CHOICES: usize = 120; // of occurrences on one side, for a written `substc`
pub const RETRIES: usize = 60_000; // steps undone while the witnesses of a sketch are sought
pub const REWRITE_VISITS: usize = 2_000; // goals, on the way down to a lemma
pub const APART_STEPS: u64 = 3; // a side takes fewer before it is taken apart

// derive, with types

pub const TYPED_STEPS: usize = 400; // of a side, each of which reads its calls anew
pub const TYPED_GRID: usize = 12; // steps of each side that are tried blindly
pub const TYPED_RETRY: usize = 20; // retries that one step counts as
pub const INDUCTION_VARIABLES: usize = 4; // that are combined in one order
pub const OPEN_CHOICES: usize = 64; // of values for the variables that matching leaves open
pub const REPLACED_PLACES: usize = 2_000; // that are held against a law

// derive, by name

pub const HEAD_STEPS: usize = 200; // at one place
pub const BETA_SIZE: u64 = 20_000; // a larger term is not reduced
pub const BETA_DEPTH: usize = 48; // how far below the root redexes are looked for
pub const BETA_PATTERNS: usize = 32; // the latest pairs, which a goal is held against
pub const SINGLE_REDEXES: usize = 24; // of one side, each tried alone
pub const BETA_WORK: u64 = 20_000; // for one candidate witness of `beta`
pub const FOLD_FUEL: u64 = 2_000; // for one side
pub const FOLD_SIZE: u64 = 20_000; // a larger goal is left to the rest of the search
pub const FOLD_VISIT: u64 = 20; // the work of looking at one goal
pub const ARGUMENT_DEPTH: u32 = 6; // unfoldings that may relate two arguments of a pair
pub const FOLD_WORK: Scale = Scale(30_000, 6); // for one goal
pub const FOLD_DEPTH: Scale = Scale(16, 2); // unfoldings on one branch
pub const FOLD_EFFORT: Effort = Effort(2); // more work does not make a goal fold
pub const SEED_ARGUMENTS: usize = 12; // of one side, that may be shared seeds
pub const SEED_SIZE: u64 = 400; // a larger argument is no seed
pub const SEED_LOOK: u64 = 200; // the work of asking whether a goal looks true

// prove

pub const PROVE_FUEL: Scale = Scale(20_000, 8); // for each side of an open goal
pub const ENDLESS_STEPS: u64 = 1_000; // a longer run with no normal form makes no pair
pub const BLOCKED_GUESS_DEPTH: u32 = 12; // guesses within guesses, to get round an unknown
pub const GUESS_DEPTH: u32 = 2; // and for any other reason
pub const APART_DEPTH: u32 = 12; // to which a goal is taken apart
pub const STRENGTHENINGS: usize = 8; // tried for one goal, and earlier pairs held against it
pub const SEED_VALUES: usize = 6; // of one side that are tried, the smallest first
pub const SEED_NODES: usize = 2_000; // of the walk that finds them
pub const LOOP_STEPS: usize = 512; // before a loop, and in one turn of it
pub const LOOP_FRAMES: usize = 64; // a loop whose context grows is no instance of itself
pub const WIDENINGS: usize = 8; // for an accumulator that changes only in a later turn

// polish

pub const POLISHED_PAIRS: usize = 48; // a proof with more is not one for a paper
pub const SHORTENED_PAIRS: usize = 12; // in a proof with more, none is traded for a shorter one
pub const SHORTENED_SIZE: u64 = 5_000; // nor is a pair with more nodes
pub const MEASURED_STATES: usize = 3; // of one run that are printed, besides the first
pub const SHORTER_TRIED: usize = 2; // in place of one pair
pub const SHORTEN_FUEL: u64 = 2_000; // for which a side is followed
pub const SIMPLIFIED_STEPS: usize = 200; // a larger derivation is not one to be read
pub const READABLE_STEPS: usize = 6; // one with up to so many reads well as it is

// decide

pub const LAST_ROUND: u32 = 9; // by this one, only a search with no timeout still runs
pub const HEAD_START: u32 = 3; // rounds of the refuter alone, on a doubtful claim
pub const UNTYPED_ROUNDS: u32 = 1; // that an untyped claim with data gets before types are tried
pub const UNTYPED_EFFORT: Effort = Effort(2); // the most for it with types, and for a typed claim without
pub const MEND_EFFORT: Effort = Effort(1); // for what `check` suggests of a typed claim
pub const NEW_PAIRS: Scale = Scale(10, 3); // that one attempt may add
pub const PLAIN_COVER: Scale = Scale(500, 6); // the refuter's work that each level can repeat
pub const BANS: usize = 4; // bad guesses in one style, and two more at each level
