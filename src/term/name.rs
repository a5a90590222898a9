//! Names of variables, and the choice of fresh ones.

use super::Note;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::BitOr;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};
use ustr::Ustr;

/// The name of a variable, a context variable or an unknown.
#[derive(Clone, Copy)]
pub struct Name {
    text: Ustr,
    /// Zero for a name that can be written; otherwise unlike that of any other name.
    serial: u64,
    /// Only a binder's hint has one. Names that differ in nothing else are the same.
    note: Option<&'static Note>,
}

impl Name {
    pub fn new(text: &str) -> Name {
        // Most names are one letter, and interning takes a lock.
        static LETTERS: LazyLock<Vec<Ustr>> =
            LazyLock::new(|| ('a'..='z').map(|letter| Ustr::from(&letter.to_string())).collect());
        let text = match text.as_bytes() {
            [letter @ b'a'..=b'z'] => LETTERS[usize::from(letter - b'a')],
            _ => Ustr::from(text),
        };
        Name { text, serial: 0, note: None }
    }

    /// Stands for the hole when a context is printed.
    pub fn hole() -> Name {
        Name::new("_")
    }

    /// A name that has never been used, which prints like this one where it can.
    pub fn unique(self) -> Name {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Name { serial: NEXT.fetch_add(1, Ordering::Relaxed), ..self }
    }

    pub fn noted(self, note: Note) -> Name {
        Name { note: Some(note.interned()), ..self }
    }

    pub fn note(self) -> Option<Note> {
        self.note.copied()
    }

    fn identity(self) -> (Ustr, u64) {
        (self.text, self.serial)
    }

    pub fn is_unique(self) -> bool {
        self.serial != 0
    }

    pub fn as_str(self) -> &'static str {
        self.text.as_str()
    }

    pub(super) fn text_hash(self) -> u64 {
        self.as_str().bytes().fold(0, |hash, byte| super::mix(hash, byte.into()))
    }

    /// The names that [`Names::variable`] picks from each have a bit to themselves.
    fn bit(self) -> u64 {
        let index = match self.as_str().as_bytes() {
            _ if self.is_unique() => 63,
            [letter @ b'a'..=b'z'] => u64::from(letter - b'a'),
            [letter @ b'x'..=b'z', digit @ b'1'..=b'7'] => {
                26 + u64::from(digit - b'1') * 3 + u64::from(letter - b'x')
            }
            // The printer folds no template around what may have the hole in it.
            b"_" => 62,
            _ => 47 + self.text_hash() % 15,
        };
        1 << index
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Name {}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> std::cmp::Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.serial {
            0 => write!(f, "{self}"),
            serial => write!(f, "{self}#{serial}"),
        }
    }
}

/// A set of names in one word. It may hold more than was put in, never less,
/// so a name that it lacks is certainly fresh.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Names(u64);

impl Names {
    pub fn of(name: Name) -> Names {
        Names(name.bit())
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn may_contain(self, name: Name) -> bool {
        self.meets(Names::of(name))
    }

    pub fn meets(self, other: Names) -> bool {
        self.0 & other.0 != 0
    }

    /// A variable outside the set, which then joins it.
    pub fn variable(&mut self) -> Name {
        self.first_of(&[
            "x", "y", "z", "u", "w", "a", "b", "x1", "y1", "z1", "x2", "y2", "z2", "x3", "y3", "z3", "x4",
            "y4", "z4", "x5", "y5", "z5", "x6", "y6", "z6", "x7", "y7", "z7",
        ])
    }

    /// As [`Names::variable`], keeping the user's name for a binder where that is fresh.
    pub fn variable_like(&mut self, hint: Name) -> Name {
        let writable = hint.as_str().starts_with(char::is_lowercase) && !hint.is_unique();
        if writable && !self.may_contain(hint) {
            self.add(Name { note: None, ..hint })
        } else {
            self.variable()
        }
    }

    /// A context variable outside the set, which then joins it.
    pub fn context_variable(&mut self) -> Name {
        self.first_of(&["c", "d", "e", "o", "p", "q", "r"])
    }

    fn first_of(&mut self, stock: &[&str]) -> Name {
        let free = stock.iter().map(|text| Name::new(text)).find(|name| !self.may_contain(*name));
        self.add(free.unwrap_or_else(|| Name::new(stock[0]).unique()))
    }

    fn add(&mut self, name: Name) -> Name {
        self.0 |= name.bit();
        name
    }
}

impl BitOr for Names {
    type Output = Names;
    fn bitor(self, other: Names) -> Names {
        Names(self.0 | other.0)
    }
}
