//! Recursion that follows the depth of a user's input.

/// Runs `f`, on a new stack segment if the current one is nearly full.
/// Every function that recurses on a term or a derivation goes through here.
#[inline]
pub fn deep<R>(f: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 8 << 20, f)
}

/// Runs `f` on one long segment, so that deep work done again and again does not map fresh pages each time.
pub fn roomy<R>(f: impl FnOnce() -> R) -> R {
    stacker::grow(crate::memory::scaled(96 << 20), f)
}
