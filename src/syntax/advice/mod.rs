//! What to write instead: warnings, and the hints of errors. Nothing here decides what a text means.

pub mod remedies;
pub mod slips;
pub mod usage;
