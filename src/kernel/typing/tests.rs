//! Tests of the type checker, on terms that are built by hand.
