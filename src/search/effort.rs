//! How hard the search tries.

/// How hard to try. Each level allows several times the work of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Effort(pub u32);

impl Effort {
    pub fn scale(self, base: u64, factor: u64) -> u64 {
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
