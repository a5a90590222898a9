//! The marks around a part of a printed term.

#[derive(Clone, Copy, Debug)]
pub struct Brackets(&'static str, &'static str);

impl Brackets {
    /// No term has a `#`.
    pub const DISTINCT: Brackets = Brackets("{#", "#}");
    /// Those of the key `marked` in JSON. A list of lists has them too.
    pub const SQUARE: Brackets = Brackets("[[", "]]");

    pub fn around(self, part: &str) -> String {
        format!("{}{part}{}", self.0, self.1)
    }
}
