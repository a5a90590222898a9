//! Looking for a mismatch, with no techniques.

pub mod doubt;
pub mod growth;
pub mod instances;
pub mod labels;
pub mod opponent;
pub mod refuter;
