//! Changes to the text of a file that keep every other byte.

mod draft;
mod rename;
mod splice;
mod summary;
mod typed;

pub use typed::Typed;

#[cfg(test)]
mod tests;
