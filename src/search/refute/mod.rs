//! Looking for a mismatch, with no techniques.

mod catalogue;
mod data;
mod doubt;
mod encoding;
mod growth;
mod instances;
mod labels;
mod numbers;
mod opponent;
mod refuter;
mod sampler;

pub use doubt::{Look, Sight, is_plainly_false};
pub use encoding::is_inside_encoding;
pub use growth::{Course, Growth, growth};
pub use labels::{fresh_label, handling, labels, labels_to_try};
pub use numbers::numbers_in;
pub use opponent::Opponent;
pub use refuter::{Progress, Refuter};
pub use sampler::leads;
