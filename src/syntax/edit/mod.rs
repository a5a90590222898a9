//! Changes to the text of a file that keep every other byte.

mod rename;
mod splice;
