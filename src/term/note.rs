//! What the user wrote a binder as. Like its name, this is a hint for printing, and no part of the term.

use super::{Cases, FieldType, Name, Signature};
use rustc_hash::FxHashSet;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

/// `notation` has the terms in which each stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    /// The `f` of `let f x y = t in s`, with the number of its parameters.
    Let(usize),
    Sequence,
    /// It names the subject of a `match` whose last pattern is a variable.
    Subject(Cases),
    /// The `k` of `shift k. t` or `callcc k. t`.
    Captures,
    /// The first binder of a Church numeral.
    Numeral,
    /// A parameter that a call takes together with what came before it.
    Parameter,
    /// The `f` of `rec f x. t`.
    Rec,
    /// It waits for an operand. The number counts it and those after it.
    Operand(usize),
    /// The first binder of a value that a constructor has made.
    Made(Constructor),
    /// The first binder of a branch.
    Branch(Constructor, Written),
    /// Any further binder of an encoding.
    Inner,
}

/// How a branch was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Written {
    /// In a `match`, after so many others.
    Arm(usize),
    /// As `_ -> t`.
    Otherwise,
    If,
    /// As `let (x, y) = t in s`.
    Let,
    /// As the right side of `&&`, or what that skips it for.
    And,
    Or,
    /// With nested patterns, of which this is the outermost flat match.
    Cases(Cases),
    /// Likewise, in a flat match further inside.
    Deeper,
}

/// Two with the same name, constructors and types of fields are the same.
#[derive(Clone, Copy, Debug)]
pub struct DataType(&'static Declaration);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Declaration {
    name: Name,
    /// Each with the number of its fields.
    constructors: Vec<(Name, usize)>,
    signature: Option<Signature>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    of: DataType,
    index: usize,
}

pub(super) type Kept<T> = LazyLock<Mutex<FxHashSet<&'static T>>>;

/// The one copy of `value`, which lasts, as the text of a name does.
pub(super) fn intern<T: Eq + Hash>(kept: &Kept<T>, value: T) -> &'static T {
    let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = kept.get(&value) {
        return known;
    }
    let new = Box::leak(Box::new(value));
    kept.insert(new);
    new
}

impl Note {
    pub(super) fn interned(self) -> &'static Note {
        static KEPT: Kept<Note> = LazyLock::new(Mutex::default);
        intern(&KEPT, self)
    }
}

impl DataType {
    pub fn new(name: Name, constructors: Vec<(Name, usize)>) -> DataType {
        DataType::of(Declaration { name, constructors, signature: None })
    }

    /// A declaration that gives the type of each field.
    pub fn typed(name: Name, parameters: usize, constructors: Vec<(Name, Vec<FieldType>)>) -> DataType {
        let shapes = constructors.iter().map(|(name, fields)| (*name, fields.len())).collect();
        let fields = constructors.into_iter().map(|(_, fields)| fields).collect();
        DataType::of(Declaration {
            name,
            constructors: shapes,
            signature: Some(Signature { parameters, fields }),
        })
    }

    fn of(declaration: Declaration) -> DataType {
        static KEPT: Kept<Declaration> = LazyLock::new(Mutex::default);
        DataType(intern(&KEPT, declaration))
    }

    pub fn signature(self) -> Option<&'static Signature> {
        self.0.signature.as_ref()
    }

    pub fn name(self) -> Name {
        self.0.name
    }

    pub fn constructors(self) -> impl DoubleEndedIterator<Item = Constructor> + ExactSizeIterator {
        (0..self.0.constructors.len()).map(move |index| Constructor { of: self, index })
    }

    /// `index` must be that of one.
    pub fn constructor(self, index: usize) -> Constructor {
        Constructor { of: self, index }
    }
}

impl PartialEq for DataType {
    fn eq(&self, other: &DataType) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for DataType {}

impl Hash for DataType {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl Constructor {
    pub fn of(self) -> DataType {
        self.of
    }

    pub fn index(self) -> usize {
        self.index
    }

    pub fn name(self) -> Name {
        self.of.0.constructors[self.index].0
    }

    pub fn fields(self) -> usize {
        self.of.0.constructors[self.index].1
    }
}
