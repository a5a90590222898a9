//! Recursion that follows the depth of a user's input.

/// Runs `f`, on a new stack segment if the current one is nearly full.
/// Every function that recurses on a term or a derivation goes through here.
#[inline]
pub fn deep<R>(f: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 << 10, 8 << 20, f)
}
