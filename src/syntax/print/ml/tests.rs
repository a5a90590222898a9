//! Tests of printing `ml`.
