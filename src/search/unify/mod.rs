//! What two terms have in common, and where they differ.

mod fingerprint;
mod generalise;
mod likeness;
mod matching;
mod pattern;
mod walk;

pub use fingerprint::fingerprint;
pub use generalise::{
    Occurrences, any_two, differing_values, group_of, growths, is_instance, subst_at, towards, unknowns,
};
pub use likeness::{Difference, DifferingPart, differences, generalisation};
pub use matching::find_instance;
pub use pattern::Pattern;
pub use walk::{Sort, Subterm, alike, has_part, subterms};
