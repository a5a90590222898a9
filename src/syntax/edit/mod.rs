//! Changes to the text of a file that keep every other byte.

mod abbreviations;
mod assertions;
mod draft;
mod heading;
mod inference;
mod lemmas;
mod rename;
mod splice;
mod split;
mod summary;
mod typed;

pub use draft::{Gist, missing_heading};
pub use heading::{named, split_name};
pub use inference::Setting;
pub use typed::Typed;

#[cfg(test)]
mod header_tests;
#[cfg(test)]
mod tests;
