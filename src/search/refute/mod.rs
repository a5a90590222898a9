//! Looking for a mismatch, with no techniques.

pub mod doubt;
pub mod growth;
pub mod instances;
pub mod refuter;
